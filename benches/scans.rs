//! Times a blade from noisy points, and a scan of a million: `cargo bench --bench scans -- [FITTED [MODEL]]`.

use std::error::Error;
use std::io::{BufWriter, Write};
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use loftwind::geometry::{Uv, Vector};
use loftwind::scene::load;
use nalgebra::Isometry3;

const POINTS: usize = 1_000_000;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Prints the median and the worst time of `runs` runs.
fn report(label: &str, runs: usize, work: impl Fn() -> Result<()>) -> Result<()> {
    let timed = |_| {
        let start = Instant::now();
        work().map(|()| start.elapsed().as_secs_f64())
    };
    let mut all = (0..runs).map(timed).collect::<Result<Vec<_>>>()?;
    all.sort_by(f64::total_cmp);
    println!("{label:<44}{:>7.2} s median{:>7.2} s worst", all[runs / 2], all[runs - 1]);
    Ok(())
}

fn main() -> Result<()> {
    let mut named = std::env::args_os().skip(1).filter(|word| word != "--bench").map(PathBuf::from);
    let [fitted, model] =
        ["example:runner-blade", "example:compressor-blade"].map(|default| named.next().unwrap_or(default.into()));
    report("a fitted blade, from its file", 11, || Ok(load(std::slice::from_ref(&fitted), None).map(drop)?))?;

    let part = load(std::slice::from_ref(&model), None)?.parts.remove(0);
    let surface = &part.faces[0].surface;
    let noise = 1e-4 * part.size();
    let mut random = fastrand::Rng::with_seed(1);
    let pose = Isometry3::new(Vector::repeat(part.size()), Vector::new(1.0, -2.0, 0.5));
    let scan = tempfile::NamedTempFile::new()?;
    let mut rows = BufWriter::new(scan.as_file());
    for _ in 0..POINTS {
        let on = surface.point(Uv::new(surface.u().at_fraction(random.f64()), surface.v().at_fraction(random.f64())));
        let at = pose * on + Vector::from_fn(|_, _| noise * (2.0 * random.f64() - 1.0));
        writeln!(rows, "{:.5},{:.5},{:.5}", at.x, at.y, at.z)?;
    }
    rows.flush()?;
    report("`compare` on a million rows, start to exit", 5, || {
        let output = Command::new(env!("CARGO_BIN_EXE_loftwind"))
            .arg("compare")
            .arg(&model)
            .arg("--scan")
            .arg(scan.path())
            .output()?;
        if output.status.success() { Ok(()) } else { Err(String::from_utf8_lossy(&output.stderr).into()) }
    })?;

    let mut loader = loftwind::scene::Loader::new(None);
    let mut document = loader.open(&[model])?;
    document.scan_with(scan.path());
    let compared = loader.sources(&document)?.build()?;
    let rms = compared.parts[0].comparison().ok_or("nothing was compared")?.summary.rms;
    println!("rms {rms:.4}, of noise {:.4}", noise / 3f64.sqrt());
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    println!("peak memory {}", status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or("unknown").trim());
    Ok(())
}
