//! A surface that is known only as triangles.

use crate::geometry::{Bounds, Shape, Triangle};

/// The triangles of a part that was opened from a mesh file.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct TriangleMesh {
    /// The vertices, with normals and curvatures estimated from the triangles. A vertex on a sharp edge is listed once
    /// for each side.
    pub shapes: Vec<Shape>,
    /// The indices of each triangle's vertices, anticlockwise as seen from outside.
    pub triangles: Vec<[u32; 3]>,
    /// The edges that are drawn as lines: open boundaries and sharp creases.
    pub feature_edges: Vec<[u32; 2]>,
    /// The bounding box of the vertices.
    pub bounds: Bounds,
}

impl TriangleMesh {
    /// Each triangle, with the coordinates of its corners.
    pub fn flat_triangles(&self) -> impl Iterator<Item = Triangle> {
        self.triangles.iter().map(|corners| Triangle(corners.map(|index| self.shapes[index as usize].point)))
    }
}
