//! The flags that name a scan to compare with, and the progress of a long comparison.

use std::io::{IsTerminal, Write};
use std::path::PathBuf;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use clap::Args;

use super::console::warn;
use super::parsers::positive;
use crate::error::{Error, Result};
use crate::model::{Model, Units};
use crate::parts::BuildContext;
use crate::scene::{Document, Sources};

/// The progress of a comparison is printed if the scan has at least this many points.
const LONG_SCAN: usize = 200_000;

#[derive(Debug, Clone, Default, Args)]
#[command(next_help_heading = "Scan")]
pub struct ScanFlags {
    /// A scan to compare with the model: a table of x, y, z, or an STL, PLY or OBJ file
    #[arg(long)]
    scan: Option<PathBuf>,
    /// Leave the scan where it is
    #[arg(long)]
    no_align: bool,
    /// The deviation that is allowed on either side [default: about a thousandth of the part's size]
    #[arg(long, value_parser = positive)]
    tolerance: Option<f64>,
    /// The scan's units [default: its file's, or else those that suit its size]
    #[arg(long, value_name = "UNITS")]
    scan_units: Option<Units>,
    /// The part that the scan is of, counted from 1 [default: 1]
    #[arg(long, value_name = "N")]
    part: Option<usize>,
}

impl ScanFlags {
    /// Overrules the scene's `scan` with the flags that were given. Fails if they refer to a scan and there is none.
    pub fn apply(&self, document: &mut Document) -> Result<()> {
        if let Some(file) = &self.scan {
            document.scan_with(file);
        }
        match &mut document.scene.scan {
            Some(spec) => {
                spec.align &= !self.no_align;
                spec.tolerance = self.tolerance.or(spec.tolerance);
                spec.units = self.scan_units.or(spec.units);
                spec.part = self.part.or(spec.part);
                Ok(())
            }
            None if self.no_align || self.tolerance.is_some() || self.scan_units.is_some() || self.part.is_some() => {
                Err(no_scan())
            }
            None => Ok(()),
        }
    }
}

/// The error of a command or a flag that needs a scan.
pub fn no_scan() -> Error {
    Error::new("no scan is named", "Add --scan FILE, or give the scene a `scan`.")
}

/// Builds the model, and prints the progress of a long comparison: as one line that is rewritten on a terminal, and as
/// a line for each quarter in a log.
pub fn build_with_progress(sources: &Sources) -> Result<Model> {
    let Some(points) =
        sources.parts.iter().find_map(|source| source.scan_points()).filter(|&points| points >= LONG_SCAN)
    else {
        return sources.build();
    };
    let context = &BuildContext::default();
    let is_terminal = std::io::stderr().is_terminal();
    // Nothing is sent. Dropping the sender wakes the thread that prints, and ends it.
    let (finished, waiting) = channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let mut shown = None;
            while waiting.recv_timeout(Duration::from_millis(40)) == Err(RecvTimeoutError::Timeout) {
                let done = context.comparison_percentage().map(|done| if is_terminal { done } else { done / 25 * 25 });
                if let Some(done) = done.filter(|&done| shown != Some(done)) {
                    shown = Some(done);
                    let _ = write!(
                        std::io::stderr(),
                        "comparing {points} points: {done} %{}",
                        if is_terminal { '\r' } else { '\n' }
                    );
                }
            }
        });
        let model = sources.build_with(context);
        drop(finished);
        model.inspect(|_| warn(&format!("comparing {points} points: 100 %")))
    })
}
