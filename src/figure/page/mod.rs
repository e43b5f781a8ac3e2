//! TODO

#[cfg(feature = "viewer")]
mod picture;
mod sheet;

#[cfg(feature = "viewer")]
pub use picture::Picture;
pub use sheet::{Page, Panel, Paper, Tiling};
