//! `loftwind report`: writes a model's figures, charts, tables and findings as one HTML page.

use std::path::PathBuf;

use clap::Args;

use super::shared::{Input, ScanFlags, ending_in, print_notes, renderer};
use crate::error::Result;
use crate::output;

#[derive(Debug, Args)]
pub struct Report {
    #[command(flatten)]
    input: Input,
    /// The page to write
    #[arg(short, long, value_name = "OUT.html", value_parser = ending_in("html"))]
    output: PathBuf,
    /// The report's heading [default: the names of the parts]
    #[arg(long, allow_hyphen_values = true)]
    title: Option<String>,
    #[command(flatten)]
    scan: ScanFlags,
}

impl Report {
    /// Builds the model, and writes its report. It refuses to overwrite an input file.
    pub fn run(self) -> Result<()> {
        let loaded = self.input.load_with(&self.scan)?;
        output::check(&self.output, &loaded.inputs)?;
        let report = crate::write::report::Report {
            model: &loaded.model,
            scene: &loaded.document.scene,
            inputs: &loaded.inputs,
            is_edited: false,
            title: self.title,
        };
        let page = if cfg!(feature = "viewer") {
            report.html(Some(&mut renderer(&loaded.model)))
        } else {
            print_notes(&["this build cannot draw shaded pictures, so the report has a line drawing alone".into()]);
            report.html(None)
        };
        output::write(&self.output, page?.as_bytes())
    }
}
