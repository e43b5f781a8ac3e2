//! How a scene lists layers, and the single layers that the list stands for.

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::model::{Fibres, Finding, Layer, MAX_LAYERS};
use crate::parts::common::{finite, not_negative, positive};
use crate::text::{counted, is_default};

/// One layer, or several alike.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LayerSpec {
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    /// Of each, along the mandrel's normal. Layers between given interfaces have none.
    #[serde(skip_serializing_if = "is_default")]
    pub thickness: Option<Thickness>,
    /// Where along the axis it begins, if not at the mandrel's start.
    #[serde(skip_serializing_if = "is_default")]
    pub from: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub to: Option<f64>,
    /// The length over which it thins out, half before and half after each of those ends.
    #[serde(skip_serializing_if = "is_default")]
    pub taper: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub angle: Option<Angles>,
    /// As many fibres run at the opposite angle.
    #[serde(skip_serializing_if = "is_default")]
    pub balanced: bool,
    /// Without it, one for each angle.
    #[serde(skip_serializing_if = "is_default")]
    pub count: Option<usize>,
    #[serde(skip_serializing_if = "is_default")]
    pub material: String,
    /// In kg/m³. Without it, that of another layer of the same material.
    #[serde(skip_serializing_if = "is_default")]
    pub density: Option<f64>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(
    untagged,
    expecting = "expected a thickness, or a list of places along the axis with theirs, such as [(0, 2), (300, 0.5)]"
)]
pub enum Thickness {
    Constant(f64),
    /// Straight between its places, and constant beyond them.
    Along(Vec<(f64, f64)>),
}

/// In degrees from the axis.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected an angle in degrees, or a list of them")]
pub enum Angles {
    One(f64),
    /// Taken in turn, over and over.
    Each(Vec<f64>),
}

impl Angles {
    pub fn all(&self) -> &[f64] {
        match self {
            Self::One(angle) => std::slice::from_ref(angle),
            Self::Each(angles) => angles,
        }
    }
}

impl LayerSpec {
    pub fn angles(&self) -> &[f64] {
        self.angle.as_ref().map_or(&[], Angles::all)
    }

    pub fn layer_count(&self) -> usize {
        self.count.unwrap_or(self.angles().len().max(1))
    }
}

impl Thickness {
    /// As a table of two or more rows, with the places rising.
    pub(super) fn table(&self) -> Result<[Vec<f64>; 2]> {
        let mut rows = match self {
            Self::Constant(thickness) => vec![(0.0, positive("thickness", *thickness)?)],
            Self::Along(rows) => rows
                .iter()
                .map(|&(at, own)| Ok((finite("a place", at)?, not_negative("thickness", own)?)))
                .collect::<Result<_>>()?,
        };
        if rows.iter().all(|&(_, own)| own == 0.0) {
            return Err(Error::new(
                "its thickness is nowhere above 0",
                "List places along the axis with their thickness.",
            ));
        }
        rows.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (first, last) = (rows[0], rows[rows.len() - 1]);
        Ok([(first.0 - 1.0, first.1)].into_iter().chain(rows).chain([(last.0 + 1.0, last.1)]).unzip())
            .map(|(places, values)| [places, values])
    }
}

/// Each layer, from the inside out, with the entry that it comes from.
pub(super) fn expand(specs: &[LayerSpec]) -> Result<Vec<(Layer, &LayerSpec)>> {
    let total = specs.iter().map(LayerSpec::layer_count).fold(0, usize::saturating_add);
    if total > MAX_LAYERS {
        return Err(Error::new(
            format!("the part has {}, and the limit is {MAX_LAYERS}", counted(total, "layer")),
            "Join plies that are alike into thicker layers.",
        ));
    }
    let mut layers = Vec::new();
    for spec in specs {
        for k in 0..spec.layer_count() {
            let number = layers.len() + 1;
            layers.push((layer(spec, k, number, specs).map_err(|error| of_layer(number, error))?, spec));
        }
    }
    Ok(layers)
}

fn layer(spec: &LayerSpec, k: usize, number: usize, all: &[LayerSpec]) -> Result<Layer> {
    let material = Some(spec.material.trim()).filter(|name| !name.is_empty());
    let of_material =
        || all.iter().filter(|other| Some(other.material.trim()) == material).find_map(|other| other.density);
    let angle = spec.angles().iter().cycle().nth(k).map(|&angle| finite("angle", angle)).transpose()?;
    Ok(Layer {
        name: name_of(&spec.name, number, [k, spec.layer_count()]),
        material: material.map(str::to_owned),
        density: spec.density.or_else(of_material).map(|density| positive("density", density)).transpose()?,
        fibres: angle.map(|angle| Fibres::new(angle, spec.balanced)),
        tape: None,
    })
}

/// For the `k`th, from 0, of `count` layers that were given one name.
pub fn name_of(given: &str, number: usize, [k, count]: [usize; 2]) -> String {
    match given.trim() {
        "" => Layer::default_name(number),
        name if count > 1 => format!("{name} {}", k + 1),
        name => name.to_owned(),
    }
}

/// No solid is so light, so it was probably given in g/cm³.
pub fn odd_density(layers: &[Layer]) -> Option<Finding> {
    let (density, number) = layers
        .iter()
        .zip(1..)
        .find_map(|(layer, number): (_, usize)| Some((layer.density.filter(|&density| density < 15.0)?, number)))?;
    Some(Finding::assumption(format!("took the density of layer {number}, {density}, as kg/m³; 1 g/cm³ is 1000 kg/m³")))
}

pub fn of_layer(number: usize, error: Error) -> Error {
    Error { cause: format!("layer {number}: {}", error.cause), ..error }
}
