//! Reduces deviations to statistics and a histogram, and to the patches of a deviation map.

use std::collections::HashMap;

use super::target::Target;
use crate::geometry::cloud::{quantile, subsample};
use crate::geometry::{Point, Vector};
use crate::model::{DeviationPatch, DeviationSummary, Histogram};
use crate::text::{round_up, rounded};

/// The greatest number of the histogram's bars on each side of zero.
const MAX_BARS: f64 = 12.0;
/// About this many patches cover a part.
const PATCHES: f64 = 30_000.0;

/// The statistics of one or more deviations. The histogram spans 99.5 % of them, and its outer bars take the rest.
pub fn of(deviations: &[f64], tolerance: f64) -> DeviationSummary {
    let mean = |of: &dyn Fn(f64) -> f64| {
        deviations.iter().map(|&deviation| of(deviation)).sum::<f64>() / deviations.len() as f64
    };
    let extremes = deviations
        .iter()
        .fold([f64::INFINITY, f64::NEG_INFINITY], |[min, max], &deviation| [min.min(deviation), max.max(deviation)]);
    let range = quantile(subsample(deviations, 50_000).into_iter().map(f64::abs), 0.995).max(1e-6 * tolerance);
    let width = round_up(range / MAX_BARS);
    let half = (range / width).ceil();
    let mut counts = vec![0; 2 * half as usize];
    deviations
        .iter()
        .for_each(|deviation| counts[(deviation / width + half).clamp(0.0, 2.0 * half - 1.0) as usize] += 1);
    let edges = (0..=counts.len()).map(|k| rounded((k as f64 - half) * width, 6)).collect();
    DeviationSummary {
        max: extremes[1].max(-extremes[0]),
        mean: mean(&f64::abs),
        rms: mean(&|deviation| deviation * deviation).sqrt(),
        bias: mean(&|deviation| deviation),
        extremes,
        tolerance,
        within: mean(&|deviation| f64::from(deviation.abs() <= tolerance)),
        histogram: Histogram { edges, counts },
    }
}

/// Averages deviations over the cells of a grid in space. A cell is split by the direction of the normal, so the two
/// sides of a thin wall never share one.
pub struct Patches {
    /// The length of a cell's side.
    width: f64,
    origin: Point,
    /// For each cell and direction that has a point, its index in `sums`.
    indices: HashMap<[i16; 4], usize>,
    /// The sums over the points of each patch, and their number.
    sums: Vec<(DeviationPatch, f64)>,
}

impl Patches {
    /// An empty grid whose cells suit the target's area.
    pub fn new(target: &Target) -> Self {
        Self {
            width: (target.area / PATCHES).sqrt(),
            origin: target.principal_axes.centre,
            indices: HashMap::new(),
            sums: Vec::new(),
        }
    }

    /// Adds the projection of one point of the scan.
    pub fn add(&mut self, projection: &DeviationPatch) {
        let cell = ((projection.point - self.origin) / self.width).map(|along| along.floor() as i16);
        let axis = projection.normal.iamax();
        let key = [cell.x, cell.y, cell.z, 2 * axis as i16 + i16::from(projection.normal[axis] < 0.0)];
        let index = *self.indices.entry(key).or_insert(self.sums.len());
        if index == self.sums.len() {
            self.sums.push((DeviationPatch { point: Point::origin(), normal: Vector::zeros(), deviation: 0.0 }, 0.0));
        }
        let (sum, count) = &mut self.sums[index];
        *sum = DeviationPatch {
            point: sum.point + projection.point.coords,
            normal: sum.normal + projection.normal,
            deviation: sum.deviation + projection.deviation,
        };
        *count += 1.0;
    }

    /// One patch for each cell that has points, in the order of their first points.
    pub fn means(self) -> Vec<DeviationPatch> {
        let mean = |(sum, count): (DeviationPatch, f64)| DeviationPatch {
            point: sum.point / count,
            normal: sum.normal.normalize(),
            deviation: sum.deviation / count,
        };
        self.sums.into_iter().map(mean).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::assert_near;

    #[test]
    fn the_statistics_of_four_deviations_are_right() {
        let summary = of(&[-3.0, 0.0, 1.0, 0.0], 1.0);
        assert_eq!([summary.max, summary.mean, summary.bias, summary.within], [3.0, 1.0, -0.5, 0.75]);
        assert_near(summary.rms, 2.5f64.sqrt(), 1e-15);
        assert_eq!(summary.histogram.counts.iter().sum::<usize>(), 4);
    }
}
