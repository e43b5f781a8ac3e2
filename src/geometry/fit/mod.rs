//! TODO

mod adaptive;
mod approximate;
mod blend;
pub mod cubic;
mod decimate;
mod denoise;
pub mod fair;
mod follow;
mod hermite;
mod interpolate;
pub mod quadratic;
mod straight_segments;

pub use adaptive::faired;
pub use approximate::{Approximation, noise};
pub use blend::blended;
pub use decimate::thinned;
pub use denoise::{denoise, third_difference};
pub use hermite::Law;
pub use interpolate::{Interpolation, Scheme, chord_lengths};
pub use straight_segments::Straights;
