//! The curve editor: a few input points to add, drag, type and delete, and the dense curve through them.
//!
//! It needs only an egui `Ui` and a curve's description, so tests drive it without a window. This folder may use
//! `chart_view`, `widgets` and `theme`.

mod computed;
mod editor;
mod edits;
mod file;
mod plot;
mod tables;

pub use editor::CurveEditor;
pub use file::CurveFile;
