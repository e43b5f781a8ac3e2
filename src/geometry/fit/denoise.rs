//! Takes rounding noise out of points. A micrometre of it is unseen in the shape, but fills a curvature map with
//! streaks.

use super::interpolate::chord_lengths;
use super::penalised::penalise_curvature_change;
use crate::geometry::primitives::{Point, Vector};
use crate::geometry::solve::NormalEquations;

/// The smoothing length is at most this fraction of the local radius of curvature, so that edges keep their shape.
const MAX_LENGTH_PER_RADIUS: f64 = 0.15;
/// No point moves further than this fraction of the smallest radius near it, so a side never kinks at an edge.
const MAX_MOVE_PER_RADIUS: f64 = 4e-4;
/// The smoothing length is at most this many point spacings, beyond which the equations lose their precision.
const MAX_LENGTH_PER_SPACING: f64 = 40.0;
/// The weight that pins each end point, as a multiple of the polyline's length.
const PINNED: f64 = 1e12;
/// How often the weights are raised before the points are given back unchanged.
const MAX_ROUNDS: usize = 40;

/// Moves the inner points of an open polyline, none further than `tolerance`, so that its curvature varies least over
/// about `length`. Lines and circles are left as they are.
///
/// This is Whittaker's smoother on third differences, with the weight of each point raised until it stays near enough.
/// The points come back unchanged if there are fewer than six, or if no weights are found that hold them.
pub fn denoise(points: &[Point], length: f64, tolerance: f64) -> Vec<Point> {
    let count = points.len();
    if count < 6 || tolerance <= 0.0 {
        return points.to_vec();
    }
    let nodes = chord_lengths(points);
    let mut max_moves = vec![tolerance; count];
    let mut roughness = NormalEquations::new(count, 4);
    penalise_curvature_change(&mut roughness, &nodes, points, |first| {
        let radius = smallest_radius(&nodes[first..first + 4], &points[first..first + 4]);
        max_moves[first..first + 4].iter_mut().for_each(|limit| *limit = limit.min(MAX_MOVE_PER_RADIUS * radius));
        let spacing = (nodes[first + 3] - nodes[first]) / 3.0;
        length.min(MAX_LENGTH_PER_RADIUS * radius).min(MAX_LENGTH_PER_SPACING * spacing).powi(6) * spacing
    });
    let last = count - 1;
    let first_weight =
        |i: usize| if i == 0 || i == last { PINNED * nodes[last] } else { (nodes[i + 1] - nodes[i - 1]) / 2.0 };
    let mut weights: Vec<f64> = (0..count).map(first_weight).collect();
    for _ in 0..MAX_ROUNDS {
        let mut equations = roughness.clone();
        equations.diagonal_mut().zip(&weights).for_each(|(entry, weight)| *entry += weight);
        let mut moves = equations.solve();
        if moves.iter().zip(&max_moves).all(|(shift, limit)| shift.norm() <= *limit) {
            (moves[0], moves[last]) = (Vector::zeros(), Vector::zeros());
            return points.iter().zip(moves).map(|(point, shift)| point + shift).collect();
        }
        // Aiming a little inside the limit gets there in few rounds.
        for ((weight, shift), limit) in weights.iter_mut().zip(moves).zip(&max_moves) {
            *weight *= (shift.norm() / (0.8 * limit)).clamp(1.0, 10.0).powi(2);
        }
    }
    points.to_vec()
}

/// The smaller of the radii of curvature at the inner two of four points, from second differences.
fn smallest_radius(nodes: &[f64], points: &[Point]) -> f64 {
    let slope = |a: usize| (points[a + 1] - points[a]) / (nodes[a + 1] - nodes[a]);
    let [first, second] = [0, 1].map(|a| 2.0 * (slope(a + 1) - slope(a)).norm() / (nodes[a + 2] - nodes[a]));
    1.0 / first.max(second)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{ellipse, jittered};

    #[test]
    fn noise_falls_while_the_ends_and_the_tolerance_hold() {
        let noisy = jittered(&ellipse(100.0, 100.0, 1000)[..200], 1e-3);
        let smooth = denoise(&noisy, 3.0, 4e-3);
        let error = |points: &[Point]| points.iter().map(|point| (point.coords.norm() - 100.0).powi(2)).sum::<f64>();
        assert!(error(&smooth) < 0.3 * error(&noisy));
        assert!(smooth.iter().zip(&noisy).all(|(a, b)| (a - b).norm() <= 4e-3));
        assert_eq!([smooth[0], smooth[199]], [noisy[0], noisy[199]]);
    }
}
