//! A part as it is shown: with the meshes that are drawn for it.

use std::sync::Arc;

use rayon::prelude::*;

use crate::inspect::Prober;
use crate::mesh::{LayerMesh, Mesh, Quality, tessellate};
use crate::model::{Face, Part};
use crate::spline::Point;

/// A face's display mesh, with what overlays need at each vertex.
#[derive(Debug, Clone)]
pub struct Sampled {
    pub mesh: Mesh,
    /// Empty until it is [gauged](Self::gauged). `None` on caps and open surfaces.
    pub thickness: Vec<Option<f64>>,
    /// Each vertex's share of the spline's area; zero on caps.
    pub areas: Vec<f64>,
}

impl Sampled {
    pub fn new(face: &Face, tolerance: f64) -> Self {
        let mesh = tessellate(face, Quality::for_display(tolerance));

        let mut areas = vec![0.0; mesh.vertices.len()];
        for triangle in mesh.triangles.iter().filter(|triangle| mesh.corners(**triangle)[0].uv.is_some()) {
            let third = mesh.triangle(*triangle).area_vector().norm() / 3.0;
            triangle.iter().for_each(|&index| areas[index as usize] += third);
        }
        Self { mesh, thickness: Vec::new(), areas }
    }

    /// With the wall thickness of the part that the face bounds.
    pub fn gauged(self, solid: &Prober) -> Self {
        let thickness = self
            .mesh
            .vertices
            .par_iter()
            .map(|vertex| vertex.uv.and_then(|_| solid.thickness(&vertex.shape)))
            .collect();
        Self { thickness, ..self }
    }
}

#[derive(Debug, Clone)]
pub struct Subject {
    /// Its place among the model's parts, from 0.
    pub index: usize,
    pub part: Arc<Part>,
    /// One for each of the part's faces.
    pub faces: Vec<Arc<Sampled>>,
    /// Its hub and shroud, unless another part draws them.
    pub walls: Vec<Arc<Sampled>>,
    /// A layered part has these in place of faces.
    pub layers: Option<Arc<LayerMesh>>,
}

impl Subject {
    /// Every vertex that is drawn.
    pub(super) fn for_each_point(&self, whole_row: bool, mut visit: impl FnMut(Point)) {
        for turn in self.part.turns(whole_row) {
            self.faces.iter().flat_map(|face| face.mesh.points()).for_each(|point| visit(turn * point));
        }
        self.walls.iter().filter(|_| whole_row).flat_map(|wall| wall.mesh.points()).for_each(visit);
    }
}
