//! `loftwind densify`: a dense plane curve through a few points, and an analysis of its curvature.

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::shared::{finite, positive, print, print_finding, print_json};
use crate::error::Result;
use crate::geometry::densify::{Polyline, Rule, Trend};
use crate::model::Units;
use crate::output;
use crate::parts::curve::{self, CurveSpec};
use crate::parts::mandrel::PlanePoints;
use crate::read::{self, Files};
use crate::text::{counted, numbered, significant};
use crate::write::{Format, polyline};

#[derive(Debug, Args)]
pub struct Densify {
    /// A table of x, y in order along the curve; the word `corner` after a point marks it as one
    points: PathBuf,
    /// The last point is joined to the first [default: if it repeats the first]
    #[arg(long)]
    closed: bool,
    /// How the angle at each new point is chosen
    #[arg(long, ignore_case = true, value_enum, default_value_t)]
    rule: Rule,
    /// Halve every segment N times
    #[arg(long, value_name = "N", conflicts_with = "tolerance")]
    steps: Option<u32>,
    /// Halve each segment until the curve is this near to it [default: 1e-5 of the size]
    #[arg(long, value_parser = positive)]
    tolerance: Option<f64>,
    /// The points that are corners, counted from 1
    #[arg(long, value_name = "N,...", value_delimiter = ',')]
    corners: Vec<usize>,
    /// Give every y at these x
    #[arg(long, value_name = "X,...", value_delimiter = ',', allow_hyphen_values = true, value_parser = finite)]
    at_x: Vec<f64>,
    /// Give every x at these y
    #[arg(long, value_name = "Y,...", value_delimiter = ',', allow_hyphen_values = true, value_parser = finite)]
    at_y: Vec<f64>,
    /// The file for the points, .csv or .dxf [default: standard output, unless something else is asked for]
    #[arg(short, long, value_name = "OUT", value_parser = parse_output)]
    output: Option<(PathBuf, Format)>,
    /// The units that a DXF file states, if the table has none
    #[arg(long)]
    units: Option<Units>,
    /// Print the analysis as JSON
    #[arg(long)]
    json: bool,
}

fn parse_output(text: &str) -> std::result::Result<(PathBuf, Format), String> {
    let format = Format::of(text.as_ref()).filter(|format| matches!(format, Format::Csv | Format::Dxf));
    Ok((text.into(), format.ok_or("this command writes .csv and .dxf files")?))
}

/// The analysis that is printed, whose fields are the JSON keys. Points are named by their place among the given ones,
/// from 1.
#[derive(Serialize)]
struct Report {
    /// The number of given points.
    nodes: usize,
    /// The number of points of the dense curve.
    points: usize,
    closed: bool,
    /// The largest angle in degrees by which the dense curve turns at a point.
    largest_angle: f64,
    /// The pairs of neighbouring points between which the curvature changes sign.
    inflections: Vec<[usize; 2]>,
    /// The points at which the given polyline zigzags.
    oscillations: Vec<usize>,
    runs: Vec<RunReport>,
    at_x: Vec<Answers>,
    at_y: Vec<Answers>,
}

/// A run of points along which the curvature changes in one direction.
#[derive(Serialize)]
struct RunReport {
    from: usize,
    to: usize,
    trend: Trend,
    /// The curvature at the run's first and last point.
    curvatures: [f64; 2],
}

/// The values of the other coordinate at which the curve has the coordinate `at`.
#[derive(Serialize)]
struct Answers {
    at: f64,
    answers: Vec<f64>,
}

impl Densify {
    pub fn run(self) -> Result<()> {
        let mut files = Files::default();
        let name = self.points.display().to_string();
        let data = read::read_contour(&self.points, &mut files)?;
        let spec = CurveSpec {
            closed: self.closed,
            corners: self.corners.clone(),
            rule: self.rule,
            steps: self.steps,
            tolerance: self.tolerance,
            ..CurveSpec::new(PlanePoints::File(name.clone()))
        };
        let (given, dense) = spec.densified(&[(name, data.content)].into(), false)?;
        data.findings.iter().chain(&curve::findings(&given, &dense)).for_each(print_finding);
        match &self.output {
            Some((path, format)) => {
                let units = data.units.or(self.units).unwrap_or_default();
                let text = if *format == Format::Dxf {
                    polyline::dxf(&dense.curve, units)
                } else {
                    polyline::csv(&dense.curve, false)
                };
                output::check(path, &files.disk_paths)?;
                output::write(path, text.as_bytes())?;
            }
            None if !self.json && self.at_x.is_empty() && self.at_y.is_empty() => {
                return print(&polyline::csv(&dense.curve, false));
            }
            None => {}
        }
        let report = self.report(&given, &dense.curve);
        if self.json { print_json(&report) } else { print(&report.text()) }
    }

    fn report(&self, given: &Polyline, dense: &Polyline) -> Report {
        let analysis = given.analysis();
        Report {
            nodes: given.points.len(),
            points: dense.points.len(),
            closed: dense.is_closed,
            largest_angle: dense.largest_turn_rad().to_degrees(),
            inflections: analysis.inflections.iter().map(|pair| pair.map(|i| i + 1)).collect(),
            oscillations: analysis.oscillations.iter().map(|i| i + 1).collect(),
            runs: analysis
                .runs
                .iter()
                .map(|run| RunReport {
                    from: run.ends[0] + 1,
                    to: run.ends[1] + 1,
                    trend: run.trend,
                    curvatures: run.curvatures,
                })
                .collect(),
            at_x: self.at_x.iter().map(|&at| Answers { at, answers: dense.ys_at(at) }).collect(),
            at_y: self.at_y.iter().map(|&at| Answers { at, answers: dense.xs_at(at) }).collect(),
        }
    }
}

impl Report {
    fn text(&self) -> String {
        let list_or_none = |items: Vec<String>| if items.is_empty() { "none".to_owned() } else { items.join(", ") };
        let row = |label: &str, value: String| format!("{label:<14} {value}\n");

        let shape = if self.closed { "closed" } else { "open" };
        let inflections = self.inflections.iter().map(|[from, to]| format!("between points {from} and {to}"));
        let oscillation =
            if self.oscillations.is_empty() { "none".into() } else { numbered("at point", &self.oscillations) };
        let mut text = row("curve", format!("{shape}, {} from {}", counted(self.points, "point"), self.nodes));
        text += &row("largest angle", format!("{}°", significant(self.largest_angle, 4)));
        text += &row("inflections", list_or_none(inflections.collect()));
        text += &row("oscillation", oscillation);
        for (index, run) in self.runs.iter().enumerate() {
            let [first, last] = run.curvatures.map(|curvature| significant(curvature, 4));
            let value = format!("points {} to {}: {}, from {first} to {last}", run.from, run.to, run.trend.word());
            text += &row(if index == 0 { "curvature" } else { "" }, value);
        }
        for (coordinate, queries) in [("y", &self.at_x), ("x", &self.at_y)] {
            for Answers { at, answers } in queries {
                let values = answers.iter().map(|&value| significant(value, 9)).collect();
                text += &row(&format!("{coordinate}({at})"), list_or_none(values));
            }
        }
        text
    }
}
