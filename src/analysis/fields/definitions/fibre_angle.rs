//! The angle between the fibres of a layer and the axis of its body.

use crate::analysis::fields::field::{Categories, Category, Domain, Field, FieldKind, FieldUnit, Unavailable};
use crate::analysis::fields::sample::Sample;
use crate::model::Layer;

/// The fibre angle. In layers of tape it varies from point to point, and is drawn without its sign. If no layer is made
/// of tape, each is coloured by the one angle that it states.
pub static FIBRE_ANGLE: Field = Field {
    help: "Fibre angle from the axis",
    unit: FieldUnit::Degrees,
    kind: FieldKind::Bounded { min: 0.0, max: 90.0 },
    domain: Domain::Layer,
    applies_to: |part| part.layers().is_some_and(|body| body.layers.iter().any(|layer| layer.fibres.is_some())),
    unavailable: Some(Unavailable::OnAllParts("no layer has a fibre angle; a layer's `angle` gives it")),
    categories: Some(Categories { of: stated_angle, missing_label: "no fibres" }),
    cell_value: Some(signed_angle_deg),
    ..Field::new("angle", "Fibre angle", |at, _| Some(at.tape()?.angle_deg.into()))
};

/// The category of a layer that has fibres. Categories are sorted by angle, and then unbalanced before balanced.
fn stated_angle(layer: &Layer) -> Option<Category> {
    let fibres = layer.fibres?;
    Some(Category { label: fibres.to_string(), sort_key: Some([fibres.angle_deg, fibres.is_balanced.into()]) })
}

/// The angle in a VTU cell: that of the tape, or else the layer's stated one, positive for a right-handed helix.
fn signed_angle_deg(at: &Sample) -> Option<f64> {
    let fibres = at.layer?.layer.fibres?;
    Some(at.tape().map_or(fibres.angle_deg, |tape| tape.signed_angle_deg(fibres)))
}
