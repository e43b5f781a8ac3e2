//! A duct: the passage that sections sweep along a spine.

mod builder;

use serde::{Deserialize, Serialize};

use super::common::Tables;
use super::mandrel::{Mandrel, MandrelShape, Spine, Station};
use crate::error::Result;
use crate::model::{Details, Part, Passage};
use crate::text::is_default;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DuctSpec {
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    pub sections: Vec<Station>,
    #[serde(default, alias = "axis", skip_serializing_if = "is_default")]
    pub spine: Spine,
    /// How far the surface may leave the sections, as it must to round a corner.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tolerance: Option<f64>,
}

pub fn build(name: &str, spec: &DuctSpec, tables: &Tables) -> Result<Part> {
    let shape = MandrelShape::Sections { sections: spec.sections.clone(), axis: spec.spine.clone() };
    Ok(Part {
        details: Details::Passage(Passage::Duct),
        ..Mandrel::new(&shape, tables, spec.tolerance)?.into_part(name)
    })
}
