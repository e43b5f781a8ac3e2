//! The colours that a view chooses: its ground, and its colour map.

use crate::figure::canvas::{Palette, Rgb};
use crate::scene::{Background, ColourMap};

impl Palette {
    pub fn on(background: Background) -> Self {
        match background {
            Background::White | Background::Transparent => Self { background: Rgb([255; 3]), foreground: Self::EDGE },
            Background::Dark => Self { background: Rgb([26, 29, 35]), foreground: Rgb([226, 230, 236]) },
        }
    }
}

pub const RAMP_STOPS: usize = 33;

/// A colour map as evenly spaced stops. The legend and the shader both blend between the same stops.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ColourRamp(pub [Rgb; RAMP_STOPS]);

impl ColourRamp {
    pub fn new(map: ColourMap) -> Self {
        // The darkest ends are left off, where shading and lines would not show.
        let (gradient, from, to) = match map {
            ColourMap::BlueRed => (colorous::RED_BLUE, 0.94, 0.06),
            ColourMap::Viridis => (colorous::VIRIDIS, 0.06, 1.0),
            ColourMap::Cividis => (colorous::CIVIDIS, 0.06, 1.0),
            ColourMap::Inferno => (colorous::INFERNO, 0.15, 0.97),
            ColourMap::Turbo => (colorous::TURBO, 0.05, 0.95),
            ColourMap::Grey => (colorous::GREYS, 0.85, 0.08),
        };
        Self(std::array::from_fn(|k| {
            Rgb(gradient.eval_continuous(from + (to - from) * k as f64 / (RAMP_STOPS - 1) as f64).as_array())
        }))
    }

    /// `share` runs from 0 to 1.
    pub fn at(&self, fraction: f64) -> Rgb {
        let place = fraction.clamp(0.0, 1.0) * (RAMP_STOPS - 1) as f64;
        let below = (place as usize).min(RAMP_STOPS - 2);
        self.0[below].mix(self.0[below + 1], place - below as f64)
    }
}
