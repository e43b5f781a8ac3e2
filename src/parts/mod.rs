//! Each kind of part, from the user's points to a [`Part`](crate::model::Part).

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
