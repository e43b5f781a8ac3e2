//! The flags that choose layers, or a surface within them.

use clap::Args;

use super::parsers::finite;
use crate::model::LayerSet;

/// Which layers or surface of a layered part a command is about.
#[derive(Debug, Args)]
pub struct LayerChoice {
    /// The layers, counted from 1 and from the inside, such as 1-3,7 [default: all]
    #[arg(long, value_name = "LIST")]
    pub layers: Option<LayerSet>,
    /// The surface at W: 0 is the innermost, 1 the outside of layer 1, and 1.5 lies within layer 2
    #[arg(long, value_name = "W", allow_hyphen_values = true, value_parser = finite)]
    pub surface: Option<f64>,
}

impl LayerChoice {
    /// Whether the layer with this number is chosen.
    pub fn has(&self, number: usize) -> bool {
        self.layers.as_ref().is_none_or(|chosen| chosen.contains(number))
    }
}
