//! How a scene describes a layered body.

use serde::{Deserialize, Serialize};

use crate::parts::common::FileList;
use crate::parts::common::layers::Angles;
use crate::parts::mandrel::MandrelShape;
use crate::text::is_default;

/// Layers of given thickness on a `mandrel`, or between given `interfaces`. Exactly one of the two must be given.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct LayeredSpec {
    /// The part's name. If it is empty, the part is named after its files.
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    /// The mandrel that the layers are stacked on.
    #[serde(skip_serializing_if = "is_default")]
    pub mandrel: Option<MandrelShape>,
    /// How far the mandrel's surface may deviate from its shape. The default is 1e-4 of its largest radius.
    #[serde(skip_serializing_if = "is_default")]
    pub tolerance: Option<f64>,
    /// The files that hold the sections of the surfaces between the layers, from the inside out.
    #[serde(skip_serializing_if = "is_default")]
    pub interfaces: FileList,
    /// The layers, from the inside out. With `interfaces` they only give names, materials and angles, and may be left
    /// out.
    #[serde(skip_serializing_if = "is_default")]
    pub layers: Vec<LayerSpec>,
}

/// One layer of a layered body, or a group of like layers. Lengths are in the scene's units.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct LayerSpec {
    /// The name, which is numbered if there are several layers. By default a layer is called by its number.
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    /// The thickness of each layer, along the mandrel's normal. It is required on a mandrel, and not allowed between
    /// given interfaces.
    #[serde(skip_serializing_if = "is_default")]
    pub thickness: Option<Thickness>,
    /// The position along the axis at which the layer begins. The default is the start of the mandrel.
    #[serde(skip_serializing_if = "is_default")]
    pub from: Option<f64>,
    /// The position along the axis at which the layer ends. The default is the end of the mandrel.
    #[serde(skip_serializing_if = "is_default")]
    pub to: Option<f64>,
    /// The length over which the layer thins out, centred on `from` and on `to`. The default is ten times its
    /// thickness.
    #[serde(skip_serializing_if = "is_default")]
    pub taper: Option<f64>,
    /// The fibre angles, in degrees from the axis. By default the layer has no fibres.
    #[serde(skip_serializing_if = "is_default")]
    pub angle: Option<Angles>,
    /// Whether as many fibres run at the opposite angle, as in a ±45° layer. The default is false.
    #[serde(skip_serializing_if = "is_default")]
    pub balanced: bool,
    /// The number of layers. The default is one for each angle, and at least one.
    #[serde(skip_serializing_if = "is_default")]
    pub count: Option<usize>,
    /// The name of the material. By default there is none.
    #[serde(skip_serializing_if = "is_default")]
    pub material: String,
    /// The density in kg/m³. The default is that of another layer of the same material.
    #[serde(skip_serializing_if = "is_default")]
    pub density: Option<f64>,
}

impl LayerSpec {
    /// The fibre angles in degrees, which the layers take in turn. It is empty if they have no fibres.
    pub(crate) fn angles(&self) -> &[f64] {
        self.angle.as_ref().map_or(&[], Angles::all)
    }

    /// The number of layers that this stands for.
    pub(crate) fn layer_count(&self) -> usize {
        self.count.unwrap_or(self.angles().len().max(1))
    }
}

/// The thickness of a layer, in the scene's units. A scene writes a number or a list of pairs.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(
    untagged,
    expecting = "expected a thickness, or a list of places along the axis with theirs, such as [(0, 2), (300, 0.5)]"
)]
#[non_exhaustive]
pub enum Thickness {
    /// The same thickness everywhere.
    Constant(f64),
    /// Pairs of a position along the axis and the thickness there. It is linear between them, and constant beyond.
    Along(Vec<(f64, f64)>),
}
