//! What the report holds, and in which order.

use std::path::PathBuf;
use std::sync::Arc;

use super::html::HtmlPage;
use super::{figures, input_files};
use crate::analysis::charts::{ChartId, PartCharts};
use crate::analysis::summary::{CaptionedTable, PartSummary, finding_label, part_facts, part_tables};
use crate::error::Result;
use crate::figure::Renderer;
use crate::model::{Model, Part};
use crate::scene::Scene;
use crate::text::sentence;

/// A report on a model, which [`html`](Self::html) writes as one page.
pub struct Report<'a> {
    /// The model that is reported on.
    pub model: &'a Model,
    /// The model's scene, whose views become the report's figures.
    pub scene: &'a Scene,
    /// The files that the model was made from. They are read again for their checksums.
    pub inputs: &'a [PathBuf],
    /// Whether the model has edits that those files do not hold.
    pub is_edited: bool,
    /// The heading. The default is the names of the parts.
    pub title: Option<String>,
}

impl Report<'_> {
    /// The whole page. The same input always gives the same bytes.
    ///
    /// Without a renderer there are no shaded pictures, and the line drawing is the only view of the model.
    pub fn html(&self, renderer: Option<&mut dyn Renderer>) -> Result<String> {
        let model = self.model;
        let part_names = || model.parts.iter().map(|part| &*part.name).collect::<Vec<_>>().join(", ");
        let mut page = HtmlPage::new(self.title.clone().unwrap_or_else(part_names));
        page.paragraph(&format!("Lengths are in {}. Made by Loftwind {}.", model.units, env!("CARGO_PKG_VERSION")));
        if let Some(renderer) = renderer {
            page.gallery(figures::shaded_pictures(model, self.scene, renderer)?);
        }
        self.add_findings(&mut page);
        model.parts.iter().for_each(|part| self.add_part(&mut page, part));
        if let Some(drawing) = figures::line_drawing(model, &self.scene.view)? {
            page.heading("Drawing");
            page.gallery([drawing]);
        }
        page.heading("Input files");
        page.table(None, &input_files::table(self.inputs)?, "inputs");
        if self.is_edited {
            page.paragraph("The model has edits that these files do not hold.");
        }
        Ok(page.finish())
    }

    /// Lists the findings, with the most serious first.
    fn add_findings(&self, page: &mut HtmlPage) {
        let mut findings = self.model.all_findings();
        findings.sort_by_key(|finding| std::cmp::Reverse(finding.kind));
        page.heading("Findings");
        if findings.is_empty() {
            page.paragraph("None: nothing was assumed or repaired, and no defect was found.");
        } else {
            page.facts(findings.iter().map(|finding| (finding_label(finding.kind), sentence(&finding.text))));
        }
    }

    fn add_part(&self, page: &mut HtmlPage, part: &Arc<Part>) {
        let summary = PartSummary::of(part, self.model.units);
        let charts = PartCharts::new(part, self.model.units);
        let is_scan_aligned = self.scene.scan.as_ref().is_some_and(|scan| scan.align);
        page.heading(if self.model.parts.len() > 1 { &part.name } else { "Results" });
        page.facts(part_facts(&summary, is_scan_aligned));
        let overviews = ChartId::ALL.iter().filter(|id| !id.shows_one_cut()).filter_map(|&id| charts.get(id));
        page.gallery(overviews.map(figures::chart_figure));
        for CaptionedTable { caption, table } in part_tables(&summary, charts.span_rows(), charts.passage_rows()) {
            page.table(Some(caption), &table, "values");
        }
    }
}
