//! TODO

mod context;
mod normals;
pub mod tape;
pub mod tube;
mod values;

pub use context::BuildContext;
pub use normals::{Normals, fanned};
pub use tape::{Band, MAX_POINTS, TapeLayer, TapeSpec, check_width, place_of, stability, substrate};
pub use tube::{Tube, ring};
pub use values::{ReadAs, Tables, checked, finite, not_negative, positive};
