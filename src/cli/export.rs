//! `loftwind export`.

use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;

use super::{Choice, Input, positive, tolerance_for, warn};
use crate::error::Result;
use crate::export::{self, Format, Item, MachineChoice};
use crate::mesh::{Extent, Quality};
use crate::model::{Controller, Part};

#[derive(Debug, Args)]
pub struct Export {
    #[command(flatten)]
    input: Input,
    /// The file to write: CAD solids (.step), a mesh (.stl), a winding program (.gcode, .ngc, .nc), a ply book (.dxf, .svg), or a table
    /// (.csv) of a blade along its span or of layers along their axis
    #[arg(short, long, value_name = "OUT", value_parser = output)]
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
    /// The controller that reads the program [default: the scene's]
    #[arg(long, ignore_case = true)]
    controller: Option<Controller>,
    /// The machine's axes [default: the scene's]
    #[arg(long, value_parser = clap::value_parser!(u8).range(2..=4))]
    axes: Option<u8>,
}

fn output(text: &str) -> std::result::Result<(PathBuf, Format), String> {
    let format =
        Format::of(text.as_ref()).ok_or("this command writes .step, .stl, .gcode, .dxf, .svg and .csv files")?;
    Ok((text.into(), format))
}

impl Export {
    pub fn run(self) -> Result<()> {
        let loaded = self.input.load()?;
        let extent = Extent { whole_row: self.row, layers: self.choice.layers.clone(), mandrel: self.mandrel };
        let item = |part: Arc<Part>| {
            Ok(Item { tolerance: tolerance_for(&part, self.tolerance, Quality::USUAL)?, extent: extent.clone(), part })
        };
        let items = self.choice.parts(&loaded.model)?.into_iter().map(item).collect::<Result<Vec<_>>>()?;
        let (path, format) = &self.output;
        let encoded = export::encode(
            *format,
            &items,
            loaded.model.units,
            MachineChoice { controller: self.controller, axes: self.axes },
        )?;
        encoded.notes.iter().for_each(|note| warn(&format!("note: {note}")));
        loaded.write(path, &encoded.bytes)
    }
}
