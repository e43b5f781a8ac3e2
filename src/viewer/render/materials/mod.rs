//! TODO

pub mod layers;
mod pipeline;
mod surface;

pub use layers::LayerMaterial;
pub use layers::{DrawPass, Piece};
pub use surface::{CutUniform, OutlineMaterial, StrokeMaterial, set};
pub use surface::{SurfaceMaterial, SurfaceMaterialPlugin};
