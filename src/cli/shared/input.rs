//! The files that a command opens.

use std::path::{Path, PathBuf};

use clap::Args;

use super::console::print_finding;
use super::scan_flags::{ScanFlags, build_with_progress};
use crate::error::Result;
use crate::model::{Model, Units};
use crate::output;
use crate::scene::{Document, Loader};

/// The files to open, and the units of those that state none.
#[derive(Debug, Args)]
pub struct Input {
    /// A scene, a data file, several files of one section each, or example:NAME
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The units of files that state none: mm, cm, m, in or ft
    #[arg(long)]
    pub units: Option<Units>,
}

/// A document, and the model that was built from it.
pub struct Loaded {
    pub document: Document,
    pub model: Model,
    /// Every file that was read, so that no output overwrites one.
    pub inputs: Vec<PathBuf>,
}

impl Input {
    /// Opens the files, builds the model, and prints its findings.
    pub fn load(&self) -> Result<Loaded> {
        self.load_with(&ScanFlags::default())
    }

    /// Works like [`load`](Self::load), with the scan that `scan` names or changes.
    pub fn load_with(&self, scan: &ScanFlags) -> Result<Loaded> {
        let mut loader = Loader::new(self.units);
        let mut document = loader.open(&self.files)?;
        scan.apply(&mut document)?;
        let model = build_with_progress(&loader.sources(&document)?)?;
        model.all_findings().iter().for_each(print_finding);
        Ok(Loaded { document, model, inputs: loader.files.all() })
    }
}

impl Loaded {
    /// Writes an output file, unless it is one of the inputs.
    pub fn write(&self, path: &Path, bytes: &[u8]) -> Result<()> {
        output::check(path, &self.inputs)?;
        output::write(path, bytes)
    }
}
