//! How a part stands in its machine: its axis, and the row that it is repeated in.

use std::sync::Arc;

use super::axis::{Axis, Radial};
use super::face::Face;

/// How a part stands in its machine.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Placement {
    /// How the radius of a point is measured.
    pub radial: Radial,
    /// The axis that axonometric views draw upright.
    pub upright: Axis,
    /// The blade row in which the part is repeated, if the number of blades is known.
    pub row: Option<BladeRow>,
}

impl Default for Placement {
    /// A single part about the z axis.
    fn default() -> Self {
        Self { radial: Radial::About(Axis::Z), upright: Axis::Z, row: None }
    }
}

/// A row of equal blades, evenly spaced round an axis.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct BladeRow {
    /// The machine's axis.
    pub axis: Axis,
    /// The number of blades.
    pub count: usize,
    /// The inner wall of the flow path, where the input gives one.
    pub hub: Option<Arc<Face>>,
    /// The outer wall of the flow path, where the input gives one.
    pub shroud: Option<Arc<Face>>,
}
