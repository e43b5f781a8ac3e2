//! TODO

pub mod fill;
mod grid;
mod spacing;
mod tessellate;

pub use grid::{ParameterGrid, halves};
pub(crate) use tessellate::SAME_VERTEX;
pub use tessellate::{ExportScope, Mesh, PartMesh, Quality, Vertex, for_export, shells_for_export, tessellate};
