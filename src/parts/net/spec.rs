//! How a scene describes surfaces through nets of points.

use serde::{Deserialize, Serialize};

use crate::geometry::Scheme;
use crate::parts::common::FileList;
use crate::text::is_default;

/// Surfaces through the rectangular nets of points in one or more files.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct NetSpec {
    /// The part's name. If it is empty, the part is named after its files.
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    /// The files that hold the nets: Plot3D grids, or tables of points in rows.
    pub points: FileList,
    /// The kind of spline that passes through the points. The default is cubic.
    #[serde(default, skip_serializing_if = "is_default")]
    pub spline: Scheme,
}
