//! A blade from points that lie near its surface, after Pavlov and Skorospelov.
//!
//! The sets become a frame for each side (`survey`, `frame`, `outline`, `quadrilateral`). Each side gets its arcs, its
//! nine vectors and its
//! correction (`side`), and the two are closed into one tube (`closure`).

mod arc;
mod boundary;
mod builder;
mod closure;
mod coons;
mod correction;
mod descent;
mod input;
mod outliers;
mod outline;
mod quadrilateral;
mod side;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::blade;
use super::common::positive;
use crate::error::{Error, Result};
use crate::geometry::{Curve, Knots, Point, Surface, Uv};
use crate::model::{Axis, BladeFit, BladeRow, Details, Face, Finding, Outlier, Part, Placement, Radial, SectionStack};
use crate::read::{BladeData, PointSetKind, PointSets, RowData, Section, Side, WallPoint};
use crate::text::{counted, is_default, significant};
use descent::Sliding;
use input::Survey;
use side::FittedSide;

/// A finding names the lines of so many outliers. `info` lists them all.
const MAX_NAMED: usize = 40;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FittedSpec {
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    pub points: String,
    /// The points' standard deviation. Without it, it is estimated.
    #[serde(default, skip_serializing_if = "is_default")]
    pub noise: Option<f64>,
    /// Nine vectors on each side, and no correction.
    #[serde(default, skip_serializing_if = "is_default")]
    pub pure: bool,
    /// The machine's. Without it, z.
    #[serde(default, skip_serializing_if = "is_default")]
    pub axis: Option<Axis>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub count: Option<usize>,
}

pub fn build(name: &str, sets: &PointSets, spec: &FittedSpec) -> Result<Part> {
    spec.noise.map(|noise| positive("noise", noise)).transpose()?;
    let (axis, mut findings) = (spec.axis.unwrap_or_default(), Vec::new());
    let in_file = |error: Error| error.or_at(&sets.place);
    let survey = Survey::new(sets, axis, &mut findings).map_err(in_file)?;
    let (sides, sliding) = fit_sides(&survey, sets, spec).map_err(in_file)?;
    let (surfaces, noise) =
        (sides.each_ref().map(|side| &side.surface), sides[0].noise.hypot(sides[1].noise) / 2f64.sqrt());
    let (nose, mut outliers) = match &survey.leading_edge[..] {
        [] => (closure::rounded_nose(surfaces)?, Vec::new()),
        given => side::fit_arc(PointSetKind::LeadingEdge, given, boundary::ends(given), sliding)
            .map(|(arc, outliers)| (arc.curve, outliers))
            .map_err(in_file)?,
    };
    let nose = if sides[0].fitting.freedom.is_some() { abreast(&nose, surfaces)? } else { nose };
    let tube = closure::close(surfaces, &nose, noise + 1e-6 * surfaces[0].hull().diagonal())?;
    outliers.extend(
        Side::ALL.into_iter().flat_map(|side| sides[side as usize].outliers(sets.of(PointSetKind::Inside(side)))),
    );
    outliers.retain(|outlier| outlier.line > 0);
    outliers.sort_by_key(|outlier| outlier.line);
    findings.extend(outlier_finding(&outliers, noise));
    let span = surfaces[0].point(Uv::new(0.5, 1.0)) - surfaces[0].point(Uv::new(0.5, 0.0));
    let row = row(&tube.surface, surfaces[0], axis, spec.count)?;
    let fitting = BladeFit { noise, sides: sides.map(|side| side.fitting), outliers, joints: tube.joints };
    Ok(Part {
        is_solid: true,
        points: sets.sets.values().flatten().map(|at| at.point).collect(),
        sections: Some(SectionStack { edges: Some(tube.edges), ..SectionStack::new(Vec::new()) }),
        placement: Placement { radial: Radial::About(axis), upright: Axis::nearest(span), row },
        findings,
        ..Part::new(
            name,
            Details::FittedBlade(Arc::new(fitting)),
            vec![Arc::new(Face { capped: true, ..tube.surface.into() })],
        )
    })
}

/// Both are corrected or neither is, so that they share their degree.
fn fit_sides(survey: &Survey, sets: &PointSets, spec: &FittedSpec) -> Result<([FittedSide; 2], Sliding)> {
    let given = |side: Side| (&survey.frames[side as usize], sets.of(PointSetKind::Inside(side)));
    let exact = |side: Side| FittedSide::exact(side, given(side).0, given(side).1);
    if !spec.pure
        && spec.noise.is_none()
        && let (Some(suction), Some(pressure)) = rayon::join(|| exact(Side::Suction), || exact(Side::Pressure))
    {
        return Ok(([suction, pressure], Sliding::Free));
    }
    // An outline that was found is too rough to take parameters from.
    let is_free = spec.pure && survey.frames.iter().all(|frame| frame.is_measured);
    let sliding = if is_free { Sliding::Free } else { Sliding::Steady };
    let fit = |side: Side| -> Result<FittedSide> {
        let mut own = FittedSide::fit(side, given(side).0, given(side).1, sliding)?;
        if !spec.pure {
            own.correct(spec.noise)?;
        }
        Ok(own)
    };
    let (suction, pressure) = rayon::join(|| fit(Side::Suction), || fit(Side::Pressure));
    Ok(([suction?, pressure?], sliding))
}

/// The leading edge as a C2 cubic on the sides' knots, so that the strip is as smooth along the span as they are.
fn abreast(nose: &Curve, sides: [&Surface; 2]) -> Result<Curve> {
    Ok(Curve::sampled(Knots::union(3, &sides.map(Surface::v))?, |v| nose.point(v))?)
}

fn outlier_finding(outliers: &[Outlier], noise: f64) -> Option<Finding> {
    let farthest = outliers.iter().map(|outlier| outlier.distance).reduce(f64::max)?;
    let lines: Vec<String> = outliers.iter().take(MAX_NAMED).map(|outlier| outlier.line.to_string()).collect();
    Some(Finding::repair(format!(
        "left out {}, up to {} from the surface where the noise is {}: line{} {}{}",
        counted(outliers.len(), "outlier"),
        significant(farthest, 3),
        significant(noise, 2),
        if outliers.len() == 1 { "" } else { "s" },
        lines.join(", "),
        if outliers.len() > MAX_NAMED { " and more" } else { "" },
    )))
}

/// Hub and shroud are the blade's own ends, turned about the axis and run on a little.
fn row(tube: &Surface, side: &Surface, axis: Axis, count: Option<usize>) -> Result<Option<BladeRow>> {
    const STEPS: u32 = 8;
    let contour = |v: f64| {
        let meridional = |point: Point| Point::new(axis.coordinate(point), axis.radius(point), 0.0);
        let own: Vec<Point> =
            (0..=STEPS).map(|k| meridional(side.point(Uv::new(f64::from(k) / f64::from(STEPS), v)))).collect();
        let beyond = |end: usize, inner: usize| own[end] + (own[end] - own[inner]) * 0.5;
        let points =
            [beyond(0, 2)].into_iter().chain(own.iter().copied()).chain([beyond(own.len() - 1, own.len() - 3)]);
        points.map(|at| WallPoint { axial: at.x, radius: at.y.max(0.0) }).collect()
    };
    let wires = [0.0, 1.0].map(|fraction| tube.curve_at_v(tube.v().at_fraction(fraction)).control().to_vec());
    let data = BladeData {
        sections: vec![Section { curves: wires.to_vec(), ..Section::default() }],
        machine: RowData { axis: Some(axis), count, hub: contour(0.0), shroud: contour(1.0) },
        ..BladeData::default()
    };
    blade::row::build(&data, &[], &blade::Options::default(), Radial::About(axis))
}
