//! The fairness of a spline surface: how evenly its curvature varies.

use crate::analysis::fields::field::{Domain, Field, FieldKind, FieldUnit, Unavailable};

/// The change of curvature per unit of length. It needs third derivatives, which only spline faces have.
pub static FAIRNESS: Field = Field {
    help: "Change of curvature per unit of length, which shows waves and flat spots",
    unit: FieldUnit::Length(-2),
    kind: FieldKind::Rate,
    domain: Domain::Surface,
    applies_to: |part| part.layers().is_none() && part.mesh().is_none(),
    unavailable: Some(Unavailable::OnAnyPart(
        "fairness is shown on splines, and not on a mesh or on layers; --surface picks one of a layered part",
    )),
    ..Field::new("fairness", "Change of curvature", |at, _| {
        let surface = at.surface?;
        Some(surface.face?.surface.curvature_rate(surface.uv))
    })
};
