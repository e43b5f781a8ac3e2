//! The description of a blade through sections, as a scene holds it.

use serde::{Deserialize, Serialize};

use crate::geometry::Scheme;
use crate::model::Axis;
use crate::parts::common::FileList;
use crate::parts::laminate::LaminateSpec;
use crate::text::is_default;

/// How far a point may move by default to take out noise, as a fraction of its section's size. It is about the rounding
/// of a table with four or five digits.
pub const DEFAULT_SMOOTHING: f64 = 6e-5;

/// A blade lofted through the sections in one or more files.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct BladeSpec {
    /// The part's name. If it is empty, the name comes from the files.
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    /// The files that hold the sections.
    pub sections: FileList,
    /// Which blade to take from a file that holds several, counted from 1.
    #[serde(default, skip_serializing_if = "is_default")]
    pub blade: Option<usize>,
    /// The radii to which open edges are rounded.
    #[serde(default, skip_serializing_if = "is_default")]
    pub edge_radii: EdgeRadii,
    /// The kind of spline, both round the sections and along the span.
    #[serde(default, skip_serializing_if = "is_default")]
    pub spline: Scheme,
    /// How far a point may move to take out rounding noise. The default is 6e-5 of its section's size.
    #[serde(default, skip_serializing_if = "is_default")]
    pub smoothing: Option<f64>,
    /// How far the surface may pass from noisy points. Without it, the surface passes through them.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tolerance: Option<f64>,
    /// The machine's axis. It overrules that in the files.
    #[serde(default, skip_serializing_if = "is_default")]
    pub axis: Option<Axis>,
    /// The number of blades in the row. It overrules that in the files.
    #[serde(default, skip_serializing_if = "is_default")]
    pub count: Option<usize>,
    /// The plies that fill the blade, if it is laminated.
    #[serde(default, skip_serializing_if = "is_default")]
    pub laminate: Option<LaminateSpec>,
}

/// The radii of a section's two edges, in the units of its points.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct EdgeRadii {
    /// The radius of the leading edge, if it is stated.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub leading: Option<f64>,
    /// The radius of the trailing edge, if it is stated.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trailing: Option<f64>,
}

/// The settings for lofting a blade from sections that are already in memory.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct BladeOptions {
    /// The radii to which open edges are rounded.
    pub edge_radii: EdgeRadii,
    /// The kind of spline, both round the sections and along the span.
    pub spline: Scheme,
    /// How far a point may move to take out rounding noise. The default is [`DEFAULT_SMOOTHING`] of its section's size.
    pub smoothing: Option<f64>,
    /// How far the surface may pass from noisy points. Without it, the surface passes through them.
    pub tolerance: Option<f64>,
    /// The machine's axis. It overrules that in the data.
    pub axis: Option<Axis>,
    /// The number of blades in the row. It overrules that in the data.
    pub count: Option<usize>,
}
