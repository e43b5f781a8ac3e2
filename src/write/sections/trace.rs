//! Tracing the chosen sections on a part's faces, or on each interface of its chosen layers.

use std::sync::Arc;

use rayon::prelude::*;

use crate::analysis::{SectionChoice, SectionTrace};
use crate::model::Part;
use crate::write::item::ExportItem;

/// The sections of one surface: a part's faces, or one interface of its layers.
pub struct SectionSet<'a> {
    /// The whole part that the surface belongs to.
    pub part: &'a Part,
    /// The number of the interface, where 0 is the innermost.
    pub interface: Option<usize>,
    pub traces: Vec<SectionTrace>,
}

/// One set for each surface of the item that has any of the chosen sections.
pub fn section_sets(item: &ExportItem, choice: SectionChoice) -> Vec<SectionSet<'_>> {
    // Plies that fill a blade are shown only in a cut or when some are chosen. Otherwise its outline is what is wanted.
    let wants_outline = item.scope.layers.is_none() && !matches!(choice, SectionChoice::At(_));
    let surfaces: Vec<(Arc<Part>, Option<usize>)> = match item.part.layers() {
        Some(body) if !(body.fills_faces() && wants_outline) => {
            let interfaces = body.runs(|number| item.has(number)).into_iter().flat_map(|[inner, outer]| inner..=outer);
            interfaces.filter_map(|k| Some((Arc::new(item.part.surface_at(k as f64)?), Some(k)))).collect()
        }
        _ => vec![(item.part.clone(), None)],
    };
    let set = |(surface, interface): (Arc<Part>, _)| SectionSet {
        part: &item.part,
        interface,
        traces: choice.trace(&surface, item.tolerance),
    };
    surfaces.into_par_iter().map(set).filter(|set| !set.traces.is_empty()).collect()
}

/// The curves of all the sets that can be drawn, which leaves out those that have shrunk to a point.
pub fn drawable<'a>(sets: &'a [SectionSet]) -> impl Iterator<Item = &'a SectionTrace> {
    sets.iter().flat_map(|set| set.traces.iter().filter(|trace| !trace.is_point(1e-6 * set.part.size())))
}
