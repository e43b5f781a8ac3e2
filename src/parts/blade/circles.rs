//! Closes a plane section whose edge circles are given. Each side is fitted to end tangent to them.

use crate::error::{Error, Result};
use crate::geometry::{Circle, Point, Vector, fair};

/// The spacing of the points on an edge's arc. A cubic through them is within 2e-6 of the circle's radius.
pub const ARC_STEP_RAD: f64 = std::f64::consts::PI / 24.0;

/// The section as one anticlockwise loop in the plane z = 0, with its first point repeated.
///
/// Both `sides` run along +x, from the leading circle, which is the first, to the trailing one. Fails if a side has no
/// point between the circles.
pub fn closed_loop(sides: [&[Point]; 2], circles: [Circle; 2]) -> Result<Vec<Point>> {
    let height = |side: &[Point]| side.iter().map(|point| point.y).sum::<f64>();
    let [upper, lower] = if height(sides[0]) >= height(sides[1]) { sides } else { [sides[1], sides[0]] };
    let mut upper = tangent_side(upper, circles, 1.0)?;
    let lower = tangent_side(lower, circles, -1.0)?;
    upper.reverse();
    let leading_arc = circles[0].arc(upper[upper.len() - 1], lower[0], ARC_STEP_RAD);
    let trailing_arc = circles[1].arc(lower[lower.len() - 1], upper[0], ARC_STEP_RAD);
    let mut points = [&upper[..], &leading_arc, &lower, &trailing_arc, &upper[..1]].concat();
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
    let tangent_point = |end: usize, tangent: Vector| {
        circles[end].centre + Vector::z().cross(&tangent).normalize() * (outward * circles[end].radius)
    };
    let mut points = [&[tangent_point(0, Vector::x())], &inner[..], &[tangent_point(1, Vector::x())]].concat();
    let last = points.len() - 1;
    // A fixed-point iteration: the curve's end tangents give the points of tangency, which give the next curve.
    for _ in 0..20 {
        let curve = fair::through(&points, &[], false)?;
        points[0] = tangent_point(0, curve.jet(curve.knots().start()).dt);
        points[last] = tangent_point(1, curve.jet(curve.knots().end()).dt);
    }
    Ok(points)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_near, xy};

    #[test]
    fn sides_along_the_common_tangents_give_a_stadium() {
        let circles = [0.0, 10.0].map(|x| Circle { centre: xy(x, 0.0), radius: 1.0 });
        let points = closed_loop([&[xy(3.0, -1.0), xy(6.0, -1.0)], &[xy(5.0, 1.0)]], circles).unwrap();
        assert_near(crate::geometry::polygon::area_vector(&points).z, 20.0 + std::f64::consts::PI, 0.01);
    }
}
