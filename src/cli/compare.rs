//! `loftwind compare`: prints how a scan deviates from a part, as text or as JSON.

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::shared::{Input, ScanFlags, ending_in, no_scan, print, print_json};
use crate::analysis::summary::{facts_text, scan_facts};
use crate::error::Result;
use crate::geometry::Point;
use crate::model::{Comparison, Histogram, Units};
use crate::read::{Files, read_scan};
use crate::text::decimals_for;

/// The length of the longest bar of the histogram, in characters.
const LONGEST_BAR: usize = 40;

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

/// What `--json` prints. The field names are the keys that scripts rely on.
#[derive(Serialize)]
struct CompareJson<'a> {
    points: usize,
    /// The largest distance from the part, on either side. `mean` and `rms` are of distances too.
    max: f64,
    mean: f64,
    rms: f64,
    /// The rows of the matrix that takes the scan's coordinates to the model's.
    transform: [[f64; 4]; 4],
    /// The factor in that matrix which converts the scan's units.
    scale: f64,
    /// The mean of the signed deviations, which are positive outside the material.
    bias: f64,
    lowest: f64,
    highest: f64,
    tolerance: f64,
    /// The fraction of the points within the tolerance.
    within: f64,
    histogram: &'a Histogram,
    part: &'a str,
    units: Units,
    warnings: Vec<String>,
}

impl Compare {
    /// Builds the model, compares the scan with it, and prints the result.
    pub fn run(self) -> Result<()> {
        let loaded = self.input.load_with(&self.scan)?;
        let model = &loaded.model;
        let spec = loaded.document.scene.scan.as_ref().ok_or_else(no_scan)?;
        let (part, comparison) =
            model.parts.iter().find_map(|part| Some((part, part.comparison()?))).ok_or_else(no_scan)?;
        if let Some(output) = &self.output {
            let scan = read_scan(&loaded.document.resolve(&spec.points), &mut Files::default())?;
            loaded.write(output, deviations_csv(&scan.points, comparison, part.size()).as_bytes())?;
        }
        if !self.json {
            let facts = facts_text(&scan_facts(comparison, spec.align, model.units));
            let histogram = histogram_text(&comparison.summary.histogram, model.units);
            return print(&format!("{}\n{facts}\n{histogram}", part.name));
        }
        let summary = &comparison.summary;
        print_json(&CompareJson {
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

/// Each of the scan's points in the model's coordinates, with its deviation, to eight digits of the part's size.
fn deviations_csv(scan_points: &[Point], comparison: &Comparison, part_size: f64) -> String {
    let decimals = decimals_for([part_size].into_iter(), 8);
    let row = |(&point, deviation): (&Point, &f64)| {
        let at = comparison.placement * point;
        format!("{:.decimals$},{:.decimals$},{:.decimals$},{deviation:.decimals$}\n", at.x, at.y, at.z)
    };
    let rows: String = scan_points.iter().zip(&comparison.deviations).map(row).collect();
    format!("x,y,z,deviation\n{rows}")
}

/// The histogram as horizontal bars, with the highest deviations at the top.
fn histogram_text(Histogram { edges, counts }: &Histogram, units: Units) -> String {
    let max_count = counts.iter().copied().max().unwrap_or(1);
    let decimals = decimals_for([edges[1] - edges[0]].into_iter(), 1);
    let range_width = 2 * decimals + 14;
    let line = |(bin, &count): (usize, &usize)| {
        let range = match bin {
            0 => format!("below {:+.decimals$}", edges[1]),
            _ if bin + 1 == counts.len() => format!("above {:+.decimals$}", edges[bin]),
            _ => format!("{:+.decimals$} to {:+.decimals$}", edges[bin], edges[bin + 1]),
        };
        let bar = "█".repeat((LONGEST_BAR * count).div_ceil(max_count));
        format!("  {range:>range_width$}  {count:>8}  {bar}").trim_end().to_owned() + "\n"
    };
    let lines: String = counts.iter().enumerate().rev().map(line).collect();
    format!("  Deviation in {units}, positive outside the material\n{lines}")
}
