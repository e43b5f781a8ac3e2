//! Triangles and cells for faces and layered bodies, to a tolerance. It uses `geometry` and `model`.

mod export;
mod faces;
mod layers;
mod quality;
mod triangles;

pub use export::{ExportScope, for_export, shells_for_export};
pub use faces::{PartMesh, fill, tessellate};
pub use layers::{
    BandSection, Cell, Cells, LayerGrid, LayerMesh, Node, PlyNode, Slice, TapeMap, TapeSample, band_sections, between,
    index_of,
};
pub use quality::Quality;
pub use triangles::{Mesh, Vertex};
