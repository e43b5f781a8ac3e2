//! A scan against a part.

use nalgebra::{Matrix4, Similarity3};

use crate::geometry::cloud::PointCloud;
use crate::geometry::{Point, Shape, Vector};

/// The map at a place is taken from so many patches round it.
const BLENDED: usize = 12;

#[derive(Debug, Clone)]
pub struct Comparison {
    /// From the scan's own coordinates to the model's. It scales only where their units differ.
    pub placement: Similarity3<f64>,
    /// Of each point in the scan's order, positive outside the material.
    pub deviations: Vec<f64>,
    pub summary: DeviationSummary,
    pub map: DeviationMap,
}

impl Comparison {
    pub fn transform(&self) -> Matrix4<f64> {
        self.placement.to_homogeneous()
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct DeviationSummary {
    /// The greatest distance, on either side.
    pub max: f64,
    /// The mean distance.
    pub mean: f64,
    pub rms: f64,
    /// The mean deviation, with its sign.
    pub bias: f64,
    /// The least and the greatest deviation.
    pub extremes: [f64; 2],
    pub tolerance: f64,
    /// The share of the points within the tolerance.
    pub within: f64,
    pub histogram: Histogram,
}

impl DeviationSummary {
    /// As a percentage, which is 100 only if every point is within the tolerance.
    pub fn within_text(&self) -> String {
        format!("{} %", (1e4 * self.within + 1e-9).floor() / 100.0)
    }
}

/// The first and the last bar also count what lies beyond them.
#[derive(Debug, Clone, PartialEq, serde::Serialize)]
pub struct Histogram {
    /// One more than there are bars.
    pub edges: Vec<f64>,
    pub counts: Vec<usize>,
}

/// The mean of the scan's points over a small piece of the surface.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct DeviationPatch {
    /// On the part.
    pub point: Point,
    pub normal: Vector,
    pub deviation: f64,
}

#[derive(Debug, Clone)]
pub struct DeviationMap {
    patches: Vec<DeviationPatch>,
    cloud: PointCloud,
    /// Further than this from any patch, the part was not scanned.
    reach: f64,
}

impl DeviationMap {
    /// `size` is the part's.
    pub fn new(patches: Vec<DeviationPatch>, size: f64) -> Self {
        let cloud = PointCloud::new(patches.iter().map(|patch| patch.point).collect());
        let gap = |own: usize| cloud.neighbours(own, BLENDED).last().map(|(gap, _)| *gap);
        let usual_gap =
            crate::geometry::cloud::quantile((0..patches.len()).step_by(1 + patches.len() / 1000).filter_map(gap), 0.8);
        Self { reach: (1.4 * usual_gap).clamp(0.012 * size, 0.1 * size), patches, cloud }
    }

    pub fn patches(&self) -> &[DeviationPatch] {
        &self.patches
    }

    /// By Franke and Little's weights. Patches on the other side of a thin wall do not count.
    pub fn at(&self, shape: &Shape) -> Option<f64> {
        let near = self.cloud.near(shape.point, BLENDED + 1, 2.0 * self.reach, |other| {
            self.patches[other].normal.dot(&shape.normal) > -0.2
        });
        near.first().filter(|(gap, _)| *gap <= self.reach)?;
        let radius = near.get(BLENDED).map_or(2.0 * self.reach, |(gap, _)| *gap) + 1e-6 * self.reach;
        let weighted = near
            .iter()
            .map(|&(gap, other)| (((radius - gap) / (gap + 0.2 * radius)).powi(2), self.patches[other].deviation));
        let (weights, sum) = weighted
            .fold((0.0, 0.0), |(weights, sum), (weight, deviation)| (weights + weight, sum + weight * deviation));
        Some(sum / weights)
    }
}
