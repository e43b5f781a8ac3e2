//! TODO

mod faces;
mod layers;

pub use faces::{ExportScope, Mesh, PartMesh, Quality, Vertex, fill, for_export, shells_for_export, tessellate};
pub use layers::{
    BandSection, Cell, Cells, LayerGrid, LayerMesh, Node, PlyNode, Slice, TapeMap, TapeSample, between, chords,
    index_of,
};
