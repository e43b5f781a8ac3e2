//! The number of plies through a laminated blade.

use crate::analysis::fields::field::{Blend, Domain, Field, FieldKind, Unavailable};

/// The plies of both faces together. They end in pairs, and a core fills what they leave.
pub static PLIES: Field = Field {
    help: "Number of plies through a laminated blade",
    kind: FieldKind::Count,
    domain: Domain::Layer,
    blend: Blend::Stepped {
        step: 2.0,
        max: |part| part.laminate().map_or(0.0, |laminate| 2.0 * laminate.plies_per_side as f64),
    },
    applies_to: |part| part.laminate().is_some(),
    unavailable: Some(Unavailable::OnAllParts("no blade is filled with plies; a blade's `laminate` fills it")),
    ..Field::new("plies", "Number of plies", |at, _| at.layer?.thickness_in_plies)
};
