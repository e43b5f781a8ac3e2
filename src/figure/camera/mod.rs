//! The orthographic camera: the direction that it looks from, fitting it to the model, and moving it.
//!
//! It uses the shown parts, their layers and strokes to learn how large the picture is, and the canvas to place it.

mod frame;
mod orthographic;

pub use frame::ViewFrame;
pub use orthographic::Camera;
