//! TODO

mod orthographic;

pub use orthographic::{Camera, ViewFrame};
