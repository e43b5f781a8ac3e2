//! How a view takes a layered body apart, and what a ray then meets in it.
//!
//! The GPU draws an [`Arrangement`] from a table of its numbers. Picking and line drawings walk the same quadrilaterals
//! on the CPU, and all three end a layer by the rule of `LayerMesh::presence`. It uses `mesh` and the view's clipping.

mod arrangement;
mod cutaway;
mod quads;
mod ray_hit;

pub use arrangement::{Arrangement, LayerPlacement};
pub use cutaway::Sector;
pub use quads::Quad;
pub use ray_hit::RayHit;
