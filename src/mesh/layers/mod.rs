//! TODO

mod bands;
mod cells;
mod lattice;
mod layer_mesh;
mod ply_map;
mod shell;
mod slice;
mod tape_map;

pub use bands::{BandSection, chords};
pub use cells::{Cell, Cells};
pub use lattice::LayerGrid;
pub use layer_mesh::{LayerMesh, Node, between, index_of};
pub use ply_map::PlyNode;
pub use slice::Slice;
pub use tape_map::{TapeMap, TapeSample};
