//! Lofts a blade's surface through its sections, and makes a part of it.

use std::sync::Arc;

use rayon::prelude::*;

use super::contour::Contour;
use super::findings::SectionFindings;
use super::outline::{self, Outline};
use super::spec::{BladeOptions, DEFAULT_SMOOTHING};
use super::{edges, fairing, matching, rounding, row, stack};
use crate::error::{Error, Result};
use crate::geometry::{Curve, Interpolation, Point, Surface, Vector, polygon};
use crate::model::{Axis, Details, Face, Finding, Part, Placement, Radial, SectionStack};
use crate::parts::common::positive;
use crate::read::{BladeData, SectionMatching};
use crate::text::significant;

/// The span of the wing that a single section becomes, in chords.
const WING_SPAN: f64 = 0.6;
/// The distance between two sections is the mean over this many pairs of matching points.
const DISTANCE_SAMPLES: usize = 64;

/// Builds the blade in `data`. Its hub and shroud are drawn long enough for `neighbours`, the other blades of its file.
pub fn build(name: &str, data: &BladeData, neighbours: &[BladeData], options: &BladeOptions) -> Result<Part> {
    if options.smoothing.is_some_and(|smoothing| !(0.0..1e30).contains(&smoothing)) {
        return Err(Error::new("`smoothing` is not a length", "Give how far a point may move, or 0 to move none."));
    }
    options.tolerance.map(|tolerance| positive("tolerance", tolerance)).transpose()?;
    if let Some(matching) = &data.matching {
        return from_matched_sections(name, data, matching, options);
    }

    let mut findings = SectionFindings::default();
    let axis = options.axis.or(data.row.axis);
    let outlines = outline::from_sections(&data.sections, &mut findings)?;
    let mut outlines = stack::arrange(outlines, axis, &mut findings)?;
    let mut noisy_points: Vec<Vec<Point>> = Vec::new();
    if let Some(tolerance) = options.tolerance {
        noisy_points = outlines.iter().map(|outline| outline.points.clone()).collect();
        let smooth = |outline: &mut Outline| {
            fairing::smooth_section(outline, tolerance).map_err(|error| error.or_at(&outline.place))
        };
        in_order::<()>(outlines.par_iter_mut().map(smooth))?;
    } else if options.smoothing != Some(0.0) {
        outlines.par_iter_mut().for_each(Outline::decimate);
    }
    let radial = stack::radial(&outlines, axis);
    let contours = fit_contours(&mut outlines, options, &mut findings)?;
    let (mut curves, edges) = matching::common_curves(&contours, options.spline)?;
    let section_vs = span_parameters(&outlines, &curves, radial)?;

    let mut findings = findings.into_findings();
    if let Some(tolerance) = options.tolerance {
        let farthest;
        (curves, farthest) = fairing::smooth_along_span(curves, &section_vs, &noisy_points, tolerance)?;
        if farthest.distance > tolerance {
            let distance = significant(farthest.distance, 3);
            let number = outlines[farthest.section].number;
            findings.push(Finding::repair(format!(
                "a point lies {distance} from section {number}, beyond the tolerance; raise that, or take the point out"
            )));
        }
    }
    let (vs, upright) = if let ([curve], [outline]) = (&curves[..], &outlines[..]) {
        let [from, to] = polygon::farthest_pair(&outline.points);
        let span = polygon::area_vector(&outline.points).normalize() * (WING_SPAN * (to - from).norm());
        curves.push(curve.mapped(|point| point + span));
        findings.push(Finding::assumption("there is one section, so it is shown as a short straight wing"));
        (vec![0.0, span.norm()], Axis::nearest(span.cross(&(to - from))))
    } else {
        (section_vs.clone(), span_axis(&outlines, radial))
    };
    let surface = Interpolation::open(options.spline, vs).loft(&curves)?;
    Ok(Part {
        points: data.sections.iter().flat_map(|section| &section.curves).flatten().copied().collect(),
        sections: Some(SectionStack { edges: Some(edges), ..SectionStack::new(section_vs) }),
        placement: Placement { radial, upright, row: row::build(data, neighbours, options, radial)? },
        findings,
        ..solid_blade(name, surface)
    })
}

/// Builds a blade whose sections already match point for point, so that nothing has to be found or repaired.
fn from_matched_sections(
    name: &str,
    data: &BladeData,
    matching: &SectionMatching,
    options: &BladeOptions,
) -> Result<Part> {
    let along_u =
        Interpolation { corners: matching.corners.clone(), ..Interpolation::open(options.spline, matching.us.clone()) };
    let loops: Vec<Vec<Point>> = data.sections.iter().map(|section| section.curves.concat()).collect();
    let surface = along_u.surface(&Interpolation::open(options.spline, matching.vs.clone()), &loops)?;
    let radial = options.axis.map_or(matching.radial, Radial::About);
    Ok(Part {
        points: loops.iter().flat_map(|points| &points[1..]).copied().collect(),
        sections: Some(SectionStack {
            given: matching.given_vs.clone(),
            edges: Some(matching.edges),
            twist_axes: matching.twist_axes,
        }),
        placement: Placement { radial, upright: Axis::Z, row: row::build(data, &[], options, radial)? },
        ..solid_blade(name, surface)
    })
}

/// The part whose one face is `surface`, with a cap at the root and at the tip.
fn solid_blade(name: &str, surface: Surface) -> Part {
    let face = Arc::new(Face { capped: true, ..surface.into() });
    Part { is_solid: true, ..Part::new(name, Details::Blade, vec![face]) }
}

/// Finds the edges of each section, takes out its rounding noise, completes its open edges, and fits a curve to it.
fn fit_contours(
    outlines: &mut [Outline],
    options: &BladeOptions,
    findings: &mut SectionFindings,
) -> Result<Vec<Contour>> {
    let chord_ends = edges::find(outlines, options.edge_radii, findings);
    outlines.par_iter_mut().zip(&chord_ends).for_each(|(outline, &[_, trailing])| {
        outline.denoise(options.smoothing.unwrap_or(DEFAULT_SMOOTHING * outline.size()), trailing);
    });
    let complete = |(outline, chord_ends): (&mut Outline, _)| {
        rounding::complete(outline, chord_ends, options.edge_radii, findings)
    };
    let chord_ends: Vec<_> = outlines.iter_mut().zip(chord_ends).map(complete).collect();
    let fit = |(outline, chord_ends): (&Outline, Result<_>)| {
        chord_ends.and_then(|chord_ends| Contour::fit(outline, chord_ends)).map_err(|error| error.or_at(&outline.place))
    };
    in_order(outlines.par_iter().zip(chord_ends).map(fit))
}

/// Collects parallel results. The error is always the first in order, whichever thread meets one first.
fn in_order<T: Send>(results: impl ParallelIterator<Item = Result<T>>) -> Result<Vec<T>> {
    results.collect::<Vec<_>>().into_iter().collect()
}

/// The coordinate axis nearest to the span.
fn span_axis(outlines: &[Outline], radial: Radial) -> Axis {
    let span: Vector = polygon::centroid(&outlines[outlines.len() - 1].points) - polygon::centroid(&outlines[0].points);
    match radial {
        Radial::Along(axis) => axis,
        Radial::About(_) => Axis::nearest(span),
    }
}

/// The v of each section, which is its distance along the span from the first.
///
/// If every section lies at one radius or height, that gives the distance. Otherwise it is measured between matching
/// points of the `curves`.
fn span_parameters(outlines: &[Outline], curves: &[Curve], radial: Radial) -> Result<Vec<f64>> {
    let levels = stack::levels(outlines, |point: Point| radial.of(point));
    let mut vs = vec![0.0];
    for k in 1..curves.len() {
        let step = match &levels {
            Some(levels) => (levels[k] - levels[k - 1]).abs(),
            None => mean_distance(&curves[k - 1], &curves[k]),
        };
        if step <= 1e-6 * outlines[k].size() {
            let (first, second) = (outlines[k - 1].number, outlines[k].number);
            let cause = format!("sections {first} and {second} differ, but lie at the same place along the span");
            return Err(Error::new(cause, "Remove one of them, or give each its own radius.").or_at(&outlines[k].place));
        }
        vs.push(vs[k - 1] + step);
    }
    Ok(vs)
}

/// The mean distance between the points of two curves at the same parameters.
fn mean_distance(first: &Curve, second: &Curve) -> f64 {
    let distance = |i: usize| {
        let u = first.knots().at_fraction((i as f64 + 0.5) / DISTANCE_SAMPLES as f64);
        (second.point(u) - first.point(u)).norm()
    };
    (0..DISTANCE_SAMPLES).map(distance).sum::<f64>() / DISTANCE_SAMPLES as f64
}
