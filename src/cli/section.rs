//! `loftwind section`.

use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;
use rayon::prelude::*;

use super::{Choice, Input, ending_in, finite, positive, print, tolerance_for};
use crate::error::Result;
use crate::formats::sections_csv;
use crate::inspect::{self, Cut, Reach, SectionCurve};
use crate::mesh::{PartMesh, Quality};
use crate::model::{Axis, Part};
use crate::spline::Point;

/// The usual distance between a section's polyline and its curve, as a share of the size.
const TOLERANCE: f64 = 1e-5;

#[derive(Debug, Args)]
pub struct Section {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    at: At,
    #[command(flatten)]
    choice: Choice,
    /// The greatest distance between polyline and curve [default: 1e-5 of the size]
    #[arg(long, value_parser = positive)]
    tolerance: Option<f64>,
    /// The CSV file to write [default: standard output]
    #[arg(short, long, value_name = "OUT.csv", value_parser = ending_in("csv"))]
    output: Option<PathBuf>,
}

#[derive(Debug, Args)]
#[group(required = true, multiple = false)]
struct At {
    /// The plane x = V
    #[arg(long, value_name = "V", allow_hyphen_values = true, value_parser = finite)]
    x: Option<f64>,
    /// The plane y = V
    #[arg(long, value_name = "V", allow_hyphen_values = true, value_parser = finite)]
    y: Option<f64>,
    /// The plane z = V
    #[arg(long, value_name = "V", allow_hyphen_values = true, value_parser = finite)]
    z: Option<f64>,
    /// The cylinder about the machine's axis; for plane sections with no axis, the plane at that height
    #[arg(long, value_name = "V", allow_hyphen_values = true, value_parser = finite)]
    radius: Option<f64>,
    /// The plane through the axis at this angle
    #[arg(long, value_name = "DEG", allow_hyphen_values = true, value_parser = finite)]
    angle: Option<f64>,
    /// The plane A x + B y + C z = D
    #[arg(long, value_name = "A,B,C,D", allow_hyphen_values = true, value_parser = |text: &str| format!("plane={text}").parse::<Cut>())]
    plane: Option<Cut>,
    /// N sections, evenly spaced from root to tip
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    count: Option<u16>,
}

impl At {
    fn cut(&self) -> Option<Cut> {
        let across = Axis::ALL
            .into_iter()
            .zip([self.x, self.y, self.z])
            .find_map(|(axis, value)| Some(Cut::Across(axis, value?)));
        across.or(self.radius.map(Cut::Radius)).or(self.angle.map(Cut::Angle)).or(self.plane)
    }

    fn curves(&self, part: &Part, tolerance: f64) -> Vec<Vec<Point>> {
        if let Some(cut) = self.cut() {
            let mesh = PartMesh::new(part, Quality::within(tolerance));
            return inspect::section(part, &mesh, cut.level(part)).iter().map(SectionCurve::polyline).collect();
        }
        let of_face = |surface: &crate::spline::Surface| {
            inspect::even_sections(surface, self.count.unwrap_or(1).into())
                .into_iter()
                .map(|v| surface.curve_at_v(v).polyline(tolerance))
                .collect::<Vec<_>>()
        };
        part.faces.iter().flat_map(|face| of_face(&face.surface)).collect()
    }
}

impl Section {
    pub fn run(self) -> Result<()> {
        let loaded = self.input.load()?;
        let mut surfaces: Vec<(Arc<Part>, Option<usize>, f64)> = Vec::new();
        for part in self.choice.parts(&loaded.model)? {
            let tolerance = tolerance_for(&part, self.tolerance, TOLERANCE)?;
            let Some(body) = &part.body else {
                surfaces.push((part, None, tolerance));
                continue;
            };
            let interfaces =
                body.runs(|number| self.choice.has(number)).into_iter().flat_map(|[inner, outer]| inner..=outer);
            surfaces
                .extend(interfaces.filter_map(|k| Some((Arc::new(part.surface_at(k as f64)?), Some(k), tolerance))));
        }
        let numbered = |(part, interface, tolerance): &(Arc<Part>, Option<usize>, f64)| {
            self.at.curves(part, *tolerance).into_iter().map(|curve| (curve, *interface)).collect::<Vec<_>>()
        };
        let curves = surfaces.par_iter().map(numbered).collect::<Vec<_>>().concat();
        if let Some(cut) = self.at.cut().filter(|_| curves.is_empty()) {
            return Err(Reach::of(loaded.model.parts.iter().map(|part| &**part), cut, false).miss(cut));
        }
        let text = sections_csv::encode(&curves);
        self.output.map_or_else(|| print(&text), |path| loaded.write(&path, text.as_bytes()))
    }
}
