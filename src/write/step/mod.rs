//! STEP files (ISO 10303-21, AP214).
//!
//! `products` decides what the file holds, `brep` turns a part into faces that share their edges, `assembly` writes the
//! product structure, `geometry` the curves and faces, and `entities` the numbered lines themselves.

mod assembly;
mod brep;
mod entities;
mod geometry;
mod products;

pub use products::{CurveSet, curves, solids};
