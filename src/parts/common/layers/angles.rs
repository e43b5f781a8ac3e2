//! How a scene gives the fibre angles of a group of layers.

use serde::{Deserialize, Serialize};

/// The fibre angles of a group of layers, in degrees from the part's axis. A scene writes a number or a list.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected an angle in degrees, or a list of them")]
#[non_exhaustive]
pub enum Angles {
    /// One angle for every layer.
    One(f64),
    /// A stacking sequence, from the inside out. It repeats if there are more layers than angles.
    Each(Vec<f64>),
}

impl Angles {
    /// The angles as a list.
    pub(crate) fn all(&self) -> &[f64] {
        match self {
            Self::One(angle) => std::slice::from_ref(angle),
            Self::Each(angles) => angles,
        }
    }
}
