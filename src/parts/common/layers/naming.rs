//! The names of layers, and the messages that refer to a layer by its number. Numbers count from 1.

use crate::error::Error;
use crate::model::{Finding, Layer};

/// A density below this, in kg/m³, was probably meant in g/cm³: even foams are heavier.
const MIN_PLAUSIBLE_DENSITY: f64 = 15.0;

/// The name of the part's layer `number`. `index` counts from 0 within its group of `count` layers, called `group_name`.
pub fn layer_name(group_name: &str, number: usize, [index, count]: [usize; 2]) -> String {
    match group_name.trim() {
        "" => Layer::default_name(number),
        name if count > 1 => format!("{name} {}", index + 1),
        name => name.to_owned(),
    }
}

/// A finding about the first layer whose density looks as if it were given in g/cm³.
pub fn suspect_density(layers: &[Layer]) -> Option<Finding> {
    let (density, number) = layers.iter().zip(1..).find_map(|(layer, number): (_, usize)| {
        Some((layer.density.filter(|&density| density < MIN_PLAUSIBLE_DENSITY)?, number))
    })?;
    Some(Finding::assumption(format!("took the density of layer {number}, {density}, as kg/m³; 1 g/cm³ is 1000 kg/m³")))
}

/// Says in an error which layer it is about.
pub fn in_layer(number: usize, error: Error) -> Error {
    Error { cause: format!("layer {number}: {}", error.cause), ..error }
}
