//! How a scene describes a part that is made by laying tape.

use serde::{Deserialize, Serialize};

use crate::parts::common::TapeSpec;
use crate::parts::common::layers::Angles;
use crate::parts::mandrel::MandrelShape;
use crate::text::is_default;

/// Plies of tape that are laid on a `mandrel` or on an open `surface`. Exactly one of the two must be given.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct LaidSpec {
    /// The part's name. If it is empty, the part is named after its files.
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    /// The mandrel that the plies are laid round.
    #[serde(skip_serializing_if = "is_default")]
    pub mandrel: Option<MandrelShape>,
    /// How far the mandrel's surface may deviate from its shape. The default is 1e-4 of its largest radius.
    #[serde(skip_serializing_if = "is_default")]
    pub tolerance: Option<f64>,
    /// The file of the surface that the plies are laid on: a table of open sections, or a Plot3D net.
    #[serde(skip_serializing_if = "is_default")]
    pub surface: Option<String>,
    /// Whether the plies lie on the back of `surface`. The default is false.
    #[serde(skip_serializing_if = "is_default")]
    pub other_side: bool,
    /// The tape of every ply, where a ply does not overrule it.
    #[serde(skip_serializing_if = "is_default")]
    pub tape: TapeSpec,
    /// The plies, in the order of laying.
    #[serde(skip_serializing_if = "is_default")]
    pub plies: Vec<PlySpec>,
}

/// One ply of tape, or a group of like plies.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct PlySpec {
    /// The name, which is numbered if there are several plies. By default a ply is called by its number.
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    /// One angle, or a list that the plies take in turn, in degrees from the lengthwise direction of the surface. It is
    /// required.
    #[serde(skip_serializing_if = "is_default")]
    pub angle: Option<Angles>,
    /// How a course runs on a curved surface. By default it keeps its angle.
    #[serde(skip_serializing_if = "is_default")]
    pub path: Steering,
    /// The gap between neighbouring courses where they start, in the scene's units. It is negative for an overlap, and
    /// 0 by default.
    #[serde(skip_serializing_if = "is_default")]
    pub gap: f64,
    /// The number of plies. The default is one for each angle.
    #[serde(skip_serializing_if = "is_default")]
    pub count: Option<usize>,
    /// The values in which this ply's tape differs from the part's.
    #[serde(skip_serializing_if = "is_default")]
    pub tape: TapeSpec,
}

/// How a course of tape runs on a curved surface.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Steering {
    /// The tape is steered within the surface, so that it has the ply's angle everywhere.
    #[default]
    Fixed,
    /// The tape is not steered. It follows a geodesic, and has the ply's angle only where it starts.
    Geodesic,
}

impl PlySpec {
    /// The angles in degrees, which the plies take in turn.
    pub(crate) fn angles(&self) -> &[f64] {
        self.angle.as_ref().map_or(&[], Angles::all)
    }

    /// The number of plies that this stands for.
    pub(crate) fn layer_count(&self) -> usize {
        self.count.unwrap_or(self.angles().len().max(1))
    }
}
