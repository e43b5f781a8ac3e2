//! Each kind of part, from the user's points to a [`Part`](crate::model::Part).

pub mod blade;
pub mod layered;
pub mod mandrel;
pub mod net;
mod tube;
mod values;

pub(crate) use values::is_default;
pub use values::{Reading, Tables};
