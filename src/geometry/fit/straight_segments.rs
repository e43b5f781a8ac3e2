//! Finds the straight lines in a table, which a drawing gives by their two ends alone. A smooth curve would swing wide
//! there.

use super::interpolate::chord_lengths;
use crate::geometry::primitives::{Point, Vector};

/// A straight segment is at least this fraction of the whole polyline.
const MIN_LENGTH: f64 = 0.04;
/// A straight segment is this many times as long as a segment beside it, unless it runs along a coordinate axis.
const MIN_STEP_RATIO: f64 = 4.0;

/// Which segments of a polyline are meant as straight lines, judged by their length and direction.
#[derive(Debug, Clone, PartialEq)]
pub struct StraightSegments {
    /// The length of each segment.
    steps: Vec<f64>,
    /// Whether each segment is straight.
    pub is_straight: Vec<bool>,
}

impl StraightSegments {
    /// Judges the segments between consecutive points.
    pub fn of_polyline(points: &[Point]) -> Self {
        Self::new(&chord_lengths(points), |k| is_along_an_axis(points[k + 1] - points[k]))
    }

    /// Judges the segments between rows whose points match, and which lie at increasing `nodes`.
    pub fn of_rows(nodes: &[f64], rows: &[Vec<Point>]) -> Self {
        Self::new(nodes, |k| rows[k].iter().zip(&rows[k + 1]).all(|(from, to)| is_along_an_axis(to - from)))
    }

    fn new(nodes: &[f64], is_axis_parallel: impl Fn(usize) -> bool) -> Self {
        let steps: Vec<f64> = nodes.windows(2).map(|cell| cell[1] - cell[0]).collect();
        let whole = steps.iter().sum::<f64>();
        let count = steps.len();
        let neighbours =
            |k: usize| [k.checked_sub(1), Some(k + 1)].into_iter().flatten().filter(|&other| other < count);
        // An evenly spaced table often ends with a short step, and may have two equal points at a crest.
        let is_remainder = |short: usize, k: usize| {
            count > 4 && (short == 0 || short + 1 == count) && steps[k] < 2.5 * steps[2 * k - short]
        };
        let is_even =
            |k: usize| count > 6 && neighbours(k).all(|other| (0.7..1.4).contains(&(steps[k] / steps[other])));
        let stands_out =
            |k: usize| neighbours(k).any(|other| steps[k] > MIN_STEP_RATIO * steps[other] && !is_remainder(other, k));
        let is_line =
            |k: usize| steps[k] > MIN_LENGTH * whole && (stands_out(k) || (is_axis_parallel(k) && !is_even(k)));
        // A segment between two straight ones is straight too, as a chamfer is.
        let cells = (0..count).map(|k| count > 1 && (is_line(k) || neighbours(k).all(is_line))).collect();
        Self { steps, is_straight: cells }
    }

    /// Where to add points so that a cubic through the nodes keeps to the straight segments.
    ///
    /// Each is a segment's index and a fraction of it, and they crowd toward its ends. They run from the last to the
    /// first, so inserting them in turn keeps the indices valid.
    pub fn extra_points(&self) -> Vec<(usize, f64)> {
        let of_cell = |k: usize| {
            let shortest = self.steps[k.saturating_sub(1)..(k + 2).min(self.steps.len())]
                .iter()
                .copied()
                .fold(f64::INFINITY, f64::min);
            let first = (shortest / self.steps[k] / 64.0).max(1e-4);
            let fractions: Vec<f64> =
                (0..24).map(|doubling| 2f64.powi(doubling) * first).take_while(|&fraction| fraction < 0.36).collect();
            fractions
                .iter()
                .map(|fraction| 1.0 - fraction)
                .chain([0.5])
                .chain(fractions.iter().rev().copied())
                .map(|fraction| (k, fraction))
                .collect::<Vec<_>>()
        };
        (0..self.is_straight.len()).rev().filter(|&k| self.is_straight[k]).flat_map(of_cell).collect()
    }
}

fn is_along_an_axis(segment: Vector) -> bool {
    segment.amax() > (1.0 - 1e-8) * segment.norm()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{ellipse, xy};

    #[test]
    fn a_long_segment_after_an_arc_is_straight_and_the_arc_is_not() {
        let arc = &ellipse(1.0, 1.0, 40)[..9];
        assert!(!StraightSegments::of_polyline(arc).is_straight.contains(&true));
        let found = StraightSegments::of_polyline(&[arc, &[xy(-3.0, 2.0)]].concat());
        assert_eq!(found.is_straight.iter().position(|&is_straight| is_straight), Some(8));
        assert!(found.extra_points().is_sorted_by(|a, b| a.0 == 8 && a.1 > b.1));
    }
}
