//! What the smoothers share: least squares with a penalty on roughness, and the choice of that penalty's weight.

use std::ops::RangeInclusive;

use rayon::prelude::*;

use crate::geometry::primitives::{Point, Value, Vector};
use crate::geometry::solve::NormalEquations;

/// The problem of minimising `misfit + weight × roughness`, for a weight that is yet to be chosen.
#[derive(Debug, Clone)]
pub struct PenalisedFit<T> {
    /// The equations that draw the unknowns toward the data.
    pub misfit: NormalEquations<T>,
    /// The equations that are met by a perfectly smooth result. They have the same size as `misfit`.
    pub roughness: NormalEquations<T>,
}

/// The solution of a [`PenalisedFit`] at one weight.
#[derive(Debug, Clone)]
pub struct Smoothed<T> {
    /// The value of each unknown.
    pub values: Vec<T>,
    /// The effective number of parameters: the trace of the matrix that takes the data to their smoothed values.
    pub degrees_of_freedom: f64,
}

impl<T: Value + Default + Send + Sync> PenalisedFit<T> {
    /// The unknowns at one weight.
    pub fn solve(&self, weight: f64) -> Vec<T> {
        self.misfit.plus(&self.roughness, weight).solve()
    }

    /// The solutions at the weights `reference × exp(k × log_step)`, for each `k` of `steps`.
    ///
    /// The number of parameters that the penalty takes away is the slope of the log determinant against the log weight.
    /// It is found by central differences, so no matrix is inverted, and its error falls with the square of `log_step`.
    pub fn sweep(&self, reference: f64, log_step: f64, steps: RangeInclusive<i32>) -> Vec<Smoothed<T>> {
        let solve = |k: i32| {
            self.misfit.plus(&self.roughness, reference * (log_step * f64::from(k)).exp()).solve_with_log_determinant()
        };
        let (solutions, log_determinants): (Vec<Vec<T>>, Vec<f64>) =
            (steps.start() - 1..=steps.end() + 1).into_par_iter().map(solve).unzip();
        let smoothed = |(values, around): (Vec<T>, &[f64])| Smoothed {
            values,
            degrees_of_freedom: self.misfit.unknowns() as f64 - (around[2] - around[0]) / (2.0 * log_step),
        };
        solutions.into_iter().skip(1).zip(log_determinants.windows(3)).map(smoothed).collect()
    }
}

/// The score of generalised cross-validation (Craven and Wahba), up to a constant factor. The lowest is the best.
///
/// `spare_points` is the number of data less the fit's degrees of freedom.
pub fn cross_validation_score(squared_residuals: f64, spare_points: f64) -> f64 {
    squared_residuals / spare_points.powi(2)
}

/// The factors that take values at four distinct `nodes` to the third derivative of the cubic through them.
fn third_difference(nodes: &[f64]) -> [f64; 4] {
    std::array::from_fn(|a| 6.0 / (0..4).filter(|&b| b != a).map(|b| nodes[a] - nodes[b]).product::<f64>())
}

/// Adds a penalty on the change of curvature along a polyline, to equations whose unknowns are the moves of its points.
///
/// `nodes` are the points' chord lengths. `weight` is given the index of the first of four consecutive points.
pub(super) fn penalise_curvature_change(
    equations: &mut NormalEquations<Vector>,
    nodes: &[f64],
    points: &[Point],
    mut weight: impl FnMut(usize) -> f64,
) {
    for (first, (nodes, points)) in nodes.windows(4).zip(points.windows(4)).enumerate() {
        let factors = third_difference(nodes);
        let third_derivative: Vector = (0..4).map(|a| (points[a] - points[0]) * factors[a]).sum();
        // The part along the tangent only says that the curve bends, so leaving it out spares circles.
        let tangent = (points[3] - points[0]).try_normalize(0.0).unwrap_or_default();
        let curvature_change = third_derivative - tangent * third_derivative.dot(&tangent);
        equations.add(first, factors, -curvature_change, weight(first));
    }
}

/// Whittaker's smoother on third differences, for many series of values at the same nodes.
///
/// It is linear, and leaves every quadratic function of the nodes as it is.
#[derive(Debug, Clone)]
pub struct WhittakerSmoother(NormalEquations<f64>);

impl WhittakerSmoother {
    /// The smoothing length is at most this many times the span of four nodes, which keeps the equations well
    /// conditioned.
    const MAX_LENGTH: f64 = 5.0;

    /// A smoother that averages over about `length`. The `nodes` must increase.
    pub fn new(nodes: &[f64], length: f64) -> Self {
        let mut equations = NormalEquations::new(nodes.len(), 4);
        equations.diagonal_mut().for_each(|entry| *entry = 1.0);
        for (first, four) in nodes.windows(4).enumerate() {
            let length = length.min(Self::MAX_LENGTH * (four[3] - four[0]));
            equations.add(first, third_difference(four).map(|factor| factor * length.powi(3)), 0.0, 1.0);
        }
        Self(equations)
    }

    /// Smooths one value for each node.
    pub fn smooth<T: Value + Default>(&self, values: Vec<T>) -> Vec<T> {
        self.0.solve_for(values)
    }

    /// The effective number of parameters: from 3 for the heaviest smoothing to the number of nodes for none.
    pub fn degrees_of_freedom(&self) -> f64 {
        let count = self.0.unknowns();
        (0..count).map(|i| self.smooth((0..count).map(|k| f64::from(k == i)).collect())[i]).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_near, steps_of};

    #[test]
    fn ridge_regression_has_its_known_solution_and_degrees_of_freedom() {
        let mut fit = PenalisedFit { misfit: NormalEquations::new(5, 1), roughness: NormalEquations::new(5, 1) };
        for i in 0..5 {
            fit.misfit.add(i, [1.0], 2.0, 1.0);
            fit.roughness.add(i, [1.0], 0.0, 1.0);
        }
        for (smoothed, k) in fit.sweep(3.0, 0.01, -1..=1).iter().zip([-0.01f64, 0.0, 0.01]) {
            let shrinkage = 1.0 / (1.0 + 3.0 * k.exp());
            assert_near(smoothed.values[4], 2.0 * shrinkage, 1e-14);
            assert_near(smoothed.degrees_of_freedom, 5.0 * shrinkage, 1e-4);
        }
    }

    #[test]
    fn whittaker_smoothing_keeps_a_parabola_and_removes_a_zigzag() {
        let nodes: Vec<f64> = steps_of(20).map(|t| t + t * t).collect();
        let smoother = WhittakerSmoother::new(&nodes, 0.3);
        let kept = smoother.smooth(nodes.iter().map(|t| t * t).collect());
        kept.iter().zip(&nodes).for_each(|(value, t)| assert_near(*value, t * t, 1e-9));
        assert!(smoother.smooth((0..21).map(|k| (-1f64).powi(k)).collect())[10].abs() < 0.05);
        assert!((3.0..6.0).contains(&smoother.degrees_of_freedom()));
    }
}
