//! Binary glTF: a closed mesh for each part and layer, in the colours that a figure gives them.
//!
//! `model` meshes and colours the parts, with `mesh` and `figure`. `encoder` knows only the file format.

mod encoder;
mod model;

pub use model::gltf;
