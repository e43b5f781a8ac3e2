//! TODO

mod actions;
mod bottom_panel;
mod curve_editor;
mod dialogs;
pub mod input;
mod inspector;
mod layout;
mod theme;
mod top_bar;
mod tree;
mod view;
mod widgets;

pub use curve_editor::{CurveEditor, CurveFile};
pub use layout::plugin;
