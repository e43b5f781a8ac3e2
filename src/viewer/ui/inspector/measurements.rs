//! Measuring the selected part off the main thread.

use std::sync::Arc;

use crate::analysis::summary::{FactGroup, PartSummary, brief_facts};
use crate::analysis::{PassageRow, SpanRow};
use crate::model::{Part, Units};
use crate::viewer::job::{Job, Jobs};
use crate::viewer::meshing::BuiltPart;

/// What the inspector and the bottom panel show of a built part.
pub struct Measurements {
    /// The part's area, volume, seams and layer tables.
    pub summary: PartSummary,
    /// The summary in words, as the inspector lists it.
    pub facts: Vec<FactGroup>,
    /// A blade's sections along its span. It is empty for other parts.
    pub span_rows: Vec<SpanRow>,
    /// The sections of a duct or a volute. It is empty for other parts.
    pub passage_rows: Vec<PassageRow>,
}

impl Measurements {
    fn of(built: &BuiltPart, units: Units) -> Self {
        let summary = PartSummary::with_prober(&built.part, &built.prober, units);
        Self {
            facts: brief_facts(&summary),
            summary,
            span_rows: SpanRow::all(&built.part).unwrap_or_default(),
            passage_rows: PassageRow::all(&built.part).unwrap_or_default(),
        }
    }
}

/// Keeps [`Measurements`] in step with a part that may be rebuilt at any time.
#[derive(Default)]
pub struct Measurer {
    /// The latest result. It stays while a newer part is measured, so that the panels do not flicker during an edit.
    pub latest: Option<Measurements>,
    /// The part and the units that were last sent to be measured, with the job that measures them.
    started: Option<(Arc<Part>, Units, Job<Measurements>)>,
}

impl Measurer {
    /// Takes in a result that has arrived, and starts measuring `built` unless that has been done already.
    pub fn update(&mut self, built: &BuiltPart, units: Units, jobs: &Jobs) {
        if let Some(finished) = self.started.as_ref().and_then(|(.., job)| job.take()) {
            self.latest = Some(finished);
        }
        let is_current =
            |(part, its_units, _): &(Arc<Part>, Units, _)| Arc::ptr_eq(part, &built.part) && *its_units == units;
        if !self.started.as_ref().is_some_and(is_current) {
            let built = built.clone();
            self.started = Some((built.part.clone(), units, jobs.start(move || Measurements::of(&built, units))));
        }
    }
}
