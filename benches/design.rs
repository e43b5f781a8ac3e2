//! Times a profile's fit, a changed station, and a laminate: `cargo bench --bench design -- [POINTS...]`.
//! The last two run the window's own systems, with no GPU.

mod stage;

use std::error::Error;
use std::path::PathBuf;
use std::time::Instant;

use bevy::prelude::*;
use loftwind::parts::designed::DesignedSpec;
use loftwind::parts::profile::{self, ProfileSpec};
use loftwind::read::{self, Files};
use loftwind::scene::PartSpec;
use loftwind::viewer::{BuiltPart, Session};
use loftwind::write::{self, ExportItem, Format};
use stage::{opened, settle};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn report(label: &str, runs: usize, mut millis: impl FnMut(usize) -> Result<f64>) -> Result<()> {
    let mut all = (0..runs).map(&mut millis).collect::<Result<Vec<_>>>()?;
    all.sort_by(f64::total_cmp);
    println!("{label:<44}{:>8.2} ms median{:>9.2} ms worst", all[runs / 2], all[runs - 1]);
    Ok(())
}

fn timed<T>(work: impl FnOnce() -> loftwind::error::Result<T>) -> Result<f64> {
    let start = Instant::now();
    std::hint::black_box(work()?);
    Ok(start.elapsed().as_secs_f64() * 1e3)
}

fn edited(app: &mut App, edit: impl FnOnce(&mut DesignedSpec)) -> Result<f64> {
    match app.world_mut().resource_mut::<Session>().editor.as_mut().map(|editor| &mut editor.document.scene.parts[0]) {
        Some(PartSpec::Designed(spec)) => edit(spec),
        _ => return Err("no designed blade is open".into()),
    }
    Ok(settle(app))
}

fn main() -> Result<()> {
    let named = std::env::args_os().skip(1).filter(|word| word != "--bench").map(PathBuf::from);
    for path in ["example:/measured-profile.csv", "example:/naca4412.dat"].map(PathBuf::from).into_iter().chain(named) {
        let name = path.file_name().unwrap_or_default().display().to_string();
        let tables = [(name.clone(), read::read_profile(&path, &mut Files::default())?.content)].into();
        let section = profile::section_of(&name, &tables)?;
        report(&format!("fit {name}"), 51, |_| {
            timed(|| profile::fit(section, &ProfileSpec::default(), &mut Vec::new()))
        })?;
    }

    let (mut app, _) = opened("example:designed-row".into())?;
    report("a changed station, to its new mesh", 51, |_| edited(&mut app, |spec| spec.stations[1].stagger += 0.1))?;

    let (mut app, _) = opened("example:laminated-fan".into())?;
    let mut thin = |run: usize| {
        edited(&mut app, |spec| {
            spec.laminate.iter_mut().for_each(|laminate| laminate.ply_thickness = 0.16 - 1e-5 * run as f64)
        })
    };
    report("a changed laminate, to its buffers", 7, &mut thin)?;
    let world = app.world_mut();
    let part = world.query::<&BuiltPart>().single(world)?.part.clone();
    let label =
        format!("the ply book of its {} plies", 2 * part.laminate().ok_or("the blade has no plies")?.plies_per_side);
    let items = [ExportItem { part, index: 0, scope: default(), tolerance: 0.1 }];
    report(&label, 3, |_| timed(|| write::encode(Format::Dxf, &items, default(), &default())))
}
