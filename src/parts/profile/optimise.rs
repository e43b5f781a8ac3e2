//! Moving a draft to its points: by bounded Gauss-Newton steps, or by the published gradient descent.

use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};

use super::candidate::{Draft, Given};
use super::input::Survey;
use super::variables::{Chart, Variable, changes};
use crate::geometry::spacing::look_up;
use crate::geometry::{Curve, Damping, LeastSquares, Point, Progress, minimise};
use crate::model::{ProfileCurves, ProfileRegion, Residual};

/// Of a variable, to find its derivatives.
const NUDGE: f64 = 1e-7;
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

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub enum Optimiser {
    /// Damped, as by Levenberg and Marquardt
    #[default]
    GaussNewton,
    /// Halves its step after a failure, and doubles it after four successes
    GradientDescent,
}

/// Lengths are in chords.
pub struct Problem<'a> {
    pub survey: &'a Survey,
    pub given: Given,
    /// The most inflections of each side.
    pub allowed: Vec<usize>,
    pub optimiser: Optimiser,
    pub tolerance: f64,
    /// The mean distance at which there is nothing more to gain.
    pub goal: f64,
    /// The weight of uneven links in a control polygon. It settles what the points leave open, and keeps control
    /// points from merging.
    pub evenness: f64,
    /// Of each point.
    pub weights: Vec<f64>,
    pub iterations: usize,
}

/// A draft with its distances from the points.
#[derive(Clone)]
pub struct Trial {
    pub draft: Draft,
    pub residuals: Vec<Residual>,
}

impl Trial {
    /// The search for each foot starts where it was `before`.
    pub fn new(draft: Draft, survey: &Survey, before: Option<&Self>) -> Self {
        let mut residuals = Vec::new();
        for (side, points) in survey.sides.iter().enumerate() {
            let curve = &draft.curves.sides[side];
            let ts = if before.is_none() { curve.knots().subdivided(1, 16) } else { Vec::new() };
            let xs: Vec<f64> = ts.iter().map(|&t| curve.point(t).x).collect();
            for &point in points {
                let seed = match before.map(|before| before.residuals[residuals.len()].region) {
                    Some(ProfileRegion::OnSide(t)) => t,
                    Some(ProfileRegion::OnCircle(end)) => end as f64,
                    None => look_up(&xs, &ts, point.x).clamp(0.0, 1.0),
                };
                residuals.push(draft.curves.residual(side, point, Some(seed)));
            }
        }
        Self { draft, residuals }
    }

    pub fn worst(&self, side: usize) -> f64 {
        self.residuals.iter().filter(|own| own.side == side).map(|own| own.distance.abs()).fold(0.0, f64::max)
    }

    pub fn max(&self) -> f64 {
        self.worst(0).max(self.worst(1))
    }

    pub fn mean(&self) -> f64 {
        self.residuals.iter().map(|own| own.distance.abs()).sum::<f64>() / self.residuals.len() as f64
    }
}

/// How the speed along a polygon changes its trend.
fn unevenness(curve: &Curve) -> Vec<f64> {
    let speed = |(link, sites): (&[Point], &[f64])| ((link[1] - link[0]).norm() / (sites[1] - sites[0])).ln();
    let speeds: Vec<f64> =
        curve.control().windows(2).zip(curve.knots().greville_abscissae().windows(2)).map(speed).collect();
    speeds.windows(3).map(|three| three[0] - 2.0 * three[1] + three[2]).collect()
}

/// x, y and the radius of each circle, then x and y of each control point.
fn coordinates(curves: &ProfileCurves) -> Vec<f64> {
    let circles = curves
        .circles
        .iter()
        .flat_map(|circle| circle.map_or([0.0; 3], |own| [own.centre.x, own.centre.y, own.radius]));
    circles.chain(curves.sides.iter().flat_map(Curve::control).flat_map(|point| [point.x, point.y])).collect()
}

impl Problem<'_> {
    fn penalties<'b>(&self, curves: &'b ProfileCurves) -> impl Iterator<Item = f64> + use<'b> {
        let weight = self.evenness;
        curves.sides.iter().flat_map(unevenness).map(move |own| own * weight)
    }

    fn errors(&self, trial: &Trial) -> DVector<f64> {
        let distances = trial.residuals.iter().zip(&self.weights).map(|(own, weight)| own.distance * weight);
        DVector::from_vec(distances.chain(self.penalties(&trial.draft.curves)).collect())
    }

    /// A foot may slide for nothing, so a distance changes only by how the curve moves along its normal there.
    fn slopes(&self, chart: &Chart, trial: &Trial, errors: &DVector<f64>) -> DMatrix<f64> {
        let (mut slopes, mut values) = (DMatrix::zeros(errors.len(), chart.variables.len()), chart.values());
        let Some(Draft { curves: own, .. }) = chart.draft(&values) else { return slopes };
        // How each distance changes with each coordinate of the curves.
        let (numbers, count) = (coordinates(&own), trial.residuals.len());
        let mut pulls = DMatrix::zeros(count, numbers.len());
        for (i, (residual, weight)) in trial.residuals.iter().zip(&self.weights).enumerate() {
            let mut set = |first: usize, values: &[f64], pull: f64| {
                (first..).zip(values).for_each(|(k, value)| pulls[(i, k)] = -value * pull * weight)
            };
            let (normal, before) = (residual.normal, 6 + 2 * residual.side * own.sides[0].control().len());
            match residual.region {
                ProfileRegion::OnSide(t) => own.sides[residual.side]
                    .knots()
                    .basis_functions(t)
                    .for_each(|(j, pull)| set(before + 2 * j, &[normal.x, normal.y], pull)),
                ProfileRegion::OnCircle(end) => set(3 * end, &[normal.x, normal.y, 1.0], 1.0),
            }
        }
        let penalties: Vec<f64> = self.penalties(&own).collect();
        for (k, variable) in chart.variables.iter().enumerate().filter(|(_, own)| own.bounds[0] < own.bounds[1]) {
            let nudged = [NUDGE, -NUDGE].into_iter().find_map(|nudge| {
                values[k] = variable.value + nudge;
                Some((nudge, chart.draft(&values)?.curves))
            });
            values[k] = variable.value;
            let Some((nudge, other)) = nudged else { continue };
            for (j, (from, to)) in
                numbers.iter().zip(coordinates(&other)).enumerate().filter(|(_, (from, to))| *from != to)
            {
                slopes.column_mut(k).rows_mut(0, count).axpy((to - from) / nudge, &pulls.column(j), 1.0);
            }
            for (i, (before, after)) in penalties.iter().zip(self.penalties(&other)).enumerate() {
                slopes[(count + i, k)] = (after - before) / nudge;
            }
        }
        slopes
    }

    /// Lets each straight joint bend the other way if the points pull it so and no inflection too many comes of it.
    fn turn_bends(&self, draft: &mut Draft, variables: &[Variable], gradient: &DVector<f64>) {
        for (variable, slope) in variables.iter().zip(gradient).filter(|(own, _)| own.value.abs() < 1e-9) {
            if let Some((side, k)) = variable.turn.filter(|&(side, k)| draft.bends[side][k] * slope > 0.0) {
                draft.bends[side][k] *= -1.0;
                if changes(&draft.bends[side]) > self.allowed[side] {
                    draft.bends[side][k] *= -1.0;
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

/// The normal equations at one trial, in the variables of `chart`.
struct Linearised {
    chart: Chart,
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
        let mut chart = Chart::at(trial.draft.clone(), &problem.given, &problem.allowed);
        let jacobian = problem.slopes(&chart, trial, &errors);
        let (matrix, gradient) = (jacobian.transpose() * &jacobian, jacobian.tr_mul(&errors));
        // The bounds of the turns follow their signs, so the variables are made again.
        problem.turn_bends(&mut chart.draft, &chart.variables, &gradient);
        Some(Linearised { chart: Chart::at(chart.draft, &problem.given, &problem.allowed), matrix, gradient })
    }

    fn step(&self, trial: &Trial, Linearised { chart, matrix, gradient }: &Linearised, damping: f64) -> Option<Trial> {
        let downhill = |(variable, slope): (&Variable, &f64)| {
            (variable.value - slope / damping).clamp(variable.bounds[0], variable.bounds[1])
        };
        let values = match self.problem.optimiser {
            Optimiser::GaussNewton => bounded_step(&chart.variables, matrix, gradient, damping)?,
            Optimiser::GradientDescent => chart.variables.iter().zip(gradient).map(downhill).collect(),
        };
        Some(Trial::new(chart.draft(&values)?, self.problem.survey, Some(trial)))
    }

    fn has_converged(&mut self, _: &Trial, progress: Progress) -> bool {
        let gain = 1.0 - progress.cost / progress.previous_cost;
        self.idle_steps = if gain < self.min_gain { self.idle_steps + 1 } else { 0 };
        self.idle_steps == self.max_idle_steps
    }
}

/// The values after a damped step. One that would pass a bound is held there, and the rest are solved for again.
fn bounded_step(
    variables: &[Variable],
    normal: &DMatrix<f64>,
    gradient: &DVector<f64>,
    damping: f64,
) -> Option<Vec<f64>> {
    let is_free = |&k: &usize| {
        let Variable { value, bounds: [low, high], .. } = variables[k];
        normal[(k, k)] > 0.0
            && !(value <= low + 1e-12 && gradient[k] > 0.0)
            && !(value >= high - 1e-12 && gradient[k] < 0.0)
    };
    let mut free: Vec<usize> = (0..variables.len()).filter(is_free).collect();
    let (mut held, floor) = (DVector::zeros(variables.len()), 1e-5 * normal.diagonal().max());
    loop {
        let mut system = normal.select_rows(&free).select_columns(&free);
        (0..free.len()).for_each(|k| system[(k, k)] += damping * (system[(k, k)] + floor));
        let step = system.cholesky()?.solve(&-(gradient + normal * &held).select_rows(&free));
        let room = |at: usize| {
            let Variable { value, bounds, .. } = variables[free[at]];
            (bounds[usize::from(step[at] > 0.0)] - value, step[at])
        };
        let blocked = (0..free.len()).map(|at| (at, room(at))).filter(|(_, (room, step))| step.abs() > room.abs());
        match blocked.min_by(|(_, a), (_, b)| (a.0 / a.1).total_cmp(&(b.0 / b.1))) {
            Some((at, (room, _))) => held[free.remove(at)] = room,
            None => {
                free.iter().zip(&step).for_each(|(&k, step)| held[k] = *step);
                return Some(variables.iter().zip(&held).map(|(own, step)| own.value + step).collect());
            }
        }
    }
}
