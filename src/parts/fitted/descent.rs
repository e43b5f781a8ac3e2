//! Fits a spline to points by least squares on their distances, for boundary arcs and sides alike.
//!
//! Each step minimises the distances along the normal, with a fraction of the tangential ones as damping, and then
//! projects the points anew. At a damping of 1 that is Pavlov and Skorospelov's plain alternation, which is safe but
//! slow. A step is taken only if the sum of squared distances falls.

use std::marker::PhantomData;

use nalgebra::{DMatrix, DVector};

use crate::geometry::{Damping, LeastSquares, Progress, minimise};

/// The damping is at least the square of this times the RMS distance, as a fraction of the size. So noise cannot bend
/// the parameter lines, and exact points still converge quadratically.
const CAUTION: f64 = 100.0;
/// The ridge that holds back unknowns which the points hardly fix, as a fraction of the damping times the trace.
const RIDGE: f64 = 2e-4;
/// Distances below this fraction of the size are rounding.
pub const EXACT: f64 = 1e-11;
/// The fit ends after this many steps in a row that gain no more than noise would.
const MAX_SLOW_STEPS: usize = 12;
/// The damping is the weight of the tangential distances, so it never exceeds 1.
const DAMPING: Damping = Damping {
    initial: 0.1,
    max: 1.0,
    max_attempts: usize::MAX,
    increase: 5.0,
    decrease: 10.0,
    successes_per_decrease: 1,
};

/// How far the parameters of the points may slide along the spline during a fit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sliding {
    /// They slide until the distances are least, which recovers a spline's parameters from its exact points.
    Free,
    /// They stay near chord lengths, so that the blade's two sides stay abreast. This suits a fit that will be
    /// corrected.
    Steady,
}

/// The normal equations of one step, with a matrix for each of the two ways to measure distance.
pub struct Equations {
    /// The matrix for the parts of the distances that are normal to the spline.
    pub normal: DMatrix<f64>,
    /// The matrix for the whole distances, with the points' parameters held fixed.
    pub full: DMatrix<f64>,
    /// The right-hand side. It serves both, since a projected point lies on the normal.
    pub right_side: DVector<f64>,
}

impl Equations {
    /// Equations that are all zero.
    pub fn new(unknowns: usize) -> Self {
        Self {
            normal: DMatrix::zeros(unknowns, unknowns),
            full: DMatrix::zeros(unknowns, unknowns),
            right_side: DVector::zeros(unknowns),
        }
    }
}

/// A spline together with the points that it is being fitted to.
pub trait Fit: Sized {
    /// The sum of the squared distances of the points, which Pavlov and Skorospelov call H.
    fn sum_of_squares(&self) -> f64;
    /// How many points that sum holds.
    fn point_count(&self) -> usize;
    /// The normal equations for a step from here.
    fn equations(&self) -> Equations;
    /// The fit after `step`, with the points projected anew. Returns `None` if the step leads to no valid spline.
    fn moved(&self, step: &DVector<f64>) -> Option<Self>;
}

/// Improves a fit whose points span about `size`, and adds the sum of squares after each step to `history`.
pub fn descend<F: Fit>(fit: F, size: f64, sliding: Sliding, history: &mut Vec<f64>) -> F {
    let (max_steps, damping_floor) = match sliding {
        Sliding::Free => (200, 1e-14),
        Sliding::Steady => (4, 0.3),
    };
    minimise(&mut Descent { size, damping_floor, slow_steps: 0, history, fit: PhantomData }, fit, max_steps, DAMPING)
}

/// The improvement of any [`Fit`], as a problem for [`minimise`].
struct Descent<'a, F> {
    size: f64,
    damping_floor: f64,
    slow_steps: usize,
    history: &'a mut Vec<f64>,
    fit: PhantomData<F>,
}

impl<F: Fit> LeastSquares for Descent<'_, F> {
    type State = F;
    /// The equations, and the RMS distance as a fraction of the size.
    type Linearised = (Equations, f64);

    fn cost(&self, fit: &F) -> f64 {
        fit.sum_of_squares()
    }

    fn linearise(&mut self, fit: &F, cost: f64) -> Option<Self::Linearised> {
        let relative_rms = (cost / fit.point_count() as f64).sqrt() / self.size;
        (relative_rms >= EXACT).then(|| (fit.equations(), relative_rms))
    }

    fn min_damping(&self, (_, relative_rms): &Self::Linearised) -> f64 {
        (CAUTION * relative_rms).powi(2).clamp(self.damping_floor, 1.0)
    }

    fn step(&self, fit: &F, (equations, _): &Self::Linearised, damping: f64) -> Option<F> {
        let mut matrix = &equations.normal * (1.0 - damping) + &equations.full * damping;
        matrix.set_diagonal(&matrix.diagonal().add_scalar((1e-15 + RIDGE * damping) * matrix.trace()));
        fit.moved(&matrix.lu().solve(&equations.right_side)?)
    }

    fn has_converged(&mut self, fit: &F, Progress { previous_cost, cost, is_least_damped }: Progress) -> bool {
        self.history.push(cost);
        // A fall of less than half of what one point adds is within the noise.
        let is_slow = previous_cost - cost < previous_cost * (0.5 / fit.point_count() as f64).max(1e-3);
        self.slow_steps = if is_slow { self.slow_steps + 1 } else { 0 };
        (is_slow && is_least_damped) || self.slow_steps == MAX_SLOW_STEPS
    }
}
