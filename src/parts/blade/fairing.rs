//! Smooths noisy sections within a tolerance: first each round its loop, and then all of them along the span.

use rayon::prelude::*;

use super::outline::Outline;
use crate::error::Result;
use crate::geometry::{Curve, Point, Vector, WhittakerSmoother, adaptive_smoothing, cross_validation_score};

/// The fraction of the tolerance that the smoothing of one section may use.
const SECTION_TOLERANCE: f64 = 0.95;

/// The noisy point that lies farthest from its section's curve.
#[derive(Debug, Clone, Copy, Default)]
pub struct FarthestPoint {
    /// The point's distance from the curve.
    pub distance: f64,
    /// The index of its section along the span.
    pub section: usize,
}

/// Replaces the outline's points by those of a fair curve within `tolerance` of them. Open and cut-off edges stay.
pub fn smooth_section(outline: &mut Outline, tolerance: f64) -> Result<()> {
    let points = &outline.points;
    let count = points.len();
    // Whether the segment after point `i` is the base of an open or a cut-off edge.
    let is_break = |&i: &usize| {
        let [before, a, b, after] = [2 * count - 2, 0, 1, 3].map(|step| points[(i + step) % count]);
        let is_open = outline.is_gap(a, b) && (a - before).dot(&(after - b)) < 0.0 && (b - a).norm() > tolerance;
        is_open || [a, b].iter().all(|end| outline.cut_off.contains(end))
    };
    let breaks: Vec<usize> = (0..count).filter(is_break).collect();
    let mut smoothed = Vec::new();
    let mut gaps = Vec::new();
    for (&from, &to) in breaks.iter().zip(breaks.iter().cycle().skip(1)) {
        let run = adaptive_smoothing(&outline.between((from + 1) % count, to), false, SECTION_TOLERANCE * tolerance)?;
        gaps.extend(smoothed.last().map(|&last| [last, run[0]]));
        smoothed.extend(run);
    }
    if breaks.is_empty() {
        smoothed = adaptive_smoothing(points, true, SECTION_TOLERANCE * tolerance)?;
    } else {
        gaps.push([smoothed[smoothed.len() - 1], smoothed[0]]);
    }
    outline.points = smoothed;
    outline.gaps = gaps;
    outline.cut_off = outline.cut_off.iter().map(|&corner| outline.points[outline.nearest(corner)]).collect();
    Ok(())
}

/// Smooths the sections' curves, which share their knots and lie at the parameters `vs`, across one another.
///
/// Generalised cross-validation chooses the length of Whittaker's smoother, among those that keep the `noisy_points` of
/// each section within the tolerance, or no further off than they are. Fewer than five sections are left as they are.
pub fn smooth_along_span(
    rows: Vec<Curve>,
    vs: &[f64],
    noisy_points: &[Vec<Point>],
    tolerance: f64,
) -> Result<(Vec<Curve>, FarthestPoint)> {
    let farthest_from = |rows: &[Curve]| {
        let of_section = |section: usize| FarthestPoint {
            distance: rows[section].max_distance(&noisy_points[section], tolerance),
            section,
        };
        (0..rows.len())
            .into_par_iter()
            .map(of_section)
            .reduce(FarthestPoint::default, |a, b| if b.distance > a.distance { b } else { a })
    };
    let mut best = (rows.clone(), farthest_from(&rows));
    if rows.len() < 5 {
        return Ok(best);
    }
    let limit = best.1.distance.max(tolerance);
    let spacing = vs[vs.len() - 1] / vs.len() as f64;
    let mut best_score = f64::INFINITY;
    // The lengths run from a third of the sections' spacing to about the span, in steps of √2.
    for half_doublings in -3..2 * rows.len().ilog2() as i32 {
        let smoother = WhittakerSmoother::new(vs, spacing * 2f64.powf(f64::from(half_doublings) / 2.0));
        let smoothed = smoothed_rows(&rows, &smoother)?;
        let squared_moves: f64 =
            rows.iter().zip(&smoothed).map(|(before, after)| squared_distance(before, after)).sum();
        let score = cross_validation_score(squared_moves, rows.len() as f64 - smoother.degrees_of_freedom());
        let farthest = farthest_from(&smoothed);
        if farthest.distance <= limit && score < best_score {
            best = (smoothed, farthest);
            best_score = score;
        }
    }
    Ok(best)
}

/// The sum of the squared distances from `other` of the points of `curve` at its knots. A slide along the curve counts
/// for nothing.
fn squared_distance(curve: &Curve, other: &Curve) -> f64 {
    let at = |t: f64| (other.point(other.project(curve.point(t), t)) - curve.point(t)).norm_squared();
    curve.knots().breaks().into_iter().map(at).sum()
}

/// Smooths each column of the rows' control points. The smoother is linear, so each row stays closed and as smooth as
/// it was.
fn smoothed_rows(rows: &[Curve], smoother: &WhittakerSmoother) -> Result<Vec<Curve>> {
    let first_row = rows[0].control();
    let offsets = |i: usize| smoother.smooth(rows.iter().map(|row| row.control()[i] - first_row[i]).collect());
    let columns: Vec<Vec<Vector>> = (0..first_row.len()).map(offsets).collect();
    let row = |j: usize| {
        let control = first_row.iter().zip(&columns).map(|(first, column)| first + column[j]).collect();
        Ok(Curve::new(rows[0].knots().clone(), control)?)
    };
    (0..rows.len()).map(row).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::steps_of;

    #[test]
    fn a_zigzag_along_the_span_is_smoothed_only_as_far_as_the_tolerance_allows() {
        let vs: Vec<f64> = steps_of(15).collect();
        let ends: Vec<Vec<Point>> = (0..16)
            .map(|k| [0.0, 1.0].map(|x| Point::new(x, 0.01 * (-1f64).powi(k), f64::from(k) / 15.0)).to_vec())
            .collect();
        let rows: Vec<Curve> = ends.iter().map(|ends| Curve::bezier(ends.clone()).unwrap()).collect();
        let (smoothed, farthest) = smooth_along_span(rows.clone(), &vs, &ends, 0.02).unwrap();
        assert!(smoothed[8].point(0.5).y.abs() < 2e-3 && farthest.distance <= 0.02);
        assert_eq!(smooth_along_span(rows.clone(), &vs, &ends, 1e-6).unwrap().0, rows);
    }
}
