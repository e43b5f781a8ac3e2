//! The curve that noisy points were taken from, where it has long flat sides and small round edges.
//!
//! A rough curve through the means of neighbours gives each point its place. The points are then smoothed over a length
//! that follows
//! the shape: a share of the reach within which the curve turns little. Cross-validation chooses the share.

use super::approximate::estimate_noise;
use super::corners::{CornerDetector, CornerPair, Prominence, SharpTurn};
use super::fair::through;
use super::interpolate::chord_lengths;
use super::penalised::{PenalisedFit, cross_validation_score, penalise_curvature_change};
use crate::geometry::nurbs::Curve;
use crate::geometry::primitives::{Point, SplineError, Vector};
use crate::geometry::solve::NormalEquations;
use crate::geometry::solve::spacing::{evenly_by, grade, look_up, middles};
use crate::geometry::spatial::Bounds;
use crate::geometry::spatial::cloud::mean;

/// The chords over one reach, before and after a place, differ in direction by this much.
const TURN_RAD: f64 = 0.8;
/// The shortest smoothing length that is tried, as a fraction of the feature size.
const MIN_SMOOTHING: f64 = 0.02;
/// The ratio of each smoothing length that is tried to the one before it.
const SMOOTHING_RATIO: f64 = 1.25;
/// How many smoothing lengths are tried. The longest is about the feature size itself.
const SMOOTHING_TRIALS: i32 = 18;
/// Each parameter is charged this much more than its due, since curvature needs more smoothing than position does.
const CHARGE: f64 = 2.0;
/// A tip that turns the curve nearly back on itself, over several points, cannot be noise.
const SHARP_TIP: SharpTurn = SharpTurn { min_turn_rad: 2.2, chord_steps: 3 };
/// Noise turns the curve at every point, so a corner must be large but need not stand out far.
const NOISY_CORNER: Prominence = Prominence { min_turn_rad: 0.9, ratio: 3.0 };

/// Points of the curve, close enough for a spline through them to be the same curve. `points` run along it in order,
/// and
/// lie within `tolerance` of it if they can. The last of a closed one does not repeat the first. Plain corners stay.
pub fn adaptive_smoothing(points: &[Point], is_closed: bool, tolerance: f64) -> Result<Vec<Point>, SplineError> {
    let size = points.iter().copied().collect::<Bounds>().diagonal();
    let spacing = (1.2 * tolerance).min((7.0 * estimate_noise(points)).max(0.004 * size)).max(1e-6 * size);
    let groups = grouped(points, is_closed, spacing);
    let [tips, corners] = corners(&groups.iter().map(|group| mean(group)).collect::<Vec<_>>(), is_closed);
    let with = |corners: Vec<usize>| between_corners(groups.clone(), is_closed, corners, [size, spacing, tolerance]);
    // Noise can look like a corner, so one counts only if the curve cannot do without it.
    let (smooth, worst) = with(tips.clone())?;
    if worst <= tolerance || corners == tips {
        return Ok(smooth);
    }
    with(corners).map(|(cornered, own)| if own < worst { cornered } else { smooth })
}

/// Also gives the greatest distance of a point.
fn between_corners(
    mut groups: Vec<Vec<Point>>,
    is_closed: bool,
    mut corners: Vec<usize>,
    [size, spacing, tolerance]: [f64; 3],
) -> Result<(Vec<Point>, f64), SplineError> {
    let mut worst = 0.0f64;
    let mut smoothed = |groups: &[Vec<Point>], is_closed: bool| -> Result<Vec<Point>, SplineError> {
        if groups.len() < 4 {
            return Ok(groups.iter().map(|group| mean(group)).collect());
        }
        let (points, mut result) = (groups.concat(), groups.iter().map(|group| mean(group)).collect::<Vec<_>>());
        let mut seeds: Vec<(usize, f64)> =
            groups.iter().enumerate().flat_map(|(k, group)| vec![(k, 0.0); group.len()]).collect();
        // Each result is the next rough curve, whose turns show the shape better. The first's are mostly noise at short
        // reach.
        let mut miss = 0.0;
        for least_reach in [3.0, 1.5, 1.5].map(|times| times * spacing) {
            let (rough, nodes) = Rough::through(&result, is_closed, size)?;
            let foot = |(&point, &(cell, fraction)): (&Point, &(usize, f64))| {
                rough
                    .curve
                    .project(point, nodes[cell] + (nodes[(cell + 1).min(nodes.len() - 1)] - nodes[cell]) * fraction)
            };
            let system =
                System::new(&rough, &points, &points.iter().zip(&seeds).map(foot).collect::<Vec<_>>(), least_reach);
            (result, miss) = system.best(tolerance);
            seeds = system.misses.iter().map(|miss| (miss.cell, miss.fraction)).collect();
        }
        worst = worst.max(miss);
        Ok(result)
    };
    match corners.first().copied() {
        None if is_closed => return smoothed(&groups, true).map(|all| (all, worst)),
        Some(first) if is_closed => {
            groups.rotate_left(first);
            groups.push(groups[0].clone());
            corners = corners[1..].iter().map(|corner| corner - first).collect();
        }
        _ => {}
    }
    let stops = [vec![0], corners, vec![groups.len() - 1]].concat();
    let mut runs =
        stops.windows(2).map(|run| smoothed(&groups[run[0]..=run[1]], false)).collect::<Result<Vec<_>, _>>()?;
    let count = runs.len();
    for (own, next) in (0..count - usize::from(!is_closed)).map(|own| (own, (own + 1) % count)) {
        // Each eases over to the middle between their ends.
        let half = (runs[next][0] - runs[own][runs[own].len() - 1]) / 2.0;
        let eased = |run: &[Point]| (0..(run.len() - 1).min(10)).rev().map(|k| (k + 1) as f64).collect::<Vec<_>>();
        let [before, after] = [own, next].map(|k| eased(&runs[k]));
        runs[own]
            .iter_mut()
            .rev()
            .zip(&before)
            .for_each(|(point, fraction)| *point += half * (fraction / before[0]).powi(2));
        runs[next].iter_mut().zip(&after).for_each(|(point, fraction)| *point -= half * (fraction / after[0]).powi(2));
    }
    runs.iter_mut().take(count - usize::from(!is_closed)).for_each(|run| run.truncate(run.len() - 1));
    Ok((runs.concat(), worst))
}

/// Neighbours together, so that the groups' means lie too far apart for the noise to turn them back.
fn grouped(points: &[Point], is_closed: bool, spacing: f64) -> Vec<Vec<Point>> {
    let mut groups: Vec<Vec<Point>> = Vec::new();
    for &point in points {
        match groups.last_mut() {
            Some(last) if (point - mean(last)).norm() < 0.7 * spacing => last.push(point),
            _ => groups.push(vec![point]),
        }
    }
    if is_closed && groups.len() > 1 && (mean(&groups[0]) - mean(&groups[groups.len() - 1])).norm() < 0.7 * spacing {
        let last = groups.pop().unwrap_or_default();
        groups[0].splice(..0, last);
    }
    groups
}

/// The indices of the certain corners, which are sharp tips, and those of all points that may be corners.
fn corners(points: &[Point], is_closed: bool) -> [Vec<usize>; 2] {
    let tips = CornerDetector { is_closed, sharp: Some(SHARP_TIP), ..CornerDetector::default() };
    let pair = CornerPair { prominence: NOISY_CORNER, min_sum_rad: 0.0 };
    [tips, CornerDetector { single: Some(NOISY_CORNER), pair: Some(pair), ..tips }].map(|rules| rules.find(points))
}

struct Rough {
    curve: Curve,
    range: [f64; 2],
    is_closed: bool,
    size: f64,
}

impl Rough {
    /// Also gives the parameter of each point.
    fn through(points: &[Point], is_closed: bool, size: f64) -> Result<(Self, Vec<f64>), SplineError> {
        let path = [points, &points[..usize::from(is_closed)]].concat();
        let curve = through(&path, &[], is_closed)?;
        Ok((Self { range: [0.0, curve.knots().end()], curve, is_closed, size }, chord_lengths(&path)))
    }

    fn within(&self, t: f64) -> f64 {
        let [from, to] = self.range;
        if self.is_closed { from + (t - from).rem_euclid(to - from) } else { t.clamp(from, to) }
    }

    fn point(&self, t: f64) -> Point {
        self.curve.point(self.within(t))
    }

    /// From chords, so that the rough curve's ripples do not count.
    fn reach(&self, t: f64, least: f64) -> f64 {
        let is_bent = |reach: &f64| {
            (self.point(t) - self.point(t - reach)).angle(&(self.point(t + reach) - self.point(t))) > TURN_RAD
        };
        let most = 0.4 * self.size;
        std::iter::successors(Some(least), |reach| Some(1.1 * reach))
            .take_while(|reach| *reach < most)
            .find(is_bent)
            .unwrap_or(most)
    }

    /// Parameters, a few to each reach, with the reach at each.
    fn samples(&self, least: f64) -> (Vec<f64>, Vec<f64>) {
        let fine: Vec<f64> =
            (0..=3000).map(|k| self.range[0] + (self.range[1] - self.range[0]) * f64::from(k) / 3000.0).collect();
        let middles = middles(&fine);
        let mut reaches: Vec<f64> = middles.iter().map(|&t| self.reach(t, least)).collect();
        grade(&middles, &mut reaches, 1.0);
        let steps: Vec<f64> = reaches.iter().map(|reach| (reach / 6.0).min(0.015 * self.size)).collect();
        let places = evenly_by(&fine, &steps, &self.range);
        let reaches = places.iter().map(|&t| look_up(&middles, &reaches, t)).collect();
        (places, reaches)
    }
}

/// A point's offset from the rough curve, between two samples.
struct Miss {
    cell: usize,
    fraction: f64,
    offset: Vector,
    /// The length of curve that it stands for.
    weight: f64,
}

/// Its unknowns are the samples' moves. A loop is laid out over three turns, of which the middle one is kept.
struct System {
    samples: Vec<Point>,
    reaches: Vec<f64>,
    misses: Vec<Miss>,
    cells: usize,
    turns: usize,
}

impl System {
    fn new(rough: &Rough, points: &[Point], feet: &[f64], least_reach: f64) -> Self {
        let (places, reaches) = rough.samples(least_reach.max(1e-3 * rough.size));
        let (cells, turns) = (places.len() - 1, if rough.is_closed { 3 } else { 1 });
        let miss = |(i, &t): (usize, &f64)| {
            let (place, [before, after]) = (rough.within(t), [i.saturating_sub(4), (i + 4).min(feet.len() - 1)]);
            let cell = places.partition_point(|&own| own <= place).clamp(1, cells) - 1;
            let weight = ((feet[after] - feet[before]).abs() + least_reach) / (after - before).max(1) as f64;
            Miss {
                cell,
                fraction: (place - places[cell]) / (places[cell + 1] - places[cell]),
                offset: points[i] - rough.point(t),
                weight,
            }
        };
        let laid_out = || (0..turns * cells).map(|k| k % cells).chain([cells]);
        Self {
            samples: laid_out().map(|k| rough.point(places[k])).collect(),
            reaches: laid_out().map(|k| reaches[k]).collect(),
            misses: feet.iter().enumerate().map(miss).collect(),
            cells,
            turns,
        }
    }

    /// The least-squares problem for the samples' moves. The penalty's weight is the sixth power of the smoothing
    /// length, as a fraction of the feature size.
    fn penalised_fit(&self) -> PenalisedFit<Vector> {
        let nodes = chord_lengths(&self.samples);
        let mut misfit = NormalEquations::new(nodes.len(), 4);
        let mut roughness = misfit.clone();
        // A faint hold on every sample keeps the equations regular where there are no points.
        misfit.diagonal_mut().for_each(|entry| *entry = 1e-9 * nodes[1]);
        for lap in 0..self.turns {
            for miss in &self.misses {
                misfit.add(
                    miss.cell + lap * self.cells,
                    [1.0 - miss.fraction, miss.fraction],
                    miss.offset,
                    miss.weight,
                );
            }
        }
        penalise_curvature_change(&mut roughness, &nodes, &self.samples, |first| {
            let feature_size = (self.reaches[first + 1] + self.reaches[first + 2]) / 2.0;
            feature_size.powi(6) * (nodes[first + 3] - nodes[first]) / 3.0
        });
        PenalisedFit { misfit, roughness }
    }

    fn distances<'a>(&'a self, moves: &'a [Vector]) -> impl Iterator<Item = f64> + 'a {
        self.misses
            .iter()
            .map(|miss| (miss.offset - moves[miss.cell].lerp(&moves[miss.cell + 1], miss.fraction)).norm())
    }

    /// The samples, smoothed as far as cross-validation asks within the tolerance, and the greatest distance of a point
    /// from them. If no smoothing stays within the tolerance, they are smoothed as little as possible.
    fn best(&self, tolerance: f64) -> (Vec<Point>, f64) {
        let kept = if self.turns > 1 { self.cells..2 * self.cells } else { 0..self.cells + 1 };
        let fit = self.penalised_fit();
        let trials = fit.sweep(MIN_SMOOTHING.powi(6), 6.0 * SMOOTHING_RATIO.ln(), 0..=SMOOTHING_TRIALS - 1);
        let scored = trials.into_iter().filter_map(|trial| {
            let distances = || self.distances(&trial.values[kept.start..]);
            let freedom = trial.degrees_of_freedom / self.turns as f64;
            let spare_points = (self.misses.len() as f64 - CHARGE * freedom).max(1.0 / freedom.max(1.0));
            let score = cross_validation_score(distances().map(|distance| distance * distance).sum(), spare_points);
            let is_within_tolerance = distances().all(|distance| distance <= tolerance);
            is_within_tolerance.then_some((score, trial.values))
        });
        let least_smoothed = || fit.solve((MIN_SMOOTHING / SMOOTHING_RATIO).powi(6));
        let moves = scored.min_by(|a, b| a.0.total_cmp(&b.0)).map_or_else(least_smoothed, |(_, moves)| moves);
        let moves = &moves[kept.start..];
        let smoothed = self.samples[kept].iter().zip(moves).map(|(sample, shift)| sample + shift).collect();
        (smoothed, self.distances(moves).fold(0.0, f64::max))
    }
}
