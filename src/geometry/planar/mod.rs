//! Geometry in a plane: circles, polylines and their densification, an airfoil's trailing edge, contours of a grid, and
//! the flattening of a curved net. It uses `fit` and `solve`.

mod circle;
pub mod densify;
mod flatten;
mod marching_squares;
mod trailing_edge;

pub use circle::Circle;
pub use flatten::FlattenedNet;
pub use marching_squares::{ContourVertex, Region};
pub use trailing_edge::TrailingEdge;
