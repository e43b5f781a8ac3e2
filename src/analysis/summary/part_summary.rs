//! The measurements of a part. Serialised, they are the JSON of `loftwind info`, so field names and order are a contract.

use std::sync::Arc;

use serde::Serialize;

use super::blade_fit::BladeFitSummary;
use crate::analysis::layers::{LayerMeasures, TapeStatistics};
use crate::analysis::measure::{FitError, Measures};
use crate::analysis::parameters::{Seam, Throat};
use crate::analysis::search::Prober;
use crate::analysis::table::Table;
use crate::model::{Layer, Part, Radial, Units};

/// The measurements of one part, in the model's units. A value that does not apply is left out of the JSON.
#[derive(Serialize)]
pub struct PartSummary {
    /// The part that was measured.
    #[serde(skip)]
    pub part: Arc<Part>,
    /// The unit of every length here.
    #[serde(skip)]
    pub units: Units,
    /// A row for each layer, from the inside out, if the part has layers.
    #[serde(skip)]
    pub layer_table: Option<Table>,
    /// A row for each layer, if the layers are made of tape.
    #[serde(skip)]
    pub tape_table: Option<Table>,
    name: String,
    kind: &'static str,
    /// The area of the surface, without the caps that close its ends.
    pub(super) area: f64,
    /// The area of the caps, if it has any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) cap_area: Option<f64>,
    /// The volume of material, if the part is closed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) volume: Option<f64>,
    /// The number of input sections.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) sections: Option<usize>,
    /// The letter of the machine's axis.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) axis: Option<&'static str>,
    /// The number of blades in the row.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) blade_count: Option<usize>,
    pub(super) bounds: BoundingBox,
    /// How far the input points lie from the surface.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) fit: Option<FitError>,
    #[serde(flatten)]
    blade_fit: Option<BladeFitSummary>,
    /// The gap and the angle wherever two faces meet.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub seams: Vec<Seam>,
    /// The number of triangles, if the part is a triangle mesh.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) triangles: Option<usize>,
    #[serde(flatten)]
    pub(super) throat: Option<Throat>,
    /// The largest distance between a mandrel or a duct and the shape that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) deviation: Option<f64>,
    /// The mass of the layers, if each has a density.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) mass_kg: Option<f64>,
    /// The layers, from the inside out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) layers: Vec<LayerSummary>,
}

/// The measurements of one layer.
#[derive(Serialize)]
pub(super) struct LayerSummary {
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    material: Option<String>,
    /// The fibre angle in degrees.
    #[serde(skip_serializing_if = "Option::is_none")]
    angle: Option<f64>,
    /// Whether as many fibres run at the opposite angle.
    #[serde(skip_serializing_if = "Option::is_none")]
    balanced: Option<bool>,
    /// The mean thickness over the layer's area.
    thickness: f64,
    thickness_max: f64,
    area: f64,
    volume: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    mass_kg: Option<f64>,
    #[serde(flatten)]
    pub tape: Option<TapeStatistics>,
}

/// The corners of the smallest axis-aligned box round the part.
#[derive(Serialize)]
pub(super) struct BoundingBox {
    pub min: [f64; 3],
    pub max: [f64; 3],
}

impl PartSummary {
    /// Measures a part whose lengths are in `units`.
    pub fn of(part: &Arc<Part>, units: Units) -> Self {
        Self::measure(part, units, || FitError::of_input(&Prober::new(part.clone())))
    }

    /// Measures a part for which a [`Prober`] has already been built, which saves building another.
    pub fn with_prober(part: &Arc<Part>, prober: &Prober, units: Units) -> Self {
        Self::measure(part, units, || FitError::of_input(prober))
    }

    fn measure(part: &Arc<Part>, units: Units, fit_error: impl FnOnce() -> Option<FitError> + Send) -> Self {
        let ((measures, layer_measures), fit) = rayon::join(|| Measures::with_layers(part, units), fit_error);
        let body = part.layers();
        let tapes = body.map(|body| TapeStatistics::of(body, units)).unwrap_or_default();
        let layers = body.into_iter().flat_map(|body| &body.layers).zip(&layer_measures).enumerate();
        let has_machine_axis = part.sections.is_some() && matches!(part.placement.radial, Radial::About(_));
        Self {
            part: part.clone(),
            units,
            layer_table: body.map(|body| Table::of_layers(body, &layer_measures, units)),
            tape_table: body.and_then(|body| Table::of_tape(body, &tapes, units)),
            name: part.name.clone(),
            kind: part.details.kind_name(),
            area: measures.area,
            cap_area: measures.cap_area,
            volume: measures.volume,
            sections: part.sections.as_ref().map(|stack| stack.given.len()).filter(|&count| count > 0),
            axis: has_machine_axis.then(|| part.placement.radial.axis().letter()),
            blade_count: part.placement.row.as_ref().map(|row| row.count),
            bounds: BoundingBox { min: measures.bounds.min.into(), max: measures.bounds.max.into() },
            fit,
            blade_fit: part.details.blade_fit().map(BladeFitSummary::of),
            seams: Seam::all(part),
            triangles: part.mesh().map(|mesh| mesh.triangles.len()),
            throat: Throat::of(part),
            deviation: part.deviation,
            mass_kg: body.and_then(|_| LayerMeasures::total_mass_kg(&layer_measures)),
            layers: layers
                .map(|(index, (layer, measures))| LayerSummary::of(layer, measures, tapes.get(index)))
                .collect(),
        }
    }
}

impl LayerSummary {
    fn of(layer: &Layer, measures: &LayerMeasures, tape: Option<&TapeStatistics>) -> Self {
        Self {
            name: layer.name.clone(),
            material: layer.material.clone(),
            angle: layer.fibres.map(|fibres| fibres.angle_deg),
            balanced: layer.fibres.map(|fibres| fibres.is_balanced),
            thickness: measures.thickness(),
            thickness_max: measures.max_thickness,
            area: measures.area,
            volume: measures.volume,
            mass_kg: measures.mass_kg,
            tape: tape.cloned(),
        }
    }
}

/// Whether a part's surface is worth drawing and mapping. That of a plane curve is only a low wall that makes it visible.
pub fn has_real_surface(part: &Part) -> bool {
    part.details.curve().is_none()
}
