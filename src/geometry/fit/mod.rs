//! TODO

mod adaptive;
mod approximate;
mod blend;
mod corners;
pub mod cubic;
mod decimate;
mod denoise;
pub mod fair;
mod follow;
mod hermite;
mod interpolate;
mod penalised;
pub mod quadratic;
mod straight_segments;

pub use adaptive::adaptive_smoothing;
pub use approximate::{Approximation, estimate_noise};
pub use blend::blend_pieces;
pub use corners::{CornerDetector, CornerPair, Prominence, SharpTurn, turning_angles};
pub use decimate::decimate;
pub use denoise::denoise;
pub use hermite::HermiteFunction;
pub use interpolate::{Interpolation, Scheme, chord_lengths};
pub use penalised::{PenalisedFit, Smoothed, WhittakerSmoother, cross_validation_score};
pub use straight_segments::StraightSegments;
