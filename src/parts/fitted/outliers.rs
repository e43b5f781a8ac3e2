//! Tells outliers from noise, and from shape that a fit has missed.

use rayon::prelude::*;

use crate::geometry::cloud::{PointCloud, quantile, robust_deviation};
use crate::geometry::{Point, Surface, Uv};

/// No point nearer than this fraction of the size is an outlier, however exact the others are.
pub const MIN_OUTLIER: f64 = 1e-4;
/// How far beyond a side's border its points may lie, as a fraction of its size.
const MARGIN: f64 = 0.02;
/// Each point is compared with this many of its nearest neighbours.
const NEIGHBOURS: usize = 8;

/// The distance of each point from its projection at `uvs`, positive on the side of the normal.
///
/// A point a little beyond the surface's border is measured from the tangent plane there.
pub fn signed_distances(surface: &Surface, points: &[Point], uvs: &[Uv]) -> Vec<f64> {
    let margin = MARGIN * surface.hull().diagonal();
    let signed = |(point, &uv): (&Point, &Uv)| {
        let jet = surface.jet(uv);
        let offset = point - jet.point;
        let normal = jet.du.cross(&jet.dv).try_normalize(0.0).unwrap_or_default();
        if offset.cross(&normal).norm() < margin {
            offset.dot(&normal)
        } else {
            offset.norm().copysign(offset.dot(&normal))
        }
    };
    points.par_iter().zip(uvs).map(signed).collect()
}

/// The indices of the nearest neighbours of each point of a side.
pub struct Neighbourhood(Vec<Vec<usize>>);

impl Neighbourhood {
    /// Finds the neighbours. A point that is given twice is no neighbour of itself.
    pub fn new(points: &[Point]) -> Self {
        let cloud = PointCloud::new(points.to_vec());
        let neighbours_of = |&point: &Point| {
            cloud
                .near(point, NEIGHBOURS, f64::INFINITY, |other| points[other] != point)
                .into_iter()
                .map(|(_, other)| other)
                .collect()
        };
        Self(points.par_iter().map(neighbours_of).collect())
    }

    /// Whether each point lies further from the surface than Gaussian noise would put any, and unlike its neighbours.
    ///
    /// `distances` are signed, and `size` is that of the side. Among 30 points or fewer, none is an outlier.
    pub fn outliers(&self, distances: &[f64], size: f64) -> Vec<bool> {
        let from_neighbours: Vec<f64> = self
            .0
            .iter()
            .zip(distances)
            .map(|(near, distance)| distance - quantile(near.iter().map(|&k| distances[k]), 0.5))
            .collect();
        // The largest of n Gaussian errors is about √(2 ln n) standard deviations.
        let deviations = (2.0 * (distances.len() as f64).ln()).sqrt() + 1.0;
        let limit = (deviations * robust_deviation(distances.iter().copied())).max(MIN_OUTLIER * size);
        let is_outlier = |(distance, from_neighbours): (&f64, &f64)| {
            distances.len() > 30 && distance.abs() > limit && from_neighbours.abs() > 0.6 * distance.abs()
        };
        distances.iter().zip(&from_neighbours).map(is_outlier).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{steps_of, xy};

    #[test]
    fn a_lone_spike_is_an_outlier_and_a_dent_is_not() {
        let points: Vec<Point> = steps_of(99).map(|t| xy(t, 0.0)).collect();
        let mut distances: Vec<f64> = (0..100).map(|k| 1e-3 * (-1f64).powi(k)).collect();
        distances[40] = 0.05;
        distances[..15].fill(0.05);
        let found = Neighbourhood::new(&points).outliers(&distances, 1.0);
        assert!(found[40] && !found[..12].contains(&true) && !found[41..].contains(&true));
    }
}
