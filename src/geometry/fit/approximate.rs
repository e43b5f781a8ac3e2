//! The fairest cubic that stays within a tolerance of rounded or measured points.
//!
//! A penalised spline (Eilers and Marx) whose penalty is on the change of curvature. It is squared where curvature
//! changes gently and absolute where it jumps, so an arc that meets a line does not set either rippling.

use super::decimate::to_cubic;
use super::interpolate::chord_lengths;
use crate::geometry::nurbs::{Curve, Knots};
use crate::geometry::primitives::{Point, SplineError, Vector};
use crate::geometry::solve::NormalEquations;
use crate::geometry::solve::spacing::middles;

/// The numbers of spans that are tried, until the points can be reached.
const SPANS: [usize; 3] = [160, 640, 2560];
/// The smoothing length runs over this range, in spans. Beyond it the equations lose their precision.
const SMOOTHING: [f64; 2] = [0.1, 40.0];
/// The weight of a condition that must hold, against the curve's length.
const FIRM: f64 = 1e6;

/// The standard deviation of the points across their curve. Zero if they are too few or too smooth to tell.
pub fn estimate_noise(points: &[Point]) -> f64 {
    let miss = |five: &[Point]| {
        let way = (five[4] - five[0]).try_normalize(0.0)?;
        // Only the distance across counts, so the points may be taken as evenly spaced where they nearly are.
        let nodes: Vec<f64> = five.iter().map(|point| (point - five[0]).dot(&way)).collect();
        let is_spread = nodes.windows(2).all(|cell| cell[1] - cell[0] > 0.08 * nodes[4]);
        let offset = to_cubic(five, if is_spread { &nodes } else { &[0.0, 1.0, 2.0, 3.0, 4.0] });
        Some(offset - way * offset.dot(&way))
    };
    let misses: Vec<Vector> = points.windows(5).filter_map(miss).collect();
    let reversals = misses.windows(2).filter(|pair| pair[0].dot(&pair[1]) < 0.0).count();
    let mut sizes: Vec<f64> = misses.iter().map(Vector::norm).collect();
    sizes.sort_by(f64::total_cmp);
    // Of Gaussian noise, three quarters of the misses are below 1.6 deviations.
    let scatter =
        if sizes.len() < 20 || 5 * reversals < 2 * sizes.len() { 0.0 } else { sizes[3 * sizes.len() / 4] / 1.6 };
    scatter.max(stair(points) / 12f64.sqrt())
}

/// The unit to which points were rounded, if they lie so close that they climb it like stairs. Else zero.
fn stair(points: &[Point]) -> f64 {
    let links: Vec<Vector> = points.windows(2).map(|link| link[1] - link[0]).collect();
    let tolerance = 1e-9 * links.iter().map(Vector::norm).sum::<f64>();
    let unit =
        links.iter().flatten().map(|step| step.abs()).filter(|&step| step > tolerance).fold(f64::INFINITY, f64::min);
    let is_on_grid = links.iter().flatten().all(|step| (step / unit - (step / unit).round()).abs() < 1e-4);
    let turns = links.windows(2).filter(|pair| {
        pair[0].norm().max(pair[1].norm()) < 6.0 * unit && pair[0].cross(&pair[1]).norm() > 0.5 * unit * unit
    });
    if links.len() >= 24 && is_on_grid && 6 * turns.count() > links.len() { unit } else { 0.0 }
}

#[derive(Debug, Clone, Copy)]
pub struct Approximation {
    /// How far a point may lie from the curve.
    pub tolerance: f64,
    /// The curve passes through the first and the last point.
    pub pinned: [bool; 2],
    /// The unit tangent at the start, if it is known.
    pub start: Option<Vector>,
}

impl Approximation {
    /// The curve's parameter is about its length, from 0. Points may repeat, or step back by about the tolerance.
    /// If no curve reaches them all, the nearest is given.
    pub fn curve(&self, points: &[Point]) -> Result<Curve, SplineError> {
        let places = self.places(points);
        let mut nearest: Option<(f64, Curve)> = None;
        for spans in SPANS {
            let (miss, curve) = System::new(self, points, &places, spans)?.fairest(self.tolerance)?;
            if miss <= self.tolerance {
                return Ok(curve);
            }
            nearest = nearest.filter(|(known, _)| *known < 1.2 * miss).or(Some((miss, curve)));
        }
        nearest.map(|(_, curve)| curve).ok_or(SplineError::NotFinite)
    }

    /// The same for a closed polyline, whose last point does not repeat the first. Also gives the parameters between
    /// which the curve runs once round; it goes on for half a turn beyond each.
    pub fn closed_curve(tolerance: f64, points: &[Point]) -> Result<(Curve, [f64; 2]), SplineError> {
        let (count, half) = (points.len(), points.len().div_ceil(2));
        let longer: Vec<Point> = (0..=count + 2 * half).map(|i| points[(i + count - half) % count]).collect();
        let wish = Self { tolerance, pinned: [false; 2], start: None };
        let (curve, places) = (wish.curve(&longer)?, wish.places(&longer));
        let range = [half, half + count].map(|i| curve.project(points[0], places[i]));
        Ok((curve, range))
    }

    /// Lengths along the points' trend, since noise would lengthen the chords.
    fn places(&self, points: &[Point]) -> Vec<f64> {
        let mut places = vec![0.0];
        for i in 1..points.len() {
            let chord = |reach: usize| points[(i + reach).min(points.len() - 1)] - points[i.saturating_sub(reach + 1)];
            let reach =
                [0, 1, 2, 4, 8, 16, 32, 64].into_iter().find(|&reach| chord(reach).norm() > 8.0 * self.tolerance);
            let way = chord(reach.unwrap_or(64)).try_normalize(0.0).unwrap_or_default();
            places.push(places[i - 1] + chord(0).dot(&way));
        }
        if places.last().is_some_and(|&length| length > 0.0) { places } else { chord_lengths(points) }
    }
}

struct System<'a> {
    knots: Knots,
    points: &'a [Point],
    places: &'a [f64],
    /// Of the points alone, measured from the first.
    fit: NormalEquations<Vector>,
}

impl<'a> System<'a> {
    fn new(wish: &Approximation, points: &'a [Point], places: &'a [f64], spans: usize) -> Result<Self, SplineError> {
        let (last, length) = (places.len() - 1, places[places.len() - 1]);
        let nodes: Vec<f64> = (0..=spans).map(|k| length * k as f64 / spans as f64).collect();
        let knots = Knots::at_nodes(3, &nodes, &[])?;
        let mut fit = NormalEquations::new(knots.control_count(), 4);
        for (i, (point, &place)) in points.iter().zip(places).enumerate() {
            let is_pinned = (i == 0 && wish.pinned[0]) || (i == last && wish.pinned[1]);
            let fraction =
                (places[(i + 1).min(last)] - places[i.saturating_sub(1)]).abs() / 2.0 + 0.1 * length / last as f64;
            let basis = knots.basis::<1>(place);
            fit.add(
                basis.first_control,
                first_four(basis.weights[0]),
                point - points[0],
                if is_pinned { FIRM * length } else { fraction },
            );
        }
        if let Some(way) = wish.start {
            fit.add(0, [-1.0, 1.0, 0.0, 0.0], way * (nodes[1] / 3.0), FIRM * length);
        }
        Ok(Self { knots, points, places, fit })
    }

    /// Smooths ever more, and keeps the last curve within the tolerance. Gives its worst distance too.
    fn fairest(&self, tolerance: f64) -> Result<(f64, Curve), SplineError> {
        let mut curve = self.solve(SMOOTHING[0], None)?;
        let (mut best, mut smoothing, mut failures) = ((self.worst(&curve), curve.clone()), SMOOTHING[0], 0);
        while smoothing < SMOOTHING[1] && failures < 3 {
            smoothing *= 1.2;
            for _ in 0..4 {
                curve = self.solve(smoothing, Some(&curve))?;
            }
            let miss = self.worst(&curve);
            if miss <= tolerance.max(best.0) { (best, failures) = ((miss, curve.clone()), 0) } else { failures += 1 }
        }
        Ok(best)
    }

    fn worst(&self, curve: &Curve) -> f64 {
        let across = |(point, &place): (&Point, &f64)| {
            let jet = curve.jet(place);
            (point - jet.point).cross(&jet.dt).norm() / jet.dt.norm()
        };
        self.points.iter().zip(self.places).map(across).fold(0.0, f64::max)
    }

    fn solve(&self, smoothing: f64, before: Option<&Curve>) -> Result<Curve, SplineError> {
        let (mut equations, breaks) = (self.fit.clone(), self.knots.breaks());
        let (step, length) = (breaks[1], self.knots.end());
        let jets: Vec<_> = before.iter().flat_map(|curve| middles(&breaks).into_iter().map(|t| curve.jet(t))).collect();
        let turn: f64 = jets.iter().map(|jet| jet.curvature() * step).sum();
        let gentle = 4.0 * turn.max(0.1) / (length * length);
        for (span, cell) in breaks.windows(2).enumerate() {
            let [start, end] = [cell[0], cell[1].next_down()].map(|t| first_four(self.knots.basis::<3>(t).weights[2]));
            let third: [f64; 4] = std::array::from_fn(|a| (end[a] - start[a]) / step);
            // On a circle the third derivative points back along the tangent, which is no change of curvature.
            let (target, change) = before.zip(jets.get(span)).map_or((Vector::zeros(), 0.0), |(curve, jet)| {
                let target = -jet.dt * jet.curvature().powi(2);
                let own: Vector = (0..4).map(|a| (curve.control[span + a] - jet.point) * third[a]).sum();
                (target, (own - target).norm())
            });
            equations.add(span, third, target, (smoothing * step).powi(6) * step / (change / gentle).hypot(1.0));
        }
        let moves = equations.solve();
        Curve::new(self.knots.clone(), moves.into_iter().map(|shift| self.points[0] + shift).collect())
    }
}

fn first_four(weights: [f64; 8]) -> [f64; 4] {
    std::array::from_fn(|a| weights[a])
}
