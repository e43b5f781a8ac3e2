//! TODO

mod circle;
pub mod densify;
mod flatten;
mod marching_squares;
mod trailing_edge;

pub use circle::Circle;
pub use flatten::{Flat, Unrolled};
pub use marching_squares::{Mark, Region};
pub use trailing_edge::Tail;
