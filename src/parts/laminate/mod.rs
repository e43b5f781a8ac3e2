//! The plies of a laminated blade. They are stacked from both faces toward the mid-surface, and what they leave is
//! core.
//!
//! This is not a kind of part: the kinds of blade call [`fill`]. `plies` counts and names the layers, and `interfaces`
//! makes the surfaces between them. It uses no kind of part.

mod interfaces;
mod plies;
mod spec;

pub use plies::fill;
pub use spec::LaminateSpec;
