//! TODO

mod picture;
mod sheet;

pub use picture::Picture;
pub use sheet::{Page, Panel, Paper, Tiling};
