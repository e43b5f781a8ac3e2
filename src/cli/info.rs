//! `loftwind info`: prints the measurements of each part, as text or as JSON.

use clap::Args;
use serde::Serialize;

use super::shared::{Input, print, print_json};
use crate::analysis::summary::{PartSummary, summary_text};
use crate::error::Result;
use crate::model::Units;

#[derive(Debug, Args)]
pub struct Info {
    #[command(flatten)]
    input: Input,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// What `--json` prints. The field names are the keys that scripts rely on.
#[derive(Serialize)]
struct InfoJson {
    units: Units,
    warnings: Vec<String>,
    parts: Vec<PartSummary>,
}

impl Info {
    /// Builds the model, and prints what was measured on it.
    pub fn run(self) -> Result<()> {
        let model = self.input.load()?.model;
        let parts: Vec<PartSummary> = model.parts.iter().map(|part| PartSummary::of(part, model.units)).collect();
        if self.json {
            let warnings = model.all_findings().into_iter().map(|finding| finding.text).collect();
            return print_json(&InfoJson { units: model.units, warnings, parts });
        }
        print(&parts.iter().map(summary_text).collect::<Vec<_>>().join("\n"))
    }
}
