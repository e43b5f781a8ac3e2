//! Splines through or near given points. It uses `nurbs`, `solve` and `spatial`.
//!
//! | The points are | Use |
//! |---|---|
//! | Exact, from a smooth shape | [`Interpolation`], which is built on [`cubic`] and [`quadratic`] |
//! | Exact, with corners or jumps of curvature | [`fair::through`] |
//! | Dense samples that must not ring on shared knots | [`Interpolation::quasi_interpolate`] |
//! | Numbers as a function of one parameter | [`HermiteFunction`] |
//! | Smooth pieces that must become one C2 curve | [`blend_pieces`] |
//!
//! The smoothers all solve the [`NormalEquations`](super::solve::NormalEquations) of a misfit plus a penalty on the
//! third derivative, and `penalised` holds what else they share. They differ in their unknowns, and in what limits the
//! smoothing:
//!
//! | Smoother | Its unknowns | It smooths |
//! |---|---|---|
//! | [`denoise`](fn@denoise) | The points themselves | Rounding, over a given length, moving no point far |
//! | [`adaptive_smoothing`] | New points on the curve | Measuring noise, as far as cross-validation asks |
//! | [`Approximation`] | A spline's control points | As far as a tolerance allows, sparing jumps of curvature |
//! | [`WhittakerSmoother`] | Any series of values | Linearly, so that many series are treated alike |
//!
//! [`CornerDetector`] and [`StraightSegments`] say where a polyline must be split before it is fitted, and
//! [`decimate`](fn@decimate) thins out points that are too crowded for their rounding.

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
