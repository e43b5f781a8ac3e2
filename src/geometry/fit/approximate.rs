//! The fairest cubic that stays within a tolerance of rounded or measured points.
//!
//! A penalised spline (Eilers and Marx) whose penalty is on the change of curvature. It is squared where curvature
//! changes gently and absolute where it jumps, so an arc that meets a line does not set either rippling.

use super::decimate::to_cubic;
use super::interpolate::chord_lengths;
use crate::geometry::nurbs::{Curve, Knots};
use crate::geometry::primitives::{Point, SplineError, Vector};
use crate::geometry::solve::NormalEquations;
use crate::geometry::solve::spacing::midpoints;
use crate::geometry::spatial::cloud::quantile;

/// The numbers of spans that are tried in turn, until a curve comes within the tolerance of the points.
const SPAN_COUNTS: [usize; 3] = [160, 640, 2560];
/// The smoothing length runs over this range, in spans. Beyond it the equations lose their precision.
const SMOOTHING_RANGE: [f64; 2] = [0.1, 40.0];
/// The weight of a condition that must hold, as a multiple of the curve's length.
const CONSTRAINT_WEIGHT: f64 = 1e6;

/// The standard deviation of the points across their curve. It is zero if they are too few or too smooth to tell.
///
/// Each point is compared with the cubic through its four neighbours. Only offsets that often change side count as
/// noise, since those of a smooth curve do not. Coarse rounding counts too.
pub fn estimate_noise(points: &[Point]) -> f64 {
    let offsets: Vec<Vector> = points.windows(5).filter_map(offset_across).collect();
    let reversals = offsets.windows(2).filter(|pair| pair[0].dot(&pair[1]) < 0.0).count();
    let looks_like_noise = offsets.len() >= 20 && 5 * reversals >= 2 * offsets.len();
    // Of Gaussian noise, three quarters of the offsets are below 1.6 standard deviations.
    let scatter = if looks_like_noise { quantile(offsets.iter().map(Vector::norm), 0.75) / 1.6 } else { 0.0 };
    // Rounding to a unit has the standard deviation of a uniform distribution over that unit.
    scatter.max(rounding_unit(points) / 12f64.sqrt())
}

/// The part across the curve of the vector from the middle one of five points to the cubic through the others.
fn offset_across(five: &[Point]) -> Option<Vector> {
    let direction = (five[4] - five[0]).try_normalize(0.0)?;
    let nodes: Vec<f64> = five.iter().map(|point| (point - five[0]).dot(&direction)).collect();
    // Crowded nodes would magnify the noise. Only the offset across counts, so even nodes may stand in for them.
    let is_spread = nodes.windows(2).all(|cell| cell[1] - cell[0] > 0.08 * nodes[4]);
    let offset = to_cubic(five, if is_spread { &nodes } else { &[0.0, 1.0, 2.0, 3.0, 4.0] });
    Some(offset - direction * offset.dot(&direction))
}

/// The unit to which points were rounded, if they lie so close together that they climb it like stairs. Otherwise zero.
fn rounding_unit(points: &[Point]) -> f64 {
    let segments: Vec<Vector> = points.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let tolerance = 1e-9 * segments.iter().map(Vector::norm).sum::<f64>();
    let unit =
        segments.iter().flatten().map(|step| step.abs()).filter(|&step| step > tolerance).fold(f64::INFINITY, f64::min);
    let is_on_grid = segments.iter().flatten().all(|step| (step / unit - (step / unit).round()).abs() < 1e-4);
    let stair_corners = segments.windows(2).filter(|pair| {
        pair[0].norm().max(pair[1].norm()) < 6.0 * unit && pair[0].cross(&pair[1]).norm() > 0.5 * unit * unit
    });
    if segments.len() >= 24 && is_on_grid && 6 * stair_corners.count() > segments.len() { unit } else { 0.0 }
}

/// The settings for fitting a fair cubic curve near points.
#[derive(Debug, Clone, Copy)]
pub struct Approximation {
    /// How far a point may lie from the curve.
    pub tolerance: f64,
    /// Whether the curve must pass through the first point, and through the last.
    pub pinned: [bool; 2],
    /// The unit tangent at the start, if it is known.
    pub start: Option<Vector>,
}

impl Approximation {
    /// Fits the curve, whose parameter is about its length, from 0.
    ///
    /// Points may repeat, or step back by about the tolerance. If no curve comes within the tolerance of them all, the
    /// nearest is given. Fails if the points span no length.
    pub fn curve(&self, points: &[Point]) -> Result<Curve, SplineError> {
        let parameters = self.parameters(points);
        let mut nearest: Option<(f64, Curve)> = None;
        for spans in SPAN_COUNTS {
            let (distance, curve) = System::new(self, points, &parameters, spans)?.fairest(self.tolerance)?;
            if distance <= self.tolerance {
                return Ok(curve);
            }
            // More spans must bring a clear gain, or they would only follow the noise.
            nearest = nearest.filter(|(other, _)| *other < 1.2 * distance).or(Some((distance, curve)));
        }
        nearest.map(|(_, curve)| curve).ok_or(SplineError::NotFinite)
    }

    /// Fits a closed polyline, whose last point does not repeat the first.
    ///
    /// Returns a curve that runs twice round, and the parameters of the lap in its middle, from the first point to the
    /// first point again.
    pub fn closed_curve(tolerance: f64, points: &[Point]) -> Result<(Curve, [f64; 2]), SplineError> {
        let count = points.len();
        let half = points.len().div_ceil(2);
        let longer: Vec<Point> = (0..=count + 2 * half).map(|i| points[(i + count - half) % count]).collect();
        let settings = Self { tolerance, pinned: [false; 2], start: None };
        let curve = settings.curve(&longer)?;
        let parameters = settings.parameters(&longer);
        let range = [half, half + count].map(|i| curve.project(points[0], parameters[i]));
        Ok((curve, range))
    }

    /// Each point's length along the trend of the points, since noise would lengthen the chords.
    fn parameters(&self, points: &[Point]) -> Vec<f64> {
        let mut parameters = vec![0.0];
        for i in 1..points.len() {
            let chord = |steps: usize| points[(i + steps).min(points.len() - 1)] - points[i.saturating_sub(steps + 1)];
            let steps =
                [0, 1, 2, 4, 8, 16, 32, 64].into_iter().find(|&steps| chord(steps).norm() > 8.0 * self.tolerance);
            let direction = chord(steps.unwrap_or(64)).try_normalize(0.0).unwrap_or_default();
            parameters.push(parameters[i - 1] + chord(0).dot(&direction));
        }
        if parameters.last().is_some_and(|&length| length > 0.0) { parameters } else { chord_lengths(points) }
    }
}

/// The least-squares problem for the control points of a cubic on equal spans.
struct System<'a> {
    knots: Knots,
    points: &'a [Point],
    parameters: &'a [f64],
    /// The equations of the points alone. The unknowns are measured from the first point.
    fit: NormalEquations<Vector>,
}

impl<'a> System<'a> {
    fn new(
        settings: &Approximation,
        points: &'a [Point],
        parameters: &'a [f64],
        spans: usize,
    ) -> Result<Self, SplineError> {
        let last = parameters.len() - 1;
        let length = parameters[parameters.len() - 1];
        let nodes: Vec<f64> = (0..=spans).map(|k| length * k as f64 / spans as f64).collect();
        let knots = Knots::at_nodes(3, &nodes, &[])?;
        let mut fit = NormalEquations::new(knots.control_count(), 4);
        for (i, (point, &t)) in points.iter().zip(parameters).enumerate() {
            let is_pinned = (i == 0 && settings.pinned[0]) || (i == last && settings.pinned[1]);
            let length_of_point = (parameters[(i + 1).min(last)] - parameters[i.saturating_sub(1)]).abs() / 2.0
                + 0.1 * length / last as f64;
            let basis = knots.basis::<1>(t);
            fit.add(
                basis.first_control,
                first_four(basis.weights[0]),
                point - points[0],
                if is_pinned { CONSTRAINT_WEIGHT * length } else { length_of_point },
            );
        }
        if let Some(direction) = settings.start {
            fit.add(0, [-1.0, 1.0, 0.0, 0.0], direction * (nodes[1] / 3.0), CONSTRAINT_WEIGHT * length);
        }
        Ok(Self { knots, points, parameters, fit })
    }

    /// Smooths ever more, and returns the last curve that is within the tolerance, after its greatest distance.
    fn fairest(&self, tolerance: f64) -> Result<(f64, Curve), SplineError> {
        let mut curve = self.solve(SMOOTHING_RANGE[0], None)?;
        let mut best = (self.max_distance(&curve), curve.clone());
        let mut smoothing = SMOOTHING_RANGE[0];
        let mut failures = 0;
        while smoothing < SMOOTHING_RANGE[1] && failures < 3 {
            smoothing *= 1.2;
            // The penalty's weights depend on the curve, so each length is solved several times over.
            for _ in 0..4 {
                curve = self.solve(smoothing, Some(&curve))?;
            }
            let distance = self.max_distance(&curve);
            if distance <= tolerance.max(best.0) {
                (best, failures) = ((distance, curve.clone()), 0)
            } else {
                failures += 1
            }
        }
        Ok(best)
    }

    /// The greatest distance of a point from the curve's tangent at the point's parameter.
    fn max_distance(&self, curve: &Curve) -> f64 {
        let across = |(point, &t): (&Point, &f64)| {
            let jet = curve.jet(t);
            (point - jet.point).cross(&jet.dt).norm() / jet.dt.norm()
        };
        self.points.iter().zip(self.parameters).map(across).fold(0.0, f64::max)
    }

    /// One step of iteratively reweighted least squares, with a smoothing length of `smoothing` spans.
    ///
    /// The penalty is lighter where the `previous` curve's curvature changes steeply.
    fn solve(&self, smoothing: f64, previous: Option<&Curve>) -> Result<Curve, SplineError> {
        let mut equations = self.fit.clone();
        let breaks = self.knots.breaks();
        let step = breaks[1];
        let length = self.knots.end();
        let jets: Vec<_> =
            previous.iter().flat_map(|curve| midpoints(&breaks).into_iter().map(|t| curve.jet(t))).collect();
        let total_turn: f64 = jets.iter().map(|jet| jet.curvature() * step).sum();
        // A change of curvature up to this counts squared, and a steeper one by its absolute value.
        let gentle = 4.0 * total_turn.max(0.1) / (length * length);
        for (span, cell) in breaks.windows(2).enumerate() {
            let [start, end] = [cell[0], cell[1].next_down()].map(|t| first_four(self.knots.basis::<3>(t).weights[2]));
            let third: [f64; 4] = std::array::from_fn(|a| (end[a] - start[a]) / step);
            // On a circle the third derivative points back along the tangent, which is no change of curvature.
            let (target, change) = previous.zip(jets.get(span)).map_or((Vector::zeros(), 0.0), |(curve, jet)| {
                let target = -jet.dt * jet.curvature().powi(2);
                let third_derivative: Vector = (0..4).map(|a| (curve.control[span + a] - jet.point) * third[a]).sum();
                (target, (third_derivative - target).norm())
            });
            equations.add(span, third, target, (smoothing * step).powi(6) * step / (change / gentle).hypot(1.0));
        }
        let moves = equations.solve();
        Curve::new(self.knots.clone(), moves.into_iter().map(|shift| self.points[0] + shift).collect())
    }
}

/// The four basis values of a cubic.
fn first_four(weights: [f64; 8]) -> [f64; 4] {
    std::array::from_fn(|a| weights[a])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_near, assert_same_point, ellipse, jittered, steps_of};

    #[test]
    fn noise_is_measured_and_smooth_points_have_none() {
        let circle = ellipse(10.0, 10.0, 400);
        assert_near(estimate_noise(&jittered(&circle, 1e-3)), 1e-3, 2e-4);
        assert_eq!(estimate_noise(&circle), 0.0);
    }

    #[test]
    fn a_noisy_arc_gets_its_curvature_back_within_the_tolerance() {
        let points = jittered(&ellipse(10.0, 10.0, 400)[..100], 1e-3);
        let curve = Approximation { tolerance: 4e-3, pinned: [true, false], start: None }.curve(&points).unwrap();
        assert!(curve.max_distance(&points[..99], 4e-3) <= 4e-3);
        assert_same_point(curve.point(0.0), points[0], 1e-6);
        steps_of(20).for_each(|t| assert_near(curve.jet(curve.knots().at_fraction(t)).curvature(), 0.1, 3e-3));
    }
}
