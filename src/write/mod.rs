//! TODO

mod drawing;
mod encode;
mod gcode;
mod gltf;
mod meshes;
mod ply_book;
pub mod polyline;
pub mod profile_points;
pub mod report;
mod sections;
mod step;
mod vtu;

pub use encode::encode;
pub use encode::{ExportItem, ExportOptions, Format};
pub use sections::sections;
pub use sections::{SECTION_FORMATS, SECTION_TOLERANCE};
