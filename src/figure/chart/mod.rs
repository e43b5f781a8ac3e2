//! TODO

mod comb;
pub mod svg;

pub use comb::{Comb, levelling};
