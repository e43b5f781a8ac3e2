//! TODO

mod document;
pub mod examples;
mod infer;

mod loader;
mod part_spec;
mod scan;
mod schema;
mod source;
mod text;
mod view;

pub use document::Document;

pub use loader::{Loader, load};
pub use part_spec::PartSpec;
pub use scan::ScanSpec;
pub use schema::Scene;
pub use source::{Source, Sources};
pub use view::{Background, ColourMap, Cutaway, Focus, MandrelLook, Overlay, Range, View, Viewpoint};
