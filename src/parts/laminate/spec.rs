//! How a scene describes the plies of a laminated blade.

use serde::{Deserialize, Serialize};

use crate::text::is_default;

/// Plies of equal thickness, stacked inward from both faces of a blade. What they leave is its core.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct LaminateSpec {
    /// The thickness of one ply, in the scene's units. It must be set, and above 0.
    pub ply_thickness: f64,
    /// The fibre angles in degrees from the span, from each face inward. The list repeats. By default the plies have no
    /// fibre direction.
    #[serde(default, skip_serializing_if = "is_default")]
    pub angles: Vec<f64>,
    /// The largest number of plies on each face. By default they fill the blade.
    #[serde(default, skip_serializing_if = "is_default")]
    pub plies: Option<usize>,
    /// The name of the plies' material. By default there is none.
    #[serde(default, skip_serializing_if = "is_default")]
    pub material: String,
    /// The density of the plies in kg/m³. Without it, they have no mass.
    #[serde(default, skip_serializing_if = "is_default")]
    pub density: Option<f64>,
    /// The name of the core's material. By default there is none.
    #[serde(default, skip_serializing_if = "is_default")]
    pub core_material: String,
    /// The density of the core in kg/m³. The default is that of the plies.
    #[serde(default, skip_serializing_if = "is_default")]
    pub core_density: Option<f64>,
}
