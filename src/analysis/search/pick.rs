//! What a line of sight meets first.

use nalgebra::Vector2;

use crate::geometry::{Point, Shape, Uv, Vector};
use crate::mesh::Mesh;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Hit {
    /// Where along the line.
    pub depth: f64,
    pub point: Point,
    pub normal: Vector,
    /// Blended from the corners of its triangle.
    pub shape: Shape,
    /// `None` on a cap.
    pub uv: Option<Uv>,
}

/// The first point of the mesh on the whole line `origin + depth direction` that `is_shown`.
pub fn pick(mesh: &Mesh, origin: Point, direction: Vector, is_shown: impl Fn(Point) -> bool) -> Option<Hit> {
    let hit = |&triangle: &[u32; 3]| {
        let (depth, weights) = mesh.triangle(triangle).meet_line(origin, direction)?;
        let corners = mesh.corners(triangle);
        let uv: Option<Vector2<f64>> = (0..3).map(|k| Some(corners[k].uv?.coords * weights[k])).sum();
        Some(Hit {
            depth,
            point: origin + direction * depth,
            normal: corners[0].shape.normal,
            shape: Shape::blended(corners.map(|corner| corner.shape), weights),
            uv: uv.map(Uv::from),
        })
    };
    mesh.triangles.iter().filter_map(hit).filter(|hit| is_shown(hit.point)).min_by(|a, b| a.depth.total_cmp(&b.depth))
}
