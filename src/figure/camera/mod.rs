//! TODO

mod orthographic;

pub use orthographic::{Camera, Frame};
