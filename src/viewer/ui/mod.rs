//! The egui panels round the 3D view.
//!
//! In each frame `layout` draws the panels. They edit the scene and the view directly, and leave anything that needs a
//! file or a dialog as an `Action`, which `dispatch` then carries out. Each module uses only those before it here:
//!
//! - `theme`, `widgets` and `chart_view` are what panels are built from, and `saving` writes files.
//! - `curve_editor` and `actions`.
//! - The panels: `tree` on the left, `inspector` on the right, `top_bar`, `bottom_panel`, and `view` in the middle.
//! - `dialogs`, which open over them.
//! - `state`, `layout`, `dispatch` and `systems`, which tie the rest together.

mod actions;
mod bottom_panel;
mod chart_view;
mod curve_editor;
mod dialogs;
mod dispatch;
pub mod input;
mod inspector;
mod layout;
mod saving;
mod state;
mod systems;
mod theme;
mod top_bar;
mod tree;
mod view;
mod widgets;

pub use curve_editor::{CurveEditor, CurveFile};
pub use systems::plugin;
