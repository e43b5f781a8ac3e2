//! The description of a fitted profile, as a scene holds it.

use serde::{Deserialize, Serialize};

use super::drawn::DrawnProfile;
use super::optimise::Optimiser;
use crate::parts::blade::EdgeRadii;
use crate::text::is_default;

/// The default tolerance of a fit, as a fraction of the chord.
pub const DEFAULT_TOLERANCE: f64 = 1.5e-4;

/// A plane profile whose sides are fitted to points, tangent to a circle at each edge.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ProfileSpec {
    /// The part's name. If it is empty, the name comes from the file.
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    /// The file of points: the upper half of a symmetric profile, or a whole airfoil.
    pub points: String,
    /// How far the worst point may lie from the curve. The default is 1.5e-4 of the chord.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tolerance: Option<f64>,
    /// The chord of a symmetric profile that has no point at its trailing edge.
    #[serde(default, skip_serializing_if = "is_default")]
    pub chord: Option<f64>,
    /// The radii of the edge circles. A radius that is not stated is fitted.
    #[serde(default, skip_serializing_if = "is_default")]
    pub edge_radii: EdgeRadii,
    /// The angles at which a symmetric profile's side meets the edge circles. An angle that is not stated is fitted.
    #[serde(default, skip_serializing_if = "is_default")]
    pub edge_angles: EdgeAngles,
    /// The method that moves the curve to the points.
    #[serde(default, skip_serializing_if = "is_default")]
    pub optimiser: Optimiser,
    /// The mean distance at which the optimiser stops.
    #[serde(default, skip_serializing_if = "is_default")]
    pub goal: Option<f64>,
    /// Control points that the user has placed. They are used in place of a fit.
    #[serde(default, skip_serializing_if = "is_default")]
    pub drawn: Option<DrawnProfile>,
}

/// The angles between the side of a symmetric profile and its chord, in degrees, where the side meets each edge circle.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct EdgeAngles {
    /// The angle at the leading edge, if it is stated.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub leading: Option<f64>,
    /// The angle at the trailing edge, if it is stated.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trailing: Option<f64>,
}
