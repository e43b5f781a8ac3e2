//! How a scene describes a triangle mesh.

use serde::{Deserialize, Serialize};

use crate::text::is_default;

/// A triangle mesh from a file.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct MeshSpec {
    /// The part's name. If it is empty, the part is named after its file.
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    /// The path of an STL, PLY or OBJ file.
    pub file: String,
}
