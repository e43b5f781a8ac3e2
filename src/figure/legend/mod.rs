//! TODO

mod colour_map;
mod colour_scale;
mod key;
mod layout;

pub use colour_map::{RAMP_STOPS, Ramp};
pub(crate) use colour_scale::percentile;
pub use colour_scale::{Field, Sample, Scale};
pub use key::{LayerColours, caption};
pub use layout::Legend;
