//! How well wound or laid tape lies: slippage, bridging, gaps and steering.

use crate::analysis::fields::field::{Blend, Domain, Field, FieldKind, FieldUnit, Unavailable};
use crate::model::Part;

const NOT_WOUND: Unavailable = Unavailable::OnAllParts("only wound tape can slip or bridge, and no layer is wound");
const NO_TAPE: Unavailable = Unavailable::OnAllParts("no layer is made of tape; those of a `Wound` or `Laid` part are");

/// The ratio of geodesic to normal curvature along the tape, which is the friction that it needs to stay in place.
pub static SLIPPAGE: Field = Field {
    help: "Friction that wound tape needs to stay in place",
    kind: FieldKind::Limited { name: "friction", limit: |layer| layer.tape.as_ref()?.friction() },
    domain: Domain::Layer,
    applies_to: has_wound_tape,
    unavailable: Some(NOT_WOUND),
    ..Field::new("slippage", "Slippage", |at, _| Some(at.tape()?.slippage.into()))
};

/// How far tape under tension lifts off where it spans a hollow.
pub static BRIDGING: Field = Field {
    help: "Height at which wound tape spans a hollow",
    unit: FieldUnit::Length(1),
    kind: FieldKind::Fault,
    domain: Domain::Layer,
    applies_to: has_wound_tape,
    unavailable: Some(NOT_WOUND),
    ..Field::new("bridging", "Height of bridging", |at, _| Some(at.tape()?.lift.into()))
};

/// The distance between the edges of neighbouring bands, which is negative where they overlap.
pub static GAPS: Field = Field {
    help: "Gaps and overlaps between bands of tape",
    unit: FieldUnit::Length(1),
    kind: FieldKind::Signed,
    domain: Domain::Layer,
    applies_to: has_tape,
    unavailable: Some(NO_TAPE),
    ..Field::new("gaps", "Gap (+) or overlap (−)", |at, _| Some(at.tape()?.gap.into()))
};

/// The radius at which tape bends within the surface. It is infinite along a geodesic.
pub static STEERING: Field = Field {
    help: "Radius at which tape is steered within the surface",
    unit: FieldUnit::Length(1),
    kind: FieldKind::Magnitude,
    domain: Domain::Layer,
    blend: Blend::Reciprocal,
    applies_to: has_tape,
    unavailable: Some(NO_TAPE),
    ..Field::new("steering", "Steering radius", |at, _| Some(1.0 / f64::from(at.tape()?.geodesic_curvature)))
};

fn has_tape(part: &Part) -> bool {
    part.layers().is_some_and(|body| body.has_tape())
}

/// Wound tape is held by friction, whereas laid tape is pressed on and has no friction coefficient.
fn has_wound_tape(part: &Part) -> bool {
    part.layers().is_some_and(|body| body.tapes().any(|(_, tape)| tape.friction().is_some()))
}
