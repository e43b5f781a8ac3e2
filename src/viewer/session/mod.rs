//! From files to part entities: opening a document, following its edits, and reloading it when a file changes.
//!
//! The panels edit the [`Editor`]'s scene. The systems in `loading` notice that, read its files off the main thread,
//! and give each part entity its new source, which `meshing` then builds. This folder may use `job`, `meshing` and
//! `render`, and knows nothing of egui.

mod editor;
mod loading;
mod preferences;
mod state;
mod watch;

pub use editor::Editor;
pub use loading::SessionPlugin;
pub use preferences::Preferences;
pub use state::Session;
