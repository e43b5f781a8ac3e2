//! The files that a model is handed on as. The command line, the window and the library all write them through this
//! folder.
//!
//! `export` chooses what is written, and `dispatch` passes it to the writer of its [`Format`]: `step`, `meshes` (STL and
//! OBJ), `gltf`, `vtu`, `gcode`, `sections`, `polyline` or `ply_book`. The last three share `drawing`, which writes DXF
//! and SVG. `report` makes the HTML report.
//!
//! This folder uses everything up to `figure`, and never asks for a part's kind.

mod dispatch;
mod drawing;
mod export;
mod format;
mod gcode;
mod gltf;
mod item;
mod meshes;
mod ply_book;
pub mod polyline;
pub mod report;
mod sections;
mod step;
mod vtu;

pub use dispatch::encode;
pub use export::Export;
pub use format::Format;
pub use item::{Encoded, ExportItem, ExportOptions};
pub use sections::{SECTION_FORMATS, SECTION_TOLERANCE, sections};
