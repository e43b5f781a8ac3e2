//! From one cubic to the simplest curves that meet the tolerance.

use super::optimise::{Problem, Trial};
use crate::error::Result;
use crate::model::Residual;

/// Of one side.
const MAX_CONTROL_POINTS: usize = 24;
/// The climb ends after so many control points that gained no more than noise would.
const IN_VAIN: usize = 4;
/// The weight of uneven links, as a share of the distances.
const EVENNESS: f64 = 0.04;

/// If none meets it, the one that explains the points best for its size, by Schwarz's criterion.
pub fn climb(problem: &mut Problem, start: Trial) -> Result<Trial> {
    let (survey, tolerance) = (problem.survey, problem.tolerance);
    let sides = 0..survey.sides.len();
    let mut trial = problem.improve(start.clone(), 100, 1e-3);
    let (mut best, mut in_vain, mut fresh) = (trial.clone(), 0, Some(start.draft));
    while in_vain < IN_VAIN {
        if let Some(met) = levelled(problem, &trial) {
            return Ok(met);
        }
        let band = |side: usize| (2.0 * tolerance).max(6.0 * scatter(&trial.residuals, side));
        let shown: Vec<usize> =
            sides.clone().map(|side| survey.inflections(side, band(side)).max(problem.allowed[side])).collect();
        // Each control point has two coordinates, and some points must be left over to judge them by.
        let has_room = |&side: &usize| {
            trial.draft.curves.sides[side].control().len()
                < MAX_CONTROL_POINTS.min(2 * survey.sides[side].len() / 5 + 1)
        };
        let wanting: Vec<usize> =
            sides.clone().filter(|&side| trial.worst(side) > tolerance).filter(has_room).collect();
        let mut draft = trial.draft.clone();
        if std::mem::replace(&mut problem.allowed, shown) == problem.allowed {
            if wanting.is_empty() {
                break;
            }
            for own in [&mut draft].into_iter().chain(&mut fresh) {
                wanting.iter().try_for_each(|&side| own.refine(side, &trial.residuals))?;
            }
        }
        problem.evenness = EVENNESS * tolerance.max(3.0 * trial.mean());
        trial = problem.improve(Trial { draft, ..trial }, 30, 1e-2);
        // A curve that was too simple for its points may have ended in a corner, from which it is no good start.
        if let Some(draft) = fresh.clone().filter(|_| trial.max() > 3.0 * tolerance) {
            let other = problem.improve(Trial::new(draft, survey, None), 30, 1e-2);
            trial = if cost(&other) < cost(&trial) { other } else { trial };
        }
        fresh.take_if(|draft| draft.curves.sides.iter().any(|side| side.control().len() > 6));
        (best, in_vain) = if cost(&trial) < cost(&best) { (trial.clone(), 0) } else { (best, in_vain + 1) };
    }
    Ok(best)
}

/// Least squares may miss a tolerance that the same curves can meet. Lawson's weights move them toward the worst points.
fn levelled(problem: &mut Problem, from: &Trial) -> Option<Trial> {
    let mut trial = from.clone();
    let rms = |trial: &Trial, weights: &[f64]| {
        (trial.residuals.iter().zip(weights).map(|(own, weight)| (own.distance * weight).powi(2)).sum::<f64>()
            / weights.len() as f64)
            .sqrt()
    };
    for _ in 0..8 {
        // No curve of this kind can bring its worst distance below the least weighted mean.
        if trial.max() <= problem.tolerance || rms(&trial, &problem.weights) > problem.tolerance {
            break;
        }
        let worst = trial.max();
        problem
            .weights
            .iter_mut()
            .zip(&trial.residuals)
            .for_each(|(weight, own)| *weight *= (own.distance.abs() / worst + 0.05).sqrt());
        let usual =
            (problem.weights.iter().map(|weight| weight * weight).sum::<f64>() / problem.weights.len() as f64).sqrt();
        problem.weights.iter_mut().for_each(|weight| *weight /= usual);
        trial = problem.improve(trial, 1, 0.0);
    }
    problem.weights.fill(1.0);
    (trial.max() <= problem.tolerance).then_some(trial)
}

fn cost(trial: &Trial) -> f64 {
    let count = trial.residuals.len() as f64;
    let unknowns: usize = trial.draft.curves.sides.iter().map(|side| 2 * side.control().len()).sum();
    count * trial.residuals.iter().map(|own| own.distance.powi(2)).sum::<f64>().ln() + unknowns as f64 * count.ln()
}

/// The deviation of the noise in a side's points, from the third differences of their distances, which a smooth
/// misfit hardly changes.
fn scatter(residuals: &[Residual], side: usize) -> f64 {
    let distances: Vec<f64> = residuals.iter().filter(|own| own.side == side).map(|own| own.distance).collect();
    let mut sizes: Vec<f64> =
        distances.windows(4).map(|four| (four[3] - 3.0 * four[2] + 3.0 * four[1] - four[0]).abs()).collect();
    sizes.sort_by(f64::total_cmp);
    // Of Gaussian noise, two thirds lie within a deviation.
    sizes.get(2 * sizes.len() / 3).map_or(0.0, |size| size / 20f64.sqrt())
}
