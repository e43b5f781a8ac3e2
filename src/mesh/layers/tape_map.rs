//! How a layer's tape lies, at each node of the body's grid.

use super::lookup::index_of;
use crate::geometry::WindingSurface;
use crate::model::{Fibres, Tape, TapePoint};

/// At one place: the mean over the bands that pass it.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct TapeSample {
    /// Unsigned.
    pub slippage: f32,
    pub lift: f32,
    pub angle_deg: f32,
    /// Negative for an overlap.
    pub gap: f32,
    /// The geodesic curvature, unsigned.
    pub geodesic_curvature: f32,
    /// The sine of twice the angle: positive for a right-handed helix.
    pub lean: f32,
}

impl TapeSample {
    pub fn at(tape: &Tape, point: &TapePoint) -> Self {
        Self::from_array([
            point.slippage.abs(),
            point.lift,
            point.fibre_angle_deg(),
            tape.gap(point).unwrap_or(0.0),
            point.geodesic_curvature.abs(),
            (2.0 * point.heading.angle_rad).sin(),
        ])
    }

    pub fn mean(lies: [Self; 4]) -> Self {
        let values = lies.map(|own| [own.slippage, own.lift, own.angle_deg, own.gap, own.geodesic_curvature, own.lean]);
        Self::from_array(std::array::from_fn(|k| values.iter().map(|own| f64::from(own[k]) / 4.0).sum()))
    }

    /// In a layer with these fibres. That of a balanced one is positive.
    pub fn signed_angle_deg(&self, fibres: Fibres) -> f64 {
        if fibres.is_balanced { self.angle_deg } else { self.angle_deg.copysign(self.lean) }.into()
    }

    fn from_array(values: [f64; 6]) -> Self {
        let [slippage, lift, angle_deg, gap, bend, lean] = values.map(|value| value as f32);
        Self { slippage, lift, angle_deg, gap, geodesic_curvature: bend, lean }
    }
}

/// Row by row, with one node in a row on a body of revolution. Where no band passes, it has the values of the nearest that does.
#[derive(Debug, Clone, PartialEq)]
pub struct TapeMap {
    pub width: usize,
    pub samples: Vec<TapeSample>,
}

impl TapeMap {
    pub fn new(tape: &Tape, us: &[f64], vs: &[f64]) -> Self {
        let width = if matches!(*tape.surface, WindingSurface::Revolved(_)) { 1 } else { us.len() };
        // Each value with its own weight, since a band may have no neighbour to leave a gap to.
        let mut sums = vec![[[0.0; 2]; 6]; width * vs.len()];
        for link in tape.courses.iter().flat_map(|course| course.0.windows(2)) {
            let values = |point: &TapePoint| {
                [
                    point.slippage.abs(),
                    point.lift,
                    point.fibre_angle_deg(),
                    point.spacing - tape.width,
                    point.geodesic_curvature.abs(),
                    (2.0 * point.heading.angle_rad).sin(),
                ]
            };
            let ([from, to], rows) =
                ([values(&link[0]), values(&link[1])], [0, 1].map(|k| index_of(vs, link[k].heading.uv.y)));
            let pieces = (2.0 * (rows[1] - rows[0]).abs()).ceil().max(2.0);
            for fraction in (0..pieces as usize).map(|k| (k as f64 + 0.5) / pieces) {
                let uv = link[0].heading.uv.lerp(&link[1].heading.uv, fraction);
                let (column, row) =
                    (if width == 1 { 0.0 } else { index_of(us, tape.surface.wrapped(uv.x)) }, index_of(vs, uv.y));
                let (i, j) = (column as usize, row as usize);
                for (i, j) in [(i, j), (i + 1, j), (i, j + 1), (i + 1, j + 1)]
                    .into_iter()
                    .filter(|&(i, j)| i < width && j < vs.len())
                {
                    let weight = (1.0 - (column - i as f64).abs())
                        * (1.0 - (row - j as f64).abs())
                        * (link[1].length - link[0].length)
                        / pieces;
                    let own = (0..6)
                        .map(|k| (k, from[k] + (to[k] - from[k]) * fraction))
                        .filter(|(_, value)| value.is_finite());
                    for (k, value) in own {
                        let [sum, total] = &mut sums[j * width + i][k];
                        (*sum, *total) = (*sum + value * weight, *total + weight);
                    }
                }
            }
        }
        let means: [Vec<f64>; 6] =
            std::array::from_fn(|k| filled(sums.iter().map(|own| own[k][0] / own[k][1]).collect(), width));
        Self {
            width,
            samples: (0..sums.len())
                .map(|node| TapeSample::from_array(means.each_ref().map(|values| values[node])))
                .collect(),
        }
    }

    pub fn at(&self, column: usize, row: usize) -> TapeSample {
        self.samples[row * self.width + if column < self.width { column } else { column % (self.width - 1).max(1) }]
    }
}

/// Gives each node with no value that of the nearest with one, breadth first.
fn filled(mut values: Vec<f64>, width: usize) -> Vec<f64> {
    let mut known: std::collections::VecDeque<usize> = (0..values.len()).filter(|&k| values[k].is_finite()).collect();
    while let Some(k) = known.pop_front() {
        let beside = [
            (k % width > 0).then(|| k - 1),
            (k % width + 1 < width).then_some(k + 1),
            k.checked_sub(width),
            Some(k + width),
        ];
        for other in beside.into_iter().flatten() {
            if values.get(other).is_some_and(|value| !value.is_finite()) {
                values[other] = values[k];
                known.push_back(other);
            }
        }
    }
    values.into_iter().map(|value| if value.is_finite() { value } else { 0.0 }).collect()
}
