//! How a layer's tape lies, averaged onto the nodes of the body's grid.

use std::collections::VecDeque;

use super::lookup::index_of;
use crate::geometry::WindingSurface;
use crate::model::{Fibres, Tape, TapePoint};

/// The number of quantities in a [`TapeSample`].
const QUANTITIES: usize = 6;

/// How tape lies at one point. At a node of a grid, it is the mean over the bands that pass there.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct TapeSample {
    /// The friction coefficient that the tape needs to stay in place.
    pub slippage: f32,
    /// The height at which the tape bridges a hollow.
    pub lift: f32,
    /// The angle from the direction along the body, from 0 to 90.
    pub angle_deg: f32,
    /// The distance to the edge of the next band, which is negative for an overlap.
    pub gap: f32,
    /// How sharply the tape is steered within the surface, without sign.
    pub geodesic_curvature: f32,
    /// The sine of twice the signed angle. It is positive for a right-handed helix, whichever way the tape runs.
    pub handedness: f32,
}

impl TapeSample {
    /// The values of one band at a point of its course.
    pub fn at(tape: &Tape, point: &TapePoint) -> Self {
        Self::from_array(quantities(point, tape.gap(point).unwrap_or(0.0)))
    }

    /// The mean of the samples at the four corners of a cell.
    pub fn mean(corners: [Self; 4]) -> Self {
        let arrays =
            corners.map(|at| [at.slippage, at.lift, at.angle_deg, at.gap, at.geodesic_curvature, at.handedness]);
        Self::from_array(std::array::from_fn(|k| arrays.iter().map(|array| f64::from(array[k]) / 4.0).sum()))
    }

    /// The angle with the sign of its helix. In a layer whose `fibres` are balanced, it is positive.
    pub fn signed_angle_deg(&self, fibres: Fibres) -> f64 {
        if fibres.is_balanced { self.angle_deg } else { self.angle_deg.copysign(self.handedness) }.into()
    }

    fn from_array(values: [f64; QUANTITIES]) -> Self {
        let [slippage, lift, angle_deg, gap, geodesic_curvature, handedness] = values.map(|value| value as f32);
        Self { slippage, lift, angle_deg, gap, geodesic_curvature, handedness }
    }
}

/// The quantities at a point of a course, in the order of the fields of [`TapeSample`].
fn quantities(point: &TapePoint, gap: f64) -> [f64; QUANTITIES] {
    let handedness = (2.0 * point.heading.angle_rad).sin();
    [
        point.slippage.abs(),
        point.bridging_height,
        point.fibre_angle_deg(),
        gap,
        point.geodesic_curvature.abs(),
        handedness,
    ]
}

/// A [`TapeSample`] at every node of a grid.
#[derive(Debug, Clone, PartialEq)]
pub struct TapeMap {
    /// The number of samples in a row. It is 1 on a body of revolution, which is the same all the way round.
    pub width: usize,
    /// The samples, row by row.
    pub samples: Vec<TapeSample>,
}

impl TapeMap {
    /// Spreads each short piece of tape over the four nodes round it, with bilinear weights times its length.
    ///
    /// A node that no tape comes near takes the values of the nearest node that some does. All values are finite.
    pub fn new(tape: &Tape, us: &[f64], vs: &[f64]) -> Self {
        let width = if matches!(*tape.surface, WindingSurface::Revolved(_)) { 1 } else { us.len() };
        // Each quantity has a weight of its own, since a band with no neighbour has no gap.
        let mut means = vec![[WeightedMean::default(); QUANTITIES]; width * vs.len()];
        for segment in tape.courses.iter().flat_map(|course| course.0.windows(2)) {
            let [from, to] = [&segment[0], &segment[1]];
            let [start, end] = [from, to].map(|point| quantities(point, point.spacing - tape.width));
            let rows_crossed = (index_of(vs, to.heading.uv.y) - index_of(vs, from.heading.uv.y)).abs();
            let pieces = (2.0 * rows_crossed).ceil().max(2.0);
            for fraction in (0..pieces as usize).map(|k| (k as f64 + 0.5) / pieces) {
                let uv = from.heading.uv.lerp(&to.heading.uv, fraction);
                let column = if width == 1 { 0.0 } else { index_of(us, tape.surface.wrapped(uv.x)) };
                let row = index_of(vs, uv.y);
                let (i, j) = (column as usize, row as usize);
                let corners = [(i, j), (i + 1, j), (i, j + 1), (i + 1, j + 1)];
                for (i, j) in corners.into_iter().filter(|&(i, j)| i < width && j < vs.len()) {
                    let bilinear = (1.0 - (column - i as f64).abs()) * (1.0 - (row - j as f64).abs());
                    let weight = bilinear * (to.length - from.length) / pieces;
                    for (k, mean) in means[j * width + i].iter_mut().enumerate() {
                        mean.add(start[k] + (end[k] - start[k]) * fraction, weight);
                    }
                }
            }
        }
        let grids: [Vec<f64>; QUANTITIES] =
            std::array::from_fn(|k| with_holes_filled(means.iter().map(|node| node[k].value()).collect(), width));
        let sample = |node: usize| TapeSample::from_array(grids.each_ref().map(|grid| grid[node]));
        Self { width, samples: (0..means.len()).map(sample).collect() }
    }

    /// The sample at a node. A column beyond the last goes on round the body.
    pub fn at(&self, column: usize, row: usize) -> TapeSample {
        self.samples[row * self.width + if column < self.width { column } else { column % (self.width - 1).max(1) }]
    }
}

/// A running weighted mean that ignores values which are not finite.
#[derive(Clone, Copy, Default)]
struct WeightedMean {
    sum: f64,
    weight: f64,
}

impl WeightedMean {
    fn add(&mut self, value: f64, weight: f64) {
        if value.is_finite() {
            self.sum += value * weight;
            self.weight += weight;
        }
    }

    /// The mean, which is NaN if nothing was added.
    fn value(self) -> f64 {
        self.sum / self.weight
    }
}

/// Gives each node that has no finite value that of the nearest which has, by a breadth-first search, or else zero.
fn with_holes_filled(mut values: Vec<f64>, width: usize) -> Vec<f64> {
    let mut queue: VecDeque<usize> = (0..values.len()).filter(|&k| values[k].is_finite()).collect();
    while let Some(k) = queue.pop_front() {
        let (left, right) = ((k % width > 0).then(|| k - 1), (k % width + 1 < width).then_some(k + 1));
        for neighbour in [left, right, k.checked_sub(width), Some(k + width)].into_iter().flatten() {
            if values.get(neighbour).is_some_and(|value| !value.is_finite()) {
                values[neighbour] = values[k];
                queue.push_back(neighbour);
            }
        }
    }
    values.into_iter().map(|value| if value.is_finite() { value } else { 0.0 }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hole_takes_the_nearest_value_and_none_is_carried_round_the_end_of_a_row() {
        let hole = f64::NAN;
        let filled = with_holes_filled([[hole, hole, 1.0], [hole; 3], [2.0, hole, hole]].concat(), 3);
        assert_eq!([1, 3, 5, 7].map(|node| filled[node]), [1.0, 2.0, 1.0, 2.0]);
        assert_eq!(with_holes_filled(vec![hole; 2], 1), [0.0; 2]);
    }
}
