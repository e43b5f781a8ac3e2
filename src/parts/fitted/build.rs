//! Fits both sides of a blade, closes them into one surface, and makes a part of it.

use std::sync::Arc;

use super::descent::Sliding;
use super::input::BladeBoundaries;
use super::side::{self, FittedSide};
use super::spec::FittedSpec;
use super::{boundary, closure};
use crate::error::{Error, Result};
use crate::geometry::{Curve, Knots, Point, Surface, Uv};
use crate::model::{Axis, BladeFit, BladeRow, Details, Face, Finding, Outlier, Part, Placement, Radial, SectionStack};
use crate::parts::blade;
use crate::parts::common::positive;
use crate::read::{BladeData, PointSetKind, PointSets, RowData, Section, Side, WallPoint};
use crate::text::{counted, significant};

/// A finding names the lines of at most this many outliers. `info` lists them all.
const MAX_NAMED_OUTLIERS: usize = 40;

/// Fits a blade to the point `sets`. Fails if a set is missing or too small, or if the boundaries do not meet.
pub fn build(name: &str, sets: &PointSets, spec: &FittedSpec) -> Result<Part> {
    spec.noise.map(|noise| positive("noise", noise)).transpose()?;
    let axis = spec.axis.unwrap_or_default();
    let mut findings = Vec::new();
    let in_file = |error: Error| error.or_at(&sets.place);
    let boundaries = BladeBoundaries::new(sets, axis, &mut findings).map_err(in_file)?;
    let (sides, sliding) = fit_sides(&boundaries, sets, spec).map_err(in_file)?;
    let surfaces = sides.each_ref().map(|side| &side.surface);
    let noise = sides[0].noise.hypot(sides[1].noise) / 2f64.sqrt();
    let (leading_edge, mut outliers) = match &boundaries.leading_edge[..] {
        [] => (closure::rounded_leading_edge(surfaces)?, Vec::new()),
        measured => side::fit_arc(PointSetKind::LeadingEdge, measured, boundary::ends(measured), sliding)
            .map(|(arc, outliers)| (arc.curve, outliers))
            .map_err(in_file)?,
    };
    let is_corrected = sides[0].fitting.effective_parameters.is_some();
    let leading_edge = if is_corrected { on_side_knots(&leading_edge, surfaces)? } else { leading_edge };
    let closed = closure::close(surfaces, &leading_edge, noise + 1e-6 * surfaces[0].hull().diagonal())?;
    outliers.extend(
        Side::ALL.into_iter().flat_map(|side| sides[side as usize].outliers(sets.points(PointSetKind::Interior(side)))),
    );
    // The points of a boundary that was found from a cloud have no line in the file.
    outliers.retain(|outlier| outlier.line > 0);
    outliers.sort_by_key(|outlier| outlier.line);
    findings.extend(outlier_finding(&outliers, noise));
    let span = surfaces[0].point(Uv::new(0.5, 1.0)) - surfaces[0].point(Uv::new(0.5, 0.0));
    let row = row(&closed.surface, surfaces[0], axis, spec.count)?;
    let fitting = BladeFit { noise, sides: sides.map(|side| side.fitting), outliers, joints: closed.joints };
    Ok(Part {
        is_solid: true,
        points: sets.sets.values().flatten().map(|at| at.point).collect(),
        sections: Some(SectionStack { edges: Some(closed.edges), ..SectionStack::new(Vec::new()) }),
        placement: Placement { radial: Radial::About(axis), upright: Axis::nearest(span), row },
        findings,
        ..Part::new(
            name,
            Details::FittedBlade(Arc::new(fitting)),
            vec![Arc::new(Face { capped: true, ..closed.surface.into() })],
        )
    })
}

/// Fits the suction and the pressure side, and says how freely their points were allowed to slide.
///
/// Both are corrected or neither is, so that they share their degree.
fn fit_sides(boundaries: &BladeBoundaries, sets: &PointSets, spec: &FittedSpec) -> Result<([FittedSide; 2], Sliding)> {
    let inner_points = |side: Side| sets.points(PointSetKind::Interior(side));
    let exact = |side: Side| FittedSide::exact(side, &boundaries.sides[side as usize], inner_points(side));
    if !spec.pure
        && spec.noise.is_none()
        && let (Some(suction), Some(pressure)) = rayon::join(|| exact(Side::Suction), || exact(Side::Pressure))
    {
        return Ok(([suction, pressure], Sliding::Free));
    }
    // An outline that was found is too rough to take parameters from.
    let is_free = spec.pure && boundaries.sides.iter().all(|side| side.is_measured);
    let sliding = if is_free { Sliding::Free } else { Sliding::Steady };
    let fit = |side: Side| -> Result<FittedSide> {
        let mut fitted = FittedSide::fit(side, &boundaries.sides[side as usize], inner_points(side), sliding)?;
        if !spec.pure {
            fitted.correct(spec.noise)?;
        }
        Ok(fitted)
    };
    let (suction, pressure) = rayon::join(|| fit(Side::Suction), || fit(Side::Pressure));
    Ok(([suction?, pressure?], sliding))
}

/// The leading edge as a C2 cubic on the sides' knots, so that the strip is as smooth along the span as they are.
fn on_side_knots(leading_edge: &Curve, sides: [&Surface; 2]) -> Result<Curve> {
    Ok(Curve::sampled(Knots::union(3, &sides.map(Surface::v))?, |v| leading_edge.point(v))?)
}

/// The finding that names the outliers, if there are any.
fn outlier_finding(outliers: &[Outlier], noise: f64) -> Option<Finding> {
    let farthest = outliers.iter().map(|outlier| outlier.distance).reduce(f64::max)?;
    let lines: Vec<String> = outliers.iter().take(MAX_NAMED_OUTLIERS).map(|outlier| outlier.line.to_string()).collect();
    Some(Finding::repair(format!(
        "left out {}, up to {} from the surface where the noise is {}: line{} {}{}",
        counted(outliers.len(), "outlier"),
        significant(farthest, 3),
        significant(noise, 2),
        if outliers.len() == 1 { "" } else { "s" },
        lines.join(", "),
        if outliers.len() > MAX_NAMED_OUTLIERS { " and more" } else { "" },
    )))
}

/// The blade's row, if it has a count. Hub and shroud are the two ends of `side`, extended a little and revolved about
/// the axis.
fn row(closed: &Surface, side: &Surface, axis: Axis, count: Option<usize>) -> Result<Option<BladeRow>> {
    const STEPS: u32 = 8;
    let contour = |v: f64| {
        let meridional = |point: Point| Point::new(axis.coordinate(point), axis.radius(point), 0.0);
        let points: Vec<Point> =
            (0..=STEPS).map(|k| meridional(side.point(Uv::new(f64::from(k) / f64::from(STEPS), v)))).collect();
        let beyond = |end: usize, inner: usize| points[end] + (points[end] - points[inner]) * 0.5;
        let extended = [beyond(0, 2)]
            .into_iter()
            .chain(points.iter().copied())
            .chain([beyond(points.len() - 1, points.len() - 3)]);
        extended.map(|at| WallPoint { axial: at.x, radius: at.y.max(0.0) }).collect()
    };
    let end_sections =
        [0.0, 1.0].map(|fraction| closed.curve_at_v(closed.v().at_fraction(fraction)).control().to_vec());
    let data = BladeData {
        sections: vec![Section { curves: end_sections.to_vec(), ..Section::default() }],
        row: RowData { axis: Some(axis), count, hub: contour(0.0), shroud: contour(1.0) },
        ..BladeData::default()
    };
    blade::row::build(&data, &[], &blade::BladeOptions::default(), Radial::About(axis))
}
