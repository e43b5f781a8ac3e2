//! The layers of a filament-wound part, as other winding programs list them.

/// The layers of a wound part, from the mandrel outward.
#[derive(Debug, Clone, PartialEq)]
pub enum Layup {
    /// The rows of a lay-up table. There is at least one.
    Table(Vec<LayupRow>),
    /// A .wind file, which also gives the mandrel and the tow.
    Wind(WindFile),
}

/// One row of a lay-up table: a layer of two plies.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LayupRow {
    /// The winding angle on the cylinder, from the axis. It is 90 for a hoop layer.
    pub angle_deg: f64,
    /// The diameter of the circle on the dome at which the tape turns back.
    pub turn_diameter: f64,
    /// The thickness of one ply.
    pub thickness: f64,
    /// The diameter of the cylinder that the layer is wound on.
    pub surface_diameter: f64,
    /// How far a hoop layer extends beyond the cylinder.
    pub hoop_shift: f64,
}

impl LayupRow {
    /// Whether the angle is within a degree of 90, which makes the layer a hoop layer.
    pub fn is_hoop(&self) -> bool {
        self.angle_deg > 89.0
    }
}

/// A .wind file of the programs Cyclone and FiberPath: a tube or a cone, the tow, and the layers.
#[derive(Debug, Clone, PartialEq)]
pub struct WindFile {
    /// The mandrel's diameter at its start and at its end.
    pub diameters: [f64; 2],
    /// The length of the mandrel that is wound.
    pub length: f64,
    /// The width of the tow.
    pub width: f64,
    /// The thickness of the tow.
    pub thickness: f64,
    /// The machine's default feed rate, if the file gives one.
    pub feed_rate: Option<f64>,
    pub layers: Vec<WindLayer>,
}

/// One entry among the layers of a .wind file.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum WindLayer {
    /// A hoop layer. It is wound there and back, unless it is terminal.
    Hoop { is_terminal: bool },
    /// A helical layer with its pattern number. At each end the mandrel turns by `lock_deg` to lock the tow in place.
    Helical { angle_deg: f64, pattern: Option<usize>, lock_deg: f64 },
    /// A rotation of the mandrel between two layers, which lays nothing.
    Skip { angle_deg: f64 },
}

impl Layup {
    /// Multiplies every length by `factor`.
    pub(super) fn scale(&mut self, factor: f64) {
        let scale = |length: &mut f64| *length *= factor;
        match self {
            Self::Table(rows) => {
                for LayupRow { turn_diameter, thickness, surface_diameter, hoop_shift, .. } in rows {
                    [turn_diameter, thickness, surface_diameter, hoop_shift].into_iter().for_each(scale);
                }
            }
            Self::Wind(WindFile { diameters, length, width, thickness, .. }) => {
                diameters.iter_mut().chain([length, width, thickness]).for_each(scale)
            }
        }
    }
}
