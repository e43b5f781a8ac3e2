//! Each kind of part, from the user's description and points to a [`Part`](crate::model::Part).
//!
//! Every kind has a folder, and the folders read alike: `spec.rs` is the description as a scene holds it, `builder.rs`
//! implements [`PartBuilder`] for it, and the other files are the steps of building. `common` holds what several kinds
//! share. A `laminate` is not a part of its own, but fills a blade with plies.
//!
//! This module may use `geometry`, `model`, `read`, `mesh` and `analysis`. It opens no files: the scene reads them, and
//! passes their content in as [`Inputs`].

pub mod blade;
mod common;
pub mod curve;
pub mod designed;
pub mod duct;
pub mod fitted;
pub mod laid;
pub mod laminate;
pub mod layered;
pub mod mandrel;
pub mod mesh;
pub mod net;
pub mod profile;
pub mod volute;
pub mod wound;

pub use common::{BuildContext, FileList, Inputs, PartBuilder, ReadAs, Tables, TapeSpec};
