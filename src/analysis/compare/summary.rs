//! Deviations boiled down: to figures and a histogram, and to the patches of a map.

use std::collections::HashMap;

use super::target::Target;
use crate::geometry::cloud::{quantile, subsample};
use crate::geometry::{Point, Vector};
use crate::model::{DeviationPatch, DeviationSummary, Histogram};
use crate::text::{round_up, rounded};

/// On each side of zero, at most.
const BARS: f64 = 12.0;
/// About so many patches cover a part.
const PATCHES: f64 = 30_000.0;

/// There must be one or more.
pub fn of(deviations: &[f64], tolerance: f64) -> DeviationSummary {
    let mean = |of: &dyn Fn(f64) -> f64| deviations.iter().map(|&own| of(own)).sum::<f64>() / deviations.len() as f64;
    let extremes = deviations
        .iter()
        .fold([f64::INFINITY, f64::NEG_INFINITY], |[least, most], &own| [least.min(own), most.max(own)]);
    let reach = quantile(subsample(deviations, 50_000).into_iter().map(f64::abs), 0.995).max(1e-6 * tolerance);
    let width = round_up(reach / BARS);
    let half = (reach / width).ceil();
    let mut counts = vec![0; 2 * half as usize];
    deviations.iter().for_each(|own| counts[(own / width + half).clamp(0.0, 2.0 * half - 1.0) as usize] += 1);
    let edges = (0..=counts.len()).map(|k| rounded((k as f64 - half) * width, 6)).collect();
    DeviationSummary {
        max: extremes[1].max(-extremes[0]),
        mean: mean(&f64::abs),
        rms: mean(&|own| own * own).sqrt(),
        bias: mean(&|own| own),
        extremes,
        tolerance,
        within: mean(&|own| f64::from(own.abs() <= tolerance)),
        histogram: Histogram { edges, counts },
    }
}

/// Sums over the cells of a grid. The two sides of a thin wall never share one.
pub struct Patches {
    width: f64,
    origin: Point,
    numbers: HashMap<[i16; 4], usize>,
    sums: Vec<(DeviationPatch, f64)>,
}

impl Patches {
    pub fn new(target: &Target) -> Self {
        Self {
            width: (target.area / PATCHES).sqrt(),
            origin: target.principal_axes.centre,
            numbers: HashMap::new(),
            sums: Vec::new(),
        }
    }

    pub fn add(&mut self, foot: &DeviationPatch) {
        let (cell, way) =
            (((foot.point - self.origin) / self.width).map(|along| along.floor() as i16), foot.normal.iamax());
        let key = [cell.x, cell.y, cell.z, 2 * way as i16 + i16::from(foot.normal[way] < 0.0)];
        let number = *self.numbers.entry(key).or_insert(self.sums.len());
        if number == self.sums.len() {
            self.sums.push((DeviationPatch { point: Point::origin(), normal: Vector::zeros(), deviation: 0.0 }, 0.0));
        }
        let (sum, count) = &mut self.sums[number];
        *sum = DeviationPatch {
            point: sum.point + foot.point.coords,
            normal: sum.normal + foot.normal,
            deviation: sum.deviation + foot.deviation,
        };
        *count += 1.0;
    }

    pub fn means(self) -> Vec<DeviationPatch> {
        let mean = |(sum, count): (DeviationPatch, f64)| DeviationPatch {
            point: sum.point / count,
            normal: sum.normal.normalize(),
            deviation: sum.deviation / count,
        };
        self.sums.into_iter().map(mean).collect()
    }
}
