//! The table of a body's layers, as text for people.

use super::LayerMeasures;
use crate::model::{Body, Units};
use crate::words::decimals_for;

/// A column that no layer has a value for is left out.
#[derive(Debug, Clone, PartialEq)]
pub struct LayerTable {
    pub header: Vec<String>,
    /// One for each layer, from the inside out.
    pub rows: Vec<Vec<String>>,
    pub total: Vec<String>,
    /// For each column: it holds words, and not numbers.
    pub is_text: Vec<bool>,
}

impl LayerTable {
    pub fn new(body: &Body, measures: &[LayerMeasures], units: Units) -> Self {
        let words = |title: &str, is_text: bool, total: &str, cells: Vec<Option<String>>| {
            (title.to_owned(), is_text, total.to_owned(), cells)
        };
        let numbers = |title: String, digits: usize, has_total: bool, value: fn(&LayerMeasures) -> Option<f64>| {
            let decimals = decimals_for(measures.iter().filter_map(value), digits);
            let text = |value: f64| format!("{value:.decimals$}");
            let total = measures.iter().map(value).sum::<Option<f64>>().filter(|_| has_total).map(text);
            (title, false, total.unwrap_or_default(), measures.iter().map(|own| value(own).map(text)).collect())
        };
        let layers = || body.layers.iter();
        let mut columns = vec![
            words("No.", false, "", body.numbers().map(|number| Some(number.to_string())).collect()),
            words(
                "Layer",
                true,
                "all",
                layers().map(|layer| Some(layer.name.split_whitespace().collect::<Vec<_>>().join(" "))).collect(),
            ),
            words("Material", true, "", layers().map(|layer| layer.material.clone()).collect()),
            words("Angle", false, "", layers().map(|layer| layer.fibres.map(|fibres| fibres.to_string())).collect()),
            numbers(format!("Mean thickness ({units})"), 3, false, |own| Some(own.thickness())),
            numbers(format!("Greatest ({units})"), 3, false, |own| Some(own.thickest)),
            numbers(format!("Volume ({units}³)"), 4, true, |own| Some(own.volume)),
            numbers("Mass (kg)".into(), 3, true, |own| own.mass_kg),
        ];
        columns.retain(|(.., cells)| cells.iter().any(Option::is_some));
        Self {
            header: columns.iter().map(|(title, ..)| title.clone()).collect(),
            rows: (0..measures.len())
                .map(|k| columns.iter().map(|(.., cells)| cells[k].clone().unwrap_or_default()).collect())
                .collect(),
            total: columns.iter().map(|(_, _, total, _)| total.clone()).collect(),
            is_text: columns.iter().map(|(_, is_text, ..)| *is_text).collect(),
        }
    }
}
