//! `loftwind export`.

use std::path::PathBuf;

use clap::Args;

use super::{Input, ending_in, positive, tolerance_for, warn};
use crate::error::Result;
use crate::formats::stl;
use crate::mesh::{self, Quality};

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
}

impl Export {
    pub fn run(self) -> Result<()> {
        let loaded = self.input.load()?;
        let mut triangles = Vec::new();
        for part in &loaded.model.parts {
            triangles.extend(mesh::for_export(part, tolerance_for(part, self.tolerance, Quality::USUAL)?, self.row));
            if !part.is_solid {
                warn(&format!("note: {} is an open surface, so its mesh is open too", part.name));
            }
        }
        loaded.write(&self.output, &stl::encode(&triangles, loaded.model.units))
    }
}
