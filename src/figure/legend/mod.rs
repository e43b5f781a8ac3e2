//! TODO

mod colour_map;
mod colour_scale;
mod key;
mod layout;

pub use colour_map::{ColourRamp, RAMP_STOPS};
pub(crate) use colour_scale::percentile;
pub use colour_scale::{ColourScale, Field, Sample};
pub use key::{LayerColours, caption};
pub use layout::Legend;
