//! TODO

mod colour_map;
mod colour_scale;
mod key;
mod layout;

pub use colour_map::{ColourRamp, RAMP_STOPS};
pub use colour_scale::{ColourScale, Field, Sample};
pub use key::{LayerColours, caption};
pub use layout::Legend;
