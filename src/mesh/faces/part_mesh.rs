//! One mesh for all the faces of a part.

use rayon::prelude::*;

use super::tessellate::tessellate;
use crate::geometry::{Triangle, weld};
use crate::mesh::quality::{Quality, WELD_TOLERANCE};
use crate::mesh::triangles::Mesh;
use crate::model::Part;

/// The meshes of all a part's faces, and which of their vertices are the same point.
#[derive(Debug, Clone)]
pub struct PartMesh {
    /// The faces' vertices and triangles, one face after another.
    pub mesh: Mesh,
    /// For each vertex, the index of its face.
    pub faces: Vec<usize>,
    /// For each vertex, the index of the one that represents all the vertices at its position.
    pub welded: Vec<usize>,
}

impl PartMesh {
    /// Meshes the part's faces in parallel. A part that is a triangle mesh is taken as it is.
    pub fn new(part: &Part, quality: Quality) -> Self {
        let mut meshes: Vec<Mesh> = part.faces.par_iter().map(|face| tessellate(face, quality)).collect();
        meshes.extend(part.mesh().map(Mesh::from));
        let (mut mesh, mut faces) = (Mesh::default(), Vec::new());
        for (face, face_mesh) in meshes.into_iter().enumerate() {
            let first = mesh.vertices.len() as u32;
            mesh.triangles.extend(face_mesh.triangles.iter().map(|triangle| triangle.map(|i| first + i)));
            mesh.vertices.extend(face_mesh.vertices);
            faces.resize(mesh.vertices.len(), face);
        }
        let welded = weld(&mesh.points().collect::<Vec<_>>(), WELD_TOLERANCE * part.size());
        Self { mesh, faces, welded }
    }

    /// The triangles with shared corners made equal to the last bit, as formats without indices need them.
    pub fn watertight_triangles(&self) -> Vec<Triangle> {
        self.mesh
            .triangles
            .iter()
            .map(|triangle| self.mesh.triangle(triangle.map(|i| self.welded[i as usize] as u32)))
            .collect()
    }
}
