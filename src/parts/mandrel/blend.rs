//! The smooth change from each cross-section to the next.
//!
//! Every control point follows a C2 piecewise quintic. That is the cubic spline through the sections, except beside a
//! segment that changes far more slowly than its neighbour, where a cubic would overshoot. Such a segment is kept
//! straight, and its neighbour eases into it.

use super::spine::SpineFrame;
use crate::error::Result;
use crate::geometry::Vector;
use crate::geometry::cubic::{self, Ends};

/// A segment is kept straight where its neighbour changes this many times faster.
const CONTRAST: f64 = 3.0;
/// The spine turns by at most this angle between two nodes of the swept surface.
const MAX_TURN_RAD: f64 = 0.04;
/// The swept surface has at least this many spans.
const MIN_SPANS: f64 = 24.0;

/// A vector for each control point of a section.
pub type Row = Vec<Vector>;

/// The control points of a section, as functions of the position along the spine.
pub struct Blend {
    /// The position of each given section, in increasing order.
    positions: Vec<f64>,
    /// At each section: the control points, their first derivatives and their second derivatives.
    jets: Vec<[Row; 3]>,
    /// The indices of the sections whose slope is held to that of a straight segment.
    held_sections: Vec<usize>,
}

fn max_norm(row: &Row) -> f64 {
    row.iter().map(Vector::norm).fold(0.0, f64::max)
}

fn divided_difference(from: &Row, to: &Row, step: f64) -> Row {
    from.iter().zip(to).map(|(a, b)| (b - a) / step).collect()
}

impl Blend {
    /// Blends two or more `rows` of control points, which stand at increasing `positions`.
    pub fn new(positions: Vec<f64>, rows: Vec<Row>) -> Result<Self> {
        let last = positions.len() - 1;
        let secants: Vec<Row> =
            (0..last).map(|j| divided_difference(&rows[j], &rows[j + 1], positions[j + 1] - positions[j])).collect();
        let held = held_slopes(&positions, &secants);
        let held_sections: Vec<usize> = (0..=last).filter(|&j| held[j].is_some()).collect();
        let zeros = vec![Vector::zeros(); rows[0].len()];
        let mut jets: Vec<[Row; 3]> = rows.iter().map(|row| [row.clone(), zeros.clone(), zeros.clone()]).collect();

        // Between two held sections, each control point follows a clamped cubic spline.
        let stops = [&[0], &held_sections[..], &[last]].concat();
        for run in stops.windows(2) {
            let (from, to) = (run[0], run[1]);
            for i in 0..zeros.len() {
                let values: Vec<Vector> = rows[from..=to].iter().map(|row| row[i]).collect();
                let held_ends = [from, to].map(|j| held[j].map(|slopes| slopes[i]));
                let slopes = spline_slopes(&positions[from..=to], &values, held_ends)?;
                for j in from..=to {
                    jets[j][1][i] = slopes[j - from];
                    // A held section keeps the second derivative of its straight segment, which is 0.
                    if held[j].is_none() {
                        let other = if j < to { j + 1 } else { j - 1 };
                        let excess = secants[j.min(other)][i] * 3.0 - slopes[j - from] * 2.0 - slopes[other - from];
                        jets[j][2][i] = excess * (2.0 / (positions[other] - positions[j]));
                    }
                }
            }
        }
        Ok(Self { positions, jets, held_sections })
    }

    /// The control points at `position`, by quintic Hermite interpolation.
    pub fn at(&self, position: f64) -> impl Iterator<Item = Vector> {
        let j = self.positions[1..self.positions.len() - 1].partition_point(|&known| known <= position);
        let step = self.positions[j + 1] - self.positions[j];
        let weights = |t: f64| {
            [
                t.powi(3) * (10.0 - 15.0 * t + 6.0 * t * t),
                step * t * (1.0 - t).powi(3) * (1.0 + 3.0 * t),
                (step * t).powi(2) * (1.0 - t).powi(3) / 2.0,
            ]
        };
        let t = (position - self.positions[j]) / step;
        let [of_value, of_start_slope, of_start_curvature] = weights(t);
        let [_, of_end_slope, of_end_curvature] = weights(1.0 - t);
        let [from, to] = [&self.jets[j], &self.jets[j + 1]];
        (0..from[0].len()).map(move |i| {
            from[0][i] + (to[0][i] - from[0][i]) * of_value + from[1][i] * of_start_slope - to[1][i] * of_end_slope
                + from[2][i] * of_start_curvature
                + to[2][i] * of_end_curvature
        })
    }

    /// Positions that are close enough together for a cubic spline to follow both the blend and the `spine`.
    pub fn nodes(&self, spine: &SpineFrame, tolerance: f64) -> Vec<f64> {
        let length = self.positions[self.positions.len() - 1] - self.positions[0];
        let mut nodes = vec![self.positions[0]];
        for (j, segment) in self.positions.windows(2).enumerate() {
            let change = max_norm(&divided_difference(&self.jets[j][0], &self.jets[j + 1][0], 1.0));
            let eases = change > 0.0 && self.held_sections.iter().any(|&at| at == j || at == j + 1);
            // The error of a cubic falls with the fourth power of its number of spans.
            let for_easing = if eases { (100.0 * change / tolerance).powf(0.25).clamp(12.0, 64.0) } else { 1.0 };
            let count = for_easing
                .max(MIN_SPANS * (segment[1] - segment[0]) / length)
                .max(spine.turn_rad(segment[0], segment[1]) / MAX_TURN_RAD)
                .ceil() as usize;
            nodes.extend(
                (1..count)
                    .map(|k| segment[0] + (segment[1] - segment[0]) * k as f64 / count as f64)
                    .chain([segment[1]]),
            );
        }
        nodes
    }
}

/// The slopes of the cubic spline through `values`. An end whose slope is not held takes that of the not-a-knot spline.
fn spline_slopes(nodes: &[f64], values: &[Vector], held_ends: [Option<Vector>; 2]) -> Result<Vec<Vector>> {
    let free_slopes = cubic::slopes(nodes, values, Ends::NotAKnot)?;
    let end_slope = |end: usize| match (held_ends[end], held_ends[1 - end]) {
        (Some(slope), _) => slope,
        // A single segment gets no curvature at its free end.
        (None, Some(other)) if nodes.len() == 2 => {
            ((values[1] - values[0]) / (nodes[1] - nodes[0]) * 3.0 - other) / 2.0
        }
        _ => free_slopes[end * (nodes.len() - 1)],
    };
    Ok(cubic::slopes(nodes, values, Ends::Clamped([end_slope(0), end_slope(1)]))?)
}

/// For each section, the slope of the neighbouring segment that is to stay straight, if there is one.
fn held_slopes<'a>(positions: &[f64], secants: &'a [Row]) -> Vec<Option<&'a Row>> {
    let last = positions.len() - 1;
    let curvature = |j: usize| {
        if (1..last).contains(&j) {
            max_norm(&divided_difference(&secants[j - 1], &secants[j], positions[j + 1] - positions[j - 1]))
        } else {
            0.0
        }
    };
    let held_slope = |j: usize| {
        let [before, after] = [&secants[j - 1], &secants[j]];
        let (slower, faster) = if max_norm(before) < max_norm(after) { (before, after) } else { (after, before) };
        // At the crest of a smooth bulge one side is slow too, but there the curvature is like its neighbours'.
        let is_crest = max_norm(slower) > 0.0 && curvature(j) < CONTRAST * curvature(j - 1).min(curvature(j + 1));
        (max_norm(faster) >= CONTRAST * max_norm(slower) && !is_crest).then_some(slower)
    };
    (0..=last).map(|j| if (1..last).contains(&j) { held_slope(j) } else { None }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The blend of one number.
    fn blend(positions: &[f64], values: &[f64]) -> impl Fn(f64) -> f64 + use<> {
        let blend = Blend::new(positions.to_vec(), values.iter().map(|&x| vec![Vector::x() * x]).collect()).unwrap();
        move |position| blend.at(position).next().unwrap().x
    }

    #[test]
    fn a_gentle_cubic_is_reproduced() {
        let cubic = |t: f64| 5.0 * t + 0.3 * t * t - 0.02 * t * t * t;
        let positions = [0.0, 1.0, 2.5, 3.0, 5.0];
        let blend = blend(&positions, &positions.map(cubic));
        assert!((0..=50).map(|k| f64::from(k) / 10.0).all(|t| (blend(t) - cubic(t)).abs() < 1e-10));
    }

    #[test]
    fn a_step_between_two_prisms_does_not_overshoot() {
        let blend = blend(&[0.0, 10.0, 11.0, 20.0], &[1.0, 1.0, 3.0, 3.0]);
        let values: Vec<f64> = (0..=200).map(|k| blend(f64::from(k) / 10.0)).collect();
        assert!(values.is_sorted());
        assert_eq!((values[100], values[110]), (1.0, 3.0));
    }
}
