//! TODO

mod arrangement;
mod ray_hit;

pub use arrangement::{Arrangement, Placement, Sector};
