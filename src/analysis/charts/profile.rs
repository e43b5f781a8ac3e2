//! A profile that was fitted with Bezier curves, and the residuals of the fit.

use std::f64::consts::TAU;

use super::comb::{Tooth, envelope_series, teeth_series};
use super::description::{Chart, ChartAxis, ChartPoint, ColourRole, Glyph, Marker, Proportions, Series};
use super::id::ChartId;
use crate::geometry::spacing::cosine_spaced;
use crate::geometry::{Curve, Point};
use crate::model::{Profile, ProfileCurves, Residual, Units};
use crate::text::{rounded, significant};

/// The number of straight segments in which one side, or its comb's envelope, is drawn.
const SIDE_SEGMENTS: usize = 240;
/// The number of straight segments in which an edge circle is drawn.
const CIRCLE_SEGMENTS: usize = 72;
/// The largest residual is magnified to about this fraction of the chord.
const MAGNIFIED_RESIDUAL: f64 = 0.08;
/// With more input points than this, their markers are drawn smaller so that they stay apart.
const MAX_LARGE_MARKERS: usize = 60;

/// How [`profile_fit`] draws a profile.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ProfileOptions {
    /// Scales the teeth of the curvature comb.
    pub comb_scale: f64,
    /// The side and the index of a control point that is drawn larger.
    pub highlighted: Option<(usize, usize)>,
}

impl Default for ProfileOptions {
    fn default() -> Self {
        Self { comb_scale: 1.0, highlighted: None }
    }
}

/// What [`profile_residuals`] plots the residuals against.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ResidualAxis {
    /// The distance along the chord, from the leading edge.
    Chord,
    /// The x coordinate, so that the chart lines up under that of [`profile_fit`].
    X,
}

/// How many times longer than they are [`profile_fit`] draws the residuals. It is a round number, and at least 1.
pub fn residual_magnification(profile: &Profile) -> f64 {
    rounded((MAGNIFIED_RESIDUAL * profile.chord() / profile.max().max(profile.tolerance)).max(1.0), 1)
}

/// The sides, edge circles, control polygons and curvature combs of `curves`, with the input points of `profile`.
///
/// `curves` are the profile's, or else a newer edit of them whose residuals are not yet known.
pub fn profile_fit(profile: &Profile, curves: &ProfileCurves, options: &ProfileOptions, units: Units) -> Chart {
    let mut series = Vec::new();
    for side in 0..curves.sides.len() {
        let teeth = comb_teeth(curves, side, profile.chord(), options.comb_scale);
        series.extend(teeth_series(teeth.iter().copied().step_by(2)));
        series.push(envelope_series(&teeth));
    }
    if let [upper] = &curves.sides[..] {
        series.push(Series::line("mirrored side", ColourRole::Faint, 1.2, side_points(upper).map(|[x, y]| [x, -y])));
    }
    for circle in curves.circles.iter().flatten() {
        let points = (0..=CIRCLE_SEGMENTS).map(|k| xy(circle.point(TAU * k as f64 / CIRCLE_SEGMENTS as f64)));
        series.push(Series::line("edge circle", ColourRole::Ink, 1.2, points));
    }
    for (side, curve) in curves.sides.iter().enumerate() {
        let control: Vec<ChartPoint> = curve.control().iter().copied().map(xy).collect();
        let (ends, inner) = ([control[0], control[control.len() - 1]], &control[1..control.len() - 1]);
        let highlighted =
            options.highlighted.filter(|&(of_side, _)| of_side == side).and_then(|(_, index)| control.get(index));
        series.extend([
            Series::line("control polygon", ColourRole::Accent, 1.2, control.iter().copied()),
            Series::line("side", ColourRole::Ink, 1.8, side_points(curve)),
            Series::markers("end points", ColourRole::Accent, Marker::Ring, 3.5, ends),
            Series::markers("control points", ColourRole::Accent, Marker::Square, 5.0, inner.iter().copied()),
            Series::markers("highlight", ColourRole::Accent, Marker::Square, 7.0, highlighted.copied()),
        ]);
    }
    let magnification = residual_magnification(profile);
    let magnified = |residual: &Residual| {
        [residual.nearest, residual.nearest + residual.normal * (residual.distance * magnification)].map(xy)
    };
    let segments = profile.residuals.iter().map(magnified).collect();
    let input_points = profile.residuals.iter().map(|residual| xy(residual.point()));
    series.extend([
        Series::new("magnified residuals", ColourRole::Residual, Glyph::Segments { segments, width: 1.8 }),
        Series::markers("input points", ColourRole::Ink, Marker::Dot, marker_radius(profile), input_points),
    ]);
    Chart {
        id: ChartId::ProfileFit,
        caption: format!(
            "The fitted profile and the input points, with the control polygon in blue, the curvature comb in red, and the residuals ×{} in green.",
            significant(magnification, 1)
        ),
        x: ChartAxis::new("x", units),
        y: ChartAxis::new("y", units),
        proportions: Proportions::TrueShape,
        series,
    }
}

/// The signed distance of each input point from the profile, between the limits of the fit's tolerance.
pub fn profile_residuals(profile: &Profile, against: ResidualAxis, units: Units) -> Chart {
    let leading_edge = profile.tips()[0];
    let point = |residual: &Residual| match against {
        ResidualAxis::Chord => [(residual.nearest - leading_edge).dot(&profile.chord_direction), residual.distance],
        ResidualAxis::X => [residual.nearest.x, residual.distance],
    };
    let limits = [-profile.tolerance, profile.tolerance]
        .map(|limit| Series::new("tolerance", ColourRole::Limit, Glyph::HorizontalReference(limit)));
    let sides = [(0, "upper side", Marker::Dot), (1, "lower side", Marker::Ring)].map(|(side, name, marker)| {
        let points = profile.residuals.iter().filter(|residual| residual.side == side).map(point);
        Series::markers(name, ColourRole::Residual, marker, marker_radius(profile), points)
    });
    let largest = rounded(profile.max().max(profile.tolerance), 2);
    // The ticks stand at ±`largest`, and the axis goes further to leave room for their numbers.
    let y_limit = 1.4 * largest;
    let marker_key = if profile.is_symmetric() { "" } else { ": dots for the upper side, and rings for the lower" };
    Chart {
        id: ChartId::ProfileResiduals,
        caption: format!(
            "How far each point lies outside the profile{marker_key}. The dashed lines are the tolerance."
        ),
        x: ChartAxis::new(if against == ResidualAxis::Chord { "along the chord" } else { "x" }, units),
        y: ChartAxis { tick_step: Some(largest), ..ChartAxis::new("residual", units).including([-y_limit, y_limit]) },
        proportions: Proportions::Wide,
        series: [limits, sides].concat(),
    }
}

fn xy(point: Point) -> ChartPoint {
    [point.x, point.y]
}

fn marker_radius(profile: &Profile) -> f32 {
    if profile.residuals.len() > MAX_LARGE_MARKERS { 2.0 } else { 2.5 }
}

/// Points along one side, closer together toward the edges, where it bends most.
fn side_points(curve: &Curve) -> impl Iterator<Item = ChartPoint> {
    cosine_spaced(SIDE_SEGMENTS, 0.5).into_iter().map(|t| xy(curve.point(t)))
}

/// The teeth grow with the logarithm of the curvature, since a leading edge bends a thousand times more than a side.
fn comb_teeth(curves: &ProfileCurves, side: usize, chord: f64, scale: f64) -> Vec<Tooth> {
    let tooth = |t: f64| {
        let jet = curves.sides[side].jet(t);
        let curvature = -ProfileCurves::sign(side) * jet.plane_curvature();
        // asinh is like a logarithm for large values, but passes smoothly through zero at an inflection.
        // A side whose radius is a few chords gets teeth of about 2 % of the chord.
        let length = 0.02 * scale * chord * (4.0 * curvature * chord).asinh();
        Tooth { root: xy(jet.point), tip: xy(jet.point + ProfileCurves::normal(side, jet.dt) * length), curvature }
    };
    cosine_spaced(SIDE_SEGMENTS, 0.3).into_iter().map(tooth).collect()
}
