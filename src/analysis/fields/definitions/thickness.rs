//! The wall thickness of a solid or of a stack of layers.

use crate::analysis::fields::field::{Domain, Field, FieldUnit, Unavailable};
use crate::analysis::fields::sample::Sample;

/// On a solid, the diameter of the largest ball inside it that touches the point. On layers, the distance through them.
pub static THICKNESS: Field = Field {
    help: "Wall thickness of a solid, or through the layers that are shown",
    unit: FieldUnit::Length(1),
    domain: Domain::Wall,
    applies_to: |part| part.has_wall() || part.layers().is_some(),
    unavailable: Some(Unavailable::OnAnyPart(
        "an open surface, a mesh or a mandrel has no wall thickness, and is left grey",
    )),
    ..Field::new("thickness", "Wall thickness", |at, _| wall_thickness(at))
};

fn wall_thickness(at: &Sample) -> Option<f64> {
    match at.layer {
        Some(layer) => Some(layer.wall_thickness),
        None => at.surface?.prober.thickness(&at.shape),
    }
}
