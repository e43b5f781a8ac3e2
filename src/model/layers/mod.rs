//! Layered bodies: the layers themselves, the tape of a wound or laid layer, the plies of a laminated blade with their
//! flat patterns, and the machine that winds a part.
//!
//! This folder uses `geometry`, `text` and the model's units.

mod body;
mod flat_pattern;
mod laminate;
mod layer_set;
mod machine;
mod tape;

pub use body::{AxialStations, Fibres, Layer, LayeredBody, MAX_LAYERS};
pub use flat_pattern::{FlatPattern, FlattenedPly};
pub use laminate::{BladeSide, Laminate, Ply, PlySurface};
pub use layer_set::LayerSet;
pub use machine::{Controller, Drive, Machine, Motion};
pub use tape::{Contact, Course, Pattern, Process, Tape, TapePoint};
