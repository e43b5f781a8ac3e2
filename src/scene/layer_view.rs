//! What a view says of layers.

use std::ops::RangeInclusive;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use super::View;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
pub enum MandrelLook {
    #[default]
    Solid,
    Ghost,
    Hidden,
}

impl View {
    pub const EXAGGERATIONS: RangeInclusive<f64> = 1.0..=1000.0;
    pub const EXPLOSIONS: RangeInclusive<f64> = 0.0..=10.0;

    /// Whether it is among the chosen ones, peeled or not.
    pub fn chooses_layer(&self, number: usize) -> bool {
        self.layers.as_ref().is_none_or(|chosen| chosen.contains(number))
    }

    /// For a part of `count` layers.
    pub fn shows_layer(&self, number: usize, count: usize) -> bool {
        number <= count.saturating_sub(self.peel) && self.chooses_layer(number)
    }

    /// Shows or hides some of `count` layers.
    pub fn set_layers_shown(&mut self, count: usize, is_meant: impl Fn(usize) -> bool, is_shown: bool) {
        let chosen: Vec<usize> = (1..=count)
            .filter(|&number| if is_meant(number) { is_shown } else { self.chooses_layer(number) })
            .collect();
        self.layers = (chosen.len() < count).then(|| chosen.into_iter().collect());
    }

    pub fn exaggeration(&self) -> f64 {
        within(self.exaggerate.unwrap_or(1.0), Self::EXAGGERATIONS)
    }

    pub fn explosion(&self) -> f64 {
        within(self.explode, Self::EXPLOSIONS)
    }
}

/// A scene may hold any number, NaN too.
fn within(value: f64, range: RangeInclusive<f64>) -> f64 {
    value.max(*range.start()).min(*range.end())
}
