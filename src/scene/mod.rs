//! Scenes: the RON document that describes parts and views, and opening any file as one.
//!
//! A [`Loader`] opens files as a [`Document`], which holds a [`Scene`]. For data files it infers the scene (`infer`).
//! It then reads the data that each [`PartSpec`] names, which gives [`Sources`], and those build the model. `view`
//! holds what a picture shows, and `text` reads and writes the RON.
//!
//! This folder uses everything up to `parts`.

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
