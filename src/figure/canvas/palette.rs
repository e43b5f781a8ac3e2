//! The colours of figures and of exported parts, all in sRGB.

use crate::scene::Background;

/// A colour as red, green and blue in sRGB.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Rgb(pub [u8; 3]);

impl Rgb {
    /// The colour at a fraction of the way from this one to `other`, blended in sRGB.
    pub fn mix(self, other: Self, fraction: f64) -> Self {
        Self(
            [0, 1, 2]
                .map(|k| (f64::from(self.0[k]) * (1.0 - fraction) + f64::from(other.0[k]) * fraction).round() as u8),
        )
    }

    /// The channels in linear light, from 0 to 1.
    pub fn linear(self) -> [f64; 3] {
        self.0
            .map(|channel| f64::from(channel) / 255.0)
            .map(|channel| if channel <= 0.04045 { channel / 12.92 } else { ((channel + 0.055) / 1.055).powf(2.4) })
    }

    /// The colour that stands for a unit normal.
    pub fn of_normal(normal: [f64; 3]) -> Self {
        Self(normal.map(|component| (127.5 * (1.0 + component)).round() as u8))
    }
}

/// Writes the colour as CSS and SVG do, such as `#1e242e`.
impl std::fmt::Display for Rgb {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.0[0], self.0[1], self.0[2])
    }
}

/// The two colours that depend on a figure's background. All that do not are its constants.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Palette {
    pub background: Rgb,
    /// The colour of text, and of whatever else is drawn beside the model.
    pub foreground: Rgb,
}

impl Palette {
    /// Edges and silhouettes. They lie on the model, which is light on any background.
    pub const EDGE: Rgb = Rgb([30, 36, 46]);
    /// Sections from the input, and normals.
    pub const GIVEN: Rgb = Rgb([16, 62, 130]);
    /// Sections that are computed from the surface.
    pub const COMPUTED: Rgb = Rgb([52, 58, 68]);
    /// Input points, and the line of a cut.
    pub const POINTS: Rgb = Rgb([214, 72, 26]);
    /// The face that a cut leaves in a solid.
    pub const CUT: Rgb = Rgb([240, 168, 60]);
    /// The dot where a finding lies.
    pub const DEFECT: Rgb = Rgb([226, 0, 122]);
    /// Surfaces on which the overlay has no value, such as caps.
    pub const NO_VALUE: Rgb = Rgb([176, 180, 186]);
    /// The hub and the shroud.
    pub const WALL: Rgb = Rgb([214, 214, 210]);
    /// A winder's feed eye.
    pub const EYE: Rgb = Rgb([110, 118, 132]);
    /// The mandrel under a part's layers.
    pub const MANDREL: Rgb = Rgb([204, 208, 214]);
    /// A layer that falls into none of the overlay's categories. It differs from the mandrel's grey.
    pub const PLAIN_LAYER: Rgb = Rgb([158, 146, 130]);
    /// The colour toward which layers fade while others are selected.
    pub const PALE: Rgb = Rgb([228, 230, 234]);
    /// Neighbours differ in lightness as well as in hue, so that they can be told apart in grey print.
    const LAYERS: [Rgb; 10] = [
        Rgb([240, 196, 104]),
        Rgb([74, 152, 168]),
        Rgb([234, 134, 104]),
        Rgb([104, 128, 196]),
        Rgb([158, 200, 120]),
        Rgb([170, 108, 162]),
        Rgb([142, 200, 226]),
        Rgb([190, 122, 72]),
        Rgb([240, 172, 188]),
        Rgb([84, 148, 108]),
    ];
    /// The arrows for x, y and z.
    pub const AXES: [Rgb; 3] = [Rgb([204, 61, 51]), Rgb([48, 148, 78]), Rgb([48, 104, 204])];
    const PARTS: [Rgb; 6] = [
        Rgb([170, 198, 228]),
        Rgb([226, 192, 142]),
        Rgb([164, 204, 174]),
        Rgb([208, 172, 196]),
        Rgb([150, 202, 208]),
        Rgb([206, 202, 150]),
    ];

    /// The palette for a background. A transparent figure is assumed to end up on white.
    pub fn on(background: Background) -> Self {
        match background {
            Background::White | Background::Transparent => Self { background: Rgb([255; 3]), foreground: Self::EDGE },
            Background::Dark => Self { background: Rgb([26, 29, 35]), foreground: Rgb([226, 230, 236]) },
        }
    }

    /// The colour of the layer at `index`, from 0, among `count` layers.
    ///
    /// More than ten run through the spectrum, light and dark in turn, so that a colour tells the layer's depth.
    pub fn layer(index: usize, count: usize) -> Rgb {
        if count <= Self::LAYERS.len() {
            return Self::LAYERS[index];
        }
        Self::ordered(index, count).mix(Rgb([60, 68, 84]), if (count - index).is_multiple_of(2) { 0.24 } else { 0.0 })
    }

    /// The colour at `index` among `count` things that have an order, running from blue to red.
    pub fn ordered(index: usize, count: usize) -> Rgb {
        let fraction = index as f64 / (count - 1).max(1) as f64;
        Rgb(colorous::TURBO.eval_continuous(0.14 + 0.72 * fraction).as_array()).mix(Rgb([196, 198, 204]), 0.46)
    }

    /// The colour of the part at `index`, from 0. The colours repeat after six.
    pub fn part(index: usize) -> Rgb {
        Self::PARTS[index % Self::PARTS.len()]
    }
}
