//! How a scene describes a wound part.

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::model::Machine;
use crate::parts::common::TapeSpec;
use crate::parts::mandrel::MandrelShape;
use crate::text::is_default;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct WoundSpec {
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    /// Only a lay-up file can stand in for it.
    #[serde(skip_serializing_if = "is_default")]
    pub mandrel: Option<MandrelShape>,
    /// How far the mandrel may leave its shape.
    #[serde(skip_serializing_if = "is_default")]
    pub tolerance: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub tape: TapeSpec,
    /// A lay-up table or a .wind file. Its layers come before `layers`.
    #[serde(skip_serializing_if = "is_default")]
    pub layup: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub layers: Vec<Winding>,
    #[serde(skip_serializing_if = "is_default")]
    pub machine: Machine,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Winding {
    /// Bands side by side, nearly square to the axis.
    Hoop(WindingSpec),
    /// At an angle, from end to end and back.
    Helical(WindingSpec),
    /// Each circuit lies in a plane, and passes the two openings on opposite sides.
    Polar(WindingSpec),
}

/// One layer, or several alike.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct WindingSpec {
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    /// In degrees from the meridian, at the widest section, or in the middle if that lies toward an end.
    #[serde(skip_serializing_if = "is_default")]
    pub angle: Option<f64>,
    /// Of the circle on which the band's centre line turns.
    #[serde(skip_serializing_if = "is_default")]
    pub turn_radius: Option<f64>,
    /// At the far end, if it differs.
    #[serde(skip_serializing_if = "is_default")]
    pub end_turn_radius: Option<f64>,
    /// The places along the axis that the band's edges reach.
    #[serde(skip_serializing_if = "is_default")]
    pub from: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub to: Option<f64>,
    /// The slippage with which friction turns the tape.
    #[serde(skip_serializing_if = "is_default")]
    pub slippage: Option<f64>,
    /// The degrees that the mandrel turns at each end while the tape stays on its turning circle.
    #[serde(skip_serializing_if = "is_default")]
    pub dwell: Option<f64>,
    /// Pins hold the tape at the ends, so it turns there at once.
    #[serde(skip_serializing_if = "is_default")]
    pub pins: bool,
    /// A hoop layer of one ply.
    #[serde(skip_serializing_if = "is_default")]
    pub one_way: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub circuits: Option<usize>,
    #[serde(skip_serializing_if = "is_default")]
    pub pattern: Option<usize>,
    #[serde(skip_serializing_if = "is_default")]
    pub close_by: Option<Closing>,
    #[serde(skip_serializing_if = "is_default")]
    pub count: Option<usize>,
    #[serde(skip_serializing_if = "is_default")]
    pub tape: TapeSpec,
}

/// What takes up the difference between a circuit's natural advance and one that closes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Closing {
    /// A little slippage at the ends. The angle and the turning circles stay.
    Friction,
    Dwell,
    /// The angle changes a little, and a geodesic stays one.
    Angle,
}

impl Winding {
    pub fn spec(&self) -> &WindingSpec {
        let (Self::Hoop(spec) | Self::Helical(spec) | Self::Polar(spec)) = self;
        spec
    }

    pub fn spec_mut(&mut self) -> &mut WindingSpec {
        let (Self::Hoop(spec) | Self::Helical(spec) | Self::Polar(spec)) = self;
        spec
    }

    pub fn layer_count(&self) -> usize {
        self.spec().count.unwrap_or(1)
    }

    pub fn word(&self) -> &'static str {
        match self {
            Self::Hoop(_) => "hoop",
            Self::Helical(_) => "helical",
            Self::Polar(_) => "polar",
        }
    }

    /// Refuses a field that means nothing for its kind.
    pub(super) fn check_fields(&self) -> Result<()> {
        let spec = self.spec();
        let [is_hoop, is_helical] = [matches!(self, Self::Hoop(_)), matches!(self, Self::Helical(_))];
        let fields = [
            ("angle", spec.angle.is_some(), is_helical),
            ("turn_radius", spec.turn_radius.is_some(), !is_hoop),
            ("end_turn_radius", spec.end_turn_radius.is_some(), !is_hoop),
            ("slippage", spec.slippage.is_some(), is_helical),
            ("dwell", spec.dwell.is_some(), is_hoop || is_helical),
            ("pins", spec.pins, is_helical),
            ("one_way", spec.one_way, is_hoop),
            ("circuits", spec.circuits.is_some(), !is_hoop),
            ("pattern", spec.pattern.is_some(), is_helical),
            ("close_by", spec.close_by.is_some(), is_helical),
            ("steering_radius", spec.tape.steering_radius.is_some(), false),
        ];
        match fields.into_iter().find(|&(_, is_given, is_taken)| is_given && !is_taken) {
            Some((field, ..)) => Err(Error::new(format!("a {} layer takes no `{field}`", self.word()), "Remove it.")),
            None => Ok(()),
        }
    }
}
