//! TODO

mod bands;
mod cells;
mod lattice;
mod layer_mesh;
mod ply_map;
mod shell;
mod slice;
mod tape_map;

pub use bands::{Rung, rungs};
pub use cells::{Cell, Cells};
pub use lattice::Lattice;
pub use layer_mesh::{LayerMesh, Node, between, index_of};
pub use ply_map::PlyNode;
pub use slice::Slice;
pub use tape_map::{Lie, TapeMap};
