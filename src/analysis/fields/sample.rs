//! What is known at one point of a part, for a field to compute its value from.

use crate::analysis::search::Prober;
use crate::geometry::{Shape, Uv};
use crate::mesh::{LayerMesh, TapeSample};
use crate::model::{Face, Layer};

/// What is known at one point of a part. In a row of blades, it is in the coordinates of the first blade.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Sample<'a> {
    /// The point, with its normal and principal curvatures.
    pub shape: Shape,
    /// The face or triangle mesh that the point lies on, unless it lies on layers.
    pub surface: Option<SurfaceSample<'a>>,
    /// The layer that the point lies on, if any.
    pub layer: Option<LayerSample<'a>>,
}

/// Where a point lies on a face or a triangle mesh.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct SurfaceSample<'a> {
    /// The part, prepared for searches.
    pub prober: &'a Prober,
    /// The spline face, or `None` on a triangle mesh.
    pub face: Option<&'a Face>,
    /// The point's parameters on that face.
    pub uv: Uv,
}

/// The data of a layer at one point.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct LayerSample<'a> {
    /// The layer's description.
    pub layer: &'a Layer,
    /// The thickness of the wall there: through the adjoining layers that are shown, or through one VTU cell.
    pub wall_thickness: f64,
    /// How the tape lies, if the layer is made of tape.
    pub tape: Option<TapeSample>,
    /// The blade's thickness as a multiple of one ply's, if the layers are plies.
    pub thickness_in_plies: Option<f64>,
}

impl<'a> Sample<'a> {
    /// A point of which only the local shape is known.
    pub fn of_shape(shape: Shape) -> Self {
        Self { shape, surface: None, layer: None }
    }

    /// The point at `uv` on a face of the prober's part, or without a face a point of its triangle mesh.
    pub fn on_surface(shape: Shape, prober: &'a Prober, face: Option<&'a Face>, uv: Uv) -> Self {
        Self { surface: Some(SurfaceSample { prober, face, uv }), ..Self::of_shape(shape) }
    }

    /// A point on a layer, or without one on the mandrel under the layers.
    pub fn on_layer(shape: Shape, layer: Option<LayerSample<'a>>) -> Self {
        Self { layer, ..Self::of_shape(shape) }
    }

    /// A node on the outer side of layer `number`, where 0 is the mandrel. The wall starts at `inner_interface`.
    pub(crate) fn at_node(
        mesh: &'a LayerMesh,
        [inner_interface, number]: [usize; 2],
        column: usize,
        row: usize,
    ) -> Self {
        let layer = number.checked_sub(1).map(|index| LayerSample {
            layer: &mesh.body.layers[index],
            wall_thickness: mesh.thickness([inner_interface, number], column, row),
            tape: mesh.tape_sample(number, column, row),
            thickness_in_plies: mesh.thickness_in_plies(column, row),
        });
        Self::on_layer(mesh.shape(number, column, row), layer)
    }

    /// How the tape lies there, if the point is on a layer of tape.
    pub fn tape(&self) -> Option<TapeSample> {
        self.layer?.tape
    }
}
