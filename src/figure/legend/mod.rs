//! What the colours of a picture mean: colour maps, the scale of a field, the key to layers, and their layout.
//!
//! It uses the canvas, the shown parts and the arrangement of layers, and knows nothing of the camera.

mod colour_map;
mod colour_scale;
mod key;
mod layout;
mod parameters;

pub use colour_map::{ColourRamp, RAMP_STOPS};
pub use colour_scale::ColourScale;
pub use key::{LayerColours, layer_caption};
pub use layout::Legend;
pub use parameters::parameter_notes;
