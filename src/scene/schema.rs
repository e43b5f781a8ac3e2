//! The structure of a scene file: its units, its parts, a scan and its views.

use serde::{Deserialize, Serialize};

use super::part_spec::PartSpec;
use super::scan::ScanSpec;
use super::view::View;
use crate::model::Units;
use crate::text::is_default;

/// The version of the scene format that this release writes.
pub const VERSION: u32 = 1;

/// The content of a scene file.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Scene {
    /// The version of the scene format.
    pub version: u32,
    /// The unit of every length in the scene. Data files in other units are converted to it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub units: Option<Units>,
    /// The description of each part.
    pub parts: Vec<PartSpec>,
    /// A scan to compare with one of the parts.
    #[serde(default, skip_serializing_if = "is_default")]
    pub scan: Option<ScanSpec>,
    /// The view that the window opens with, and that figures use by default.
    #[serde(default, skip_serializing_if = "is_default")]
    pub view: View,
    /// Further saved views, each with a name.
    #[serde(default, skip_serializing_if = "is_default")]
    pub views: Vec<View>,
}

impl Scene {
    /// A scene of these parts, with no scan and the default view.
    pub fn new(units: Option<Units>, parts: Vec<PartSpec>) -> Self {
        Self { version: VERSION, units, parts, scan: None, view: View::default(), views: Vec::new() }
    }
}
