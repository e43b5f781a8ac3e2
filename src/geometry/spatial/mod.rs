//! Geometry without splines: boxes, triangles, polygons and point clouds, and a hierarchy to search them. It uses only
//! `primitives`.

mod bounds;
mod bvh;
pub mod cloud;
pub mod polygon;
mod triangle;
mod weld;

pub use bounds::Bounds;
pub use bvh::Bvh;
pub use triangle::Triangle;
pub use weld::{compact, weld};
