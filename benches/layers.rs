//! Times a layered body from its file to the buffers that the GPU gets, then each way of taking it apart, and
//! for a wound one an edit of its last, middle and first layer:
//! `cargo bench --bench layers -- [FILE]`. It runs the window's own systems, with no GPU.

mod stage;

use std::collections::HashSet;
use std::error::Error;
use std::path::PathBuf;

use bevy::prelude::*;
use loftwind::parts::wound::WoundSpec;
use loftwind::scene::{Cutaway, MandrelLook, PartSpec, View};
use loftwind::viewer::{PartBuildContext, PartSource, SceneDisplay, Session, VolumeTessellation};
use stage::{opened, settle};

const TANK: &str = r#"Scene(version: 1, units: "mm", parts: [Layered(
    mandrel: Vessel(radius: 200, length: 1000, dome: Isotensoid, opening_radius: 30),
    layers: [(thickness: 0.125, angle: [45, -45, 0, 90], count: 200)],
)])"#;

fn meshes(app: &App) -> HashSet<AssetId<Mesh>> {
    app.world().resource::<Assets<Mesh>>().ids().collect()
}

/// The most memory that the process has used. `None` on systems other than Linux.
fn peak_memory() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes: f64 =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.split_whitespace().next()?.parse().ok()?;
    Some(format!("{:.0} MB", kilobytes / 1024.0))
}

fn time_edits(app: &mut App, mut spec: WoundSpec) -> Result<(), Box<dyn Error>> {
    let count = spec.layers.len();
    for index in [count - 1, count / 2, 0] {
        let tape = &mut spec.layers[index].spec_mut().tape;
        tape.thickness = tape.thickness.or(spec.tape.thickness).map(|thickness| 1.01 * thickness);
        let mut session = app.world_mut().resource_mut::<Session>();
        session.editor.as_mut().ok_or("nothing is open")?.document.scene.parts[0] =
            PartSpec::Wound(Box::new(spec.clone()));
        let (label, millis, world) = (format!("edit layer {}", index + 1), settle(app), app.world_mut());
        println!(
            "{label:<16}{millis:>8.1} ms, {} layers kept",
            world.query::<&PartBuildContext>().single(world)?.0.reused_layers()
        );
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("tank.ron"), TANK)?;
    let file = std::env::args_os()
        .skip(1)
        .find(|word| word != "--bench")
        .map_or_else(|| folder.path().join("tank.ron"), PathBuf::from);
    let (mut app, millis) = opened(file)?;
    let world = app.world_mut();
    let mesh = world.query::<&VolumeTessellation>().single(world)?.mesh.clone();
    println!("{} layers on a grid of {} by {}", mesh.coverage.len(), mesh.us.len(), mesh.vs.len());
    println!(
        "{:<16}{millis:>8.1} ms, peak memory {}",
        "file to buffers",
        peak_memory().unwrap_or_else(|| "not known".into())
    );

    let (shown, plane) = ("1,3-".parse()?, "x=10".parse()?);
    let views = [
        ("hide", view_with(|view| view.layers = Some(shown))),
        ("peel", view_with(|view| view.peel = mesh.coverage.len() / 2)),
        ("steps", view_with(|view| view.steps = true)),
        ("quarter cut", view_with(|view| view.cut = Some(Cutaway::Quarter))),
        ("half cut", view_with(|view| (view.cut, view.mandrel) = (Some(Cutaway::Half), MandrelLook::Ghost))),
        ("tape", view_with(|view| view.tape = true)),
        ("exaggerate", view_with(|view| view.exaggerate = Some(5.0))),
        ("explode", view_with(|view| view.explode = 1.0)),
        ("plane cut", view_with(|view| view.cut = Some(plane))),
        ("  then peel", view_with(|view| (view.cut, view.peel) = (Some(plane), 1))),
    ];
    for (label, view) in views {
        let before = meshes(&app);
        app.world_mut().resource_mut::<SceneDisplay>().view = view;
        let millis = settle(&mut app);
        println!("{label:<16}{millis:>8.1} ms, {} new meshes", meshes(&app).difference(&before).count());
    }
    let world = app.world_mut();
    if let PartSpec::Wound(spec) = world.query::<&PartSource>().single(world)?.0.spec().clone() {
        world.resource_mut::<SceneDisplay>().view = View::default();
        settle(&mut app);
        time_edits(&mut app, *spec)?;
    }
    println!("peak memory {}", peak_memory().unwrap_or_else(|| "not known".into()));
    Ok(())
}

/// The default view, with one change.
fn view_with(change: impl FnOnce(&mut View)) -> View {
    let mut view = View::default();
    change(&mut view);
    view
}
