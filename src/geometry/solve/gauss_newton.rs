//! Nonlinear least squares by damped Gauss-Newton steps, after Levenberg and Marquardt.
//!
//! [`minimise`] owns the iteration: it raises the damping until a step lowers the cost, and lowers it again after a
//! success. Each problem solves for its own step, since their matrices are dense, banded or bounded.

/// A nonlinear least-squares problem that [`minimise`] can solve.
pub trait LeastSquares {
    /// One value of all the unknowns, with whatever is worth keeping of its residuals.
    type State;
    /// The problem linearised at one state, usually as normal equations. It serves every damping that is tried.
    type Linearised;

    /// The number that is to be made small.
    fn cost(&self, state: &Self::State) -> f64;

    /// Linearises the problem. Returns `None` if `state` is good enough already.
    fn linearise(&mut self, state: &Self::State, cost: f64) -> Option<Self::Linearised>;

    /// The state after one step, which is the shorter the greater the damping. Returns `None` if it would be invalid.
    fn step(&self, state: &Self::State, linearised: &Self::Linearised, damping: f64) -> Option<Self::State>;

    /// The least damping that the next step may have.
    fn min_damping(&self, _linearised: &Self::Linearised) -> f64 {
        0.0
    }

    /// Whether a step with this effect is taken. By default it is taken only if the cost falls.
    fn accepts(&self, progress: Progress) -> bool {
        progress.cost < progress.previous_cost
    }

    /// Is called after each step that is taken, with the new state. Returns whether to stop there.
    fn has_converged(&mut self, state: &Self::State, progress: Progress) -> bool;
}

/// The effect of one step.
#[derive(Debug, Clone, Copy)]
pub struct Progress {
    /// The cost before the step.
    pub previous_cost: f64,
    /// The cost after the step.
    pub cost: f64,
    /// Whether the damping was as low as the problem allows, so that no longer step could have been tried.
    pub is_least_damped: bool,
}

/// How the damping changes from one attempt to the next.
#[derive(Debug, Clone, Copy)]
pub struct Damping {
    /// The damping of the first attempt.
    pub initial: f64,
    /// The search ends when an attempt with this damping fails.
    pub max: f64,
    /// The search ends after this many failed attempts in a row.
    pub max_attempts: usize,
    /// The damping is multiplied by this after a failure.
    pub increase: f64,
    /// The damping is divided by this after `successes_per_decrease` successes in a row.
    pub decrease: f64,
    /// How many steps in a row must succeed before the damping is lowered.
    pub successes_per_decrease: usize,
}

impl Damping {
    /// One attempt at each step, for a problem that needs no damping or chooses its own.
    pub const NONE: Self = Self {
        initial: 0.0,
        max: f64::INFINITY,
        max_attempts: 1,
        increase: 1.0,
        decrease: 1.0,
        successes_per_decrease: 1,
    };
}

/// Improves `state` by at most `max_steps` steps, and returns the last state that was accepted.
///
/// Unless the problem overrides [`LeastSquares::accepts`], the result never costs more than the start. It is at best a
/// local minimum, and is the start itself if no step succeeds.
pub fn minimise<P: LeastSquares>(
    problem: &mut P,
    mut state: P::State,
    max_steps: usize,
    schedule: Damping,
) -> P::State {
    let mut cost = problem.cost(&state);
    let mut damping = schedule.initial;
    let mut successes = 0;
    for _ in 0..max_steps {
        let Some(linearised) = problem.linearise(&state, cost) else { break };
        let min_damping = problem.min_damping(&linearised);
        damping = damping.max(min_damping);
        let mut attempts = 1;
        let (next, progress) = loop {
            if let Some(next) = problem.step(&state, &linearised, damping) {
                let progress = Progress {
                    previous_cost: cost,
                    cost: problem.cost(&next),
                    is_least_damped: damping <= min_damping,
                };
                if problem.accepts(progress) {
                    break (next, progress);
                }
            }
            if attempts == schedule.max_attempts || damping >= schedule.max {
                return state;
            }
            damping = (damping * schedule.increase).min(schedule.max);
            attempts += 1;
            successes = 0;
        };
        (state, cost) = (next, progress.cost);
        if problem.has_converged(&state, progress) {
            break;
        }
        successes += 1;
        if successes % schedule.successes_per_decrease == 0 {
            damping /= schedule.decrease;
        }
    }
    state
}

#[cfg(test)]
mod tests {
    use super::*;
    use nalgebra::{Matrix2, Vector2};

    /// Rosenbrock's valley, whose minimum is at (1, 1). It records the cost after each step.
    struct Rosenbrock(Vec<f64>);

    fn residuals(at: &Vector2<f64>) -> Vector2<f64> {
        Vector2::new(10.0 * (at.y - at.x * at.x), 1.0 - at.x)
    }

    impl LeastSquares for Rosenbrock {
        type State = Vector2<f64>;
        type Linearised = Matrix2<f64>;

        fn cost(&self, at: &Vector2<f64>) -> f64 {
            residuals(at).norm_squared()
        }

        fn linearise(&mut self, at: &Vector2<f64>, _: f64) -> Option<Matrix2<f64>> {
            Some(Matrix2::new(-20.0 * at.x, 10.0, -1.0, 0.0))
        }

        fn step(&self, at: &Vector2<f64>, jacobian: &Matrix2<f64>, damping: f64) -> Option<Vector2<f64>> {
            let matrix = jacobian.tr_mul(jacobian) + Matrix2::identity() * damping;
            Some(at - matrix.lu().solve(&jacobian.tr_mul(&residuals(at)))?)
        }

        fn has_converged(&mut self, _: &Vector2<f64>, progress: Progress) -> bool {
            self.0.push(progress.cost);
            progress.cost < 1e-24
        }
    }

    #[test]
    fn damping_follows_a_curved_valley_where_a_full_step_fails() {
        let start = Vector2::new(-1.2, 1.0);
        let mut problem = Rosenbrock(Vec::new());
        assert_eq!(minimise(&mut problem, start, 100, Damping::NONE), start);
        let schedule = Damping { initial: 1e-3, max_attempts: 30, increase: 5.0, decrease: 8.0, ..Damping::NONE };
        assert!((minimise(&mut problem, start, 100, schedule) - Vector2::repeat(1.0)).norm() < 1e-10);
        assert!(problem.0.len() < 40 && problem.0.is_sorted_by(|a, b| a > b));
    }
}
