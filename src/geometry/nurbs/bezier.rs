//! The same curve with more control points, and its Bezier pieces.

use super::curve::Curve;
use super::knots::Knots;
use crate::geometry::primitives::{Point, SplineError};

impl Curve {
    /// Over 0..1.
    pub fn bezier(control: Vec<Point>) -> Result<Self, SplineError> {
        Self::new(Knots::at_nodes(control.len().saturating_sub(1), &[0.0, 1.0], &[])?, control)
    }

    /// A curve of one piece, a degree higher.
    pub fn elevated(&self) -> Result<Self, SplineError> {
        let count = self.control.len();
        let raised =
            |i: usize| self.control[i.min(count - 1)].lerp(&self.control[i.saturating_sub(1)], i as f64 / count as f64);
        Self::bezier((0..=count).map(raised).collect())
    }

    /// With one more knot at an inner parameter (Boehm).
    pub fn with_knot(&self, t: f64) -> Result<Self, SplineError> {
        let (degree, mut values) = (self.knots.degree(), self.knots.values().to_vec());
        let last = self.control.len() - 1;
        let inserted = |i: usize| {
            let fraction = if t >= values[i + degree] {
                1.0
            } else {
                ((t - values[i]) / (values[i + degree] - values[i])).max(0.0)
            };
            self.control[i.saturating_sub(1)].lerp(&self.control[i.min(last)], fraction)
        };
        let control = (0..=last + 1).map(inserted).collect();
        values.insert(values.partition_point(|&knot| knot <= t), t);
        Self::new(Knots::new(degree, values)?, control)
    }

    /// The control points of each polynomial piece.
    pub fn pieces(&self) -> Vec<Vec<Point>> {
        let (degree, breaks, mut split) = (self.knots.degree(), self.knots.breaks(), self.clone());
        for &t in &breaks[1..breaks.len() - 1] {
            // It fails once the knot is full.
            while let Ok(finer) = split.with_knot(t) {
                split = finer;
            }
        }
        split.control.windows(degree + 1).step_by(degree).map(<[Point]>::to_vec).collect()
    }
}
