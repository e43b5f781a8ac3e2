//! Recovers the curve that noisy points were taken from, where it has both long flat sides and small round edges.
//!
//! A rough curve through the means of neighbouring points gives each point a parameter. Samples of that curve are then
//! moved toward the points by Whittaker's smoother, over a length that is a fraction of the local *feature size*: the
//! distance within which the curve turns little. Generalised cross-validation chooses the fraction.

use super::approximate::estimate_noise;
use super::corners::{CornerDetector, CornerPair, Prominence, SharpTurn};
use super::fair;
use super::interpolate::chord_lengths;
use super::penalised::{PenalisedFit, cross_validation_score, penalise_curvature_change};
use crate::geometry::nurbs::Curve;
use crate::geometry::primitives::{Point, SplineError, Vector};
use crate::geometry::solve::NormalEquations;
use crate::geometry::solve::spacing::{equidistribute, grade, look_up, midpoints};
use crate::geometry::spatial::Bounds;
use crate::geometry::spatial::cloud::mean;

/// The chords over one feature size, before and after a point, differ in direction by this much.
const FEATURE_TURN_RAD: f64 = 0.8;
/// The shortest smoothing length that is tried, as a fraction of the feature size.
const MIN_SMOOTHING: f64 = 0.02;
/// The ratio of each smoothing length that is tried to the one before it.
const SMOOTHING_RATIO: f64 = 1.25;
/// How many smoothing lengths are tried. The longest is about the feature size itself.
const SMOOTHING_TRIALS: i32 = 18;
/// Cross-validation counts each parameter this many times, since curvature needs more smoothing than position does.
const PARAMETER_COST: f64 = 2.0;
/// A tip that turns the curve nearly back on itself, over several points, cannot be noise.
const SHARP_TIP: SharpTurn = SharpTurn { min_turn_rad: 2.2, chord_steps: 3 };
/// Noise turns the curve at every point, so a corner must be large but need not stand out far.
const NOISY_CORNER: Prominence = Prominence { min_turn_rad: 0.9, ratio: 3.0 };
/// The smallest feature size in each pass, in group spacings. The first rough curve's short turns are mostly noise.
const MIN_FEATURE_SIZES: [f64; 3] = [3.0, 1.5, 1.5];
/// The number of points on each side of a corner that share the move which closes it.
const EASED_POINTS: usize = 10;

/// Points of the smooth curve behind noisy `points`, close enough together for a spline through them to be that curve.
///
/// `points` run along the curve in order; if it is closed, the last does not repeat the first. Clear corners are kept.
/// The result passes within `tolerance` of every point if it can, and is otherwise smoothed as little as possible.
pub fn adaptive_smoothing(points: &[Point], is_closed: bool, tolerance: f64) -> Result<Vec<Point>, SplineError> {
    let size = points.iter().copied().collect::<Bounds>().diagonal();
    // Groups must lie several deviations of the noise apart, yet not much further than the tolerance.
    let clear_of_noise = (7.0 * estimate_noise(points)).max(0.004 * size);
    let spacing = (1.2 * tolerance).min(clear_of_noise).max(1e-6 * size);
    let smoother = Smoother { size, spacing, tolerance };
    let groups = grouped(points, is_closed, spacing);
    let [tips, corners] = corners(&means(&groups), is_closed);
    // Noise can look like a corner, so one counts only if the curve cannot do without it.
    let smooth = smoother.between_corners(groups.clone(), is_closed, tips.clone())?;
    if smooth.max_distance <= tolerance || corners == tips {
        return Ok(smooth.points);
    }
    let cornered = smoother.between_corners(groups, is_closed, corners)?;
    Ok(if cornered.max_distance < smooth.max_distance { cornered.points } else { smooth.points })
}

/// Consecutive points in groups, whose means lie too far apart for the noise to turn the path back.
fn grouped(points: &[Point], is_closed: bool, spacing: f64) -> Vec<Vec<Point>> {
    let radius = 0.7 * spacing;
    let mut groups: Vec<Vec<Point>> = Vec::new();
    for &point in points {
        match groups.last_mut() {
            Some(last) if (point - mean(last)).norm() < radius => last.push(point),
            _ => groups.push(vec![point]),
        }
    }
    if is_closed && groups.len() > 1 && (mean(&groups[0]) - mean(&groups[groups.len() - 1])).norm() < radius {
        let last = groups.pop().unwrap_or_default();
        groups[0].splice(..0, last);
    }
    groups
}

fn means(groups: &[Vec<Point>]) -> Vec<Point> {
    groups.iter().map(|group| mean(group)).collect()
}

/// The indices of the certain corners, which are sharp tips, and those of all points that may be corners.
fn corners(points: &[Point], is_closed: bool) -> [Vec<usize>; 2] {
    let tips = CornerDetector { is_closed, sharp: Some(SHARP_TIP), ..CornerDetector::default() };
    let pair = CornerPair { prominence: NOISY_CORNER, min_sum_rad: 0.0 };
    [tips, CornerDetector { single: Some(NOISY_CORNER), pair: Some(pair), ..tips }].map(|rules| rules.find(points))
}

/// Points of a smoothed curve, with the greatest distance of a noisy point from it.
struct SmoothedCurve {
    points: Vec<Point>,
    max_distance: f64,
}

/// The lengths that govern the smoothing of one curve.
struct Smoother {
    /// The diagonal of the points' bounding box.
    size: f64,
    /// About the distance between the means of two groups.
    spacing: f64,
    tolerance: f64,
}

impl Smoother {
    /// Smooths each run between two corners on its own, and joins the runs. `corners` are indices of groups.
    fn between_corners(
        &self,
        mut groups: Vec<Vec<Point>>,
        is_closed: bool,
        mut corners: Vec<usize>,
    ) -> Result<SmoothedCurve, SplineError> {
        if is_closed {
            let Some(&first) = corners.first() else { return self.run(&groups, true) };
            // The loop is opened at its first corner.
            groups.rotate_left(first);
            groups.push(groups[0].clone());
            corners = corners[1..].iter().map(|corner| corner - first).collect();
        }
        let stops = [vec![0], corners, vec![groups.len() - 1]].concat();
        let runs =
            stops.windows(2).map(|ends| self.run(&groups[ends[0]..=ends[1]], false)).collect::<Result<Vec<_>, _>>()?;
        let max_distance = runs.iter().map(|run| run.max_distance).fold(0.0, f64::max);
        Ok(SmoothedCurve { points: joined(runs.into_iter().map(|run| run.points).collect(), is_closed), max_distance })
    }

    /// Smooths a run that has no corner. The result of each pass is the next rough curve, whose turns show the shape
    /// better.
    fn run(&self, groups: &[Vec<Point>], is_closed: bool) -> Result<SmoothedCurve, SplineError> {
        let mut smoothed = SmoothedCurve { points: means(groups), max_distance: 0.0 };
        if groups.len() < 4 {
            return Ok(smoothed);
        }
        let points = groups.concat();
        // Where each noisy point lies among the rough curve's points: a cell, and a fraction of it.
        let mut seeds: Vec<(usize, f64)> =
            groups.iter().enumerate().flat_map(|(k, group)| vec![(k, 0.0); group.len()]).collect();
        for min_feature_size in MIN_FEATURE_SIZES.map(|spacings| spacings * self.spacing) {
            let rough = RoughCurve::through(&smoothed.points, is_closed, self.size)?;
            let parameters: Vec<f64> =
                points.iter().zip(&seeds).map(|(&point, &seed)| rough.project(point, seed)).collect();
            let system = System::new(&rough, &points, &parameters, min_feature_size);
            smoothed = system.best(self.tolerance);
            seeds = system.residuals.iter().map(|residual| (residual.cell, residual.fraction)).collect();
        }
        Ok(smoothed)
    }
}

/// Joins runs whose ends do not quite meet. At each corner both ease over to the midpoint between their ends.
fn joined(mut runs: Vec<Vec<Point>>, is_closed: bool) -> Vec<Point> {
    fn ease<'a>(from_corner: impl ExactSizeIterator<Item = &'a mut Point>, shift: Vector) {
        let count = (from_corner.len() - 1).min(EASED_POINTS);
        for (point, k) in from_corner.zip((1..=count).rev()) {
            *point += shift * (k as f64 / count as f64).powi(2);
        }
    }
    let corner_count = runs.len() - usize::from(!is_closed);
    for before in 0..corner_count {
        let after = (before + 1) % runs.len();
        let half_gap = (runs[after][0] - runs[before][runs[before].len() - 1]) / 2.0;
        ease(runs[before].iter_mut().rev(), half_gap);
        ease(runs[after].iter_mut(), -half_gap);
    }
    runs[..corner_count].iter_mut().for_each(|run| run.truncate(run.len() - 1));
    runs.concat()
}

/// The curve through the present estimate, with chord length as its parameter.
struct RoughCurve {
    curve: Curve,
    /// The parameter of each point that the curve passes through.
    nodes: Vec<f64>,
    length: f64,
    is_closed: bool,
    /// The diagonal of the noisy points' bounding box.
    size: f64,
}

impl RoughCurve {
    fn through(points: &[Point], is_closed: bool, size: f64) -> Result<Self, SplineError> {
        let path = [points, &points[..usize::from(is_closed)]].concat();
        let curve = fair::through(&path, &[], is_closed)?;
        Ok(Self { length: curve.knots().end(), curve, nodes: chord_lengths(&path), is_closed, size })
    }

    /// The parameter of the projection of `point`, searched for from a fraction of the way through a cell.
    fn project(&self, point: Point, (cell, fraction): (usize, f64)) -> f64 {
        let from = self.nodes[cell];
        let to = self.nodes[(cell + 1).min(self.nodes.len() - 1)];
        self.curve.project(point, from + (to - from) * fraction)
    }

    /// Wraps a parameter round a closed curve, or clamps it to an open one.
    fn within_domain(&self, t: f64) -> f64 {
        if self.is_closed { t.rem_euclid(self.length) } else { t.clamp(0.0, self.length) }
    }

    fn point(&self, t: f64) -> Point {
        self.curve.point(self.within_domain(t))
    }

    /// The feature size at `t`, no less than `min`. It is taken from chords, so that the rough curve's ripples do not
    /// count.
    fn feature_size(&self, t: f64, min: f64) -> f64 {
        let at = self.point(t);
        let is_bent =
            |length: &f64| (at - self.point(t - length)).angle(&(self.point(t + length) - at)) > FEATURE_TURN_RAD;
        let max = 0.4 * self.size;
        std::iter::successors(Some(min), |length| Some(1.1 * length))
            .take_while(|length| *length < max)
            .find(is_bent)
            .unwrap_or(max)
    }

    /// Parameters, about six to each feature size, and the feature size at each.
    fn samples(&self, min_feature_size: f64) -> (Vec<f64>, Vec<f64>) {
        const PROBES: u32 = 3000;
        let fine: Vec<f64> = (0..=PROBES).map(|k| self.length * f64::from(k) / f64::from(PROBES)).collect();
        let probes = midpoints(&fine);
        let mut feature_sizes: Vec<f64> = probes.iter().map(|&t| self.feature_size(t, min_feature_size)).collect();
        grade(&probes, &mut feature_sizes, 1.0);
        let steps: Vec<f64> = feature_sizes.iter().map(|length| (length / 6.0).min(0.015 * self.size)).collect();
        let parameters = equidistribute(&fine, &steps, &[0.0, self.length]);
        let feature_sizes = parameters.iter().map(|&t| look_up(&probes, &feature_sizes, t)).collect();
        (parameters, feature_sizes)
    }
}

/// A noisy point's offset from the rough curve, at a fraction of the cell between two samples.
struct Residual {
    cell: usize,
    fraction: f64,
    offset: Vector,
    /// The length of curve that the point stands for.
    weight: f64,
}

/// The least-squares problem for the moves of the rough curve's samples.
struct System {
    samples: Vec<Point>,
    feature_sizes: Vec<f64>,
    residuals: Vec<Residual>,
    /// The number of cells between samples in one lap.
    cells: usize,
    /// A closed curve is laid out three times, which keeps the equations banded, and the middle lap is kept.
    laps: usize,
}

impl System {
    /// `parameters` are those of the projections of `points` on `rough`.
    fn new(rough: &RoughCurve, points: &[Point], parameters: &[f64], min_feature_size: f64) -> Self {
        let (nodes, feature_sizes) = rough.samples(min_feature_size.max(1e-3 * rough.size));
        let cells = nodes.len() - 1;
        let laps = if rough.is_closed { 3 } else { 1 };
        let residual = |(i, &t): (usize, &f64)| {
            let within = rough.within_domain(t);
            let cell = nodes.partition_point(|&node| node <= within).clamp(1, cells) - 1;
            // The spacing of the points is averaged over four on each side, since single gaps are noisy.
            let before = i.saturating_sub(4);
            let after = (i + 4).min(parameters.len() - 1);
            Residual {
                cell,
                fraction: (within - nodes[cell]) / (nodes[cell + 1] - nodes[cell]),
                offset: points[i] - rough.point(t),
                weight: ((parameters[after] - parameters[before]).abs() + min_feature_size)
                    / (after - before).max(1) as f64,
            }
        };
        let laid_out = || (0..laps * cells).map(|k| k % cells).chain([cells]);
        Self {
            samples: laid_out().map(|k| rough.point(nodes[k])).collect(),
            feature_sizes: laid_out().map(|k| feature_sizes[k]).collect(),
            residuals: parameters.iter().enumerate().map(residual).collect(),
            cells,
            laps,
        }
    }

    /// The equations. The penalty's weight is the sixth power of the smoothing length, as a fraction of the feature
    /// size.
    fn penalised_fit(&self) -> PenalisedFit<Vector> {
        let nodes = chord_lengths(&self.samples);
        let mut misfit = NormalEquations::new(nodes.len(), 4);
        let mut roughness = misfit.clone();
        // A faint hold on every sample keeps the equations regular where there are no points.
        misfit.diagonal_mut().for_each(|entry| *entry = 1e-9 * nodes[1]);
        for lap in 0..self.laps {
            for &Residual { cell, fraction, offset, weight } in &self.residuals {
                misfit.add(cell + lap * self.cells, [1.0 - fraction, fraction], offset, weight);
            }
        }
        penalise_curvature_change(&mut roughness, &nodes, &self.samples, |first| {
            let feature_size = (self.feature_sizes[first + 1] + self.feature_sizes[first + 2]) / 2.0;
            feature_size.powi(6) * (nodes[first + 3] - nodes[first]) / 3.0
        });
        PenalisedFit { misfit, roughness }
    }

    /// The distance of each noisy point from the curve, once one lap's samples have made these moves.
    fn distances<'a>(&'a self, moves: &'a [Vector]) -> impl Iterator<Item = f64> + 'a {
        self.residuals.iter().map(|&Residual { cell, fraction, offset, .. }| {
            (offset - moves[cell].lerp(&moves[cell + 1], fraction)).norm()
        })
    }

    /// The samples, smoothed as far as cross-validation asks within the tolerance, or else as little as possible.
    fn best(&self, tolerance: f64) -> SmoothedCurve {
        let kept = if self.laps > 1 { self.cells..2 * self.cells } else { 0..self.cells + 1 };
        let fit = self.penalised_fit();
        let trials = fit.sweep(MIN_SMOOTHING.powi(6), 6.0 * SMOOTHING_RATIO.ln(), 0..=SMOOTHING_TRIALS - 1);
        let scored = trials.into_iter().filter_map(|trial| {
            let distances = || self.distances(&trial.values[kept.start..]);
            if !distances().all(|distance| distance <= tolerance) {
                return None;
            }
            let freedom = trial.degrees_of_freedom / self.laps as f64;
            let spare_points = (self.residuals.len() as f64 - PARAMETER_COST * freedom).max(1.0 / freedom.max(1.0));
            let score = cross_validation_score(distances().map(|distance| distance * distance).sum(), spare_points);
            Some((score, trial.values))
        });
        let least_smoothed = || fit.solve((MIN_SMOOTHING / SMOOTHING_RATIO).powi(6));
        let moves = scored.min_by(|a, b| a.0.total_cmp(&b.0)).map_or_else(least_smoothed, |(_, moves)| moves);
        let moves = &moves[kept.start..];
        SmoothedCurve {
            points: self.samples[kept].iter().zip(moves).map(|(sample, shift)| sample + shift).collect(),
            max_distance: self.distances(moves).fold(0.0, f64::max),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_near, ellipse, jittered, steps_of, xy};

    #[test]
    fn a_noisy_circle_comes_back_truer_than_its_points() {
        let smoothed = adaptive_smoothing(&jittered(&ellipse(10.0, 10.0, 400), 0.2), true, 1.0).unwrap();
        assert!(smoothed.len() > 100);
        smoothed.iter().for_each(|point| assert_near(point.coords.norm(), 10.0, 0.2));
    }

    #[test]
    fn a_sharp_tip_is_kept() {
        let vee: Vec<Point> = steps_of(100).map(|t| xy((20.0 * t - 10.0).abs(), 4.0 * t - 2.0)).collect();
        let smoothed = adaptive_smoothing(&jittered(&vee, 0.04), false, 0.3).unwrap();
        assert!(smoothed.iter().any(|point| point.coords.norm() < 0.2));
    }
}
