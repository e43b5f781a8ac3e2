//! Printing: results go to standard output, and notes and warnings to standard error.

use std::io::Write;

use crate::error::{Error, Place, Result};
use crate::model::{Finding, FindingKind};

/// Prints a result. A closed pipe, as under `| head`, is no error.
pub fn print(text: &str) -> Result<()> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Place::file("standard output").error(error.to_string(), "Check that there is room where it is sent."))
        }
        _ => Ok(()),
    }
}

/// Prints a result as indented JSON.
pub fn print_json(value: &impl serde::Serialize) -> Result<()> {
    let text =
        serde_json::to_string_pretty(value).map_err(|error| Error::new(error.to_string(), "Leave out --json."))?;
    print(&format!("{text}\n"))
}

/// Prints a finding: an assumption as a note, and a repair or a defect as a warning.
pub fn print_finding(finding: &Finding) {
    warn(&format!("{}: {}", if finding.kind == FindingKind::Assumption { "note" } else { "warning" }, finding.text));
}

/// Prints each of `notes` as a note.
pub fn print_notes(notes: &[String]) {
    notes.iter().for_each(|note| warn(&format!("note: {note}")));
}

/// Prints a line on standard error. If that is closed there is nowhere to say so, and the line is dropped.
pub fn warn(line: &str) {
    let _ = writeln!(std::io::stderr(), "{line}");
}
