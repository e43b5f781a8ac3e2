//! What is written and drawn round the model: title, axes, scale bar, a remark, and the numbers of stepped layers.
//!
//! Everything here becomes flat marks, in a figure's nominal units. It uses the camera, the canvas and the legend.

mod axes;
mod layout;
mod scale_bar;
mod step_numbers;
mod title;

pub use layout::marks;
pub use title::draw_title;
