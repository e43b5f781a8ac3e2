//! TODO

mod faces;
mod layers;

pub use faces::{Extent, Mesh, PartMesh, Quality, Vertex, fill, for_export, shells_for_export, tessellate};
pub use layers::{Cell, Cells, Lattice, LayerMesh, Lie, Node, PlyNode, Rung, Slice, TapeMap, between, index_of, rungs};
