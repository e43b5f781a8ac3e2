//! Each kind of part, from the user's points to a [`Part`](crate::model::Part).

pub mod blade;
pub mod designed;
pub mod duct;
pub mod facets;
pub mod fitted;
pub mod laid;
pub mod laminate;
pub mod layered;
pub mod mandrel;
pub mod net;
mod normals;
pub mod profile;
pub mod sketch;
mod taped;
mod tube;
mod values;
pub mod volute;
pub mod wound;

pub use taped::{Effort, TapeSpec};
pub use values::{Reading, Tables};
