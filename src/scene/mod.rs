//! TODO

mod document;
pub mod examples;
mod layer_view;
mod loader;
mod recipes;
mod scan;
mod schema;
mod source;
mod text;
mod view;

pub use document::Document;
pub use layer_view::MandrelLook;
pub use loader::{Loader, load};
pub use scan::ScanSpec;
pub use schema::{BladeSpec, LayeredSpec, PartSpec, Scene};
pub use source::{Source, Sources};
pub use view::{Background, ColourMap, Cutaway, Focus, Overlay, Range, View, Viewpoint};
