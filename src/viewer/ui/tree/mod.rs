//! TODO

pub mod figure;
pub mod layers;
pub mod parts;
