//! Moves a candidate profile toward its points: by bounded Gauss-Newton steps, or by the published gradient descent.

use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};

use super::candidate::{Candidate, StatedEdges};
use super::input::ProfilePoints;
use super::variables::{Variable, Variables, inflection_count};
use crate::geometry::spacing::look_up;
use crate::geometry::{Curve, Damping, LeastSquares, Point, Progress, minimise};
use crate::model::{ProfileCurves, ProfileRegion, Residual};

/// The step in a variable by which its derivatives are found.
const DIFFERENCE_STEP: f64 = 1e-7;
/// The damping of the Gauss-Newton steps, as a fraction of the matrix's diagonal.
const LEVENBERG_MARQUARDT: Damping =
    Damping { initial: 1e-4, max_attempts: 30, increase: 5.0, decrease: 8.0, ..Damping::NONE };
/// The published gradient descent, whose step is the gradient divided by the damping.
const GRADIENT_DESCENT: Damping = Damping {
    initial: 1.0,
    max_attempts: 30,
    increase: 2.0,
    decrease: 2.0,
    successes_per_decrease: 4,
    ..Damping::NONE
};

/// The method that moves a profile's curves toward its points.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub enum Optimiser {
    /// Damped, as by Levenberg and Marquardt
    #[default]
    GaussNewton,
    /// Halves its step after a failure, and doubles it after four successes
    GradientDescent,
}

/// The fit of one profile. Lengths are in chords.
pub struct Problem<'a> {
    /// The points to be fitted.
    pub input: &'a ProfilePoints,
    /// The radii and angles that must not move.
    pub stated: StatedEdges,
    /// How many inflections each side may have.
    pub max_inflections: Vec<usize>,
    /// The method that takes the steps.
    pub optimiser: Optimiser,
    /// How far the worst point may lie from the curves.
    pub tolerance: f64,
    /// The mean distance at which there is nothing more to gain.
    pub goal: f64,
    /// The weight of the penalty on uneven legs in a control polygon. It settles what the points leave open, and keeps
    /// control points from merging.
    pub evenness: f64,
    /// The factor on each point's distance, side after side.
    pub weights: Vec<f64>,
    /// The number of steps so far, over all the candidates that were tried.
    pub iterations: usize,
}

/// A candidate with the distances of the points from it.
#[derive(Clone)]
pub struct Trial {
    /// The curves.
    pub candidate: Candidate,
    /// One residual for each point, side after side.
    pub residuals: Vec<Residual>,
}

impl Trial {
    /// Projects the points on a candidate. Each search starts where it ended in the trial `before`, if there is one.
    pub fn new(candidate: Candidate, input: &ProfilePoints, before: Option<&Self>) -> Self {
        let mut residuals = Vec::new();
        for (side, points) in input.sides.iter().enumerate() {
            let curve = &candidate.curves.sides[side];
            let ts = if before.is_none() { curve.knots().subdivided(1, 16) } else { Vec::new() };
            let xs: Vec<f64> = ts.iter().map(|&t| curve.point(t).x).collect();
            for &point in points {
                let seed = match before.map(|before| before.residuals[residuals.len()].region) {
                    Some(ProfileRegion::OnSide(t)) => t,
                    Some(ProfileRegion::OnCircle(end)) => end as f64,
                    None => look_up(&xs, &ts, point.x).clamp(0.0, 1.0),
                };
                residuals.push(candidate.curves.residual(side, point, Some(seed)));
            }
        }
        Self { candidate, residuals }
    }

    /// The greatest distance of a point of one side.
    pub fn max_of_side(&self, side: usize) -> f64 {
        self.residuals
            .iter()
            .filter(|residual| residual.side == side)
            .map(|residual| residual.distance.abs())
            .fold(0.0, f64::max)
    }

    /// The greatest distance of any point.
    pub fn max(&self) -> f64 {
        self.max_of_side(0).max(self.max_of_side(1))
    }

    /// The mean distance of the points.
    pub fn mean(&self) -> f64 {
        self.residuals.iter().map(|residual| residual.distance.abs()).sum::<f64>() / self.residuals.len() as f64
    }
}

/// The second differences of the logarithm of the speed along a control polygon. They are zero if it changes steadily.
fn unevenness(curve: &Curve) -> Vec<f64> {
    let speed = |(leg, abscissae): (&[Point], &[f64])| ((leg[1] - leg[0]).norm() / (abscissae[1] - abscissae[0])).ln();
    let speeds: Vec<f64> =
        curve.control().windows(2).zip(curve.knots().greville_abscissae().windows(2)).map(speed).collect();
    speeds.windows(3).map(|three| three[0] - 2.0 * three[1] + three[2]).collect()
}

/// The numbers that define the curves: the x, y and radius of each circle, and then the x and y of each control point.
fn coordinates(curves: &ProfileCurves) -> Vec<f64> {
    let circles = curves
        .circles
        .iter()
        .flat_map(|circle| circle.map_or([0.0; 3], |circle| [circle.centre.x, circle.centre.y, circle.radius]));
    circles.chain(curves.sides.iter().flat_map(Curve::control).flat_map(|point| [point.x, point.y])).collect()
}

impl Problem<'_> {
    /// The weighted unevenness of both sides.
    fn penalties<'b>(&self, curves: &'b ProfileCurves) -> impl Iterator<Item = f64> + use<'b> {
        let weight = self.evenness;
        curves.sides.iter().flat_map(unevenness).map(move |unevenness| unevenness * weight)
    }

    /// The residuals whose squares are minimised: the weighted distances, and then the penalties.
    fn errors(&self, trial: &Trial) -> DVector<f64> {
        let distances = trial.residuals.iter().zip(&self.weights).map(|(residual, weight)| residual.distance * weight);
        DVector::from_vec(distances.chain(self.penalties(&trial.candidate.curves)).collect())
    }

    /// The derivatives of `error_count` errors by the variables.
    ///
    /// The distances are differentiated exactly by the curves' coordinates, and those by differences in the variables.
    fn jacobian(&self, variables: &Variables, trial: &Trial, error_count: usize) -> DMatrix<f64> {
        let mut jacobian = DMatrix::zeros(error_count, variables.list.len());
        let mut values = variables.values();
        let Some(Candidate { curves, .. }) = variables.candidate_at(&values) else { return jacobian };
        let base_coordinates = coordinates(&curves);
        let base_penalties: Vec<f64> = self.penalties(&curves).collect();
        let by_coordinates = self.distance_derivatives(&curves, &trial.residuals, base_coordinates.len());
        let point_count = trial.residuals.len();
        for (k, variable) in
            variables.list.iter().enumerate().filter(|(_, variable)| variable.bounds[0] < variable.bounds[1])
        {
            // A step one way may give no valid candidate.
            let stepped = [DIFFERENCE_STEP, -DIFFERENCE_STEP].into_iter().find_map(|step| {
                values[k] = variable.value + step;
                Some((step, variables.candidate_at(&values)?.curves))
            });
            values[k] = variable.value;
            let Some((step, moved)) = stepped else { continue };
            for (j, (from, to)) in
                base_coordinates.iter().zip(coordinates(&moved)).enumerate().filter(|(_, (from, to))| *from != to)
            {
                jacobian.column_mut(k).rows_mut(0, point_count).axpy(
                    (to - from) / step,
                    &by_coordinates.column(j),
                    1.0,
                );
            }
            for (i, (before, after)) in base_penalties.iter().zip(self.penalties(&moved)).enumerate() {
                jacobian[(point_count + i, k)] = (after - before) / step;
            }
        }
        jacobian
    }

    /// The derivatives of the weighted distances by the `count` [`coordinates`] of the curves.
    ///
    /// A projection slides along the curve at no cost, so a distance changes only as the curve moves along its normal.
    fn distance_derivatives(&self, curves: &ProfileCurves, residuals: &[Residual], count: usize) -> DMatrix<f64> {
        let mut derivatives = DMatrix::zeros(residuals.len(), count);
        for (i, (&Residual { side, region, normal, .. }, weight)) in residuals.iter().zip(&self.weights).enumerate() {
            let mut set = |first: usize, values: &[f64], basis: f64| {
                (first..).zip(values).for_each(|(k, value)| derivatives[(i, k)] = -value * basis * weight)
            };
            let side_start = 6 + 2 * side * curves.sides[0].control().len();
            match region {
                ProfileRegion::OnSide(t) => {
                    for (j, basis) in curves.sides[side].knots().basis_functions(t) {
                        set(side_start + 2 * j, &[normal.x, normal.y], basis);
                    }
                }
                ProfileRegion::OnCircle(end) => set(3 * end, &[normal.x, normal.y, 1.0], 1.0),
            }
        }
        derivatives
    }

    /// Lets a control polygon bend the other way where it is straight, if the gradient asks for that and no side gets
    /// an inflection too many.
    fn flip_straight_turns(&self, candidate: &mut Candidate, variables: &[Variable], gradient: &DVector<f64>) {
        for (variable, slope) in variables.iter().zip(gradient).filter(|(variable, _)| variable.value.abs() < 1e-9) {
            if let Some((side, k)) = variable.turn.filter(|&(side, k)| candidate.turn_signs[side][k] * slope > 0.0) {
                candidate.turn_signs[side][k] *= -1.0;
                if inflection_count(&candidate.turn_signs[side]) > self.max_inflections[side] {
                    candidate.turn_signs[side][k] *= -1.0;
                }
            }
        }
    }

    /// Improves a trial by at most `max_steps` Gauss-Newton steps, or a hundred times as many of gradient descent.
    ///
    /// It ends sooner at the goal, or once several steps in a row each gain less than the fraction `min_gain` of the
    /// cost.
    pub fn improve(&mut self, trial: Trial, max_steps: usize, min_gain: f64) -> Trial {
        let (max_steps, min_gain, max_idle_steps, damping) = match self.optimiser {
            Optimiser::GaussNewton => (max_steps, min_gain, 2, LEVENBERG_MARQUARDT),
            Optimiser::GradientDescent => (100 * max_steps, min_gain * 1e-3, 12, GRADIENT_DESCENT),
        };
        minimise(&mut Search { problem: self, min_gain, max_idle_steps, idle_steps: 0 }, trial, max_steps, damping)
    }
}

/// One run of the optimiser on a [`Problem`].
struct Search<'a, 'b> {
    problem: &'a mut Problem<'b>,
    /// A step that gains less than this fraction of the cost is idle.
    min_gain: f64,
    max_idle_steps: usize,
    idle_steps: usize,
}

/// The normal equations at one trial.
struct Linearised {
    variables: Variables,
    matrix: DMatrix<f64>,
    gradient: DVector<f64>,
}

impl LeastSquares for Search<'_, '_> {
    type State = Trial;
    type Linearised = Linearised;

    fn cost(&self, trial: &Trial) -> f64 {
        self.problem.errors(trial).norm_squared()
    }

    fn linearise(&mut self, trial: &Trial, _: f64) -> Option<Linearised> {
        let problem = &mut *self.problem;
        if trial.mean() <= problem.goal {
            return None;
        }
        problem.iterations += 1;
        let errors = problem.errors(trial);
        let mut variables = Variables::at(trial.candidate.clone(), &problem.stated, &problem.max_inflections);
        let jacobian = problem.jacobian(&variables, trial, errors.len());
        let matrix = jacobian.transpose() * &jacobian;
        let gradient = jacobian.tr_mul(&errors);
        // The bounds of the turns follow their signs, so the variables are made again.
        problem.flip_straight_turns(&mut variables.candidate, &variables.list, &gradient);
        Some(Linearised {
            variables: Variables::at(variables.candidate, &problem.stated, &problem.max_inflections),
            matrix,
            gradient,
        })
    }

    fn step(
        &self,
        trial: &Trial,
        Linearised { variables, matrix, gradient }: &Linearised,
        damping: f64,
    ) -> Option<Trial> {
        let downhill = |(variable, slope): (&Variable, &f64)| {
            (variable.value - slope / damping).clamp(variable.bounds[0], variable.bounds[1])
        };
        let values = match self.problem.optimiser {
            Optimiser::GaussNewton => bounded_step(&variables.list, matrix, gradient, damping)?,
            Optimiser::GradientDescent => variables.list.iter().zip(gradient).map(downhill).collect(),
        };
        Some(Trial::new(variables.candidate_at(&values)?, self.problem.input, Some(trial)))
    }

    fn has_converged(&mut self, _: &Trial, progress: Progress) -> bool {
        let gain = 1.0 - progress.cost / progress.previous_cost;
        self.idle_steps = if gain < self.min_gain { self.idle_steps + 1 } else { 0 };
        self.idle_steps == self.max_idle_steps
    }
}

/// The values of the variables after one Levenberg-Marquardt step within their bounds, by an active-set method.
///
/// A variable that would pass a bound is held there, and the rest are solved for again. Returns `None` if the damped
/// matrix is not positive definite.
fn bounded_step(
    variables: &[Variable],
    matrix: &DMatrix<f64>,
    gradient: &DVector<f64>,
    damping: f64,
) -> Option<Vec<f64>> {
    let is_free = |&k: &usize| {
        let Variable { value, bounds: [low, high], .. } = variables[k];
        matrix[(k, k)] > 0.0
            && !(value <= low + 1e-12 && gradient[k] > 0.0)
            && !(value >= high - 1e-12 && gradient[k] < 0.0)
    };
    let mut free: Vec<usize> = (0..variables.len()).filter(is_free).collect();
    let mut change = DVector::zeros(variables.len());
    let floor = 1e-5 * matrix.diagonal().max();
    loop {
        let mut system = matrix.select_rows(&free).select_columns(&free);
        (0..free.len()).for_each(|k| system[(k, k)] += damping * (system[(k, k)] + floor));
        let step = system.cholesky()?.solve(&-(gradient + matrix * &change).select_rows(&free));
        let to_bound = |at: usize| {
            let Variable { value, bounds, .. } = variables[free[at]];
            (bounds[usize::from(step[at] > 0.0)] - value, step[at])
        };
        let blocked =
            (0..free.len()).map(|at| (at, to_bound(at))).filter(|(_, (to_bound, step))| step.abs() > to_bound.abs());
        match blocked.min_by(|(_, a), (_, b)| (a.0 / a.1).total_cmp(&(b.0 / b.1))) {
            Some((at, (to_bound, _))) => change[free.remove(at)] = to_bound,
            None => {
                free.iter().zip(&step).for_each(|(&k, step)| change[k] = *step);
                return Some(variables.iter().zip(&change).map(|(variable, step)| variable.value + step).collect());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::assert_near;

    #[test]
    fn a_variable_stops_at_its_bound_and_the_other_makes_up_for_it() {
        let variables = [[-9.0, 0.5], [-9.0, 9.0]].map(|bounds| Variable { value: 0.0, bounds, turn: None });
        // Without bounds the minimum is at (1, 1).
        let matrix = DMatrix::from_row_slice(2, 2, &[2.0, 1.0, 1.0, 2.0]);
        let values = bounded_step(&variables, &matrix, &DVector::from_element(2, -3.0), 0.0).unwrap();
        assert_eq!(values[0], 0.5);
        assert_near(values[1], 1.25, 1e-14);
    }
}
