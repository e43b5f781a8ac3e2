//! A part prepared for a scan: its whole skin, caps too, and an even sample of it for rough work.

use std::sync::Arc;

use nalgebra::Isometry3;

use crate::analysis::measure::cap_triangles;
use crate::analysis::search::{Prober, TriangleSearch};
use crate::geometry::cloud::{PointCloud, PrincipalAxes, quantile};
use crate::geometry::{Point, Shape, Vector};
use crate::mesh::{PartMesh, Quality};
use crate::model::{DeviationPatch, Part};

const SAMPLES: u32 = 3000;
/// The steps of Roberts' sequence, which covers a square evenly.
const STRIDES: [f64; 2] = [0.754_877_666_246_692_7, 0.569_840_290_998_053_2];

pub struct Target {
    prober: Prober,
    caps: TriangleSearch,
    samples: PointCloud,
    normals: Vec<Vector>,
    pub principal_axes: PrincipalAxes,
    pub size: f64,
    pub area: f64,
}

impl Target {
    pub fn new(part: &Arc<Part>) -> Self {
        let size = part.size();
        let mesh = PartMesh::new(part, Quality::within(3e-4 * size)).mesh;
        let mut area = 0.0;
        let mut so_far = |corners: &[u32; 3]| {
            area += mesh.triangle(*corners).area_vector().norm();
            area
        };
        let areas: Vec<f64> = mesh.triangles.iter().map(&mut so_far).collect();
        let sample = |k: f64| {
            let corners =
                mesh.triangles.get(areas.partition_point(|&own| own < area * (k + 0.5) / f64::from(SAMPLES)))?;
            let [reach, side] = STRIDES.map(|stride| (k * stride).fract());
            let weights = [1.0 - reach.sqrt(), reach.sqrt() * side, reach.sqrt() * (1.0 - side)];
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

    /// The nearest point, with the way in which the deviation grows.
    pub fn project(&self, target: Point) -> DeviationPatch {
        let (foot, shape) = self.prober.project(target);
        let (point, normal, distance) = match self.caps.nearest(target, (1.0 - 1e-6) * foot.distance) {
            Some(on) => (
                on.triangle.point(on.weights),
                on.triangle.area_vector().try_normalize(0.0).unwrap_or(shape.normal),
                on.distance,
            ),
            None => (foot.point, shape.normal, foot.distance),
        };
        let (height, part) = ((target - point).dot(&normal), self.prober.part());
        // A mesh's blended normal leans a little even where the foot is on no edge.
        let upright = if part.faces.is_empty() { 0.8 } else { 0.999 };
        if height.abs() >= upright * distance || distance < 1e-9 * self.size {
            return DeviationPatch { point, normal, deviation: distance.copysign(height) };
        }
        // What is nearest to a solid's edge lies outside it, since those edges are convex.
        let deviation = if part.is_solid { distance } else { distance.copysign(height) };
        DeviationPatch { point, normal: (target - point) / deviation, deviation }
    }

    /// The same from the samples, each of which stands for a small disc.
    pub fn project_roughly(&self, target: Point) -> DeviationPatch {
        let nearest = self.samples.nearest(target);
        let (centre, normal, radius) =
            (self.samples.points()[nearest], self.normals[nearest], (self.area / f64::from(SAMPLES)).sqrt());
        let aside = (target - centre) - normal * (target - centre).dot(&normal);
        let point = centre + aside.cap_magnitude(radius);
        DeviationPatch {
            point,
            normal: (target - point).try_normalize(1e-12 * radius).unwrap_or(normal),
            deviation: (target - point).norm(),
        }
    }

    pub fn median_distance(&self, points: &[Point], pose: &Isometry3<f64>) -> f64 {
        quantile(points.iter().map(|point| self.project(pose * point).deviation.abs()), 0.5)
    }
}
