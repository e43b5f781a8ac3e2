//! Writing the chosen sections of parts in one of the formats that can hold curves.

use super::trace::{SectionSet, drawable, section_sets};
use super::{flat_drawing, tables};
use crate::analysis::{CutRange, SectionChoice};
use crate::error::{Error, Result};
use crate::model::Units;
use crate::write::format::Format;
use crate::write::item::{Encoded, ExportItem};
use crate::write::{drawing, step};

/// The default distance between a section's polyline and its curve, as a fraction of the part's size.
pub const SECTION_TOLERANCE: f64 = 1e-5;
/// The formats that can hold sections.
pub const SECTION_FORMATS: [Format; 5] = [Format::Csv, Format::Dxf, Format::Svg, Format::Curve, Format::Step];
/// The number of sections that a TurboGrid file gets for a blade that was designed from a few stations.
const SECTIONS_OF_DESIGNED_BLADE: usize = 21;

/// A file of the chosen sections. Fails if there are none, or if `format` is not one of [`SECTION_FORMATS`].
pub fn sections(format: Format, items: &[ExportItem], units: Units, choice: SectionChoice) -> Result<Encoded> {
    let sets: Vec<SectionSet> =
        items.iter().flat_map(|item| section_sets(item, choice_for(item, format, choice))).collect();
    if sets.is_empty() {
        return Err(no_sections(items, choice));
    }
    let text = match (format, choice) {
        (Format::Step, _) => return Ok(Encoded { bytes: step_curves(&sets, items, units)?, notes: Vec::new() }),
        (Format::Csv, _) => tables::csv(&sets),
        (Format::Curve, _) => tables::turbogrid(&sets, units),
        (Format::Svg, _) => flat_drawing::with_caption(&sets, choice, units).svg(),
        (Format::Dxf, SectionChoice::At(_)) => flat_drawing::bare(&sets, choice, units).dxf(),
        (Format::Dxf, _) => {
            drawing::dxf_in_space(&drawable(&sets).map(|trace| &trace.points[..]).collect::<Vec<_>>(), units)
        }
        _ => return Err(Error::new("this format cannot hold sections", "Write .csv, .dxf, .svg, .curve or .step.")),
    };
    Ok(Encoded::text(text))
}

/// A blade with no input points is not a loft of its few stations, so a program that lofts the file needs more sections.
fn choice_for(item: &ExportItem, format: Format, choice: SectionChoice) -> SectionChoice {
    let is_designed = item.part.blade().is_some() && item.part.points.is_empty();
    match (format, choice) {
        (Format::Curve, SectionChoice::Given) if is_designed => SectionChoice::Count(SECTIONS_OF_DESIGNED_BLADE),
        _ => choice,
    }
}

fn no_sections(items: &[ExportItem], choice: SectionChoice) -> Error {
    match choice {
        SectionChoice::At(cut) => CutRange::of(items.iter().map(|item| &*item.part), cut, false).miss(cut),
        _ => Error::new(
            "a mesh has no sections of its own, and nor has a choice of no layers",
            "Cut it by a plane, as with `section --z V`.",
        ),
    }
}

fn step_curves(sets: &[SectionSet], items: &[ExportItem], units: Units) -> Result<Vec<u8>> {
    let curve_sets = sets.iter().map(|SectionSet { part, interface, traces }| {
        let label = interface.map_or("sections".into(), |interface| format!("interface {interface}"));
        step::CurveSet { name: format!("{} {label}", part.name), part, traces }
    });
    step::curves(curve_sets.collect(), items, units)
}
