//! `loftwind export`.

use std::path::PathBuf;

use clap::Args;

use super::shared::{Choice, Input, positive, warn_of};
use crate::error::Result;
use crate::mesh::{ExportScope, Quality};
use crate::model::Controller;
use crate::output;
use crate::scene::{ColourMap, Overlay, Range, View};
use crate::write::{self, ExportOptions, Format};

#[derive(Debug, Args)]
pub struct Export {
    #[command(flatten)]
    input: Input,
    /// The file to write: CAD solids (.step), a mesh (.stl, .obj, .glb), fields and cells (.vtu), a winding program (.gcode),
    /// the given sections or a ply book (.dxf, .svg, .curve), or a table (.csv) along the span or the axis
    #[arg(short, long, value_name = "OUT", value_parser = format)]
    output: (PathBuf, Format),
    /// The greatest distance between mesh and surface [default: 1e-4 of the size]
    #[arg(long, value_parser = positive)]
    tolerance: Option<f64>,
    /// Write every blade of a row, and not one
    #[arg(long)]
    row: bool,
    #[command(flatten)]
    choice: Choice,
    /// Write the mandrel under the layers too
    #[arg(long, conflicts_with = "surface")]
    mandrel: bool,
    /// What a .glb is coloured by [default: the scene's]
    #[arg(long, ignore_case = true)]
    overlay: Option<Overlay>,
    /// The values at the ends of its colour map
    #[arg(long, value_name = "MIN,MAX", allow_hyphen_values = true)]
    range: Option<Range>,
    /// That colour map
    #[arg(long, alias = "colors", ignore_case = true)]
    colours: Option<ColourMap>,
    /// The controller that reads the program [default: the scene's]
    #[arg(long, ignore_case = true)]
    controller: Option<Controller>,
    /// The machine's axes [default: the scene's]
    #[arg(long, value_parser = clap::value_parser!(u8).range(2..=4))]
    axes: Option<u8>,
}

fn format(text: &str) -> std::result::Result<(PathBuf, Format), String> {
    let format = Format::of(text.as_ref())
        .ok_or("this command writes .step, .stl, .obj, .glb, .vtu, .gcode, .dxf, .svg, .curve and .csv files")?;
    Ok((text.into(), format))
}

impl Export {
    pub fn run(self) -> Result<()> {
        let (loaded, (path, format)) = (self.input.load()?, &self.output);
        output::check(path, &loaded.inputs)?;
        let extent = ExportScope { whole_row: self.row, layers: None, mandrel: self.mandrel };
        let usual = if matches!(format, Format::Dxf | Format::Svg | Format::Curve) {
            write::SECTION_TOLERANCE
        } else {
            Quality::USUAL
        };
        let items = self.choice.items(&loaded.model, extent, self.tolerance, usual)?;
        let stored = &loaded.document.scene.view;
        let overlay = self.overlay.unwrap_or(stored.overlay);
        let range = self.range.or(stored.range.filter(|_| overlay == stored.overlay));
        let view = View { overlay, range, colours: self.colours.or(stored.colours), ..View::default() };
        if *format == Format::Gltf {
            warn_of(&crate::figure::validate_view(&loaded.model, &view)?);
        }
        let encoded = write::encode(
            *format,
            &items,
            loaded.model.units,
            &ExportOptions { controller: self.controller, axes: self.axes, view },
        )?;
        warn_of(&encoded.notes);
        output::write(path, &encoded.bytes)
    }
}
