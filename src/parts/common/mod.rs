//! TODO

mod builder;
mod context;
mod inputs;
mod normals;
pub mod tape;
pub mod tube;
mod values;

pub use builder::PartBuilder;
pub use context::BuildContext;
pub use inputs::{FileList, Inputs, ReadAs, Tables};
pub use normals::{Normals, fanned};
pub use tape::{Band, MAX_POINTS, TapeLayer, TapeSpec, check_width, place_of, stability, substrate};
pub use tube::{Tube, ring};
pub use values::{checked, finite, not_negative, positive};
