//! Points, vectors, and the error that building a spline can give.

use std::ops::{Add, Div, Mul, Sub};

/// A point in space.
pub type Point = nalgebra::Point3<f64>;
/// A direction or a displacement in space.
pub type Vector = nalgebra::Vector3<f64>;

/// A point in a plane.
pub type Point2 = nalgebra::Point2<f64>;
/// A pair of surface parameters: `x` is u and `y` is v.
pub type Uv = nalgebra::Point2<f64>;

/// What a spline can interpolate: numbers or vectors.
pub trait Value:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<f64, Output = Self> + Div<f64, Output = Self>
{
}
impl<T: Copy + Add<Output = T> + Sub<Output = T> + Mul<f64, Output = T> + Div<f64, Output = T>> Value for T {}

/// Why a spline could not be built.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum SplineError {
    /// The degree, given here, is not from 1 to 7.
    #[error("degree {0} is outside 1 to 7")]
    Degree(usize),
    /// The knots are not a valid clamped knot vector, or they do not suit the splines that they are used with.
    #[error(
        "knots must be finite and never fall, with each end repeated degree + 1 times and no other knot more than degree times"
    )]
    Knots,
    /// The number of points or values is wrong.
    #[error("expected {expected} values, found {found}")]
    Count {
        /// The number that the knots or nodes call for.
        expected: usize,
        /// The number that was given.
        found: usize,
    },
    /// There are too few nodes (the parameters of the given points) to make a spline.
    #[error("at least {needed} nodes are needed, found {found}")]
    TooFewNodes {
        /// The smallest number that would do.
        needed: usize,
        /// The number that was given.
        found: usize,
    },
    /// The node with this index is not finite, or is not greater than the one before it.
    #[error("node {0} does not lie after the one before it")]
    NodeOrder(usize),
    /// A control point has an infinite or NaN coordinate.
    #[error("a control point is not finite")]
    NotFinite,
    /// A periodic quadratic spline was asked for on this even number of cells, where none exists in general.
    #[error("a periodic quadratic spline needs an odd number of cells, found {0}")]
    EvenPeriod(usize),
}

/// Checks that a list has the expected length.
pub(crate) fn check_count(expected: usize, found: usize) -> Result<(), SplineError> {
    if expected == found { Ok(()) } else { Err(SplineError::Count { expected, found }) }
}

/// Checks that there are two or more nodes, finite and strictly increasing.
pub(crate) fn check_nodes(nodes: &[f64]) -> Result<(), SplineError> {
    if nodes.len() < 2 {
        return Err(SplineError::TooFewNodes { needed: 2, found: nodes.len() });
    }
    match nodes.windows(2).position(|pair| !(pair[1] - pair[0]).is_finite() || pair[1] <= pair[0]) {
        Some(cell) => Err(SplineError::NodeOrder(cell + 1)),
        None => Ok(()),
    }
}

/// Checks that there are `expected` control points, all finite.
pub(crate) fn check_control(control: &[Point], expected: usize) -> Result<(), SplineError> {
    check_count(expected, control.len())?;
    if control.iter().all(|point| point.iter().all(|x| x.is_finite())) { Ok(()) } else { Err(SplineError::NotFinite) }
}
