//! `loftwind compare`, and the flags with which other commands take a scan.

use std::io::{IsTerminal, Write};
use std::path::PathBuf;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use clap::Args;
use serde::Serialize;

use super::{Input, ending_in, positive, print, print_json, warn};
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::model::{Comparison, Histogram, Model, Units};
use crate::parts::BuildContext;
use crate::read::{Files, read_scan};
use crate::scene::{Document, Sources};
use crate::text::decimals_for;
use crate::write::report::scan_facts;

/// From so many points on, progress is reported.
const LONG_SCAN: usize = 200_000;
const LONGEST_BAR: usize = 40;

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
    /// They overrule the scene's `scan`.
    pub fn apply(&self, document: &mut Document) -> Result<()> {
        if let Some(file) = &self.scan {
            document.scan_with(file);
        }
        match &mut document.scene.scan {
            Some(spec) => {
                spec.align &= !self.no_align;
                (spec.tolerance, spec.units, spec.part) =
                    (self.tolerance.or(spec.tolerance), self.scan_units.or(spec.units), self.part.or(spec.part));
                Ok(())
            }
            None if self.no_align || self.tolerance.is_some() || self.scan_units.is_some() || self.part.is_some() => {
                Err(no_scan())
            }
            None => Ok(()),
        }
    }
}

fn no_scan() -> Error {
    Error::new("no scan is named", "Add --scan FILE, or give the scene a `scan`.")
}

/// A terminal gets one line that is rewritten, and a log a line for each quarter.
pub fn build_with_progress(sources: &Sources) -> Result<Model> {
    let Some(points) =
        sources.parts.iter().find_map(|source| source.scan_points()).filter(|&points| points >= LONG_SCAN)
    else {
        return sources.build();
    };
    let (context, (finished, waiting), is_terminal) =
        (&BuildContext::default(), channel::<()>(), std::io::stderr().is_terminal());
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let mut shown = None;
            while waiting.recv_timeout(Duration::from_millis(40)) == Err(RecvTimeoutError::Timeout) {
                let done = context.comparing().map(|done| if is_terminal { done } else { done / 25 * 25 });
                if let Some(done) = done.filter(|_| std::mem::replace(&mut shown, done) != done) {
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

#[derive(Debug, Args)]
pub struct Compare {
    #[command(flatten)]
    input: Input,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Also write each point, as aligned, with its deviation
    #[arg(short, long, value_name = "OUT.csv", value_parser = ending_in("csv"))]
    output: Option<PathBuf>,
    #[command(flatten)]
    scan: ScanFlags,
}

#[derive(Serialize)]
struct Report<'a> {
    points: usize,
    max: f64,
    mean: f64,
    rms: f64,
    transform: [[f64; 4]; 4],
    scale: f64,
    bias: f64,
    lowest: f64,
    highest: f64,
    tolerance: f64,
    within: f64,
    histogram: &'a Histogram,
    part: &'a str,
    units: Units,
    warnings: Vec<String>,
}

impl Compare {
    pub fn run(self) -> Result<()> {
        let loaded = self.input.load_with(&self.scan)?;
        let (model, spec) = (&loaded.model, loaded.document.scene.scan.as_ref().ok_or_else(no_scan)?);
        let (part, comparison) =
            model.parts.iter().find_map(|part| Some((part, part.comparison()?))).ok_or_else(no_scan)?;
        if let Some(output) = &self.output {
            let scan = read_scan(&loaded.document.resolve(&spec.points), &mut Files::default())?;
            let decimals = decimals_for([part.size()].into_iter(), 8);
            let row = |(point, deviation)| {
                let at: Point = comparison.placement * point;
                format!("{:.decimals$},{:.decimals$},{:.decimals$},{deviation:.decimals$}\n", at.x, at.y, at.z)
            };
            let rows: String = scan.points.iter().copied().zip(&comparison.deviations).map(row).collect();
            loaded.write(output, format!("x,y,z,deviation\n{rows}").as_bytes())?;
        }
        if !self.json {
            return print(&format!("{}\n{}", part.name, text(comparison, spec.align, model.units)));
        }
        let summary = &comparison.summary;
        print_json(&Report {
            points: comparison.deviations.len(),
            max: summary.max,
            mean: summary.mean,
            rms: summary.rms,
            transform: comparison.transform().transpose().into(),
            scale: comparison.placement.scaling(),
            bias: summary.bias,
            lowest: summary.extremes[0],
            highest: summary.extremes[1],
            tolerance: summary.tolerance,
            within: summary.within,
            histogram: &summary.histogram,
            part: &part.name,
            units: model.units,
            warnings: model.all_findings().into_iter().map(|finding| finding.text).collect(),
        })
    }
}

fn text(comparison: &Comparison, is_aligned: bool, units: Units) -> String {
    let summary = &comparison.summary;
    let Histogram { edges, counts } = &summary.histogram;
    let (most, decimals) =
        (counts.iter().copied().max().unwrap_or(1), decimals_for([edges[1] - edges[0]].into_iter(), 1));
    let bar = |(k, &count): (usize, &usize)| {
        let span = match k {
            0 => format!("below {:+.decimals$}", edges[1]),
            _ if k + 1 == counts.len() => format!("above {:+.decimals$}", edges[k]),
            _ => format!("{:+.decimals$} to {:+.decimals$}", edges[k], edges[k + 1]),
        };
        format!(
            "  {span:>width$}  {count:>8}  {}",
            "█".repeat((LONGEST_BAR * count).div_ceil(most)),
            width = 2 * decimals + 14
        )
        .trim_end()
        .to_owned()
            + "\n"
    };
    let figures: String = scan_facts(comparison, is_aligned, units)
        .iter()
        .map(|(label, value)| format!("  {label:<10}{value}\n"))
        .collect();
    format!(
        "{figures}\n  Deviation in {units}, positive outside the material\n{}",
        counts.iter().enumerate().rev().map(bar).collect::<String>()
    )
}
