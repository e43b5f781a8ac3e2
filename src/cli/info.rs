//! `loftwind info`.

use clap::Args;
use serde::Serialize;

use super::shared::{Input, print, print_json};
use crate::error::Result;
use crate::model::Units;
use crate::write::report::PartSummary;

#[derive(Debug, Args)]
pub struct Info {
    #[command(flatten)]
    input: Input,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Report {
    units: Units,
    warnings: Vec<String>,
    parts: Vec<PartSummary>,
}

impl Info {
    pub fn run(self) -> Result<()> {
        let model = self.input.load()?.model;
        let warnings = model.all_findings().into_iter().map(|finding| finding.text).collect();
        let report = Report {
            units: model.units,
            warnings,
            parts: model.parts.iter().map(|part| PartSummary::of(part, model.units)).collect(),
        };
        if self.json {
            return print_json(&report);
        }
        print(&report.parts.iter().map(|part| part.text(model.units)).collect::<Vec<_>>().join("\n"))
    }
}
