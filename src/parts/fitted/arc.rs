//! A boundary arc: the least-squares C1 cubic between fixed ends, with as many pieces as its points bear out.
//!
//! A Hermite spline of N pieces is stored as the B-spline with double knots, whose 2N inner control points are the
//! unknowns.

use nalgebra::{DVector, Matrix3xX};

use super::descent::{EXACT, Equations, Fit, Sliding, descend};
use super::outliers::MIN_OUTLIER;
use crate::geometry::cloud::quantile;
use crate::geometry::{Curve, Knots, Point, Vector, chord_lengths};

const MAX_PIECES: usize = 8;
/// The ends, and the two inner points that fix one piece.
pub const MIN_POINTS: usize = 4;

pub struct BoundaryArc {
    /// Over 0..1.
    pub curve: Curve,
    /// The greatest distance of a point that was kept.
    pub worst: f64,
    /// The indices of the points that were left out, with their distances.
    pub outliers: Vec<(usize, f64)>,
}

impl BoundaryArc {
    /// `points` are in order, and `ends` take the place of the first and last. `None` if they fix no arc.
    pub fn fit(points: &[Point], ends: [Point; 2], sliding: Sliding) -> Option<Self> {
        let (mut kept, mut dropped): (Vec<usize>, Vec<usize>) = ((1..points.len() - 1).collect(), Vec::new());
        loop {
            let inner: Vec<Point> = kept.iter().map(|&i| points[i]).collect();
            match choose_pieces(&inner, ends, sliding, dropped.len() < (points.len() / 8).min(40))? {
                Choice::Without(stray) => dropped.push(kept.remove(stray)),
                Choice::Curve(curve) => {
                    let measured = |i: usize| (i, (curve.point(curve.closest(points[i])) - points[i]).norm());
                    let distances: Vec<f64> = kept.iter().map(|&i| measured(i).1).collect();
                    // A point that too few pieces missed may lie on the final arc.
                    let limit = outlier_limit(&distances, (ends[1] - ends[0]).norm());
                    let outliers =
                        dropped.into_iter().map(measured).filter(|(_, distance)| *distance > limit).collect();
                    return Some(Self { outliers, worst: distances.into_iter().fold(0.0, f64::max), curve });
                }
            }
        }
    }

    pub fn pieces(&self) -> usize {
        self.curve.knots().breaks().len() - 1
    }
}

/// Of Gaussian noise round a curve, one point in a million lies further off.
fn outlier_limit(distances: &[f64], size: f64) -> f64 {
    (4.5 * quantile(distances.iter().copied(), 0.5)).max(MIN_OUTLIER * size)
}

enum Choice {
    Curve(Curve),
    /// This point is an outlier, and the choice must be made again.
    Without(usize),
}

/// By Schwarz's criterion.
fn choose_pieces(inner: &[Point], ends: [Point; 2], sliding: Sliding, may_drop: bool) -> Option<Choice> {
    let lengths = chord_lengths(&[&ends[..1], inner, &ends[1..]].concat());
    let size = lengths[lengths.len() - 1];
    let places: Vec<f64> = lengths[1..=inner.len()].iter().map(|length| length / size).collect();
    let (count, mut best) = (2.0 * inner.len() as f64, None::<(f64, usize, Curve)>);
    for pieces in 1..=(inner.len() / 4).clamp(1, MAX_PIECES) {
        let even: Vec<f64> = (1..pieces).map(|k| k as f64 / pieces as f64).collect();
        let by_count: Vec<f64> = even.iter().map(|&fraction| quantile(places.iter().copied(), fraction)).collect();
        let Some(start) = [even, by_count].into_iter().find_map(|knots| Trial::start(inner, ends, &places, knots))
        else {
            break;
        };
        let fitted = descend(start, size, sliding, &mut Vec::new());
        if let Some(stray) = fitted.stray(size).filter(|_| may_drop) {
            return Some(Choice::Without(stray));
        }
        let variance = (fitted.sum_of_squares() / count).max((100.0 * EXACT * size).powi(2));
        let score = count * variance.ln() + 5.0 * pieces as f64 * count.ln();
        match &best {
            Some((known, own, _)) if *known <= score && pieces >= own + 2 => break,
            Some((known, ..)) if *known <= score => {}
            _ => best = Some((score, pieces, fitted.curve)),
        }
    }
    best.map(|(.., curve)| Choice::Curve(curve))
}

/// Pavlov and Skorospelov's conditions for the least-squares system to be regular.
fn is_regular(inner_knots: &[f64], places: &[f64]) -> bool {
    let mut distinct: Vec<f64> = places.iter().copied().filter(|&t| t > 0.0 && t < 1.0).collect();
    distinct.sort_by(f64::total_cmp);
    distinct.dedup_by(|a, b| *a - *b < 1e-9);
    let mut counts = vec![0; inner_knots.len() + 1];
    distinct.iter().for_each(|t| counts[inner_knots.partition_point(|knot| knot < t)] += 1);
    distinct.len() >= 2 * counts.len()
        && counts[0] >= 1
        && counts[counts.len() - 1] >= 1
        && counts.windows(2).all(|pair| pair[0] + pair[1] >= 3)
}

fn doubled(inner_knots: &[f64]) -> Option<Knots> {
    Knots::new(3, [0.0; 4].into_iter().chain(inner_knots.iter().flat_map(|&knot| [knot; 2])).chain([1.0; 4]).collect())
        .ok()
}

/// Its unknowns are the inner control points, and then the inner knots.
struct Trial<'a> {
    points: &'a [Point],
    places: Vec<f64>,
    inner_knots: Vec<f64>,
    curve: Curve,
}

impl<'a> Trial<'a> {
    /// The linear fit at the given parameters.
    fn start(points: &'a [Point], ends: [Point; 2], places: &[f64], inner_knots: Vec<f64>) -> Option<Self> {
        let knots = doubled(&inner_knots).filter(|_| is_regular(&inner_knots, places))?;
        let line = knots.greville_abscissae().into_iter().map(|t| ends[0].lerp(&ends[1], t)).collect();
        let straight = Self { points, places: places.to_vec(), curve: Curve::new(knots, line).ok()?, inner_knots };
        let (Equations { whole, sums, .. }, free) = (straight.equations(), straight.free_values());
        let step = whole.view((0, 0), (free, free)).lu().solve(&sums.rows(0, free))?;
        straight.moved(&step.resize_vertically(sums.len(), 0.0))
    }

    fn free_values(&self) -> usize {
        3 * (self.curve.control().len() - 2)
    }

    fn distances(&self) -> impl Iterator<Item = f64> {
        self.points.iter().zip(&self.places).map(|(point, &t)| (point - self.curve.point(t)).norm())
    }

    /// The farthest point, if it stands out from all the others and from its neighbours.
    fn stray(&self, size: f64) -> Option<usize> {
        let distances: Vec<f64> = self.distances().collect();
        let limit = outlier_limit(&distances, size);
        // From the cubic through the four points round it.
        let is_alone = |i: usize| {
            let ends = [0.0, 1.0].map(|t| (t, Vector::zeros()));
            let misses = self.points.iter().zip(&self.places).map(|(point, &t)| (t, point - self.curve.point(t)));
            let mut others: Vec<(f64, Vector)> = ends[..1].iter().copied().chain(misses).chain([ends[1]]).collect();
            let (t, own) = others.remove(i + 1);
            let near = &others[i.saturating_sub(1).min(others.len() - 4)..][..4];
            let pull = |k: usize| {
                (0..4).filter(|&j| j != k).map(|j| (t - near[j].0) / (near[k].0 - near[j].0)).product::<f64>()
            };
            let apart = (own - (0..4).map(|k| near[k].1 * pull(k)).sum::<Vector>()).norm();
            apart.is_nan() || apart > 0.6 * own.norm()
        };
        (0..distances.len())
            .max_by(|&a, &b| distances[a].total_cmp(&distances[b]))
            .filter(|&i| distances.len() > 8 && distances[i] > limit && is_alone(i))
    }
}

impl Fit for Trial<'_> {
    fn sum_of_squares(&self) -> f64 {
        self.distances().map(|distance| distance * distance).sum()
    }

    fn point_count(&self) -> usize {
        self.points.len()
    }

    fn equations(&self) -> Equations {
        const NUDGE: f64 = 1e-6;
        let (free, control) = (self.free_values(), self.curve.control());
        let nudged = |k: usize, by: f64| {
            let mut knots = self.inner_knots.clone();
            knots[k] += by;
            doubled(&knots)
                .and_then(|knots| Curve::new(knots, control.to_vec()).ok())
                .unwrap_or_else(|| self.curve.clone())
        };
        let nudged: Vec<[Curve; 2]> =
            (0..self.inner_knots.len()).map(|k| [-NUDGE, NUDGE].map(|by| nudged(k, by))).collect();
        let mut equations = Equations::new(free + nudged.len());
        for (point, &t) in self.points.iter().zip(&self.places) {
            let (jet, mut slopes) = (self.curve.jet(t), Matrix3xX::zeros(free + nudged.len()));
            for (i, weight) in self.curve.knots().basis_functions(t).filter(|(i, _)| (1..control.len() - 1).contains(i))
            {
                (0..3).for_each(|k| slopes[(k, 3 * (i - 1) + k)] = weight);
            }
            for (k, [before, after]) in nudged.iter().enumerate() {
                slopes.set_column(free + k, &((after.point(t) - before.point(t)) / (2.0 * NUDGE)));
            }
            let tangent = jet.dt.try_normalize(0.0).unwrap_or_default();
            let across = &slopes - tangent * (tangent.transpose() * &slopes);
            equations.whole.gemm_tr(1.0, &slopes, &slopes, 1.0);
            equations.across.gemm_tr(1.0, &across, &across, 1.0);
            equations.sums.gemv_tr(1.0, &slopes, &(point - jet.point), 1.0);
        }
        // Where two pieces are one cubic, their knot may lie anywhere.
        let hold = (control[control.len() - 1] - control[0]).norm_squared() * 0.1 * self.points.len() as f64;
        (free..free + nudged.len()).for_each(|k| equations.whole[(k, k)] += hold);
        equations
    }

    fn moved(&self, step: &DVector<f64>) -> Option<Self> {
        let (free, mut control) = (self.free_values(), self.curve.control().to_vec());
        control[1..]
            .iter_mut()
            .zip(step.as_slice()[..free].chunks(3))
            .for_each(|(point, shift)| *point += Vector::from_column_slice(shift));
        let inner_knots: Vec<f64> =
            self.inner_knots.iter().zip(&step.as_slice()[free..]).map(|(knot, shift)| knot + shift).collect();
        let curve = Curve::new(doubled(&inner_knots)?, control).ok()?;
        let places: Vec<f64> =
            self.points.iter().zip(&self.places).map(|(&point, &t)| curve.project(point, t)).collect();
        let is_spread = curve.knots().breaks().windows(2).all(|piece| piece[1] - piece[0] > 0.02);
        (is_spread && is_regular(&inner_knots, &places)).then_some(Self {
            points: self.points,
            places,
            inner_knots,
            curve,
        })
    }
}
