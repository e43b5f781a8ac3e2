//! Which table and which curves each kind of part gives.

use super::profile_points;
use crate::analysis::layers::layers_csv;
use crate::analysis::parameters::{PassageRow, SpanRow};
use crate::analysis::sections::{SectionChoice, SectionTrace};
use crate::error::Result;
use crate::geometry::Curve;
use crate::geometry::densify::Polyline;
use crate::model::{Details, Part};

/// The table of a part as CSV, or `None` if this kind has none.
///
/// It holds the points of a profile, the sections along a blade, the areas along a duct or a volute, or the angle and
/// thickness of each layer that `is_chosen`, at stations whose spacing `tolerance` sets.
pub fn table_csv(part: &Part, tolerance: f64, is_chosen: impl Fn(usize) -> bool) -> Option<String> {
    match &part.details {
        Details::Profile(profile) => Some(profile_points::csv(profile, profile_points::DEFAULT_COUNT)),
        Details::Passage(_) => PassageRow::all(part).map(|rows| PassageRow::csv(&rows)),
        // Any blade, laminated or not, has rows along its span. Other parts have a table only if they have layers.
        _ => SpanRow::all(part).map(|rows| SpanRow::csv(&rows)).or_else(|| layers_csv(part, tolerance, is_chosen)),
    }
}

/// The curve, if the part is just a plane curve. Two-dimensional formats hold this in place of the part's sections.
pub fn plane_curve(part: &Part) -> Option<&Polyline> {
    part.details.curve()
}

/// The curves that a part was made from, which a CAD file holds beside its solid.
pub struct DefiningCurves {
    /// What the curves are, such as "sections".
    pub label: &'static str,
    /// The curves, of which there may be none.
    pub curves: Vec<Curve>,
}

/// The sides of a fitted profile, or the sections that any other part was lofted through.
///
/// A section that fits within `point_size`, as at a pole, is left out.
pub fn defining_curves(part: &Part, tolerance: f64, point_size: f64) -> Result<DefiningCurves> {
    if let Details::Profile(profile) = &part.details {
        return Ok(DefiningCurves { label: "profile", curves: profile.curves.sides.clone() });
    }
    let has_sections = part.sections.as_ref().is_some_and(|sections| !sections.given.is_empty());
    let traces = if has_sections { SectionChoice::Given.trace(part, tolerance) } else { Vec::new() };
    Ok(DefiningCurves { label: "sections", curves: SectionTrace::splines(&traces, point_size)? })
}
