//! `loftwind info`.

use std::sync::Arc;

use clap::Args;
use serde::Serialize;

use super::{Input, print, print_json};
use crate::error::Result;
use crate::inspect::{Fit, Measures, Prober};
use crate::model::{Part, PartKind, Radial, Units};
use crate::words::{coordinates, counted, significant};

#[derive(Debug, Args)]
pub struct Info {
    #[command(flatten)]
    input: Input,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Report {
    units: Units,
    warnings: Vec<String>,
    parts: Vec<PartReport>,
}

#[derive(Serialize)]
struct PartReport {
    name: String,
    kind: PartKind,
    area: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    cap_area: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    volume: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sections: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    axis: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    blade_count: Option<usize>,
    bounds: Extent,
    fit: Fit,
}

#[derive(Serialize)]
struct Extent {
    min: [f64; 3],
    max: [f64; 3],
}

impl Info {
    pub fn run(self) -> Result<()> {
        let model = self.input.load()?.model;
        let warnings = model.all_findings().into_iter().map(|finding| finding.text).collect();
        let report = Report { units: model.units, warnings, parts: model.parts.iter().map(PartReport::of).collect() };
        if self.json {
            return print_json(&report);
        }
        print(&report.parts.iter().map(|part| part.text(model.units)).collect::<Vec<_>>().join("\n"))
    }
}

impl PartReport {
    fn of(part: &Arc<Part>) -> Self {
        let (Measures { area, cap_area, volume, bounds }, fit) =
            rayon::join(|| Measures::of(part), || Fit::of(&Prober::new(part.clone()), &part.points));
        Self {
            name: part.name.clone(),
            kind: part.kind,
            area,
            cap_area,
            volume,
            sections: part.stack.as_ref().map(|stack| stack.given.len()),
            axis: part
                .stack
                .as_ref()
                .filter(|_| matches!(part.radial, Radial::About(_)))
                .map(|_| part.radial.axis().letter()),
            blade_count: part.row.as_ref().map(|row| row.count),
            bounds: Extent { min: bounds.min.into(), max: bounds.max.into() },
            fit,
        }
    }

    fn text(&self, units: Units) -> String {
        let caps =
            self.cap_area.map(|area| format!(", and {} {units}² of caps", significant(area, 6))).unwrap_or_default();
        let fit = format!(
            "{} within {} {units} (rms {})",
            counted(self.fit.points, "point"),
            significant(self.fit.max, 2),
            significant(self.fit.rms, 2)
        );
        let rows = [
            ("sections", self.sections.map(|count| count.to_string())),
            ("axis", self.axis.map(str::to_owned)),
            ("row", self.blade_count.map(|count| counted(count, "blade"))),
            ("area", Some(format!("{} {units}²{caps}", significant(self.area, 6)))),
            ("volume", self.volume.map(|volume| format!("{} {units}³", significant(volume, 6)))),
            (
                "bounds",
                Some(format!(
                    "{} to {} {units}",
                    coordinates(self.bounds.min.into()),
                    coordinates(self.bounds.max.into())
                )),
            ),
            ("fit", Some(fit)),
        ];
        let rows: String =
            rows.into_iter().filter_map(|(label, value)| Some(format!("  {label:<10}{}\n", value?))).collect();
        format!("{}\n{rows}", self.name)
    }
}
