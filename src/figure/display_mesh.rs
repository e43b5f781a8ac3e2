//! The mesh by which a face is drawn, and a field's values at its vertices.

use rayon::prelude::*;

use crate::analysis::Prober;
use crate::analysis::fields::{Sample, Sampler};
use crate::mesh::{Mesh, Quality, Vertex, tessellate};
use crate::model::Face;

/// The mesh by which a face is drawn.
#[derive(Debug, Clone)]
pub struct DisplayMesh {
    pub mesh: Mesh,
    /// The area that each vertex stands for, which is its weight in the legend's range. It is zero on caps.
    pub areas: Vec<f64>,
}

impl From<Mesh> for DisplayMesh {
    fn from(mesh: Mesh) -> Self {
        let mut areas = vec![0.0; mesh.vertices.len()];
        for triangle in mesh.triangles.iter().filter(|triangle| mesh.corners(**triangle)[0].uv.is_some()) {
            let third = mesh.triangle(*triangle).area_vector().norm() / 3.0;
            triangle.iter().for_each(|&index| areas[index as usize] += third);
        }
        Self { mesh, areas }
    }
}

impl DisplayMesh {
    /// Meshes a face. The tolerance is a fraction of the size of its part, or without one of its own size.
    pub fn new(face: &Face, part: Option<&Prober>, relative_tolerance: f64) -> Self {
        let quality = match part {
            Some(prober) => Quality::for_fields(prober.part(), relative_tolerance * prober.size()),
            None => Quality::for_display(relative_tolerance * face.surface.hull().diagonal()),
        };
        tessellate(face, quality).into()
    }

    /// A coarse mesh for a view that moves. The more blades a row has, the smaller each is drawn, and so the coarser.
    pub fn coarse(face: &Face, part: Option<&Prober>) -> Self {
        let blades = part.and_then(|prober| prober.part().placement.row.as_ref()).map_or(1, |row| row.count);
        let size = part.map_or_else(|| face.surface.hull().diagonal(), Prober::size);
        tessellate(face, Quality::draft(size * (blades as f64 / 6.0).clamp(1.0, 10.0))).into()
    }
}

/// A field, sampled at the vertices of one mesh.
#[derive(Debug, Clone)]
pub struct VertexValues {
    /// The field and its arguments.
    pub sampler: Sampler,
    /// The sampler's interpolant at each vertex. It is `None` on caps, and wherever the field has no value.
    pub interpolants: Vec<Option<f64>>,
}

impl VertexValues {
    /// Samples the mesh of one of a part's faces, or with no face that of a part which is a triangle mesh.
    pub fn new(sampler: Sampler, mesh: &Mesh, prober: &Prober, face: Option<&Face>) -> Self {
        let at = |vertex: &Vertex| sampler.interpolant(&Sample::on_surface(vertex.shape, prober, face, vertex.uv?));
        // A quick field is not worth waiting for the thread pool, which may be busy with a long build.
        let interpolants = if sampler.field().domain.is_slow_on_faces() {
            mesh.vertices.par_iter().map(at).collect()
        } else {
            mesh.vertices.iter().map(at).collect()
        };
        Self { sampler, interpolants }
    }
}
