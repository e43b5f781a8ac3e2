//! TODO

mod circle;
pub mod densify;
mod flatten;
mod marching_squares;
mod trailing_edge;

pub use circle::Circle;
pub use flatten::{FlattenedNet, Point2};
pub use marching_squares::{ContourVertex, Region};
pub use trailing_edge::TrailingEdge;
