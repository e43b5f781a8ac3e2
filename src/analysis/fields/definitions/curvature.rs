//! The curvatures of a surface. They are positive where it is convex.

use crate::analysis::fields::field::{Blend, Field, FieldKind, FieldUnit};

/// The product of the principal curvatures.
pub static GAUSSIAN: Field = Field {
    help: "Gaussian curvature: positive on domes and bowls, negative on saddles",
    unit: FieldUnit::Length(-2),
    kind: FieldKind::Signed,
    ..Field::new("gaussian", "Gaussian curvature", |at, _| Some(at.shape.gaussian()))
};

/// The mean of the principal curvatures.
pub static MEAN: Field = Field {
    help: "Mean curvature: positive where the surface is convex",
    unit: FieldUnit::Length(-1),
    kind: FieldKind::Signed,
    ..Field::new("mean", "Mean curvature", |at, _| Some(at.shape.mean()))
};

/// The curvature in the most convex direction.
pub static MAX_PRINCIPAL: Field = Field {
    help: "Maximum principal curvature",
    unit: FieldUnit::Length(-1),
    kind: FieldKind::Signed,
    ..Field::new("k1", "Max principal curvature", |at, _| Some(at.shape.k1))
};

/// The curvature in the most concave direction.
pub static MIN_PRINCIPAL: Field = Field {
    help: "Minimum principal curvature",
    unit: FieldUnit::Length(-1),
    kind: FieldKind::Signed,
    ..Field::new("k2", "Min principal curvature", |at, _| Some(at.shape.k2))
};

/// The radius of the tightest bend, whether convex or concave. It is infinite where the surface is flat.
pub static MIN_RADIUS: Field = Field {
    help: "Minimum radius of curvature, convex or concave",
    unit: FieldUnit::Length(1),
    kind: FieldKind::Magnitude,
    blend: Blend::Reciprocal,
    ..Field::new("radius", "Min radius", |at, _| Some(1.0 / at.shape.k1.abs().max(at.shape.k2.abs())))
};
