//! What is drawn on and beside a part's own meshes: lines, dots, the face of a cut, and a winder's feed eye.
//!
//! All of it is geometry in the model's coordinates, for the GPU and for line drawings alike. It uses no camera.

mod cut_face;
pub mod details;
mod deviation_vectors;
mod feed_eye;
mod layers;
mod stroke;

pub use cut_face::CutFace;
pub use deviation_vectors::magnification;
pub use feed_eye::FeedEye;
pub(crate) use feed_eye::eye_path_bounds;
pub use stroke::{LineStyle, NORMAL_LENGTH, Stroke};
