//! What a view says of layers.

use std::ops::RangeInclusive;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use super::view::View;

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
        number <= count.saturating_sub(self.peel)
            && self.wound.is_none_or(|wound| number as f64 <= wound)
            && self.chooses_layer(number)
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

    /// A part that is being wound is whole.
    pub fn explosion(&self) -> f64 {
        if self.wound.is_some() { 0.0 } else { within(self.explode, Self::EXPLOSIONS) }
    }

    pub fn has_steps(&self) -> bool {
        self.steps && self.wound.is_none()
    }

    pub fn shows_tape(&self) -> bool {
        self.tape || self.wound.is_some()
    }

    /// The layer that is being wound, of `count`, and the share of its tape that is on.
    pub fn winding(&self, count: usize) -> Option<(usize, f64)> {
        self.wound
            .map(|wound| wound.max(0.0))
            .filter(|&wound| wound < count as f64)
            .map(|wound| (wound as usize + 1, wound.fract()))
    }
}

/// A scene may hold any number, NaN too.
fn within(value: f64, range: RangeInclusive<f64>) -> f64 {
    value.max(*range.start()).min(*range.end())
}
