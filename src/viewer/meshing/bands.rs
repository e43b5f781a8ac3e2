//! The mesh of the bands of tape on a body's layers, and a field's values on them.

use std::sync::Arc;

use bevy::prelude::*;

use super::buffers::packed_interpolant;
use super::layer_meshes::MeshBuilder;
use crate::analysis::fields::{LayerSample, Sample, Sampler};
use crate::mesh::{BandSection, LayerMesh, band_sections};

/// Once the outer layers have this many cross-sections of bands, those further in get no bands.
const MAX_SECTIONS: usize = 500_000;
/// The outermost layer alone may have this many.
const MAX_SECTIONS_OF_OUTERMOST: usize = 8 * MAX_SECTIONS;
/// A layer with more circuits than this has its bands meshed coarsely, since each is then drawn very small.
const MANY_CIRCUITS: usize = 2000;
/// How far a band turns between two cross-sections, in a fine mesh and in a coarse one.
const FINE_TURN_RAD: f64 = 0.1;
const COARSE_TURN_RAD: f64 = 0.3;

/// The bands of some layers of one body.
pub struct BandGeometry {
    mesh: Arc<LayerMesh>,
    /// Each layer's number and the cross-sections of its bands, from the inside out and in the order of laying.
    layers: Vec<(usize, Vec<BandSection>)>,
}

impl BandGeometry {
    /// Traces the bands of the layers with these numbers.
    pub fn new(mesh: Arc<LayerMesh>, numbers: &[usize], is_coarse: bool) -> Self {
        let mut layers = Vec::new();
        let mut count = 0;
        for (number, tape) in mesh.body.tapes().rev().filter(|(number, _)| numbers.contains(number)) {
            let turn_rad = if is_coarse || tape.count() > MANY_CIRCUITS { COARSE_TURN_RAD } else { FINE_TURN_RAD };
            let sections = band_sections(&mesh, tape, turn_rad);
            count += sections.len();
            if count > if layers.is_empty() { MAX_SECTIONS_OF_OUTERMOST } else { MAX_SECTIONS } {
                break;
            }
            layers.push((number, sections));
        }
        layers.reverse();
        Self { mesh, layers }
    }

    fn sections(&self) -> impl Iterator<Item = (usize, &BandSection)> {
        self.layers.iter().flat_map(|(number, sections)| sections.iter().map(|section| (*number, section)))
    }

    /// The bands as one mesh, with three vertices for each cross-section. `None` if there are none.
    pub fn to_mesh(&self) -> Option<Mesh> {
        let mut builder = MeshBuilder::default();
        for (number, section) in self.sections() {
            let first = builder.vertex_count();
            let in_layer = Vec4::new(section.axial_cosine, 0.0, section.laid_fraction, number as f32);
            for ([column, row], across) in section.grid_positions.into_iter().zip([-1.0, 0.0, 1.0]) {
                builder.add_vertex(Vec3::new(column, row, across), Vec3::ZERO, in_layer);
            }
            if !section.starts_course {
                builder.indices.extend([0, 1, 4, 0, 4, 3, 1, 2, 5, 1, 5, 4].map(|k| first + k - 3));
            }
        }
        builder.finish_unless_empty()
    }

    /// The interpolant of a field at each vertex of that mesh, from the tape of the band itself and the nearest node.
    pub fn interpolants(&self, sampler: &Sampler) -> Vec<f32> {
        let at = |(number, section): (usize, &BandSection)| {
            let [column, row] = section.grid_positions[1].map(|index| index.round() as usize);
            let node = Sample::at_node(
                &self.mesh,
                [0, number],
                column.min(self.mesh.last_column()),
                row.min(self.mesh.last_row()),
            );
            let layer = node.layer.map(|layer| LayerSample { tape: Some(section.tape), ..layer });
            [packed_interpolant(sampler.interpolant(&Sample::on_layer(node.shape, layer))); 3]
        };
        self.sections().flat_map(at).collect()
    }
}
