//! Least squares on distances, for arcs and sides alike.
//!
//! Each step solves for the distances along the normal, with a share of the tangential ones as damping, and then projects
//! the points anew. At a share of 1 that is Pavlov and Skorospelov's plain alternation. A step is taken only if H falls.

use nalgebra::{DMatrix, DVector};

/// Tangential moves are held back while the residual, as a share of the size, is not far below the inverse of this.
/// So noise cannot bend the parameter lines, and exact points still converge quadratically.
const CAUTION: f64 = 100.0;
/// Holds back, as a share of the damping, what the points hardly fix.
const RIDGE: f64 = 2e-4;
/// Distances below this share of the size are rounding.
pub const EXACT: f64 = 1e-11;

/// How far the points may slide along the spline.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sliding {
    /// Until H is least, which finds a spline's own parameters from its points.
    Free,
    /// Little, so that parameters stay near lengths and the two sides stay abreast. For a fit that will be corrected.
    Steady,
}

/// The normal equations of one step, apart for the two kinds of distance.
pub struct Equations {
    pub across: DMatrix<f64>,
    pub whole: DMatrix<f64>,
    pub sums: DVector<f64>,
}

impl Equations {
    pub fn new(unknowns: usize) -> Self {
        Self {
            across: DMatrix::zeros(unknowns, unknowns),
            whole: DMatrix::zeros(unknowns, unknowns),
            sums: DVector::zeros(unknowns),
        }
    }
}

pub trait Fit: Sized {
    /// H, the sum of squared distances, and how many there are.
    fn squares(&self) -> (f64, usize);
    fn equations(&self) -> Equations;
    /// With the points projected anew. `None` if the step leads to no sound spline.
    fn moved(&self, step: &DVector<f64>) -> Option<Self>;
}

/// Adds H after each step to `history`.
pub fn descend<F: Fit>(mut fit: F, size: f64, sliding: Sliding, history: &mut Vec<f64>) -> F {
    let (mut damping, mut slow_steps) = (1.0f64, 0);
    let (most_steps, floor) = if sliding == Sliding::Free { (200, 1e-14) } else { (4, 0.3) };
    for _ in 0..most_steps {
        let (before, count) = fit.squares();
        let residual = (before / count as f64).sqrt() / size;
        if residual < EXACT {
            break;
        }
        let (least, equations) = ((CAUTION * residual).powi(2).clamp(floor, 1.0), fit.equations());
        damping = (damping / 10.0).max(least);
        let better = loop {
            let mut matrix = &equations.across * (1.0 - damping) + &equations.whole * damping;
            matrix.set_diagonal(&matrix.diagonal().add_scalar((1e-15 + RIDGE * damping) * matrix.trace()));
            let trial = matrix.lu().solve(&equations.sums).and_then(|step| fit.moved(&step));
            match trial.filter(|trial| trial.squares().0 < before) {
                None if damping < 1.0 => damping = (5.0 * damping).min(1.0),
                found => break found,
            }
        };
        let Some(better) = better else { break };
        fit = better;
        history.push(fit.squares().0);
        // A fall of less than one point's share is within the noise.
        let is_slow = before - fit.squares().0 < before * (0.5 / count as f64).max(1e-3);
        slow_steps = if is_slow { slow_steps + 1 } else { 0 };
        if (is_slow && damping <= least) || slow_steps == 12 {
            break;
        }
    }
    fit
}
