//! `loftwind compare`.

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::shared::{Input, ScanFlags, ending_in, no_scan, print, print_json};
use crate::error::Result;
use crate::geometry::Point;
use crate::model::{Comparison, Histogram, Units};
use crate::read::{Files, read_scan};
use crate::text::decimals_for;
use crate::write::report::scan_facts;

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
