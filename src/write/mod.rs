//! TODO

mod drawing;
mod encode;
mod format;
mod gcode;
mod gltf;
mod item;
mod meshes;
mod ply_book;
pub mod polyline;
pub mod profile_points;
pub mod report;
mod sections;
mod step;
mod vtu;

pub use encode::encode;
pub use format::Format;
pub use item::{ExportItem, ExportOptions};
pub use sections::sections;
pub use sections::{SECTION_FORMATS, SECTION_TOLERANCE};
