//! Leaves out points that lie so close together that their rounding decides the direction between them.

use super::interpolate::chord_lengths;
use crate::geometry::primitives::{Point, Vector};
use crate::geometry::spatial::Triangle;

/// Points this many times their noise apart give directions good to a degree or two.
const MIN_SPACING_PER_NOISE: f64 = 120.0;
/// The noise is judged from no fewer crowded points than this.
const MIN_NOISE_SAMPLES: usize = 24;

/// The closed polyline without the points that are too crowded for their noise.
///
/// Only a point nearer than `max_spacing` to the one before it is left out, and only if it lies within six times the
/// noise of the line between its neighbours, so corners are kept. Exact points all stay.
pub fn decimate(points: &[Point], max_spacing: f64) -> Vec<Point> {
    let noise = noise(points, max_spacing);
    let min_spacing = max_spacing.min(MIN_SPACING_PER_NOISE * noise);
    let mut kept = points.to_vec();
    // The limit grows by steps, so that what is left is evenly spaced.
    for limit in [0.125, 0.25, 0.5, 1.0, 1.0].map(|fraction| fraction * min_spacing) {
        let all = std::mem::take(&mut kept);
        for (i, &point) in all.iter().enumerate() {
            let before = kept.last().copied().unwrap_or(all[all.len() - 1]);
            let after = all.get(i + 1).or(kept.first()).copied().unwrap_or(point);
            let is_crowded = (point - before).norm() < limit;
            if !is_crowded || Triangle([before, after, after]).distance(point) > 6.0 * noise {
                kept.push(point);
            }
        }
    }
    kept
}

/// The median distance of a crowded point from the cubic through its four neighbours.
fn noise(points: &[Point], max_spacing: f64) -> f64 {
    let distance = |five: &[Point]| {
        let nodes = chord_lengths(five);
        (nodes[4] < 4.0 * max_spacing).then(|| to_cubic(five, &nodes).norm())
    };
    let mut distances: Vec<f64> = points.windows(5).filter_map(distance).collect();
    distances.sort_by(f64::total_cmp);
    if distances.len() < MIN_NOISE_SAMPLES { 0.0 } else { distances[distances.len() / 2] }
}

/// The vector from the middle one of five points to the Lagrange cubic through the other four, at these `nodes`.
pub(super) fn to_cubic(five: &[Point], nodes: &[f64]) -> Vector {
    let others = [0, 1, 3, 4];
    let weight = |a: usize| {
        others.iter().filter(|&&b| b != a).map(|&b| (nodes[2] - nodes[b]) / (nodes[a] - nodes[b])).product::<f64>()
    };
    others.iter().map(|&a| (five[a] - five[2]) * weight(a)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{ellipse, jittered};

    #[test]
    fn crowded_noisy_points_are_thinned_and_exact_ones_stay() {
        let exact = ellipse(1.0, 1.0, 2000);
        assert_eq!(decimate(&exact, 0.02), exact);
        assert!((200..700).contains(&decimate(&jittered(&exact, 2e-4), 0.02).len()));
    }
}
