//! The files that a command opens.

use std::path::{Path, PathBuf};

use clap::Args;

use super::console::tell;
use super::scan_flags;
use crate::error::Result;
use crate::model::{Model, Units};
use crate::output;
use crate::scene::{Document, Loader};

#[derive(Debug, Args)]
pub struct Input {
    /// A scene, a data file, several files of one section each, or example:NAME
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The units of files that state none: mm, cm, m, in or ft
    #[arg(long)]
    pub units: Option<Units>,
}

pub struct Loaded {
    pub document: Document,
    pub model: Model,
    /// Every file that was read.
    pub inputs: Vec<PathBuf>,
}

impl Input {
    /// Prints the model's findings too.
    pub fn load(&self) -> Result<Loaded> {
        self.load_with(&scan_flags::ScanFlags::default())
    }

    pub fn load_with(&self, scan: &scan_flags::ScanFlags) -> Result<Loaded> {
        let mut loader = Loader::new(self.units);
        let mut document = loader.open(&self.files)?;
        scan.apply(&mut document)?;
        let model = scan_flags::build_with_progress(&loader.sources(&document)?)?;
        model.all_findings().iter().for_each(tell);
        Ok(Loaded { document, model, inputs: loader.files.all() })
    }
}

impl Loaded {
    pub fn write(&self, path: &Path, bytes: &[u8]) -> Result<()> {
        output::check(path, &self.inputs)?;
        output::write(path, bytes)
    }
}
