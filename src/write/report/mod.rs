//! A model in words and numbers, and as one HTML page that needs no other file.

mod figures;
mod fitting;
mod html;
mod plots;
mod scan;
mod summary;
mod tables;

use std::path::PathBuf;
use std::sync::Arc;

use crate::analysis::{PassageRow, SpanRow};
use crate::error::Result;
use crate::figure::Renderer;
use crate::model::{FindingKind, Model, Part};
use crate::scene::Scene;
use crate::text::{as_xml, sentence};

pub use scan::scan_facts;
pub use summary::PartSummary;

pub struct Report<'a> {
    pub model: &'a Model,
    /// Its views are the figures.
    pub scene: &'a Scene,
    /// The files that the model was made from.
    pub inputs: &'a [PathBuf],
    /// The model differs from what those files hold.
    pub is_edited: bool,
    /// Without it, the names of the parts.
    pub title: Option<String>,
}

impl Report<'_> {
    /// With no easel, the line drawing is the only figure. The same input gives the same page.
    pub fn html(&self, renderer: Option<&mut dyn Renderer>) -> Result<String> {
        let (model, mut page) = (self.model, html::Page::default());
        let names = || model.parts.iter().map(|part| &*part.name).collect::<Vec<_>>().join(", ");
        let title = self.title.clone().unwrap_or_else(names);
        page.push(&format!("<h1>{}</h1>", as_xml(&title)));
        page.remark(&format!("Lengths are in {}. Made by Loftwind {}.", model.units, env!("CARGO_PKG_VERSION")));
        if let Some(renderer) = renderer {
            figures::pictures(&mut page, model, self.scene, renderer)?;
        }
        self.findings(&mut page);
        model.parts.iter().for_each(|part| self.part(&mut page, part));
        figures::drawing(&mut page, model, &self.scene.view)?;
        page.heading("Input files");
        page.table("", &tables::inputs(self.inputs)?, "inputs");
        if self.is_edited {
            page.remark("The model has edits that these files do not hold.");
        }
        Ok(page.finish(&title))
    }

    /// The gravest first.
    fn findings(&self, page: &mut html::Page) {
        let mut findings = self.model.all_findings();
        findings.sort_by_key(|finding| std::cmp::Reverse(finding.kind));
        let items = findings.iter().map(|finding| {
            let kind = match finding.kind {
                FindingKind::Assumption => "Assumed",
                FindingKind::Repair => "Repaired",
                FindingKind::Defect => "Defect",
            };
            (kind, sentence(&finding.text))
        });
        page.heading("Findings");
        match findings.is_empty() {
            true => page.remark("None: nothing was assumed or repaired, and no defect was found."),
            false => page.facts(items),
        }
    }

    fn part(&self, page: &mut html::Page, part: &Arc<Part>) {
        let units = self.model.units;
        let (summary, span, passage) = (PartSummary::of(part, units), SpanRow::all(part), PassageRow::all(part));
        page.heading(if self.model.parts.len() > 1 { &part.name } else { "Results" });
        let is_aligned = self.scene.scan.as_ref().is_some_and(|scan| scan.align);
        let of_scan = part.comparison().into_iter().flat_map(|own| scan_facts(own, is_aligned, units));
        page.facts(
            summary
                .facts(units)
                .into_iter()
                .chain(part.details.profile().into_iter().flat_map(|own| tables::profile_facts(own, units)))
                .chain(of_scan),
        );
        let plots = [
            plots::of_profile(part, units),
            span.iter().flat_map(|rows| plots::of_span(part, rows, units)).collect(),
            plots::of_sections(part, units).into_iter().collect(),
            passage.iter().flat_map(|rows| plots::of_passage(rows, units)).collect(),
            plots::of_layers(part, units),
            part.comparison().into_iter().map(|own| plots::of_scan(own, units)).collect(),
        ];
        page.gallery(plots.into_iter().flatten().map(plots::Plot::into_figure));
        let tables = [
            ("Sections, measured on the surface", span.map(|rows| tables::span(part, &rows, units))),
            ("Sections, measured on the surface", passage.map(|rows| tables::passage(&rows, units))),
            ("Layers, from the inside out", summary.tables.first().cloned()),
            ("Tape", summary.tables.get(1).cloned()),
            ("Outliers, left out of the fit", part.details.blade_fit().map(|own| tables::outliers(own, units))),
        ];
        for (caption, table) in tables {
            table.iter().filter(|table| !table.rows.is_empty()).for_each(|table| page.table(caption, table, "values"));
        }
    }
}
