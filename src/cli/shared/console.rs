//! Printing: results go to standard output, and notes and warnings to standard error.

use std::io::Write;

use crate::error::{Error, Place, Result};
use crate::model::{Finding, FindingKind};

/// A closed pipe, as under `| head`, is no error.
pub fn print(text: &str) -> Result<()> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Place::file("standard output").error(error.to_string(), "Check that there is room where it is sent."))
        }
        _ => Ok(()),
    }
}

pub fn print_json(value: &impl serde::Serialize) -> Result<()> {
    let text =
        serde_json::to_string_pretty(value).map_err(|error| Error::new(error.to_string(), "Leave out --json."))?;
    print(&format!("{text}\n"))
}

pub fn tell(finding: &Finding) {
    warn(&format!("{}: {}", if finding.kind == FindingKind::Assumption { "note" } else { "warning" }, finding.text));
}

pub fn warn_of(notes: &[String]) {
    notes.iter().for_each(|note| warn(&format!("note: {note}")));
}

/// If standard error is closed, there is nowhere to say so.
pub fn warn(line: &str) {
    let _ = writeln!(std::io::stderr(), "{line}");
}
