//! TODO

mod picture;
mod sheet;

pub use picture::Picture;
pub use sheet::{Panel, Paper, Sheet, Tiling};
