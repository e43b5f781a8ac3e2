//! Times densifying to a million points, and building a volute: `cargo bench --no-default-features --bench densify`.

use std::hint::black_box;
use std::time::Instant;

use loftwind::error::Result;
use loftwind::geometry::Point2;
use loftwind::geometry::densify::{Polyline, Refinement, Rule};

/// Prints the median and the worst time of eleven runs.
fn report<T>(label: &str, work: impl Fn() -> Result<T>) -> Result<()> {
    let timed = |_| {
        let start = Instant::now();
        work().map(black_box).map(|_| start.elapsed().as_secs_f64() * 1e3)
    };
    let mut all = (0..11).map(timed).collect::<Result<Vec<_>>>()?;
    all.sort_by(f64::total_cmp);
    println!("{label:<34}{:>8.1} ms median{:>8.1} ms worst", all[5], all[10]);
    Ok(())
}

fn main() -> Result<()> {
    let points = [0.0, 0.5, 1.4, 2.0, 3.1, 3.6, 4.9, 5.6f64].map(|t| Point2::new(3.0 * t.cos(), t.sin()));
    let curve = Polyline { points: points.into(), is_closed: true, corners: Vec::new() };
    for rule in [Rule::Smooth, Rule::Local, Rule::Global] {
        report(&format!("1,048,576 points, {rule:?}"), || Ok(curve.densified(rule, Refinement::Steps(17))?))?;
    }
    ["example:volute", "example:duct"]
        .into_iter()
        .try_for_each(|name| report(name, || loftwind::scene::load(&[name.into()], None)))
}
