//! How a scene describes a wound part.

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::model::Machine;
use crate::parts::common::TapeSpec;
use crate::parts::mandrel::MandrelShape;
use crate::text::is_default;

/// A filament-wound part: layers of continuous tape on a rotating mandrel.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct WoundSpec {
    /// The part's name. If it is empty, the part is named after its files.
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    /// The shape that the tape is wound on. It is required, unless the `layup` file implies one.
    #[serde(skip_serializing_if = "is_default")]
    pub mandrel: Option<MandrelShape>,
    /// How far the mandrel's surface may deviate from its shape. The default is 1e-4 of its largest radius.
    #[serde(skip_serializing_if = "is_default")]
    pub tolerance: Option<f64>,
    /// The tape of every layer, where a layer does not overrule it.
    #[serde(skip_serializing_if = "is_default")]
    pub tape: TapeSpec,
    /// The path of a lay-up table or a .wind file, whose layers are wound before `layers`. By default there is none.
    #[serde(skip_serializing_if = "is_default")]
    pub layup: Option<String>,
    /// The layers, in the order of winding.
    #[serde(skip_serializing_if = "is_default")]
    pub layers: Vec<Winding>,
    /// The winding machine that G-code is written for. The default has three axes and a LinuxCNC controller.
    #[serde(skip_serializing_if = "is_default")]
    pub machine: Machine,
}

/// The kind of path of a wound layer, with its settings.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Winding {
    /// Bands side by side, at nearly 90° to the axis.
    Hoop(WindingSpec),
    /// Bands at an angle to the axis, from end to end and back. They make two plies, at plus and minus that angle.
    Helical(WindingSpec),
    /// Each circuit lies in a plane that passes the two polar openings on opposite sides.
    Polar(WindingSpec),
}

/// The settings of one wound layer, or of a group of like layers. Lengths are in the scene's units.
///
/// A helical layer needs an `angle` or a `turn_radius`, and everything else may be left out. A field that does not
/// apply to the layer's kind is an error.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct WindingSpec {
    /// The name, which is numbered if there are several layers. The default is the kind of layer.
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    /// The winding angle of a helical layer, in degrees from the meridian, from 0.5 to 89.5.
    ///
    /// It holds at the widest section, or in the middle if that section lies near an end. By default it is that of the
    /// geodesic with the `turn_radius`.
    #[serde(skip_serializing_if = "is_default")]
    pub angle: Option<f64>,
    /// The radius of the circle on which the band's centre line reverses, in a helical or polar layer. By default a
    /// helical layer turns where a geodesic does, or else as late as friction allows, and a polar one at the openings.
    #[serde(skip_serializing_if = "is_default")]
    pub turn_radius: Option<f64>,
    /// The turning radius at the far end, if it differs from `turn_radius`.
    #[serde(skip_serializing_if = "is_default")]
    pub end_turn_radius: Option<f64>,
    /// The position along the axis that the band's edge reaches at the near end. By default the layer is not cut short.
    #[serde(skip_serializing_if = "is_default")]
    pub from: Option<f64>,
    /// The position along the axis that the band's edge reaches at the far end. By default the layer is not cut short.
    #[serde(skip_serializing_if = "is_default")]
    pub to: Option<f64>,
    /// The slippage coefficient with which friction turns a helical layer. The default is at most 0.9 of the tape's
    /// friction.
    #[serde(skip_serializing_if = "is_default")]
    pub slippage: Option<f64>,
    /// The degrees that the mandrel turns at each end, while the tape stays on its turning circle. The default is 270
    /// for a hoop layer, and for a helical one only what its pattern needs.
    #[serde(skip_serializing_if = "is_default")]
    pub dwell: Option<f64>,
    /// Whether pins hold a helical layer at the ends, so that it reverses there without friction. The default is false.
    #[serde(skip_serializing_if = "is_default")]
    pub pins: bool,
    /// Whether a hoop layer is a single pass, and so one ply. By default it goes there and back.
    #[serde(skip_serializing_if = "is_default")]
    pub one_way: bool,
    /// The number of circuits of a helical or polar layer. The default is about the fewest that leave no gap.
    #[serde(skip_serializing_if = "is_default")]
    pub circuits: Option<usize>,
    /// The pattern number of a helical layer: the number of circuits after which a band lies beside the first. By
    /// default a low one is chosen that needs little change of the path.
    #[serde(skip_serializing_if = "is_default")]
    pub pattern: Option<usize>,
    /// What is changed to close a helical layer's pattern. The default is dwell where friction holds it, and otherwise
    /// friction, or the angle if there is no friction.
    #[serde(skip_serializing_if = "is_default")]
    pub close_by: Option<Closing>,
    /// The number of layers. The default is 1.
    #[serde(skip_serializing_if = "is_default")]
    pub count: Option<usize>,
    /// The values in which this layer's tape differs from the part's.
    #[serde(skip_serializing_if = "is_default")]
    pub tape: TapeSpec,
}

/// What takes up the difference between a circuit's natural advance round the axis and an advance whose pattern closes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Closing {
    /// The tape is steered a little at the ends. The angle and the turning circles stay as they are.
    Friction,
    /// The mandrel turns further at the ends, while the tape stays on its turning circle.
    Dwell,
    /// The winding angle changes a little, so a geodesic path stays geodesic.
    Angle,
}

impl Winding {
    /// The settings, whatever the kind.
    pub fn spec(&self) -> &WindingSpec {
        let (Self::Hoop(spec) | Self::Helical(spec) | Self::Polar(spec)) = self;
        spec
    }

    /// The settings, whatever the kind, to be changed.
    pub fn spec_mut(&mut self) -> &mut WindingSpec {
        let (Self::Hoop(spec) | Self::Helical(spec) | Self::Polar(spec)) = self;
        spec
    }

    /// The number of layers that this stands for.
    pub(crate) fn layer_count(&self) -> usize {
        self.spec().count.unwrap_or(1)
    }

    /// The name of the kind: "hoop", "helical" or "polar".
    pub(crate) fn kind_name(&self) -> &'static str {
        match self {
            Self::Hoop(_) => "hoop",
            Self::Helical(_) => "helical",
            Self::Polar(_) => "polar",
        }
    }

    /// Refuses a field that means nothing for this kind of layer.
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
        match fields.into_iter().find(|&(_, is_given, applies)| is_given && !applies) {
            Some((field, ..)) => {
                Err(Error::new(format!("a {} layer takes no `{field}`", self.kind_name()), "Remove it."))
            }
            None => Ok(()),
        }
    }
}
