//! The choices of colour and style that a view offers.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

/// The colours that stand for a field's values, from the lowest to the highest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[non_exhaustive]
pub enum ColourMap {
    /// Blue through white to red, for values on both sides of a meaningful middle
    BlueRed,
    /// Purple through green to yellow, evenly rising in lightness
    Viridis,
    /// Blue to yellow, made for readers with colour vision deficiency
    Cividis,
    /// Dark purple through red to yellow
    Inferno,
    /// A rainbow from blue to red
    Turbo,
    /// Dark to light grey, for print without colour
    Grey,
}

/// What lies behind the model in a figure.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[non_exhaustive]
pub enum Background {
    /// White, with dark text
    #[default]
    White,
    /// None, with dark text
    Transparent,
    /// Dark grey, with light text
    Dark,
}

/// How the mandrel under a part's layers is drawn.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[non_exhaustive]
pub enum MandrelLook {
    /// Opaque
    #[default]
    Solid,
    /// Translucent, so that the inside of the layers shows
    Ghost,
    /// Not drawn
    Hidden,
}
