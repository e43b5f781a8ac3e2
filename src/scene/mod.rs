//! TODO

mod document;
pub mod examples;
mod infer;
mod layer_view;
mod loader;
mod part_spec;
mod scan;
mod schema;
mod source;
mod text;
mod view;

pub use document::Document;
pub use layer_view::MandrelLook;
pub use loader::{Loader, load};
pub use part_spec::PartSpec;
pub use scan::ScanSpec;
pub use schema::Scene;
pub use source::{Source, Sources};
pub use view::{Background, ColourMap, Cutaway, Focus, Overlay, Range, View, Viewpoint};
