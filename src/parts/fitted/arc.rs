//! A boundary arc: the least-squares C1 cubic between fixed ends, with as many pieces as its points bear out.
//!
//! A Hermite spline of N pieces is stored as the B-spline with double knots, whose 2N inner control points are the
//! unknowns.

use nalgebra::{DVector, Matrix3xX};

use super::descent::{EXACT, Equations, Fit, Sliding, descend};
use super::outliers::MIN_OUTLIER;
use crate::geometry::cloud::quantile;
use crate::geometry::{Curve, Knots, Point, Vector, chord_lengths};

/// An arc has at most this many cubic pieces.
const MAX_PIECES: usize = 8;
/// No piece may be shorter than this fraction of the arc's parameter range.
const MIN_PIECE: f64 = 0.02;
/// An arc needs its two ends, and the two inner points that fix one piece.
pub const MIN_POINTS: usize = 4;

/// A curve fitted to the points of one boundary, or of the leading edge.
pub struct BoundaryArc {
    /// The curve, over 0..1.
    pub curve: Curve,
    /// The greatest distance of a point that was kept.
    pub max_distance: f64,
    /// The indices of the points that were left out, with their distances.
    pub outliers: Vec<(usize, f64)>,
}

impl BoundaryArc {
    /// Fits an arc to `points`, which are in order. `ends` take the place of the first and the last.
    ///
    /// Outliers are left out one at a time, up to an eighth of the points. Returns `None` if the points fix no arc.
    pub fn fit(points: &[Point], ends: [Point; 2], sliding: Sliding) -> Option<Self> {
        let mut kept: Vec<usize> = (1..points.len() - 1).collect();
        let mut dropped: Vec<usize> = Vec::new();
        loop {
            let inner: Vec<Point> = kept.iter().map(|&i| points[i]).collect();
            match choose_pieces(&inner, ends, sliding, dropped.len() < (points.len() / 8).min(40))? {
                Choice::Without(outlier) => dropped.push(kept.remove(outlier)),
                Choice::Curve(curve) => {
                    let measured = |i: usize| (i, (curve.point(curve.closest(points[i])) - points[i]).norm());
                    let distances: Vec<f64> = kept.iter().map(|&i| measured(i).1).collect();
                    // A point that too few pieces missed may lie on the final arc.
                    let limit = outlier_limit(&distances, (ends[1] - ends[0]).norm());
                    let outliers =
                        dropped.into_iter().map(measured).filter(|(_, distance)| *distance > limit).collect();
                    return Some(Self { outliers, max_distance: distances.into_iter().fold(0.0, f64::max), curve });
                }
            }
        }
    }

    /// The number of cubic pieces.
    pub fn pieces(&self) -> usize {
        self.curve.knots().breaks().len() - 1
    }
}

/// The distance beyond which a point is an outlier. Of Gaussian noise round a curve, one point in a million lies
/// further off.
fn outlier_limit(distances: &[f64], size: f64) -> f64 {
    (4.5 * quantile(distances.iter().copied(), 0.5)).max(MIN_OUTLIER * size)
}

/// The outcome of one attempt to fit an arc.
enum Choice {
    /// The points are fitted by this curve.
    Curve(Curve),
    /// The point with this index is an outlier, and the attempt must be made again without it.
    Without(usize),
}

/// Fits ever more pieces to the `inner` points, and chooses their number by Schwarz's criterion (BIC).
fn choose_pieces(inner: &[Point], ends: [Point; 2], sliding: Sliding, may_drop: bool) -> Option<Choice> {
    let lengths = chord_lengths(&[&ends[..1], inner, &ends[1..]].concat());
    let size = lengths[lengths.len() - 1];
    let parameters: Vec<f64> = lengths[1..=inner.len()].iter().map(|length| length / size).collect();
    // Each point gives two observations, across the curve. Each piece costs about five parameters.
    let observations = 2.0 * inner.len() as f64;
    let mut best = None::<(f64, usize, Curve)>;
    for pieces in 1..=(inner.len() / 4).clamp(1, MAX_PIECES) {
        let even: Vec<f64> = (1..pieces).map(|k| k as f64 / pieces as f64).collect();
        let by_count: Vec<f64> = even.iter().map(|&fraction| quantile(parameters.iter().copied(), fraction)).collect();
        // The knots start evenly spaced, or else with equally many points between them.
        let Some(start) = [even, by_count].into_iter().find_map(|knots| Trial::start(inner, ends, &parameters, knots))
        else {
            break;
        };
        let fitted = descend(start, size, sliding, &mut Vec::new());
        if let Some(outlier) = fitted.outlier(size).filter(|_| may_drop) {
            return Some(Choice::Without(outlier));
        }
        let variance = (fitted.sum_of_squares() / observations).max((100.0 * EXACT * size).powi(2));
        let score = observations * variance.ln() + 5.0 * pieces as f64 * observations.ln();
        // The search goes on until two more pieces have brought no gain.
        match &best {
            Some((best_score, best_pieces, _)) if *best_score <= score && pieces >= best_pieces + 2 => break,
            Some((best_score, ..)) if *best_score <= score => {}
            _ => best = Some((score, pieces, fitted.curve)),
        }
    }
    best.map(|(.., curve)| Choice::Curve(curve))
}

/// Whether every piece has enough points for the least-squares system to be regular, by Pavlov and Skorospelov's
/// conditions.
fn is_regular(inner_knots: &[f64], parameters: &[f64]) -> bool {
    let mut distinct: Vec<f64> = parameters.iter().copied().filter(|&t| t > 0.0 && t < 1.0).collect();
    distinct.sort_by(f64::total_cmp);
    distinct.dedup_by(|a, b| *a - *b < 1e-9);
    let mut counts = vec![0; inner_knots.len() + 1];
    distinct.iter().for_each(|t| counts[inner_knots.partition_point(|knot| knot < t)] += 1);
    distinct.len() >= 2 * counts.len()
        && counts[0] >= 1
        && counts[counts.len() - 1] >= 1
        && counts.windows(2).all(|pair| pair[0] + pair[1] >= 3)
}

/// The cubic knots over 0..1 with each inner knot twice, which makes a C1 spline. Returns `None` if they are out of
/// order.
fn double_knots(inner_knots: &[f64]) -> Option<Knots> {
    Knots::new(3, [0.0; 4].into_iter().chain(inner_knots.iter().flat_map(|&knot| [knot; 2])).chain([1.0; 4]).collect())
        .ok()
}

/// An arc while it is being fitted. Its unknowns are the coordinates of the inner control points, and then the inner
/// knots.
struct Trial<'a> {
    points: &'a [Point],
    /// The parameter of each point's projection on the curve.
    parameters: Vec<f64>,
    inner_knots: Vec<f64>,
    curve: Curve,
}

impl<'a> Trial<'a> {
    /// The linear least-squares fit with the points at the given parameters. Returns `None` if they do not fix it.
    fn start(points: &'a [Point], ends: [Point; 2], parameters: &[f64], inner_knots: Vec<f64>) -> Option<Self> {
        let knots = double_knots(&inner_knots).filter(|_| is_regular(&inner_knots, parameters))?;
        let line = knots.greville_abscissae().into_iter().map(|t| ends[0].lerp(&ends[1], t)).collect();
        let straight =
            Self { points, parameters: parameters.to_vec(), curve: Curve::new(knots, line).ok()?, inner_knots };
        let Equations { full, right_side, .. } = straight.equations();
        let free = straight.control_unknowns();
        let step = full.view((0, 0), (free, free)).lu().solve(&right_side.rows(0, free))?;
        straight.moved(&step.resize_vertically(right_side.len(), 0.0))
    }

    /// The number of unknowns that are coordinates of control points.
    fn control_unknowns(&self) -> usize {
        3 * (self.curve.control().len() - 2)
    }

    fn distances(&self) -> impl Iterator<Item = f64> {
        self.points.iter().zip(&self.parameters).map(|(point, &t)| (point - self.curve.point(t)).norm())
    }

    /// The index of the farthest point, if it stands out both from the scatter of all points and from its neighbours.
    fn outlier(&self, size: f64) -> Option<usize> {
        let distances: Vec<f64> = self.distances().collect();
        let limit = outlier_limit(&distances, size);
        // A point is alone if the cubic through its four neighbours' offsets does not explain its own.
        let is_alone = |i: usize| {
            let ends = [0.0, 1.0].map(|t| (t, Vector::zeros()));
            let offsets = self.points.iter().zip(&self.parameters).map(|(point, &t)| (t, point - self.curve.point(t)));
            let mut others: Vec<(f64, Vector)> = ends[..1].iter().copied().chain(offsets).chain([ends[1]]).collect();
            let (t, offset) = others.remove(i + 1);
            let near = &others[i.saturating_sub(1).min(others.len() - 4)..][..4];
            let lagrange_weight = |k: usize| {
                (0..4).filter(|&j| j != k).map(|j| (t - near[j].0) / (near[k].0 - near[j].0)).product::<f64>()
            };
            let unexplained = (offset - (0..4).map(|k| near[k].1 * lagrange_weight(k)).sum::<Vector>()).norm();
            unexplained.is_nan() || unexplained > 0.6 * offset.norm()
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
        const KNOT_STEP: f64 = 1e-6;
        let free = self.control_unknowns();
        let control = self.curve.control();
        // The derivatives by the knots come from central differences.
        let shifted = |k: usize, by: f64| {
            let mut knots = self.inner_knots.clone();
            knots[k] += by;
            double_knots(&knots)
                .and_then(|knots| Curve::new(knots, control.to_vec()).ok())
                .unwrap_or_else(|| self.curve.clone())
        };
        let shifted: Vec<[Curve; 2]> =
            (0..self.inner_knots.len()).map(|k| [-KNOT_STEP, KNOT_STEP].map(|by| shifted(k, by))).collect();
        let mut equations = Equations::new(free + shifted.len());
        for (point, &t) in self.points.iter().zip(&self.parameters) {
            let jet = self.curve.jet(t);
            let mut jacobian = Matrix3xX::zeros(free + shifted.len());
            for (i, weight) in self.curve.knots().basis_functions(t).filter(|(i, _)| (1..control.len() - 1).contains(i))
            {
                (0..3).for_each(|k| jacobian[(k, 3 * (i - 1) + k)] = weight);
            }
            for (k, [before, after]) in shifted.iter().enumerate() {
                jacobian.set_column(free + k, &((after.point(t) - before.point(t)) / (2.0 * KNOT_STEP)));
            }
            let tangent = jet.dt.try_normalize(0.0).unwrap_or_default();
            let normal = &jacobian - tangent * (tangent.transpose() * &jacobian);
            equations.full.gemm_tr(1.0, &jacobian, &jacobian, 1.0);
            equations.normal.gemm_tr(1.0, &normal, &normal, 1.0);
            equations.right_side.gemv_tr(1.0, &jacobian, &(point - jet.point), 1.0);
        }
        // Where two pieces are one cubic, their knot may lie anywhere.
        let stiffness = (control[control.len() - 1] - control[0]).norm_squared() * 0.1 * self.points.len() as f64;
        (free..free + shifted.len()).for_each(|k| equations.full[(k, k)] += stiffness);
        equations
    }

    fn moved(&self, step: &DVector<f64>) -> Option<Self> {
        let free = self.control_unknowns();
        let mut control = self.curve.control().to_vec();
        control[1..]
            .iter_mut()
            .zip(step.as_slice()[..free].chunks(3))
            .for_each(|(point, shift)| *point += Vector::from_column_slice(shift));
        let inner_knots: Vec<f64> =
            self.inner_knots.iter().zip(&step.as_slice()[free..]).map(|(knot, shift)| knot + shift).collect();
        let curve = Curve::new(double_knots(&inner_knots)?, control).ok()?;
        let parameters: Vec<f64> =
            self.points.iter().zip(&self.parameters).map(|(&point, &t)| curve.project(point, t)).collect();
        let is_spread = curve.knots().breaks().windows(2).all(|piece| piece[1] - piece[0] > MIN_PIECE);
        (is_spread && is_regular(&inner_knots, &parameters)).then_some(Self {
            points: self.points,
            parameters,
            inner_knots,
            curve,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{steps_of, xy};

    #[test]
    fn an_exact_cubic_is_recovered_and_its_one_outlier_is_named() {
        let exact = Curve::bezier(vec![xy(0.0, 0.0), xy(1.0, 1.0), Point::new(2.5, 0.5, 0.4), xy(3.0, 0.0)]).unwrap();
        let mut points: Vec<Point> = steps_of(30).map(|t| exact.point(t)).collect();
        points[12].z += 0.1;
        let arc = BoundaryArc::fit(&points, [points[0], points[30]], Sliding::Free).unwrap();
        assert!(arc.pieces() == 1 && arc.max_distance < 1e-8);
        assert!(matches!(arc.outliers[..], [(12, _)]));
    }
}
