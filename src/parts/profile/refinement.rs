//! Refines a profile from one cubic on each side to the simplest curves that meet the tolerance.

use super::optimise::{Problem, Trial};
use crate::error::Result;
use crate::model::Residual;

/// The greatest number of control points of one side.
const MAX_CONTROL_POINTS: usize = 24;
/// Refinement ends after this many rounds in a row that gained no more than noise would.
const MAX_FRUITLESS: usize = 4;
/// The weight of uneven legs in a control polygon, as a fraction of the distances.
const EVENNESS: f64 = 0.04;

/// Optimises `start`, and then in each round allows more inflections or adds control points, until the tolerance is
/// met.
///
/// If no curves meet it, the result is the one that explains the points best for its size, by Schwarz's criterion.
pub fn refine_to_tolerance(problem: &mut Problem, start: Trial) -> Result<Trial> {
    let (input, tolerance) = (problem.input, problem.tolerance);
    let sides = 0..input.sides.len();
    let mut trial = problem.improve(start.clone(), 100, 1e-3);
    let mut best = trial.clone();
    let mut fruitless = 0;
    // The first guess is refined alongside, as a second start while the curves are still simple.
    let mut restart = Some(start.candidate);
    while fruitless < MAX_FRUITLESS {
        if let Some(met) = minimax(problem, &trial) {
            return Ok(met);
        }
        // A side may inflect only as often as any curve must that stays within the tolerance, or within the noise.
        let band = |side: usize| (2.0 * tolerance).max(6.0 * noise_of_side(&trial.residuals, side));
        let inflections: Vec<usize> =
            sides.clone().map(|side| input.inflections(side, band(side)).max(problem.max_inflections[side])).collect();
        // Each control point has two coordinates, and some points must be left over to judge them by.
        let has_room = |&side: &usize| {
            trial.candidate.curves.sides[side].control().len()
                < MAX_CONTROL_POINTS.min(2 * input.sides[side].len() / 5 + 1)
        };
        let to_refine: Vec<usize> =
            sides.clone().filter(|&side| trial.max_of_side(side) > tolerance).filter(has_room).collect();
        let mut candidate = trial.candidate.clone();
        // A round that allows a new inflection tries that first, and adds no control point.
        let gains_inflection = inflections != problem.max_inflections;
        problem.max_inflections = inflections;
        if !gains_inflection {
            if to_refine.is_empty() {
                break;
            }
            for refined in [&mut candidate].into_iter().chain(&mut restart) {
                to_refine.iter().try_for_each(|&side| refined.refine(side, &trial.residuals))?;
            }
        }
        problem.evenness = EVENNESS * tolerance.max(3.0 * trial.mean());
        trial = problem.improve(Trial { candidate, ..trial }, 30, 1e-2);
        // A curve that was too simple for its points may have ended in a corner, from which it is no good start.
        if let Some(candidate) = restart.clone().filter(|_| trial.max() > 3.0 * tolerance) {
            let other = problem.improve(Trial::new(candidate, input, None), 30, 1e-2);
            trial = if information_criterion(&other) < information_criterion(&trial) { other } else { trial };
        }
        restart.take_if(|candidate| candidate.curves.sides.iter().any(|side| side.control().len() > 6));
        (best, fruitless) = if information_criterion(&trial) < information_criterion(&best) {
            (trial.clone(), 0)
        } else {
            (best, fruitless + 1)
        };
    }
    Ok(best)
}

/// Tries to meet the tolerance with no more control points, by Lawson's reweighting toward the worst points.
///
/// Least squares may miss a tolerance that the same curves can meet. Returns `None` if it is still missed.
fn minimax(problem: &mut Problem, from: &Trial) -> Option<Trial> {
    let mut trial = from.clone();
    let rms = |trial: &Trial, weights: &[f64]| {
        (trial
            .residuals
            .iter()
            .zip(weights)
            .map(|(residual, weight)| (residual.distance * weight).powi(2))
            .sum::<f64>()
            / weights.len() as f64)
            .sqrt()
    };
    for _ in 0..8 {
        // No curve of this kind can bring its worst distance below the least weighted mean.
        if trial.max() <= problem.tolerance || rms(&trial, &problem.weights) > problem.tolerance {
            break;
        }
        let max_distance = trial.max();
        problem
            .weights
            .iter_mut()
            .zip(&trial.residuals)
            .for_each(|(weight, residual)| *weight *= (residual.distance.abs() / max_distance + 0.05).sqrt());
        let rms_weight =
            (problem.weights.iter().map(|weight| weight * weight).sum::<f64>() / problem.weights.len() as f64).sqrt();
        problem.weights.iter_mut().for_each(|weight| *weight /= rms_weight);
        trial = problem.improve(trial, 1, 0.0);
    }
    problem.weights.fill(1.0);
    (trial.max() <= problem.tolerance).then_some(trial)
}

/// Schwarz's criterion (BIC), which weighs the distances against the number of unknowns. Lower is better.
fn information_criterion(trial: &Trial) -> f64 {
    let count = trial.residuals.len() as f64;
    let unknowns: usize = trial.candidate.curves.sides.iter().map(|side| 2 * side.control().len()).sum();
    count * trial.residuals.iter().map(|residual| residual.distance.powi(2)).sum::<f64>().ln()
        + unknowns as f64 * count.ln()
}

/// The standard deviation of the noise in a side's points. It comes from the third differences of their distances,
/// which a smooth misfit hardly changes.
fn noise_of_side(residuals: &[Residual], side: usize) -> f64 {
    let distances: Vec<f64> =
        residuals.iter().filter(|residual| residual.side == side).map(|residual| residual.distance).collect();
    let mut sizes: Vec<f64> =
        distances.windows(4).map(|four| (four[3] - 3.0 * four[2] + 3.0 * four[1] - four[0]).abs()).collect();
    sizes.sort_by(f64::total_cmp);
    // Two thirds of Gaussian noise lie within one standard deviation, which a third difference multiplies by √20.
    sizes.get(2 * sizes.len() / 3).map_or(0.0, |size| size / 20f64.sqrt())
}
