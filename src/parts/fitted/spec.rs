//! The description of a blade fitted to noisy points, as a scene holds it.

use serde::{Deserialize, Serialize};

use crate::model::Axis;
use crate::text::is_default;

/// A blade fitted to measured points on its two sides.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct FittedSpec {
    /// The part's name. If it is empty, the name comes from the file.
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    /// The table of points, whose column `set` says to which side or boundary each belongs.
    pub points: String,
    /// The standard deviation of the points. Without it, it is estimated.
    #[serde(default, skip_serializing_if = "is_default")]
    pub noise: Option<f64>,
    /// Whether each side is left as the published Coons patch with nine free vectors, with no finer correction.
    #[serde(default, skip_serializing_if = "is_default")]
    pub pure: bool,
    /// The machine's axis. The default is z.
    #[serde(default, skip_serializing_if = "is_default")]
    pub axis: Option<Axis>,
    /// The number of blades in the row.
    #[serde(default, skip_serializing_if = "is_default")]
    pub count: Option<usize>,
}
