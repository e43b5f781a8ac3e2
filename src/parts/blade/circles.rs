//! Closing a plane section whose edge circles are given: each side is fitted to end tangent to them.

use super::rounding::ARC_STEP_RAD;
use crate::error::{Error, Result};
use crate::geometry::{Circle, Point, Vector, fair};

/// The loop in the plane z = 0, with its first point repeated. Both sides run along +x from the first circle.
pub fn closed_loop(sides: [&[Point]; 2], circles: [Circle; 2]) -> Result<Vec<Point>> {
    let height = |side: &[Point]| side.iter().map(|point| point.y).sum::<f64>();
    let [upper, lower] = if height(sides[0]) >= height(sides[1]) { sides } else { [sides[1], sides[0]] };
    let (mut upper, lower) = (tangent_side(upper, circles, 1.0)?, tangent_side(lower, circles, -1.0)?);
    upper.reverse();
    let nose = circles[0].arc(upper[upper.len() - 1], lower[0], ARC_STEP_RAD);
    let tail = circles[1].arc(lower[lower.len() - 1], upper[0], ARC_STEP_RAD);
    let mut points = [&upper[..], &nose, &lower, &tail, &upper[..1]].concat();
    points.dedup();
    Ok(points)
}

/// The side with its two points of tangency. `outward` is 1 for the upper side and -1 for the lower.
fn tangent_side(side: &[Point], circles: [Circle; 2], outward: f64) -> Result<Vec<Point>> {
    let clear = circles[0].centre.x + circles[0].radius..circles[1].centre.x - circles[1].radius;
    let mut inner: Vec<Point> = side.iter().copied().filter(|point| clear.contains(&point.x)).collect();
    inner.dedup();
    if inner.is_empty() {
        return Err(Error::new(
            "no row lies between the two edge circles",
            "Check the radii in the first and last rows.",
        ));
    }
    let touch = |end: usize, tangent: Vector| {
        circles[end].centre + Vector::z().cross(&tangent).normalize() * (outward * circles[end].radius)
    };
    let mut points = [&[touch(0, Vector::x())], &inner[..], &[touch(1, Vector::x())]].concat();
    let last = points.len() - 1;
    for _ in 0..20 {
        let curve = fair::through(&points, &[], false)?;
        points[0] = touch(0, curve.jet(curve.knots().start()).dt);
        points[last] = touch(1, curve.jet(curve.knots().end()).dt);
    }
    Ok(points)
}
