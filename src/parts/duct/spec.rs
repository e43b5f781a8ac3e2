//! How a scene describes a duct.

use serde::{Deserialize, Serialize};

use crate::parts::mandrel::{SectionStation, Spine};
use crate::text::is_default;

/// A duct, as the solid that its cross-sections sweep along a spine.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct DuctSpec {
    /// The part's name. If it is empty, the part is called "duct".
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    /// From 2 to 500 cross-sections, each at its distance along the spine.
    pub sections: Vec<SectionStation>,
    /// The centre line that carries the sections. The default is the z axis.
    #[serde(default, alias = "axis", skip_serializing_if = "is_default")]
    pub spine: Spine,
    /// How far the surface may deviate from the sections, as it must to round a corner. The default is 1e-4 of the
    /// largest section's radius.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tolerance: Option<f64>,
}
