//! Straight lines in a table, which a drawing gives by their two ends alone. A smooth curve would swing wide there.

use super::interpolate::chord_lengths;
use crate::geometry::primitives::{Point, Vector};

/// A line is at least this share of the whole.
const LEAST: f64 = 0.04;
/// And this many times as long as a step beside it, unless it runs along a coordinate axis.
const LONGER: f64 = 4.0;

#[derive(Debug, Clone, PartialEq)]
pub struct StraightSegments {
    steps: Vec<f64>,
    /// For each cell.
    pub cells: Vec<bool>,
}

impl StraightSegments {
    pub fn of_polyline(points: &[Point]) -> Self {
        Self::new(&chord_lengths(points), |k| is_along_an_axis(points[k + 1] - points[k]))
    }

    /// Between rows whose points match, at rising `nodes`.
    pub fn of_rows(nodes: &[f64], rows: &[Vec<Point>]) -> Self {
        Self::new(nodes, |k| rows[k].iter().zip(&rows[k + 1]).all(|(from, to)| is_along_an_axis(to - from)))
    }

    fn new(nodes: &[f64], is_level: impl Fn(usize) -> bool) -> Self {
        let steps: Vec<f64> = nodes.windows(2).map(|cell| cell[1] - cell[0]).collect();
        let (whole, count) = (steps.iter().sum::<f64>(), steps.len());
        let beside = |k: usize| [k.checked_sub(1), Some(k + 1)].into_iter().flatten().filter(|&other| other < count);
        // An evenly spaced table often ends with a short step, and may have two equal points at a crest.
        let is_remainder = |short: usize, k: usize| {
            count > 4 && (short == 0 || short + 1 == count) && steps[k] < 2.5 * steps[2 * k - short]
        };
        let is_even = |k: usize| count > 6 && beside(k).all(|other| (0.7..1.4).contains(&(steps[k] / steps[other])));
        let stands_out = |k: usize| beside(k).any(|other| steps[k] > LONGER * steps[other] && !is_remainder(other, k));
        let is_line = |k: usize| steps[k] > LEAST * whole && (stands_out(k) || (is_level(k) && !is_even(k)));
        let cells = (0..count).map(|k| count > 1 && (is_line(k) || beside(k).all(is_line))).collect();
        Self { steps, cells }
    }

    /// Places that hold a cubic through the nodes to the lines: each as its cell and its share, from the last to the first.
    pub fn places(&self) -> Vec<(usize, f64)> {
        let of_cell = |k: usize| {
            let least = self.steps[k.saturating_sub(1)..(k + 2).min(self.steps.len())]
                .iter()
                .copied()
                .fold(f64::INFINITY, f64::min);
            let first = (least / self.steps[k] / 64.0).max(1e-4);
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
        (0..self.cells.len()).rev().filter(|&k| self.cells[k]).flat_map(of_cell).collect()
    }
}

fn is_along_an_axis(link: Vector) -> bool {
    link.amax() > (1.0 - 1e-8) * link.norm()
}
