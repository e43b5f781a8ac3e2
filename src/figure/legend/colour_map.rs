//! Colour maps, as the evenly spaced stops that the legend and the shaders both blend between.

use crate::figure::canvas::Rgb;
use crate::scene::ColourMap;

/// The number of colours in a ramp. `STOPS` in shading.wgsl must be the same.
pub const RAMP_STOPS: usize = 33;

/// A colour map as evenly spaced colours, from the lowest value to the highest.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ColourRamp(pub [Rgb; RAMP_STOPS]);

impl ColourRamp {
    /// Samples a colour map.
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

    /// The colour at a fraction of the way along the map, which is clamped to the range from 0 to 1.
    pub fn at(&self, fraction: f64) -> Rgb {
        let index = fraction.clamp(0.0, 1.0) * (RAMP_STOPS - 1) as f64;
        let below = (index as usize).min(RAMP_STOPS - 2);
        self.0[below].mix(self.0[below + 1], index - below as f64)
    }
}
