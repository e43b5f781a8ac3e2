//! A surface that is known only as triangles.

use crate::geometry::{Bounds, Shape, Triangle};

#[derive(Debug, Clone, PartialEq)]
pub struct TriangleMesh {
    /// Normals and curvatures are estimates. A vertex on a sharp edge is there once for each side.
    pub shapes: Vec<Shape>,
    /// Anticlockwise seen from outside.
    pub triangles: Vec<[u32; 3]>,
    /// The links along free borders and sharp edges.
    pub feature_edges: Vec<[u32; 2]>,
    pub bounds: Bounds,
}

impl TriangleMesh {
    pub fn flat_triangles(&self) -> impl Iterator<Item = Triangle> {
        self.triangles.iter().map(|corners| Triangle(corners.map(|index| self.shapes[index as usize].point)))
    }
}
