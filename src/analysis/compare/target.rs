//! A part prepared for comparison with a scan: its whole surface with its caps, and an even sample of it for rough
//! work.

use std::sync::Arc;

use nalgebra::Isometry3;

use crate::analysis::measure::cap_triangles;
use crate::analysis::search::{Prober, TriangleSearch};
use crate::geometry::cloud::{PointCloud, PrincipalAxes, quantile};
use crate::geometry::{Point, Shape, Vector};
use crate::mesh::{PartMesh, Quality};
use crate::model::{DeviationPatch, Part};

/// The number of points that stand for the surface in rough projections.
const SAMPLES: u32 = 3000;
/// The steps of Roberts' low-discrepancy sequence, which covers a square evenly.
const R2_STEPS: [f64; 2] = [0.754_877_666_246_692_7, 0.569_840_290_998_053_2];

/// The part that a scan is laid on.
pub struct Target {
    prober: Prober,
    caps: TriangleSearch,
    /// Points spread evenly by area over the part.
    samples: PointCloud,
    /// The normal at each of the samples.
    normals: Vec<Vector>,
    /// The principal axes of the part's surface.
    pub principal_axes: PrincipalAxes,
    /// The diagonal of the part's bounding box.
    pub size: f64,
    /// The area of the part's surface.
    pub area: f64,
}

impl Target {
    /// Meshes the part, and samples the mesh.
    pub fn new(part: &Arc<Part>) -> Self {
        let size = part.size();
        let mesh = PartMesh::new(part, Quality::within(3e-4 * size)).mesh;
        let mut area = 0.0;
        let mut running_area = |corners: &[u32; 3]| {
            area += mesh.triangle(*corners).area_vector().norm();
            area
        };
        let areas: Vec<f64> = mesh.triangles.iter().map(&mut running_area).collect();
        let sample = |k: f64| {
            let corners =
                mesh.triangles.get(areas.partition_point(|&sum| sum < area * (k + 0.5) / f64::from(SAMPLES)))?;
            let [radial, side] = R2_STEPS.map(|stride| (k * stride).fract());
            let weights = [1.0 - radial.sqrt(), radial.sqrt() * side, radial.sqrt() * (1.0 - side)];
            Some(Shape::blended(mesh.corners(*corners).map(|corner| corner.shape), weights))
        };
        let (points, normals): (Vec<Point>, _) =
            (0..SAMPLES).map(f64::from).filter_map(sample).map(|shape| (shape.point, shape.normal)).unzip();
        let caps = TriangleSearch::new(part.faces.iter().flat_map(|face| cap_triangles(face, 2e-6 * size)).collect());
        Self {
            prober: Prober::new(part.clone()),
            caps,
            principal_axes: PrincipalAxes::of(&points),
            samples: PointCloud::new(points),
            normals,
            size,
            area,
        }
    }

    /// The part's nearest point to `target`, the signed distance, and the direction in which that distance grows.
    pub fn project(&self, target: Point) -> DeviationPatch {
        let (projection, shape) = self.prober.project(target);
        let (point, normal, distance) = match self.caps.nearest(target, (1.0 - 1e-6) * projection.distance) {
            Some(on_cap) => (
                on_cap.triangle.point(on_cap.weights),
                on_cap.triangle.area_vector().try_normalize(0.0).unwrap_or(shape.normal),
                on_cap.distance,
            ),
            None => (projection.point, shape.normal, projection.distance),
        };
        let height = (target - point).dot(&normal);
        let part = self.prober.part();
        // A mesh's blended normal leans a little even where the nearest point is on no edge.
        let min_cosine = if part.faces.is_empty() { 0.8 } else { 0.999 };
        if height.abs() >= min_cosine * distance || distance < 1e-9 * self.size {
            return DeviationPatch { point, normal, deviation: distance.copysign(height) };
        }
        // What is nearest to a solid's edge lies outside it, since those edges are convex.
        let deviation = if part.is_solid { distance } else { distance.copysign(height) };
        DeviationPatch { point, normal: (target - point) / deviation, deviation }
    }

    /// A quick stand-in for [`Self::project`], in which each sample stands for a small disc. The distance has no sign.
    pub fn project_roughly(&self, target: Point) -> DeviationPatch {
        let nearest = self.samples.nearest(target);
        let centre = self.samples.points()[nearest];
        let normal = self.normals[nearest];
        let radius = (self.area / f64::from(SAMPLES)).sqrt();
        let tangential = (target - centre) - normal * (target - centre).dot(&normal);
        let point = centre + tangential.cap_magnitude(radius);
        DeviationPatch {
            point,
            normal: (target - point).try_normalize(1e-12 * radius).unwrap_or(normal),
            deviation: (target - point).norm(),
        }
    }

    /// The median distance from the part of `points`, once they are moved by `pose`.
    pub fn median_distance(&self, points: &[Point], pose: &Isometry3<f64>) -> f64 {
        quantile(points.iter().map(|point| self.project(pose * point).deviation.abs()), 0.5)
    }
}
