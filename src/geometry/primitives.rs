//! Non-rational B-spline curves, surfaces and volumes: evaluation, curvature, closest point, interpolation.
//!
//! A surface's normal is `S_u × S_v`. Curvature is positive where the surface bends away from its
//! normal, so a sphere of radius `R` with outward normals has `k1 = k2 = 1/R`, and `k1 >= k2`.

use std::ops::{Add, Div, Mul, Sub};

pub type Point = nalgebra::Point3<f64>;
pub type Vector = nalgebra::Vector3<f64>;
/// A place in a surface's parameter plane: `x` is u and `y` is v.
pub type Uv = nalgebra::Point2<f64>;

/// What a spline can interpolate: numbers or vectors.
pub trait Value:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<f64, Output = Self> + Div<f64, Output = Self>
{
}
impl<T: Copy + Add<Output = T> + Sub<Output = T> + Mul<f64, Output = T> + Div<f64, Output = T>> Value for T {}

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

pub(crate) fn check_count(expected: usize, found: usize) -> Result<(), SplineError> {
    if expected == found { Ok(()) } else { Err(SplineError::Count { expected, found }) }
}

pub(crate) fn check_nodes(nodes: &[f64]) -> Result<(), SplineError> {
    if nodes.len() < 2 {
        return Err(SplineError::TooFewNodes { needed: 2, found: nodes.len() });
    }
    match nodes.windows(2).position(|pair| !(pair[1] - pair[0]).is_finite() || pair[1] <= pair[0]) {
        Some(cell) => Err(SplineError::NodeOrder(cell + 1)),
        None => Ok(()),
    }
}

pub(crate) fn check_control(control: &[Point], expected: usize) -> Result<(), SplineError> {
    check_count(expected, control.len())?;
    if control.iter().all(|point| point.iter().all(|x| x.is_finite())) { Ok(()) } else { Err(SplineError::NotFinite) }
}
