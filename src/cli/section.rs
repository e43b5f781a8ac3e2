//! `loftwind section`: the curves in which a plane or a cylinder cuts the model, or evenly spaced sections.

use std::path::PathBuf;

use clap::Args;

use super::shared::{Input, LayerChoice, finite, positive, print};
use crate::analysis::{Cut, SectionChoice};
use crate::error::Result;
use crate::model::Axis;
use crate::write::{Export, Format, SECTION_FORMATS};

#[derive(Debug, Args)]
pub struct Section {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    at: At,
    #[command(flatten)]
    choice: LayerChoice,
    /// The greatest distance between polyline and curve [default: 1e-5 of the size]
    #[arg(long, value_parser = positive)]
    tolerance: Option<f64>,
    /// The file to write: a table (.csv), a drawing (.dxf, .svg), TurboGrid's .curve or splines (.step) [default: CSV on standard output]
    #[arg(short, long, value_name = "OUT", value_parser = parse_output)]
    output: Option<(PathBuf, Format)>,
}

fn parse_output(text: &str) -> std::result::Result<(PathBuf, Format), String> {
    let format = Format::of(text.as_ref()).filter(|format| SECTION_FORMATS.contains(format));
    Ok((text.into(), format.ok_or("this command writes .csv, .dxf, .svg, .curve and .step files")?))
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
    /// The cut that the flags name, or `None` for `--count`.
    fn cut(&self) -> Option<Cut> {
        let across = Axis::ALL
            .into_iter()
            .zip([self.x, self.y, self.z])
            .find_map(|(axis, value)| Some(Cut::Across(axis, value?)));
        across.or(self.radius.map(Cut::Radius)).or(self.angle.map(Cut::Angle)).or(self.plane)
    }
}

impl Section {
    pub fn run(self) -> Result<()> {
        let loaded = self.input.load()?;
        let evenly_spaced = SectionChoice::Count(self.at.count.unwrap_or(1).into());
        let export = Export {
            tolerance: self.tolerance,
            layers: self.choice.layers,
            surface: self.choice.surface,
            sections: Some(self.at.cut().map_or(evenly_spaced, SectionChoice::At)),
            ..Export::new(&loaded.model)
        };
        match self.output {
            Some((path, format)) => loaded.write(&path, &export.encode(format)?.bytes),
            None => print(&String::from_utf8_lossy(&export.encode(Format::Csv)?.bytes)),
        }
    }
}
