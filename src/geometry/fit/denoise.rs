//! Taking rounding noise out of points. A micrometre of it is unseen in the shape, but fills a curvature map with streaks.

use super::interpolate::chord_lengths;
use crate::geometry::primitives::{Point, Vector};
use crate::geometry::solve::solve_banded;

/// The smoothing length is at most this share of the local radius, so edges keep their shape.
const OF_RADIUS: f64 = 0.15;
/// No point moves further than this share of the least radius near it, so a side never kinks where it meets an edge.
const MOVE_OF_RADIUS: f64 = 4e-4;
/// The smoothing length is at most this many point spacings, beyond which the equations lose their precision.
const OF_SPACING: f64 = 40.0;

/// Moves the inner points of an open polyline, none further than `tolerance`, so that its curvature
/// varies least over about `length`. Lines and circles are left as they are.
///
/// Whittaker's smoother on third differences, with the weight of a point raised until it stays near enough.
pub fn denoise(points: &[Point], length: f64, tolerance: f64) -> Vec<Point> {
    let n = points.len();
    if n < 6 || tolerance <= 0.0 {
        return points.to_vec();
    }
    let nodes = chord_lengths(points);
    let (mut stiffness, mut loads) = (vec![[0.0; 4]; n], vec![Vector::zeros(); n]);
    let mut allowed = vec![tolerance; n];
    for (first, (t, p)) in nodes.windows(4).zip(points.windows(4)).enumerate() {
        let (third, roughness) = roughness(t, p);
        let slope = |a: usize| (p[a + 1] - p[a]) / (t[a + 1] - t[a]);
        let curvature = [0, 1].map(|a| 2.0 * (slope(a + 1) - slope(a)).norm() / (t[a + 2] - t[a]));
        let radius = 1.0 / curvature[0].max(curvature[1]);
        let step = (t[3] - t[0]) / 3.0;
        let weight = length.min(OF_RADIUS * radius).min(OF_SPACING * step).powi(6) * step;
        for a in 0..4 {
            allowed[first + a] = allowed[first + a].min(MOVE_OF_RADIUS * radius);
            loads[first + a] -= roughness * (weight * third[a]);
            (a..4).for_each(|b| stiffness[first + a][b - a] += weight * third[a] * third[b]);
        }
    }
    let mut holds: Vec<f64> = (0..n)
        .map(|i| if i == 0 || i == n - 1 { 1e12 * nodes[n - 1] } else { (nodes[i + 1] - nodes[i - 1]) / 2.0 })
        .collect();
    for _ in 0..40 {
        let rows = stiffness.iter().zip(&holds).map(|(&[own, a, b, c], hold)| [own + hold, a, b, c]).collect();
        let mut moves = solve_banded(rows, loads.clone());
        if moves.iter().zip(&allowed).all(|(shift, allowed)| shift.norm() <= *allowed) {
            (moves[0], moves[n - 1]) = Default::default();
            return points.iter().zip(moves).map(|(point, shift)| point + shift).collect();
        }
        for ((hold, shift), allowed) in holds.iter_mut().zip(moves).zip(&allowed) {
            *hold *= (shift.norm() / (0.8 * allowed)).clamp(1.0, 10.0).powi(2);
        }
    }
    points.to_vec()
}

/// The factors that take values at four nodes to their third derivative.
pub fn third_difference(t: &[f64]) -> [f64; 4] {
    std::array::from_fn(|a| 6.0 / (0..4).filter(|&b| b != a).map(|b| t[a] - t[b]).product::<f64>())
}

/// Those factors, and the change of curvature through four points. Along the tangent, a third difference only says that the curve bends.
pub(super) fn roughness(t: &[f64], p: &[Point]) -> ([f64; 4], Vector) {
    let third = third_difference(t);
    let change: Vector = (0..4).map(|a| (p[a] - p[0]) * third[a]).sum();
    let tangent = (p[3] - p[0]).try_normalize(0.0).unwrap_or_default();
    (third, change - tangent * change.dot(&tangent))
}
