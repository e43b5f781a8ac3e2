//! Writing figures and exports from the window, off the main thread.
//!
//! Nothing here draws. This folder uses `write` and `figure`, the session and the renderer, but no other part of `ui`.

mod export_kind;
mod snapshot;
mod writer;

pub use export_kind::ExportKind;
pub use writer::FileWriter;
