//! A plane curve that is given by a few points and densified: a part of its own, or a cross-section of another.
//!
//! `points` reads plane points from a scene or a file, `polyline` has helpers and findings for the curve, and `builder`
//! shows it as a part. The densifying itself is in `geometry`. This uses no other kind of part.

mod builder;
mod points;
mod polyline;
mod spec;

pub use points::PlanePoints;
pub use polyline::{findings, in_space, polyline, size};
pub use spec::CurveSpec;
