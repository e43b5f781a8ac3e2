//! TODO

mod collocate;
mod curvature;
mod curve;
mod grid_evaluation;
mod knots;
mod refine;
mod surface;
mod volume;

pub use curvature::Shape;
pub use curve::{Curve, CurveJet};
pub use knots::Knots;
pub use surface::{Border, Surface, SurfaceJet};
pub use volume::Volume;
