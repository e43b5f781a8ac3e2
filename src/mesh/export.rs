//! The closed triangle shells of a part, as mesh files hold them.

use nalgebra::Rotation3;
use rayon::prelude::*;

use super::faces::PartMesh;
use super::layers::LayerGrid;
use super::quality::Quality;
use crate::geometry::Triangle;
use crate::model::{LayerSet, Part};

/// Which pieces of a part are written to a file. The default is one blade, or all layers without the mandrel.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct ExportScope {
    /// Whether every blade of a row is written, and not only one.
    pub whole_row: bool,
    /// The layers that are written, or `None` for all.
    pub layers: Option<LayerSet>,
    /// Whether the mandrel under the layers is written too.
    pub mandrel: bool,
}

impl ExportScope {
    /// Whether the layer with this number, counted from 1, is written.
    pub fn has(&self, number: usize) -> bool {
        self.layers.as_ref().is_none_or(|chosen| chosen.contains(number))
    }
}

/// A part's material as one list of triangles, in which each unbroken run of layers is a closed shell.
pub fn for_export(part: &Part, tolerance: f64, scope: &ExportScope) -> Vec<Triangle> {
    shells_for_export(part, tolerance, scope).concat()
}

/// A part's material as separate shells: one for its faces or for each unbroken run of layers, blade by blade.
pub fn shells_for_export(part: &Part, tolerance: f64, scope: &ExportScope) -> Vec<Vec<Triangle>> {
    let quality = Quality::within(tolerance);
    let mut shells = Vec::new();
    // Layers that fill the faces are, all together, just the solid that those faces enclose.
    let body = part.layers().filter(|body| !body.fills_faces() || !body.numbers().all(|number| scope.has(number)));
    if body.is_none_or(|body| body.has_mandrel && scope.mandrel) {
        shells.push(PartMesh::new(part, quality).watertight_triangles());
    }
    if let Some(body) = body {
        let shell_of_run =
            |run: [usize; 2]| LayerGrid::new(body, run, quality).shell(run).mesh.flat_triangles().collect();
        shells.par_extend(body.runs(|number| scope.has(number)).into_par_iter().map(shell_of_run));
    }
    shells.retain(|shell: &Vec<Triangle>| !shell.is_empty());
    let rotated = |rotation: Rotation3<f64>| {
        shells.iter().map(move |shell| {
            shell.iter().map(|triangle| Triangle(triangle.0.map(|corner| rotation * corner))).collect()
        })
    };
    part.turns(scope.whole_row).into_iter().flat_map(rotated).collect()
}
