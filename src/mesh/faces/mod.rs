//! Meshing spline faces on adaptive grids of parameter lines, and filling the loops of caps and cuts.
//!
//! It knows nothing of layers.

pub mod fill;
mod grid;
mod part_mesh;
mod spacing;
mod tessellate;

pub use grid::{ParameterGrid, split_quad};
pub use part_mesh::PartMesh;
pub use tessellate::tessellate;
