//! Each kind of part, from the user's points to a [`Part`](crate::model::Part).

pub mod blade;
pub mod net;
