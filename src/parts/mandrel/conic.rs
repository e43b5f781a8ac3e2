//! Liming's conic arcs: each through two ends, along their tangents, and through a shoulder point between them.

use nalgebra::{Matrix2, Vector2};
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::geometry::Point2;
use crate::parts::common::finite;
use crate::text::is_default;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ConicNode {
    pub at: (f64, f64),
    /// Of the tangent, in degrees from x toward y.
    pub direction: f64,
    /// At a corner, that of the arc that ends here.
    #[serde(default, skip_serializing_if = "is_default")]
    pub arriving: Option<f64>,
    /// A point of the arc to the next node. Without it, that is a straight line.
    #[serde(default, skip_serializing_if = "is_default")]
    pub shoulder: Option<(f64, f64)>,
}

/// A rational quadratic Bezier.
#[derive(Debug, Clone, Copy)]
pub struct Conic {
    control: [Point2; 3],
    weight: f64,
}

impl Conic {
    /// `None` unless the tangents cross, and the shoulder lies in the triangle that they make with the chord.
    pub fn new([from, to]: [Point2; 2], directions_deg: [f64; 2], shoulder: Point2) -> Option<Self> {
        let ways = directions_deg.map(|degrees| Vector2::new(degrees.to_radians().cos(), degrees.to_radians().sin()));
        let apex = from
            + ways[0] * ((to - from).perp(&ways[1]) / Some(ways[0].perp(&ways[1])).filter(|turn| turn.abs() > 1e-9)?);
        let fractions = Matrix2::from_columns(&[from - apex, to - apex]).lu().solve(&(shoulder - apex))?;
        let of_apex = 1.0 - fractions.sum();
        (fractions.min() > 0.0 && of_apex > 0.0)
            .then(|| Self { control: [from, apex, to], weight: of_apex / (2.0 * fractions.product().sqrt()) })
    }

    /// Over 0..1.
    pub fn point(&self, t: f64) -> Point2 {
        let pulls = [(1.0 - t).powi(2), 2.0 * self.weight * t * (1.0 - t), t * t];
        (self.control.iter().zip(pulls).map(|(point, pull)| point.coords * pull).sum::<Vector2<f64>>()
            / pulls.iter().sum::<f64>())
        .into()
    }
}

/// Once round, with `steps` points to each arc.
pub fn points(nodes: &[ConicNode], steps: u32) -> Result<Vec<Point2>> {
    if nodes.len() < 3 {
        return Err(Error::new("a section of conics has fewer than 3 nodes", "Give more of them."));
    }
    let place = |(x, y): (f64, f64)| -> Result<Point2> {
        Ok(Point2::new(finite("a coordinate", x)?, finite("a coordinate", y)?))
    };
    let mut points = Vec::new();
    for (k, (node, next)) in nodes.iter().zip(nodes.iter().cycle().skip(1)).enumerate() {
        let ends = [place(node.at)?, place(next.at)?];
        let Some(shoulder) = node.shoulder else {
            points.push(ends[0]);
            continue;
        };
        let conic = Conic::new(ends, [node.direction, next.arriving.unwrap_or(next.direction)], place(shoulder)?)
            .ok_or_else(|| {
                let remedy =
                    "Let the tangents at its two ends cross, and put the shoulder between that crossing and the chord.";
                Error::new(format!("no conic runs from node {} through its shoulder", k + 1), remedy)
            })?;
        points.extend((0..steps).map(|step| conic.point(f64::from(step) / f64::from(steps))));
    }
    Ok(points)
}
