//! TODO

mod closest_point;
mod thickness_chords;
mod winding_surface;

pub use closest_point::{Foot, Locator};
pub use thickness_chords::{Edges, Ladder, Rung};
pub use winding_surface::{Footing, Ground, Heading, Rate, around};
