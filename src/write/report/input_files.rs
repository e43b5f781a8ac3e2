//! The table of input files, by whose checksums a reader can tell which data a report was made from.

use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use crate::analysis::{Column, Table};
use crate::error::Result;
use crate::read::Files;

/// The name, size and SHA-256 checksum of each file. It fails if one can no longer be read.
pub fn table(paths: &[PathBuf]) -> Result<Table> {
    let size_and_checksum = |path: &PathBuf| {
        let bytes = Files::default().bytes(path)?;
        Ok((bytes.len(), Sha256::digest(&bytes).iter().map(|byte| format!("{byte:02x}")).collect::<String>()))
    };
    let files = paths.iter().map(size_and_checksum).collect::<Result<Vec<_>>>()?;
    Ok(Table::of_columns(vec![
        Column::words("File", paths.iter().map(|path| listed_name(path, paths))),
        Column::new("Bytes", files.iter().map(|(size, _)| Some(size))),
        Column::words("SHA-256", files.iter().map(|(_, checksum)| checksum)),
    ]))
}

/// A report is passed on to others, so a file's folder is left out unless it is needed to tell two files apart.
fn listed_name(path: &Path, all_paths: &[PathBuf]) -> String {
    let namesakes = all_paths.iter().filter(|other| other.file_name() == path.file_name()).count();
    match path.file_name() {
        Some(name) if namesakes == 1 => name.display().to_string(),
        _ => path.display().to_string(),
    }
}
