//! `loftwind export`.

use std::path::PathBuf;

use clap::Args;

use super::{Choice, Input, ending_in, positive, tolerance_for, warn};
use crate::error::{Error, Result};
use crate::formats::stl;
use crate::mesh::{self, Extent, Quality};

#[derive(Debug, Args)]
pub struct Export {
    #[command(flatten)]
    input: Input,
    /// The STL file to write
    #[arg(short, long, value_name = "OUT.stl", value_parser = ending_in("stl"))]
    output: PathBuf,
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
}

impl Export {
    pub fn run(self) -> Result<()> {
        let loaded = self.input.load()?;
        let mut triangles = Vec::new();
        let extent = Extent { whole_row: self.row, layers: self.choice.layers.clone(), mandrel: self.mandrel };
        for part in &self.choice.parts(&loaded.model)? {
            triangles.extend(mesh::for_export(part, tolerance_for(part, self.tolerance, Quality::USUAL)?, &extent));
            if !part.is_solid && part.body.is_none() {
                warn(&format!("note: {} is an open surface, so its mesh is open too", part.name));
            }
        }
        if triangles.is_empty() {
            return Err(Error::new("the chosen layers hold no material", "Choose others, or add --mandrel."));
        }
        loaded.write(&self.output, &stl::encode(&triangles, loaded.model.units))
    }
}
