//! Telling outliers from noise, and from shape that a fit has missed.

use rayon::prelude::*;

use crate::geometry::cloud::{PointCloud, quantile, scatter};
use crate::geometry::{Point, Surface, Uv};

/// No point nearer than this share of the size is an outlier, however exact the others are.
pub const MIN_OUTLIER: f64 = 1e-4;
/// How far beyond a side's border its points may lie, as a share of its size.
const MARGIN: f64 = 0.02;
const NEIGHBOURS: usize = 8;

/// Distances from a surface, positive on the side of its normal. A little beyond its border, they are from its tangent plane.
pub fn signed_distances(surface: &Surface, points: &[Point], places: &[Uv]) -> Vec<f64> {
    let margin = MARGIN * surface.hull().diagonal();
    let signed = |(point, &uv): (&Point, &Uv)| {
        let jet = surface.jet(uv);
        let (offset, normal) = (point - jet.point, jet.du.cross(&jet.dv).try_normalize(0.0).unwrap_or_default());
        if offset.cross(&normal).norm() < margin {
            offset.dot(&normal)
        } else {
            offset.norm().copysign(offset.dot(&normal))
        }
    };
    points.par_iter().zip(places).map(signed).collect()
}

/// The neighbours of each point of a side.
pub struct Neighbourhood(Vec<Vec<usize>>);

impl Neighbourhood {
    /// A point given twice is no neighbour of itself.
    pub fn new(points: &[Point]) -> Self {
        let cloud = PointCloud::new(points.to_vec());
        let of = |&own: &Point| {
            cloud
                .near(own, NEIGHBOURS, f64::INFINITY, |other| points[other] != own)
                .into_iter()
                .map(|(_, other)| other)
                .collect()
        };
        Self(points.par_iter().map(of).collect())
    }

    /// Whether each point lies further from the surface, and from its neighbours, than Gaussian noise would put any.
    pub fn outliers(&self, distances: &[f64], size: f64) -> Vec<bool> {
        let apart: Vec<f64> = self
            .0
            .iter()
            .zip(distances)
            .map(|(near, own)| own - quantile(near.iter().map(|&k| distances[k]), 0.5))
            .collect();
        let deviations = (2.0 * (distances.len() as f64).ln()).sqrt() + 1.0;
        let limit = (deviations * scatter(distances.iter().copied())).max(MIN_OUTLIER * size);
        let is_outlier =
            |(own, apart): (&f64, &f64)| distances.len() > 30 && own.abs() > limit && apart.abs() > 0.6 * own.abs();
        distances.iter().zip(&apart).map(is_outlier).collect()
    }
}
