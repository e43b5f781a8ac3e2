//! The colours of figures and of exported parts, all in sRGB.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Rgb(pub [u8; 3]);

impl Rgb {
    pub fn mix(self, other: Self, fraction: f64) -> Self {
        Self(
            [0, 1, 2]
                .map(|k| (f64::from(self.0[k]) * (1.0 - fraction) + f64::from(other.0[k]) * fraction).round() as u8),
        )
    }

    /// In linear light, from 0 to 1.
    pub fn linear(self) -> [f64; 3] {
        self.0
            .map(|own| f64::from(own) / 255.0)
            .map(|own| if own <= 0.04045 { own / 12.92 } else { ((own + 0.055) / 1.055).powf(2.4) })
    }

    /// The colour that stands for a unit normal.
    pub fn of_normal(normal: [f64; 3]) -> Self {
        Self(normal.map(|component| (127.5 * (1.0 + component)).round() as u8))
    }
}

/// As CSS and SVG write it.
impl std::fmt::Display for Rgb {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.0[0], self.0[1], self.0[2])
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Palette {
    pub background: Rgb,
    /// Text, and what is drawn beside the model.
    pub foreground: Rgb,
}

impl Palette {
    /// Edges and silhouettes lie on the model, which is light on any ground.
    pub const EDGE: Rgb = Rgb([30, 36, 46]);
    pub const GIVEN: Rgb = Rgb([16, 62, 130]);
    pub const COMPUTED: Rgb = Rgb([52, 58, 68]);
    pub const POINTS: Rgb = Rgb([214, 72, 26]);
    pub const CUT: Rgb = Rgb([240, 168, 60]);
    pub const DEFECT: Rgb = Rgb([226, 0, 122]);
    /// Caps under an overlay, and what has no value.
    pub const NO_VALUE: Rgb = Rgb([176, 180, 186]);
    pub const WALL: Rgb = Rgb([214, 214, 210]);
    pub const EYE: Rgb = Rgb([110, 118, 132]);
    pub const MANDREL: Rgb = Rgb([204, 208, 214]);
    /// A layer with no material, or no fibres. It is not the mandrel's grey.
    pub const PLAIN_LAYER: Rgb = Rgb([158, 146, 130]);
    /// What layers that are not selected fade toward.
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
    pub const AXES: [Rgb; 3] = [Rgb([204, 61, 51]), Rgb([48, 148, 78]), Rgb([48, 104, 204])];
    const PARTS: [Rgb; 6] = [
        Rgb([170, 198, 228]),
        Rgb([226, 192, 142]),
        Rgb([164, 204, 174]),
        Rgb([208, 172, 196]),
        Rgb([150, 202, 208]),
        Rgb([206, 202, 150]),
    ];

    /// One of `count`, from 0. Many run through the spectrum, light and dark in turn, so that a colour tells the depth.
    pub fn layer(index: usize, count: usize) -> Rgb {
        if count <= Self::LAYERS.len() {
            return Self::LAYERS[index];
        }
        Self::ordered(index, count).mix(Rgb([60, 68, 84]), if (count - index).is_multiple_of(2) { 0.24 } else { 0.0 })
    }

    /// One of `count` that have an order, from blue to red.
    pub fn ordered(index: usize, count: usize) -> Rgb {
        let fraction = index as f64 / (count - 1).max(1) as f64;
        Rgb(colorous::TURBO.eval_continuous(0.14 + 0.72 * fraction).as_array()).mix(Rgb([196, 198, 204]), 0.46)
    }

    /// `index` counts from 0.
    pub fn part(index: usize) -> Rgb {
        Self::PARTS[index % Self::PARTS.len()]
    }
}
