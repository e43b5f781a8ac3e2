//! Leaving out points that lie so close together that their rounding decides the direction between them.

use crate::geometry::primitives::{Point, Vector};
use crate::geometry::spatial::Triangle;

/// Points this many times their noise apart give directions good to a degree or two.
const APART: f64 = 120.0;
/// The noise is judged from no fewer crowded points than this.
const EVIDENCE: usize = 24;

/// The closed polyline without such points. Only links shorter than `longest` are given up, and corners are kept.
pub fn decimate(points: &[Point], longest: f64) -> Vec<Point> {
    let noise = noise(points, longest);
    let least_link = longest.min(APART * noise);
    let mut kept = points.to_vec();
    // The limit grows by steps, so that what is left is evenly spaced.
    for limit in [0.125, 0.25, 0.5, 1.0, 1.0].map(|fraction| fraction * least_link) {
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
fn noise(points: &[Point], longest: f64) -> f64 {
    let miss = |five: &[Point]| {
        let nodes = super::interpolate::chord_lengths(five);
        (nodes[4] < 4.0 * longest).then(|| to_cubic(five, &nodes).norm())
    };
    let mut misses: Vec<f64> = points.windows(5).filter_map(miss).collect();
    misses.sort_by(f64::total_cmp);
    if misses.len() < EVIDENCE { 0.0 } else { misses[misses.len() / 2] }
}

/// From the middle one of five points to the cubic through the other four.
pub(super) fn to_cubic(five: &[Point], nodes: &[f64]) -> Vector {
    let others = [0, 1, 3, 4];
    let weight = |a: usize| {
        others.iter().filter(|&&b| b != a).map(|&b| (nodes[2] - nodes[b]) / (nodes[a] - nodes[b])).product::<f64>()
    };
    others.iter().map(|&a| (five[a] - five[2]) * weight(a)).sum()
}
