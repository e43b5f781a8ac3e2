//! Liming's conic arcs. Each is fixed by its two ends, the tangents there, and a shoulder point that it passes through.

use nalgebra::{Matrix2, Vector2};
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::geometry::Point2;
use crate::parts::common::finite;
use crate::text::is_default;

/// A point at which two conic arcs, or straight lines, of a cross-section meet.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ConicNode {
    /// The node's x and y, in the scene's units.
    pub at: (f64, f64),
    /// The direction in which the section leaves the node, in degrees from x toward y.
    pub direction: f64,
    /// The direction in which the section arrives, in degrees, if the node is a corner. The default is `direction`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub arriving: Option<f64>,
    /// A point on the arc to the next node. Without one, a straight line leads there.
    #[serde(default, skip_serializing_if = "is_default")]
    pub shoulder: Option<(f64, f64)>,
}

/// A conic arc, as a rational quadratic Bezier curve.
#[derive(Debug, Clone, Copy)]
pub struct Conic {
    control: [Point2; 3],
    /// The weight of the middle control point: below 1 for an ellipse, 1 for a parabola, and above 1 for a hyperbola.
    weight: f64,
}

impl Conic {
    /// The arc between two points that has these tangent directions there, and passes through `shoulder`.
    ///
    /// Returns `None` unless the tangents cross, and the shoulder lies inside the triangle that they make with the
    /// chord.
    pub fn new([from, to]: [Point2; 2], directions_deg: [f64; 2], shoulder: Point2) -> Option<Self> {
        let tangents =
            directions_deg.map(|degrees| Vector2::new(degrees.to_radians().cos(), degrees.to_radians().sin()));
        let sine = Some(tangents[0].perp(&tangents[1])).filter(|sine| sine.abs() > 1e-9)?;
        let apex = from + tangents[0] * ((to - from).perp(&tangents[1]) / sine);
        // The weight follows from the shoulder's barycentric coordinates in that triangle.
        let of_ends = Matrix2::from_columns(&[from - apex, to - apex]).lu().solve(&(shoulder - apex))?;
        let of_apex = 1.0 - of_ends.sum();
        (of_ends.min() > 0.0 && of_apex > 0.0)
            .then(|| Self { control: [from, apex, to], weight: of_apex / (2.0 * of_ends.product().sqrt()) })
    }

    /// The point at `t`, from 0 to 1.
    pub fn point(&self, t: f64) -> Point2 {
        let basis = [(1.0 - t).powi(2), 2.0 * self.weight * t * (1.0 - t), t * t];
        (self.control.iter().zip(basis).map(|(point, weight)| point.coords * weight).sum::<Vector2<f64>>()
            / basis.iter().sum::<f64>())
        .into()
    }
}

/// The points once round a section of conics, with `steps` of them on each arc.
pub fn points(nodes: &[ConicNode], steps: u32) -> Result<Vec<Point2>> {
    if nodes.len() < 3 {
        return Err(Error::new("a section of conics has fewer than 3 nodes", "Give more of them."));
    }
    let to_point = |(x, y): (f64, f64)| -> Result<Point2> {
        Ok(Point2::new(finite("a coordinate", x)?, finite("a coordinate", y)?))
    };
    let mut points = Vec::new();
    for (k, (node, next)) in nodes.iter().zip(nodes.iter().cycle().skip(1)).enumerate() {
        let ends = [to_point(node.at)?, to_point(next.at)?];
        let Some(shoulder) = node.shoulder else {
            points.push(ends[0]);
            continue;
        };
        let conic = Conic::new(ends, [node.direction, next.arriving.unwrap_or(next.direction)], to_point(shoulder)?)
            .ok_or_else(|| {
                let remedy =
                    "Let the tangents at its two ends cross, and put the shoulder between that crossing and the chord.";
                Error::new(format!("no conic runs from node {} through its shoulder", k + 1), remedy)
            })?;
        points.extend((0..steps).map(|step| conic.point(f64::from(step) / f64::from(steps))));
    }
    Ok(points)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shoulder_on_an_ellipse_gives_that_ellipse() {
        let shoulder = Point2::new(3.0 * 0.4f64.cos(), 2.0 * 0.4f64.sin());
        let arc = Conic::new([Point2::new(3.0, 0.0), Point2::new(0.0, 2.0)], [90.0, 180.0], shoulder).unwrap();
        assert!((arc.weight - 0.5f64.sqrt()).abs() < 1e-12);
        for point in (0..=10).map(|k| arc.point(f64::from(k) / 10.0)) {
            assert!(((point.x / 3.0).hypot(point.y / 2.0) - 1.0).abs() < 1e-12);
        }
    }

    #[test]
    fn parallel_tangents_and_shoulders_outside_the_triangle_give_none() {
        let ends = [Point2::new(1.0, 0.0), Point2::new(0.0, 1.0)];
        assert!(Conic::new(ends, [90.0, 270.0], Point2::new(0.7, 0.7)).is_none());
        assert!(Conic::new(ends, [90.0, 180.0], Point2::new(0.4, 0.4)).is_none());
        assert!(Conic::new(ends, [90.0, 180.0], Point2::new(1.1, 0.5)).is_none());
    }
}
