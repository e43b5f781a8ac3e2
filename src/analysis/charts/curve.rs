//! A plane curve that was densified (filled in between a few input points), alone or as the curve editor shows it.

use nalgebra::Vector2;

use super::comb::{Tooth, envelope_series, saturated, teeth_series};
use super::description::{Chart, ChartAxis, ChartPoint, ColourRole, Glyph, Marker, Proportions, Series};
use super::id::ChartId;
use crate::geometry::cloud::quantile;
use crate::geometry::densify::{Densified, Polyline};
use crate::geometry::{Bounds, Point};
use crate::model::Units;

/// The computed points of an edited curve are marked only up to this count, beyond which they would merge.
pub const MAX_MARKED_POINTS: usize = 700;
/// An edited curve is thinned to about this many points, since it is drawn again in every frame.
const MAX_DRAWN_POINTS: usize = 4000;
/// With more input points than this, only the highlighted and the oscillating ones are numbered.
const MAX_NUMBERED_POINTS: usize = 60;
/// The distance of a point's number from the point, in pixels.
const NUMBER_OFFSET: f64 = 14.0;
/// The comb has at most about this many teeth.
const TOOTH_COUNT: f64 = 260.0;
/// The length at which teeth level off, as a fraction of the curve's size.
const LONGEST_TOOTH: f64 = 0.14;

/// A curve that is being edited, as [`edited_curve`] draws it.
pub struct EditedCurve<'a> {
    /// The points that the user gave.
    pub input: &'a Polyline,
    /// The dense curve through them, unless it could not be computed.
    pub dense: Option<&'a Densified>,
    /// The indices of the input points at which the curve oscillates.
    pub oscillations: &'a [usize],
    /// The indices of the input points that are drawn larger.
    pub highlighted: &'a [usize],
    /// Whether the curvature comb is drawn.
    pub shows_comb: bool,
}

/// A dense curve alone.
pub fn curve(dense: &Polyline, units: Units) -> Chart {
    chart(vec![Series::line("curve", ColourRole::Ink, Series::MAIN_WIDTH, dense.path().map(Into::into))], units)
}

/// A dense curve with its comb, its computed points, and its numbered input points.
pub fn edited_curve(edited: &EditedCurve, units: Units) -> Chart {
    let mut series = vec![Series::dashed_line("input polygon", ColourRole::Faint, edited.input.path().map(Into::into))];
    if let Some(dense) = edited.dense {
        if edited.shows_comb {
            series.extend(comb_series(&dense.curve));
        }
        series.push(Series::line("curve", ColourRole::Ink, Series::MAIN_WIDTH, thinned(dense)));
        if dense.curve.points.len() <= MAX_MARKED_POINTS {
            let points = dense.curve.points.iter().map(|&point| point.into());
            series.push(Series::markers("computed points", ColourRole::Ink, Marker::Dot, 1.6, points));
        }
    }
    for (index, &point) in edited.input.points.iter().enumerate() {
        let oscillates = edited.oscillations.contains(&index);
        let is_highlighted = edited.highlighted.contains(&index);
        let colour = if oscillates { ColourRole::Fault } else { ColourRole::Accent };
        let (marker, radius) =
            if edited.input.corners.contains(&index) { (Marker::Square, 5.5) } else { (Marker::Dot, 4.5) };
        let radius = if is_highlighted { radius + 2.0 } else { radius };
        series.push(Series::markers("input point", colour, marker, radius, [point.into()]));
        if edited.input.points.len() <= MAX_NUMBERED_POINTS || is_highlighted || oscillates {
            let offset = (toward_concave_side(edited.input, index) * NUMBER_OFFSET).into();
            series.push(Series::new(
                "number",
                colour,
                Glyph::Label { at: point.into(), offset, text: (index + 1).to_string() },
            ));
        }
    }
    chart(series, units)
}

fn chart(series: Vec<Series>, units: Units) -> Chart {
    Chart {
        id: ChartId::Curve,
        caption: "The curve.".into(),
        x: ChartAxis::new("x", units),
        y: ChartAxis::new("y", units),
        proportions: Proportions::TrueShape,
        series,
    }
}

/// Every so many points of the dense curve, always with its end and its input points, which may be corners.
fn thinned(dense: &Densified) -> impl Iterator<Item = ChartPoint> {
    let stride = dense.curve.points.len().div_ceil(MAX_DRAWN_POINTS);
    let is_kept = move |i: usize| {
        i.is_multiple_of(stride) || i == dense.curve.segment_count() || dense.original_indices.binary_search(&i).is_ok()
    };
    dense.curve.path().enumerate().filter(move |&(i, _)| is_kept(i)).map(|(_, point)| point.into())
}

/// The unit normal at a point toward the concave side, where a number stays clear of the comb.
fn toward_concave_side(curve: &Polyline, index: usize) -> Vector2<f64> {
    let count = curve.points.len();
    let (before, after) = match curve.is_closed {
        true => ((index + count - 1) % count, (index + 1) % count),
        false => (index.saturating_sub(1), (index + 1).min(count - 1)),
    };
    let tangent = (curve.points[after] - curve.points[before]).try_normalize(0.0).unwrap_or_default();
    Vector2::new(-tangent.y, tangent.x) * 1f64.copysign(curve.turn_rad(index))
}

/// The curvature comb, on the convex side. It is interrupted at corners, which have no curvature.
fn comb_series(curve: &Polyline) -> Vec<Series> {
    let (points, count) = (&curve.points, curve.points.len());
    let size = points.iter().map(|point| Point::new(point.x, point.y, 0.0)).collect::<Bounds>().diagonal();
    let mut roots: Vec<(usize, Option<f64>)> =
        tooth_indices(curve).into_iter().map(|i| (i, curve.curvature(i))).collect();
    // The floor keeps the rounding errors of a straight line from being drawn at full length.
    let typical = quantile(roots.iter().filter_map(|(_, curvature)| curvature.map(f64::abs)), 0.8).max(0.1 / size);
    roots.extend(roots.first().copied().filter(|_| curve.is_closed));
    let tooth = |&(i, curvature): &(usize, Option<f64>)| {
        let curvature = curvature?;
        let tangent = (points[(i + 1) % count] - points[(i + count - 1) % count]).normalize();
        // Teeth level off at twice the curvature that 80 % of them stay below.
        let length = LONGEST_TOOTH * size * saturated(curvature, 2.0 * typical);
        Some(Tooth {
            root: points[i].into(),
            tip: (points[i] + Vector2::new(tangent.y, -tangent.x) * length).into(),
            curvature,
        })
    };
    let mut series = Vec::new();
    for run in roots.split(|(_, curvature)| curvature.is_none()) {
        let teeth: Vec<Tooth> = run.iter().filter_map(tooth).collect();
        series.extend(teeth_series(teeth.iter().copied()));
        series.push(envelope_series(&teeth));
    }
    series
}

/// The indices of points that are about evenly spaced along the curve, and of all its corners.
fn tooth_indices(curve: &Polyline) -> Vec<usize> {
    let (points, count) = (&curve.points, curve.points.len());
    let length: f64 = curve.path().zip(curve.path().skip(1)).map(|(from, to)| (to - from).norm()).sum();
    let mut indices = Vec::new();
    let mut distance_to_next = 0.0;
    for i in 0..count {
        if distance_to_next <= 0.0 || curve.corners.contains(&i) {
            indices.push(i);
            distance_to_next = length / TOOTH_COUNT;
        }
        distance_to_next -= (points[(i + 1) % count] - points[i]).norm();
    }
    indices
}
