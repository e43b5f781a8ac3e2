//! TODO

mod body;
mod flat_pattern;
mod laminate;
mod layer_set;
mod machine;
mod tape;

pub use body::{Body, Fibres, Layer, MOST_LAYERS, Stations};
pub use flat_pattern::{Cutting, Flattened};
pub use laminate::{BladeSide, Laminate, Ply};
pub use layer_set::LayerSet;
pub use machine::{Controller, Drive, Machine, Motion};
pub use tape::{Contact, Course, Pattern, Process, Tape, TapePoint};
