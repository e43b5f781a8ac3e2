//! Noisy sections, approximated within a tolerance: each round its loop, and then all along the span.

use rayon::prelude::*;

use super::outline::Outline;
use crate::error::Result;
use crate::geometry::{Curve, Point, Vector, WhittakerSmoother, adaptive_smoothing, cross_validation_score};

/// The share of the tolerance that a section may use on its own.
const OF_SECTION: f64 = 0.95;

/// Puts points of a fair curve within the tolerance in place of the outline's own. Open and cut-off edges stay.
pub fn round(outline: &mut Outline, tolerance: f64) -> Result<()> {
    let (points, count) = (&outline.points, outline.points.len());
    let is_break = |&i: &usize| {
        let [before, a, b, after] = [2 * count - 2, 0, 1, 3].map(|step| points[(i + step) % count]);
        let is_open = outline.is_gap(a, b) && (a - before).dot(&(after - b)) < 0.0 && (b - a).norm() > tolerance;
        is_open || [a, b].iter().all(|end| outline.cut_off.contains(end))
    };
    let breaks: Vec<usize> = (0..count).filter(is_break).collect();
    let (mut all, mut gaps) = (
        if breaks.is_empty() { adaptive_smoothing(points, true, OF_SECTION * tolerance)? } else { Vec::new() },
        Vec::new(),
    );
    for (&from, &to) in breaks.iter().zip(breaks.iter().cycle().skip(1)) {
        let own = adaptive_smoothing(&outline.between((from + 1) % count, to), false, OF_SECTION * tolerance)?;
        gaps.extend(all.last().map(|&last| [last, own[0]]));
        all.extend(own);
    }
    gaps.extend((!breaks.is_empty()).then(|| [all[all.len() - 1], all[0]]));
    (outline.points, outline.gaps) = (all, gaps);
    outline.cut_off = outline.cut_off.iter().map(|&corner| outline.points[outline.nearest(corner)]).collect();
    Ok(())
}

/// The rows, which share their knots, smoothed across by generalised cross-validation as far as their sections' points
/// allow,
/// and the worst distance of those with its row's index.
pub fn along_span(
    rows: Vec<Curve>,
    spans: &[f64],
    given: &[Vec<Point>],
    tolerance: f64,
) -> Result<(Vec<Curve>, (f64, usize))> {
    let worst = |rows: &[Curve]| {
        rows.par_iter()
            .zip(given)
            .map(|(row, points)| row.max_distance(points, tolerance))
            .zip(0..rows.len())
            .reduce(|| (0.0, 0), |a, b| if b.0 > a.0 { b } else { a })
    };
    let (mut best, mut least) = ((rows.clone(), worst(&rows)), f64::INFINITY);
    let (limit, step) = (best.1.0.max(tolerance), spans[spans.len() - 1] / spans.len() as f64);
    for doubling in (-3..2 * rows.len().ilog2() as i32).filter(|_| rows.len() > 4) {
        let smoother = WhittakerSmoother::new(spans, step * 2f64.powf(f64::from(doubling) / 2.0));
        let smoothed = smoothed_rows(&rows, &smoother)?;
        let moved: f64 = rows.iter().zip(&smoothed).map(|(own, other)| squared_distance(own, other)).sum();
        let score = cross_validation_score(moved, rows.len() as f64 - smoother.degrees_of_freedom());
        let miss = worst(&smoothed);
        if miss.0 <= limit && score < least {
            (best, least) = ((smoothed, miss), score);
        }
    }
    Ok(best)
}

/// Summed over the knots. A slide along the curve is no distance.
fn squared_distance(own: &Curve, other: &Curve) -> f64 {
    let at = |t: f64| (other.point(other.project(own.point(t), t)) - own.point(t)).norm_squared();
    own.knots().breaks().into_iter().map(at).sum()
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
