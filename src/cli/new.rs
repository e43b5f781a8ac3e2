//! `loftwind new`: writes a scene to edit, from data files or an example.

use std::path::PathBuf;

use clap::Args;

use super::shared::{Input, Loaded, ScanFlags, ending_in};
use crate::error::{Place, Result};
use crate::output;
use crate::parts::PartBuilder;

#[derive(Debug, Args)]
pub struct New {
    #[command(flatten)]
    input: Input,
    /// The scene to write. An example's data are written beside it
    #[arg(short, long, value_name = "SCENE.ron", value_parser = ending_in("ron"))]
    output: PathBuf,
    /// Replace a scene that exists
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    scan: ScanFlags,
}

impl New {
    pub fn run(self) -> Result<()> {
        if !self.force && self.output.metadata().is_ok_and(|existing| existing.len() > 0) {
            return Err(Place::file(self.output.display())
                .error("this file exists", "Choose another name, or add --force to replace it."));
        }
        let Loaded { mut document, model, inputs } = self.input.load_with(&self.scan)?;
        output::check(&self.output, &inputs)?;
        // A scene made from data files states the units and names that were inferred, so that they can be edited.
        if document.path.is_none() {
            document.scene.units = Some(model.units);
            for (spec, part) in document.scene.parts.iter_mut().zip(&model.parts) {
                spec.name_mut().clone_from(&part.name);
            }
        }
        document.saved_as(&self.output).map(drop)
    }
}
