//! TODO

mod context;
mod normals;
pub mod tape;
pub mod tube;
mod values;

pub use context::Effort;
pub use normals::{Normals, fanned};
pub use tape::{Band, Coat, MOST_POINTS, TapeSpec, check_width, place_of, stability, substrate};
pub use tube::{Tube, ring};
pub use values::{Reading, Tables, checked, finite, not_negative, positive};
