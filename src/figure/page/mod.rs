//! The finished figure: its paper, the layout of one view or several on it, and its pixels. It uses compositions.

mod layout;
#[cfg(feature = "viewer")]
mod picture;

pub use layout::{Page, Panel, Paper, Tiling};
#[cfg(feature = "viewer")]
pub use picture::Picture;
