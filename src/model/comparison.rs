//! The result of comparing a scan with a part.

use nalgebra::{Matrix4, Similarity3};

use crate::geometry::cloud::{PointCloud, quantile};
use crate::geometry::{Point, Shape, Vector};

/// The number of patches from which the deviation at a point is interpolated.
const NEIGHBOURS: usize = 12;
/// A patch whose normal has a cosine below this with the surface's normal lies on the other side of a thin wall.
const OTHER_SIDE_COSINE: f64 = -0.2;

/// How a scan lies on a part, and how far its points deviate from the surface.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Comparison {
    /// The transformation from the scan's coordinates to the model's. It scales only if their units differ.
    pub placement: Similarity3<f64>,
    /// The signed distance of each point from the surface, in the scan's order. It is positive outside the material.
    pub deviations: Vec<f64>,
    /// The statistics of the deviations.
    pub summary: DeviationSummary,
    /// The deviation as a field on the part's surface.
    pub map: DeviationMap,
}

impl Comparison {
    /// The [`placement`](Self::placement) as a homogeneous matrix.
    pub fn transform(&self) -> Matrix4<f64> {
        self.placement.to_homogeneous()
    }
}

/// The statistics of a scan's deviations.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct DeviationSummary {
    /// The largest distance from the surface, on either side.
    pub max: f64,
    /// The mean distance from the surface, on either side.
    pub mean: f64,
    /// The root mean square of the deviations.
    pub rms: f64,
    /// The mean of the signed deviations.
    pub bias: f64,
    /// The lowest and the highest signed deviation.
    pub extremes: [f64; 2],
    /// The deviation that is allowed on either side.
    pub tolerance: f64,
    /// The fraction of the points that lie within the tolerance.
    pub within: f64,
    /// How the deviations are distributed.
    pub histogram: Histogram,
}

impl DeviationSummary {
    /// [`within`](Self::within) as a percentage. It is rounded down, so it says 100 % only if every point passes.
    pub fn within_text(&self) -> String {
        format!("{} %", (1e4 * self.within + 1e-9).floor() / 100.0)
    }
}

/// A histogram whose first and last bar also count the values beyond them.
#[derive(Debug, Clone, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Histogram {
    /// The boundaries of the bars, of which there is one more than there are bars.
    pub edges: Vec<f64>,
    /// The number of values in each bar.
    pub counts: Vec<usize>,
}

/// The mean of the scan's points over a small piece of the surface.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct DeviationPatch {
    /// The position of the patch on the part's surface.
    pub point: Point,
    /// The part's outward normal there.
    pub normal: Vector,
    /// The mean signed deviation of the scan there.
    pub deviation: f64,
}

/// A scan's deviation as a continuous field on the part's surface.
#[derive(Debug, Clone)]
pub struct DeviationMap {
    patches: Vec<DeviationPatch>,
    cloud: PointCloud,
    /// A point that is further than this from every patch counts as not scanned.
    max_distance: f64,
}

impl DeviationMap {
    /// The map through `patches`, on a part whose bounding box has the diagonal `part_size`.
    #[doc(hidden)]
    pub fn new(patches: Vec<DeviationPatch>, part_size: f64) -> Self {
        let cloud = PointCloud::new(patches.iter().map(|patch| patch.point).collect());
        // The map bridges the spacing of the scan itself, which is judged from about a thousand patches. A wider gap
        // is a hole in the scan, and stays blank.
        let sample = (0..patches.len()).step_by(1 + patches.len() / 1000);
        let neighbourhood_radius = |patch: usize| cloud.neighbours(patch, NEIGHBOURS).last().map(|(radius, _)| *radius);
        let typical_radius = quantile(sample.filter_map(neighbourhood_radius), 0.8);
        // The limits keep a dense scan from showing every small gap, and a sparse one from covering the whole part.
        Self { max_distance: (1.4 * typical_radius).clamp(0.012 * part_size, 0.1 * part_size), patches, cloud }
    }

    /// The patches that the map interpolates.
    pub fn patches(&self) -> &[DeviationPatch] {
        &self.patches
    }

    /// The deviation at a point of the part's surface, or `None` where the part was not scanned.
    ///
    /// It is the mean of the nearest patches on this side of the wall, weighted by inverse distance (Shepard's method,
    /// with Franke and Little's weights), so it never leaves the range of those patches.
    pub fn at(&self, shape: &Shape) -> Option<f64> {
        let is_on_this_side = |patch: usize| self.patches[patch].normal.dot(&shape.normal) > OTHER_SIDE_COSINE;
        let nearest = self.cloud.near(shape.point, NEIGHBOURS + 1, 2.0 * self.max_distance, is_on_this_side);
        nearest.first().filter(|(distance, _)| *distance <= self.max_distance)?;
        // The weights fall to zero at the first patch that is left out, which keeps the map continuous.
        let cut_off = nearest.get(NEIGHBOURS).map_or(2.0 * self.max_distance, |(distance, _)| *distance);
        let radius = cut_off + 1e-6 * self.max_distance;
        let (mut total_weight, mut weighted_sum) = (0.0, 0.0);
        for &(distance, patch) in &nearest {
            // The distance is padded, so that a patch at the point itself does not outweigh all the others.
            let weight = ((radius - distance) / (distance + 0.2 * radius)).powi(2);
            total_weight += weight;
            weighted_sum += weight * self.patches[patch].deviation;
        }
        Some(weighted_sum / total_weight)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Both sides of a thin plate, 20 by 20. The top deviates by a hundredth of x, and the underside by -1.
    fn plate() -> DeviationMap {
        let grid = (0..21 * 21).map(|k| (f64::from(k % 21), f64::from(k / 21)));
        let both_sides = |(x, y): (f64, f64)| {
            [
                DeviationPatch { point: Point::new(x, y, 0.05), normal: Vector::z(), deviation: 0.01 * x },
                DeviationPatch { point: Point::new(x, y, -0.05), normal: -Vector::z(), deviation: -1.0 },
            ]
        };
        DeviationMap::new(grid.flat_map(both_sides).collect(), 28.0)
    }

    fn on_top(x: f64, y: f64) -> Shape {
        Shape { point: Point::new(x, y, 0.05), normal: Vector::z(), ..Shape::default() }
    }

    #[test]
    fn the_map_follows_its_own_side_of_a_thin_wall() {
        let map = plate();
        assert!((map.at(&on_top(7.3, 11.6)).unwrap() - 0.073).abs() < 0.002);
        assert!((map.at(&on_top(7.3, 11.6).flipped()).unwrap() + 1.0).abs() < 1e-12);
    }

    #[test]
    fn the_map_is_blank_where_nothing_was_scanned() {
        assert_eq!(plate().at(&on_top(30.0, 10.0)), None);
    }
}
