//! How a scene describes the tape of a wound or laid part.

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::model::Layer;
use crate::parts::common::checks::{checked, not_negative, positive};
use crate::parts::common::layers::layer_name;
use crate::text::is_default;

/// A typical coefficient of friction between wet tape and the layer under it.
const DEFAULT_FRICTION: f64 = 0.15;

/// The tape, or band of tows, that layers are made of. Lengths are in the scene's units.
///
/// A part has one, and each of its layers may have another, which needs only the values that differ.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct TapeSpec {
    /// The width of the band. The part or the layer must give it.
    #[serde(skip_serializing_if = "is_default")]
    pub width: Option<f64>,
    /// The thickness of one band, at most twice its width. The part or the layer must give it.
    #[serde(skip_serializing_if = "is_default")]
    pub thickness: Option<f64>,
    /// The density in kg/m³. Without it, the layers have no mass.
    #[serde(skip_serializing_if = "is_default")]
    pub density: Option<f64>,
    /// The coefficient of friction, which is the largest slippage coefficient at which wound tape stays in place. The
    /// default is 0.15.
    #[serde(skip_serializing_if = "is_default")]
    pub friction: Option<f64>,
    /// The smallest radius to which laid tape can be steered without wrinkling. By default there is no limit.
    #[serde(skip_serializing_if = "is_default")]
    pub steering_radius: Option<f64>,
    /// The name of the material, for tables and colours. By default there is none.
    #[serde(skip_serializing_if = "is_default")]
    pub material: Option<String>,
}

/// The values of a [`TapeSpec`] that decide where the tape lies, complete and checked.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Band {
    pub width: f64,
    pub thickness: f64,
    pub friction: f64,
    pub steering_radius: Option<f64>,
}

impl TapeSpec {
    /// This tape, with the values of `fallback` where it has none.
    pub(crate) fn or(&self, fallback: &Self) -> Self {
        Self {
            width: self.width.or(fallback.width),
            thickness: self.thickness.or(fallback.thickness),
            density: self.density.or(fallback.density),
            friction: self.friction.or(fallback.friction),
            steering_radius: self.steering_radius.or(fallback.steering_radius),
            material: self.material.clone().or_else(|| fallback.material.clone()),
        }
    }

    /// The checked values. Fails if the width or the thickness is missing, or if a value is out of range.
    pub(crate) fn band(&self) -> Result<Band> {
        let required = |name: &str, value: Option<f64>| {
            let missing = || {
                Error::new(format!("the tape has no {name}"), "Give both, as in `tape: (width: 6, thickness: 0.25)`.")
            };
            positive(name, value.ok_or_else(missing)?)
        };
        let width = required("width", self.width)?;
        let thickness = required("thickness", self.thickness)?;
        let friction = not_negative("friction", self.friction.unwrap_or(DEFAULT_FRICTION))?;
        Ok(Band {
            width,
            thickness: checked(
                "thickness",
                thickness,
                thickness <= 2.0 * width,
                "Give no more than twice the tape's width.",
            )?,
            friction: checked("friction", friction, friction <= 2.0, "Give 2 or less; wet tape has about 0.15.")?,
            steering_radius: self.steering_radius.map(|radius| positive("steering_radius", radius)).transpose()?,
        })
    }

    /// Layer `number`, of this tape's material. It has the `index`, from 0, in a group of `count` that share `name`.
    pub(crate) fn layer(&self, name: &str, number: usize, [index, count]: [usize; 2]) -> Result<Layer> {
        Ok(Layer {
            name: layer_name(name, number, [index, count]),
            material: self.material.as_deref().map(str::trim).filter(|name| !name.is_empty()).map(str::to_owned),
            density: self.density.map(|density| positive("density", density)).transpose()?,
            ..Layer::default()
        })
    }
}
