//! Non-rational B-spline curves, surfaces and volumes. It uses `solve` and `spatial`.
//!
//! `knots`, `curve` and `surface` define the types and evaluate them. The other files add to those: `refine` rewrites a
//! spline exactly on other knots, `collocate` makes one from a function, `curvature` and `grid_evaluation` give normals
//! and curvatures, and `volume` stacks surfaces into a solid.

mod collocate;
mod curvature;
mod curve;
mod grid_evaluation;
mod knots;
mod refine;
mod surface;
mod volume;

pub use curvature::{FundamentalForms, Shape};
pub use curve::{Curve, CurveJet};
pub use knots::Knots;
pub use surface::{Border, Surface, SurfaceJet};
pub use volume::{LayerVolume, Volume};
