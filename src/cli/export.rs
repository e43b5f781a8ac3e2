//! `loftwind export`: writes a model as a file for another tool.

use std::path::PathBuf;

use clap::Args;

use super::shared::{Input, LayerChoice, OverlayFlags, positive, print_notes};
use crate::error::Result;
use crate::model::Controller;
use crate::output;
use crate::scene::View;
use crate::write::{self, Format};

#[derive(Debug, Args)]
pub struct Export {
    #[command(flatten)]
    input: Input,
    /// The file to write: CAD solids (.step), a mesh (.stl, .obj, .glb), fields and cells (.vtu), a winding program (.gcode),
    /// the given sections or a ply book (.dxf, .svg, .curve), or a table (.csv) along the span or the axis
    #[arg(short, long, value_name = "OUT", value_parser = path_with_format)]
    output: (PathBuf, Format),
    /// The maximum distance between mesh and surface [default: 1e-4 of the size]
    #[arg(long, value_parser = positive)]
    tolerance: Option<f64>,
    /// Write every blade of a row, and not one
    #[arg(long)]
    row: bool,
    #[command(flatten)]
    choice: LayerChoice,
    /// Write the mandrel under the layers too
    #[arg(long, conflicts_with = "surface")]
    mandrel: bool,
    #[command(flatten)]
    overlay: OverlayFlags,
    /// The controller that reads the program [default: the scene's]
    #[arg(long, ignore_case = true)]
    controller: Option<Controller>,
    /// The machine's axes [default: the scene's]
    #[arg(long, value_parser = clap::value_parser!(u8).range(2..=4))]
    axes: Option<u8>,
}

fn path_with_format(text: &str) -> std::result::Result<(PathBuf, Format), String> {
    let format = Format::of(text.as_ref())
        .ok_or("this command writes .step, .stl, .obj, .glb, .vtu, .gcode, .dxf, .svg, .curve and .csv files")?;
    Ok((text.into(), format))
}

impl Export {
    /// Builds the model and writes the file, whose extension decides its format.
    pub fn run(self) -> Result<()> {
        let loaded = self.input.load()?;
        let (path, format) = &self.output;
        output::check(path, &loaded.inputs)?;
        // Only the colouring of the scene's view matters to a file.
        let View { overlay, parameters, range, colours, .. } = loaded.document.scene.view.clone();
        let view = self.overlay.applied(View { overlay, parameters, range, colours, ..View::default() });
        let export = write::Export {
            tolerance: self.tolerance,
            whole_row: self.row,
            layers: self.choice.layers,
            surface: self.choice.surface,
            mandrel: self.mandrel,
            view,
            controller: self.controller,
            axes: self.axes,
            ..write::Export::new(&loaded.model)
        };
        let encoded = export.encode(*format)?;
        print_notes(&encoded.notes);
        output::write(path, &encoded.bytes)
    }
}
