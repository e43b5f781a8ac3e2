//! The colours of charts, on light and on dark backgrounds.

use crate::analysis::charts::ColourRole;
use crate::figure::canvas::{Palette, Rgb};

/// Gives each [`ColourRole`] of a chart a colour that suits the background.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ChartPalette {
    /// For print, and for the window's light theme.
    Light,
    /// For the window's dark theme.
    Dark,
}

impl ChartPalette {
    /// The colour of a role. Layers have the colours that they have in figures of the model.
    pub fn colour(self, role: ColourRole) -> Rgb {
        let either = |light: [u8; 3], dark: [u8; 3]| Rgb(if self == Self::Light { light } else { dark });
        match role {
            ColourRole::Ink => either([36, 42, 52], [226, 230, 236]),
            ColourRole::Faint => either([176, 180, 186], [112, 118, 128]),
            ColourRole::Input => either([16, 62, 130], [196, 218, 250]),
            ColourRole::Accent => either([32, 96, 176], [132, 184, 255]),
            ColourRole::Limit => either([196, 112, 0], [240, 180, 84]),
            ColourRole::Fault => either([168, 32, 40], [255, 140, 136]),
            ColourRole::Residual => either([0, 140, 96], [76, 204, 156]),
            ColourRole::PositiveCurvature => either([230, 164, 148], [178, 120, 108]),
            ColourRole::NegativeCurvature => either([136, 178, 218], [98, 136, 174]),
            ColourRole::CombEnvelope => either([190, 72, 60], [238, 128, 112]),
            // These are made for filled areas. A thin line needs more contrast, so it is mixed with the ink.
            ColourRole::Ordered { index, count } => {
                Palette::ordered(index, count).mix(self.colour(ColourRole::Ink), 0.25)
            }
            ColourRole::Layer { number, count } => Palette::layer(number - 1, count),
            ColourRole::Deviation { is_in_tolerance: true, .. } => Palette::part(0),
            ColourRole::Deviation { is_in_tolerance: false, .. } => Palette::CUT,
        }
    }
}
