//! An indexed triangle mesh whose vertices carry the normal and the curvatures of the surface.

use crate::geometry::{Point, Shape, Triangle, Uv, Vector};
use crate::model::TriangleMesh;

/// A vertex of a [`Mesh`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Vertex {
    /// The point, with the surface's normal and principal curvatures there.
    pub shape: Shape,
    /// The point's parameters on the spline. It is `None` on a cap, and the origin on a part that is only triangles.
    pub uv: Option<Uv>,
}

impl Vertex {
    /// A vertex of a flat face that belongs to no spline, such as a cap or the face of a cut.
    pub(crate) fn flat(point: Point, normal: Vector) -> Self {
        Self { shape: Shape { point, normal, k1: 0.0, k2: 0.0 }, uv: None }
    }
}

/// Triangles that approximate a surface.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Mesh {
    /// The vertices. Those on a seam or a crease are there once for each side.
    pub vertices: Vec<Vertex>,
    /// The indices of each triangle's vertices, anticlockwise as seen from outside.
    pub triangles: Vec<[u32; 3]>,
    /// The indices of the ends of each edge that lies on a free border, a cap's boundary or a crease.
    pub feature_edges: Vec<[u32; 2]>,
}

impl From<&TriangleMesh> for Mesh {
    fn from(source: &TriangleMesh) -> Self {
        let vertices = source.shapes.iter().map(|&shape| Vertex { shape, uv: Some(Uv::origin()) }).collect();
        Self { vertices, triangles: source.triangles.clone(), feature_edges: source.feature_edges.clone() }
    }
}

impl Mesh {
    /// The vertices that a triangle's indices name.
    pub fn corners(&self, triangle: [u32; 3]) -> [&Vertex; 3] {
        triangle.map(|index| &self.vertices[index as usize])
    }

    /// The points that a triangle's indices name.
    pub fn triangle(&self, triangle: [u32; 3]) -> Triangle {
        Triangle(self.corners(triangle).map(|vertex| vertex.shape.point))
    }

    /// Every triangle as three points.
    pub fn flat_triangles(&self) -> impl Iterator<Item = Triangle> {
        self.triangles.iter().map(|&triangle| self.triangle(triangle))
    }

    /// The position of every vertex.
    pub fn points(&self) -> impl Iterator<Item = Point> {
        self.vertices.iter().map(|vertex| vertex.shape.point)
    }
}
