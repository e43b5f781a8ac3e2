//! The flags that choose layers, or a surface within them.

use std::sync::Arc;

use clap::Args;

use super::parsers::finite;
use crate::error::{Error, Result};
use crate::mesh::{ExportScope, Quality};
use crate::model::{LayerSet, Model, Part};
use crate::text::significant;
use crate::write::ExportItem;

/// Which layers or surface of a layered part a command is about.
#[derive(Debug, Args)]
pub struct Choice {
    /// The layers, counted from 1 and from the inside, such as 1-3,7 [default: all]
    #[arg(long, value_name = "LIST")]
    pub layers: Option<LayerSet>,
    /// The surface at W: 0 is the innermost, 1 the outside of layer 1, and 1.5 lies within layer 2
    #[arg(long, value_name = "W", allow_hyphen_values = true, value_parser = finite)]
    pub surface: Option<f64>,
}

impl Choice {
    pub fn has(&self, number: usize) -> bool {
        self.layers.as_ref().is_none_or(|chosen| chosen.contains(number))
    }

    /// The model's parts, with the chosen surface in place of each that has it.
    pub fn parts(&self, model: &Model) -> Result<Vec<Arc<Part>>> {
        model.check_layers(&self.layers, self.surface)?;
        Ok(model
            .parts
            .iter()
            .map(|part| self.surface.and_then(|w| part.surface_at(w)).map_or_else(|| part.clone(), Arc::new))
            .collect())
    }

    /// The same, to be written out. Without a tolerance, each has `usual` as a share of its size.
    pub fn items(
        &self,
        model: &Model,
        extent: ExportScope,
        tolerance: Option<f64>,
        usual: f64,
    ) -> Result<Vec<ExportItem>> {
        let extent = ExportScope { layers: self.layers.clone(), ..extent };
        let item = |(index, part): (usize, Arc<Part>)| {
            Ok(ExportItem { tolerance: tolerance_for(&part, tolerance, usual)?, scope: extent.clone(), index, part })
        };
        self.parts(model)?.into_iter().enumerate().map(item).collect()
    }
}

/// The tolerance asked for, or `usual` as a share of the part's size.
pub fn tolerance_for(part: &Part, asked: Option<f64>, usual: f64) -> Result<f64> {
    let finest = Quality::FINEST * part.size();
    match asked {
        Some(asked) if asked < finest => {
            let remedy = format!("Give --tolerance {} or more.", significant(1.1 * finest, 2));
            Err(Error::new(format!("a tolerance of {asked} is below a millionth of the size of {}", part.name), remedy))
        }
        _ => Ok(asked.unwrap_or(usual * part.size())),
    }
}
