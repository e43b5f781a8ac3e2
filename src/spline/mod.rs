//! Non-rational B-spline curves, surfaces and volumes: evaluation, curvature, closest point, interpolation.
//!
//! A surface's normal is `S_u × S_v`. Curvature is positive where the surface bends away from its
//! normal, so a sphere of radius `R` with outward normals has `k1 = k2 = 1/R`, and `k1 >= k2`.

mod adaptive;
mod approximate;
mod banded;
mod bezier;
mod blend;
mod bounds;
mod box_tree;
mod circle;
mod closest;
pub mod cloud;
mod collocate;
pub mod cubic;
mod curvature;
mod curve;
mod denoise;
pub mod densify;
pub mod fair;
mod follow;
mod ground;
mod interpolate;
mod knots;
mod law;
pub mod polygon;
mod portion;
pub mod quadratic;
mod region;
mod rising;
mod root;
mod rungs;
pub mod spacing;
mod straights;
mod surface;
mod sweep;
mod tail;
mod thin;
mod triangle;
pub mod uniform;
mod unroll;
mod volume;
mod weld;

use std::ops::{Add, Mul, Sub};

pub use adaptive::faired;
pub use approximate::{Approximation, noise};
pub(crate) use banded::{solve_banded, solve_wide};
pub use blend::blended;
pub use bounds::Bounds;
pub use box_tree::BoxTree;
pub use circle::Circle;
pub use closest::{Foot, Locator};
pub use curvature::{FundamentalForms, Shape};
pub use curve::{Curve, CurveJet};
pub use denoise::denoise;
pub(crate) use denoise::third_difference;
pub use ground::{Footing, Ground, Heading, Rate, around};
pub use interpolate::{Interpolation, Scheme, chord_lengths};
pub use knots::Knots;
pub use law::Law;
pub use region::{Mark, Region};
pub use rising::Rising;
pub(crate) use root::root;
pub use rungs::{Edges, Ladder, Rung};
pub use straights::Straights;
pub use surface::{Border, Surface, SurfaceJet};
pub use tail::Tail;
pub use thin::thinned;
pub use triangle::Triangle;
pub use unroll::{Flat, Unrolled};
pub use volume::{Slab, Volume};
pub use weld::{compact, weld};

pub type Point = nalgebra::Point3<f64>;
pub type Vector = nalgebra::Vector3<f64>;
/// A place in a surface's parameter plane: `x` is u and `y` is v.
pub type Uv = nalgebra::Point2<f64>;

/// What a spline can interpolate: numbers or vectors.
pub trait Value: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<f64, Output = Self> {}
impl<T: Copy + Add<Output = T> + Sub<Output = T> + Mul<f64, Output = T>> Value for T {}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum SplineError {
    #[error("degree {0} is outside 1 to 7")]
    Degree(usize),
    #[error(
        "knots must be finite and never fall, with each end repeated degree + 1 times and no other knot more than degree times"
    )]
    Knots,
    #[error("expected {expected} values, found {found}")]
    Count { expected: usize, found: usize },
    #[error("at least {needed} nodes are needed, found {found}")]
    TooFewNodes { needed: usize, found: usize },
    #[error("node {0} does not lie after the one before it")]
    NodeOrder(usize),
    #[error("a control point is not finite")]
    NotFinite,
    #[error("a periodic quadratic spline needs an odd number of cells, found {0}")]
    EvenPeriod(usize),
}

fn check_count(expected: usize, found: usize) -> Result<(), SplineError> {
    if expected == found { Ok(()) } else { Err(SplineError::Count { expected, found }) }
}

fn check_nodes(nodes: &[f64]) -> Result<(), SplineError> {
    if nodes.len() < 2 {
        return Err(SplineError::TooFewNodes { needed: 2, found: nodes.len() });
    }
    match nodes.windows(2).position(|pair| !(pair[1] - pair[0]).is_finite() || pair[1] <= pair[0]) {
        Some(cell) => Err(SplineError::NodeOrder(cell + 1)),
        None => Ok(()),
    }
}

fn check_control(control: &[Point], expected: usize) -> Result<(), SplineError> {
    check_count(expected, control.len())?;
    if control.iter().all(|point| point.iter().all(|x| x.is_finite())) { Ok(()) } else { Err(SplineError::NotFinite) }
}
