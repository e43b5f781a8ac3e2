//! VTK's unstructured grid, with an array for every field: at the vertices of surfaces, and in the cells of layers.
//!
//! `model` meshes the parts and samples the fields, with `mesh` and `analysis`. `encoder` knows only the file format.

mod encoder;
mod model;

pub use model::vtu;
