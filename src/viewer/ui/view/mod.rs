//! TODO

mod hover;
pub mod playback;
pub mod readout;
pub mod scene_view;
