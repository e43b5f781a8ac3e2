//! `loftwind` with no command: opens the window.

use std::path::PathBuf;

use clap::Args;

use crate::error::Result;
use crate::model::Units;

#[derive(Debug, Args)]
pub struct Window {
    /// A scene, a data file, several files of one section each, or example:NAME [default: the gallery]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The units of files that state none: mm, cm, m, in or ft
    #[arg(long)]
    units: Option<Units>,
}

impl Window {
    #[cfg(feature = "viewer")]
    pub fn run(self) -> Result<()> {
        if !self.files.is_empty() {
            // A file that cannot be read is reported where it was named, before any window opens.
            let mut loader = crate::scene::Loader::new(self.units);
            let document = loader.open(&self.files)?;
            loader.sources(&document)?;
        }
        crate::viewer::run_window(self.files, self.units)
    }

    #[cfg(not(feature = "viewer"))]
    pub fn run(self) -> Result<()> {
        Err(super::shared::no_viewer())
    }
}
