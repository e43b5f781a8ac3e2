//! Section curves as tables, drawings and splines.

mod tables;

use std::sync::Arc;

use rayon::prelude::*;

use super::drawing::{self, Drawing, DrawingLayer};
use super::format::Format;
use super::item::{Encoded, ExportItem};
use super::step;
use crate::analysis::{CutRange, SectionChoice, SectionTrace, laid_flat};
use crate::error::{Error, Result};
use crate::geometry::Point2;
use crate::model::{Part, Units};
use crate::text::{counted, excerpt};
use tables::SectionSet;

/// The usual distance between a section's polyline and its curve, as a share of the size.
pub const SECTION_TOLERANCE: f64 = 1e-5;
const DESIGNED_SECTIONS: usize = 21;
pub const SECTION_FORMATS: [Format; 5] = [Format::Csv, Format::Dxf, Format::Svg, Format::Curve, Format::Step];

/// The sections of a part's own surface, or of one of its interfaces.
struct Traced<'a> {
    whole: &'a Part,
    interface: Option<usize>,
    traces: Vec<SectionTrace>,
}

/// `format` is one of [`SECTION_FORMATS`].
pub fn sections(format: Format, items: &[ExportItem], units: Units, at: SectionChoice) -> Result<Encoded> {
    // A designed blade is no loft of its few stations, so whoever lofts the file needs more.
    let is_designed = |item: &ExportItem| item.part.blade().is_some() && item.part.points.is_empty();
    let own = |item: &ExportItem| match (format, at) {
        (Format::Curve, SectionChoice::Given) if is_designed(item) => SectionChoice::Count(DESIGNED_SECTIONS),
        _ => at,
    };
    let all: Vec<Traced> =
        items.iter().flat_map(|item| traced(item, own(item))).filter(|own| !own.traces.is_empty()).collect();
    if all.is_empty() {
        return Err(match at {
            SectionChoice::At(cut) => CutRange::of(items.iter().map(|item| &*item.part), cut, false).miss(cut),
            _ => Error::new(
                "a mesh has no sections of its own, and nor has a choice of no layers",
                "Cut it by a plane, as with `section --z V`.",
            ),
        });
    }
    let stack = |own: &Traced| SectionSet {
        name: own.whole.name.clone(),
        interface: own.interface,
        curves: own.traces.iter().map(|trace| trace.points.clone()).collect(),
    };
    let stacks = || all.iter().map(stack).collect::<Vec<_>>();
    let text = match (format, at) {
        (Format::Step, _) => return Ok(Encoded { bytes: splines(&all, items, units)?, notes: Vec::new() }),
        (Format::Curve, _) => tables::turbogrid(&stacks(), units),
        (Format::Svg, _) => captioned(flat(&all, at, units), &all, at).svg(),
        (Format::Dxf, SectionChoice::At(_)) => flat(&all, at, units).dxf(),
        (Format::Dxf, _) => drawing::dxf_in_space(&lines(&all).map(|trace| &trace.points).collect::<Vec<_>>(), units),
        _ => tables::csv(&stacks()),
    };
    Ok(Encoded { bytes: text.into_bytes(), notes: Vec::new() })
}

fn traced(item: &ExportItem, at: SectionChoice) -> Vec<Traced<'_>> {
    // Uncut, and with no choice of plies, a laminate is its blade.
    let is_bare = item.part.laminate().is_some() && item.scope.layers.is_none() && !matches!(at, SectionChoice::At(_));
    let surfaces: Vec<(Arc<Part>, Option<usize>)> = match item.part.layers().filter(|_| !is_bare) {
        None => vec![(item.part.clone(), None)],
        Some(body) => {
            let interfaces = body.runs(|number| item.has(number)).into_iter().flat_map(|[inner, outer]| inner..=outer);
            interfaces.filter_map(|k| Some((Arc::new(item.part.surface_at(k as f64)?), Some(k)))).collect()
        }
    };
    surfaces
        .into_par_iter()
        .map(|(part, interface)| Traced { whole: &item.part, interface, traces: at.trace(&part, item.tolerance) })
        .collect()
}

/// Without those that have shrunk to a point.
fn lines<'a>(all: &'a [Traced]) -> impl Iterator<Item = &'a SectionTrace> {
    all.iter().flat_map(|own| own.traces.iter().filter(|trace| !trace.is_point(1e-6 * own.whole.size())))
}

fn splines(all: &[Traced], items: &[ExportItem], units: Units) -> Result<Vec<u8>> {
    let product = |own: &Traced| {
        let name = own.interface.map_or("sections".into(), |interface| format!("interface {interface}"));
        step::splines(format!("{} {name}", own.whole.name), &own.traces, own.whole.size()).transpose()
    };
    let products = all.iter().filter_map(product).collect::<Result<Vec<_>>>()?;
    step::file("sections".into(), products.into_iter().map(step::unturned).collect(), items, units)
}

fn flat(all: &[Traced], at: SectionChoice, units: Units) -> Drawing {
    let traces: Vec<SectionTrace> = lines(all).cloned().collect();
    let curves = laid_flat(all[0].whole, at, &traces);
    let (low, high) = curves
        .iter()
        .flatten()
        .map(|&point| (point, point))
        .reduce(|all, own| (all.0.inf(&own.0), all.1.sup(&own.1)))
        .unwrap_or_default();
    let line = |(mut points, trace): (Vec<Point2>, &SectionTrace)| {
        points.truncate(points.len() - usize::from(trace.is_closed()));
        drawing::Entity::Line { pen: DrawingLayer::Cut, points, is_closed: trace.is_closed() }
    };
    let items = curves.into_iter().zip(&traces).map(line).collect();
    Drawing { corner: low, size: (high - low).into(), units, line_width: 1e-3 * (high - low).norm(), items }
}

/// With a margin, and a line under it that says what it is.
fn captioned(mut drawing: Drawing, all: &[Traced], at: SectionChoice) -> Drawing {
    let letter = 0.016 * drawing.size.coords.norm();
    let which = match at {
        SectionChoice::At(cut) => format!(
            "{} {}",
            cut.to_string().replace('=', " = "),
            if matches!(cut, crate::analysis::Cut::Angle(_)) { "deg" } else { drawing.units.symbol() }
        ),
        _ => counted(drawing.items.len(), "section"),
    };
    let text = format!("{}: {which}, full size", excerpt(&all[0].whole.name));
    drawing.size.x = drawing.size.x.max(1.4 * letter * crate::figure::text_width(&text, 1.0));
    drawing.items.push(drawing::Entity::Text {
        at: drawing.corner - nalgebra::Vector2::y() * (3.0 * letter),
        height: letter,
        text,
    });
    drawing.corner -= nalgebra::Vector2::new(2.0, 5.0) * letter;
    drawing.size += nalgebra::Vector2::new(4.0, 7.0) * letter;
    drawing
}
