//! Expands a scene's list of layers, whose entries may stand for several, into single layers.

use super::spec::LayerSpec;
use crate::error::{Error, Result};
use crate::model::{Fibres, Layer, MAX_LAYERS};
use crate::parts::common::layers::{in_layer, layer_name};
use crate::parts::common::{finite, positive};
use crate::text::counted;

/// Each layer, from the inside out, with the entry that it comes from.
pub fn expand(specs: &[LayerSpec]) -> Result<Vec<(Layer, &LayerSpec)>> {
    let total = specs.iter().map(LayerSpec::layer_count).fold(0, usize::saturating_add);
    if total > MAX_LAYERS {
        return Err(Error::new(
            format!("the part has {}, and the limit is {MAX_LAYERS}", counted(total, "layer")),
            "Join plies that are alike into thicker layers.",
        ));
    }
    let mut layers = Vec::new();
    for spec in specs {
        for index in 0..spec.layer_count() {
            let number = layers.len() + 1;
            layers.push((layer(spec, index, number, specs).map_err(|error| in_layer(number, error))?, spec));
        }
    }
    Ok(layers)
}

/// The part's layer `number`. `index` counts from 0 within the entry `spec`, and `all` holds every entry of the part.
fn layer(spec: &LayerSpec, index: usize, number: usize, all: &[LayerSpec]) -> Result<Layer> {
    let material = Some(spec.material.trim()).filter(|name| !name.is_empty());
    let density_of_material =
        || all.iter().filter(|other| Some(other.material.trim()) == material).find_map(|other| other.density);
    let angle = spec.angles().iter().cycle().nth(index).map(|&angle| finite("angle", angle)).transpose()?;
    Ok(Layer {
        name: layer_name(&spec.name, number, [index, spec.layer_count()]),
        material: material.map(str::to_owned),
        density: spec.density.or_else(density_of_material).map(|density| positive("density", density)).transpose()?,
        fibres: angle.map(|angle| Fibres::new(angle, spec.balanced)),
        tape: None,
    })
}
