//! The materials of surfaces, silhouettes, lines and layers. Each mirrors a struct in its shader in `shaders/`.
//!
//! They turn a composition's colours, cut and arrangement into uniforms, and never touch a mesh.

pub mod layers;
mod pipeline;
mod surface;
mod uniforms;

pub use layers::{DrawPass, LayerMaterial, Piece};
pub use pipeline::set_if_changed;
pub use surface::{OutlineMaterial, StrokeMaterial, SurfaceMaterial, SurfaceMaterialPlugin};
pub use uniforms::CutUniform;
