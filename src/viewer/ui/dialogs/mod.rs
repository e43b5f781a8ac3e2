//! What opens over the panels, or in their place: dialogs, the error banner and the gallery of examples.
//!
//! Each shows itself and returns the user's answer, and `dispatch` acts on that. This folder may use `actions`,
//! `saving`, `top_bar`, `curve_editor`, `widgets` and `theme`.

pub mod error_banner;
pub mod export;
pub mod file_picker;
pub mod gallery;
pub mod help;
pub mod unsaved_edits;
