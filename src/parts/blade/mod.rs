//! A blade from its sections.
//!
//! Each section becomes a clean loop (`outline`), the loops are put in order (`stack`), their edges
//! are found (`corners`, `edges`) and completed (`rounding`, `circles`), each is fitted (`contour`), all get
//! common knots (`matching`), and the result is lofted along the span. With a tolerance, `fairing` takes the noise out.

mod builder;
mod circles;
mod contour;
mod corners;
mod edges;
mod fairing;
mod findings;
mod matching;
mod outline;
mod rounding;
pub mod row;
mod stack;

use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::geometry::{Curve, Interpolation, Point, Scheme, Vector, polygon};
use crate::model::{Axis, Details, Face, Finding, Part, Placement, Radial, SectionStack};
use crate::read::{BladeData, Section, SectionMatching};
use crate::text::significant;
use contour::Contour;
use findings::Notes;
use outline::Outline;

pub use builder::BladeSpec;

/// About the rounding of a table with four or five digits, as a share of a section's size.
pub const SMOOTHING: f64 = 6e-5;
/// The span of the wing that a single section becomes, in chords.
const WING_SPAN: f64 = 0.6;

/// The radii to which missing edges are rounded.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct EdgeRadii {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub leading: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trailing: Option<f64>,
}

/// What a scene adds to a blade's data.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Options {
    pub edge_radii: EdgeRadii,
    pub spline: Scheme,
    /// How far a point may be moved to take out noise. Without it, [`SMOOTHING`] of its section's size.
    pub smoothing: Option<f64>,
    /// How far the surface may leave noisy points. Without it, it passes through them.
    pub tolerance: Option<f64>,
    /// Overrules the data's machine axis.
    pub axis: Option<Axis>,
    /// Overrules the data's number of blades in the row.
    pub count: Option<usize>,
}

/// Builds `data`. Its hub and shroud are drawn long enough for `neighbours`, the other blades of its file, too.
pub fn build(name: &str, data: &BladeData, neighbours: &[BladeData], options: &Options) -> Result<Part> {
    if options.smoothing.is_some_and(|smoothing| !(0.0..1e30).contains(&smoothing)) {
        return Err(Error::new("`smoothing` is not a length", "Give how far a point may move, or 0 to move none."));
    }
    options.tolerance.map(|tolerance| super::common::positive("tolerance", tolerance)).transpose()?;
    if let Some(matching) = &data.matching {
        return of_matched(name, data, matching, options);
    }
    let mut notes = Notes::default();
    let outlines = outline::from_sections(&data.sections, &mut notes)?;
    let axis = options.axis.or(data.machine.axis);
    let mut outlines = stack::arrange(outlines, axis, &mut notes)?;
    let measured: Vec<Vec<Point>> =
        outlines.iter().filter(|_| options.tolerance.is_some()).map(|outline| outline.points.clone()).collect();
    if let Some(tolerance) = options.tolerance {
        let faired =
            |outline: &mut Outline| fairing::round(outline, tolerance).map_err(|error| error.or_at(&outline.place));
        outlines.par_iter_mut().map(faired).collect::<Vec<_>>().into_iter().collect::<Result<()>>()?;
    } else if options.smoothing != Some(0.0) {
        outlines.par_iter_mut().for_each(Outline::thin);
    }
    let radial = stack::radial(&outlines, axis);
    let tips = edges::find(&mut outlines, options.edge_radii, &mut notes);
    outlines
        .par_iter_mut()
        .zip(&tips)
        .for_each(|(outline, tips)| outline.denoise(options.smoothing.unwrap_or(SMOOTHING * outline.size()), tips[1]));
    let completed =
        |(outline, tips): (&mut Outline, _)| rounding::complete(outline, tips, options.edge_radii, &mut notes);
    let tips: Vec<_> = outlines.iter_mut().zip(tips).map(completed).collect();
    let fitted = |(outline, tips): (&Outline, Result<_>)| {
        tips.and_then(|tips| Contour::fit(outline, tips)).map_err(|error| error.or_at(&outline.place))
    };
    let contours =
        outlines.par_iter().zip(tips).map(fitted).collect::<Vec<_>>().into_iter().collect::<Result<Vec<_>>>()?;
    let (mut rows, edges) = matching::common_curves(&contours, options.spline)?;
    let given = span_parameters(&outlines, &rows, radial)?;
    let mut findings = notes.into_findings();
    if let Some(tolerance) = options.tolerance {
        let (worst, index);
        (rows, (worst, index)) = fairing::along_span(rows, &given, &measured, tolerance)?;
        let text = format!(
            "a point lies {} from section {}, beyond the tolerance; raise that, or take the point out",
            significant(worst, 3),
            outlines[index].number
        );
        findings.extend((worst > tolerance).then(|| Finding::repair(text)));
    }
    let (spans, upright) = if let ([row], [outline]) = (&rows[..], &outlines[..]) {
        let [nose, tail] = polygon::farthest_pair(&outline.points);
        let span = polygon::area_vector(&outline.points).normalize() * (WING_SPAN * (tail - nose).norm());
        rows.push(Curve::new(row.knots().clone(), row.control().iter().map(|point| point + span).collect())?);
        findings.push(Finding::assumption("there is one section, so it is shown as a short straight wing"));
        (vec![0.0, span.norm()], Axis::nearest(span.cross(&(tail - nose))))
    } else {
        (given.clone(), upright(&outlines, radial))
    };
    let surface = Interpolation::open(options.spline, spans).loft(&rows)?;
    Ok(Part {
        is_solid: true,
        points: data.sections.iter().flat_map(|section| &section.curves).flatten().copied().collect(),
        sections: Some(SectionStack { edges: Some(edges), ..SectionStack::new(given) }),
        placement: Placement { radial, upright, row: row::build(data, neighbours, options, radial)? },
        findings,
        ..Part::new(name, Details::Blade, vec![Arc::new(Face { capped: true, ..surface.into() })])
    })
}

fn of_matched(name: &str, data: &BladeData, matching: &SectionMatching, options: &Options) -> Result<Part> {
    let round = Interpolation {
        corners: matching.corners.clone(),
        ..Interpolation::open(options.spline, matching.nodes.clone())
    };
    let loops: Vec<Vec<Point>> = data.sections.iter().map(|section| section.curves.concat()).collect();
    let surface = round.surface(&Interpolation::open(options.spline, matching.spans.clone()), &loops)?;
    let radial = options.axis.map_or(matching.radial, Radial::About);
    Ok(Part {
        is_solid: true,
        points: loops.iter().flat_map(|points| &points[1..]).copied().collect(),
        sections: Some(SectionStack {
            given: matching.given.clone(),
            edges: Some(matching.edges),
            twist_axes: matching.twist_axes,
        }),
        placement: Placement { radial, upright: Axis::Z, row: row::build(data, &[], options, radial)? },
        ..Part::new(name, Details::Blade, vec![Arc::new(Face { capped: true, ..surface.into() })])
    })
}

/// A section's distinct points, once round it.
pub(super) fn closed_loop(section: &Section) -> Result<Vec<Point>> {
    Ok(outline::from_sections(std::slice::from_ref(section), &mut Notes::default())?.swap_remove(0).points)
}

/// Whether the data hold one side of each section, and need another file for the other.
pub fn is_one_sided(data: &BladeData) -> bool {
    data.sections.iter().all(outline::is_half)
}

/// The coordinate axis nearest to the span.
fn upright(outlines: &[Outline], radial: Radial) -> Axis {
    let span: Vector = polygon::centroid(&outlines[outlines.len() - 1].points) - polygon::centroid(&outlines[0].points);
    match radial {
        Radial::Along(axis) => axis,
        Radial::About(_) => Axis::nearest(span),
    }
}

/// Each section's distance from the first: by its level where all are level, else from point to matching point.
fn span_parameters(outlines: &[Outline], rows: &[Curve], radial: Radial) -> Result<Vec<f64>> {
    let levels = stack::levels(outlines, |point: Point| radial.of(point));
    let mut spans = vec![0.0];
    for k in 1..rows.len() {
        let (before, after) = (&rows[k - 1], &rows[k]);
        let apart = |i: usize| {
            let u = before.knots().at_fraction((i as f64 + 0.5) / 64.0);
            (after.point(u) - before.point(u)).norm()
        };
        let step = levels
            .as_ref()
            .map_or_else(|| (0..64).map(apart).sum::<f64>() / 64.0, |levels| (levels[k] - levels[k - 1]).abs());
        if step <= 1e-6 * outlines[k].size() {
            let cause = format!(
                "sections {} and {} differ, but lie at the same place along the span",
                outlines[k - 1].number,
                outlines[k].number
            );
            return Err(Error::new(cause, "Remove one of them, or give each its own radius.").or_at(&outlines[k].place));
        }
        spans.push(spans[k - 1] + step);
    }
    Ok(spans)
}
