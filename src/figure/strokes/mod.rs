//! TODO

mod clipping;
mod cut_face;
pub mod details;
mod deviation_vectors;
mod feed;
mod layers;

pub use clipping::Clipping;
pub use cut_face::CutFace;
pub use deviation_vectors::magnification;
pub use feed::Feed;
pub(crate) use feed::sweep;
