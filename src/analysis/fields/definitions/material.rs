//! The material of each layer.

use crate::analysis::fields::field::{Categories, Category, Domain, Field, FieldKind, Unavailable};

/// One colour for each material, in the order in which the layers first use them.
pub static MATERIAL: Field = Field {
    help: "Material of each layer",
    kind: FieldKind::Category,
    domain: Domain::Layer,
    applies_to: |part| part.layers().is_some_and(|body| body.layers.iter().any(|layer| layer.material.is_some())),
    unavailable: Some(Unavailable::OnAllParts("no layer has a material; a layer's `material` gives it")),
    categories: Some(Categories {
        of: |layer| Some(Category { label: layer.material.clone()?, sort_key: None }),
        missing_label: "not given",
    }),
    ..Field::new("material", "Material", |_, _| None)
};
