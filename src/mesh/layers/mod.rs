//! Meshing layered bodies. All the interfaces of a body share one grid, so that thin layers never cross.
//!
//! [`LayerMesh`] is that grid for display, with slices and bands of tape. [`LayerGrid`] is that grid for export, with
//! closed shells and finite-element cells. Both take their grid lines from `mesh::faces`.

mod bands;
mod cells;
mod layer_grid;
mod layer_mesh;
mod lookup;
mod ply_map;
mod presence;
mod shell;
mod slice;
mod tape_map;

pub use bands::{BandSection, band_sections};
pub use cells::{Cell, Cells};
pub use layer_grid::LayerGrid;
pub use layer_mesh::{LayerMesh, Node};
pub use lookup::{between, index_of};
pub use ply_map::PlyNode;
pub use slice::Slice;
pub use tape_map::{TapeMap, TapeSample};
