//! The model: all the parts of a scene, in one unit of length.

use std::sync::Arc;

use super::finding::Finding;
use super::layers::LayerSet;
use super::part::Part;
use super::units::Units;
use crate::error::Error;

/// The parts that were built from a scene or from data files.
#[derive(Debug, Clone)]
pub struct Model {
    /// The unit of every length in the parts.
    pub units: Units,
    /// The parts, in the order of the scene or of the files.
    pub parts: Vec<Arc<Part>>,
    /// The findings that concern no single part, such as an assumed unit.
    pub findings: Vec<Finding>,
}

impl Model {
    /// The largest number of layers in any part.
    pub fn layer_count(&self) -> usize {
        self.parts.iter().filter_map(|part| part.layers()).map(|body| body.layers.len()).max().unwrap_or(0)
    }

    /// Checks that some part has every layer in `sets`, and the intermediate `surface` (see [`Part::surface_at`]).
    pub fn check_layers<'a>(
        &self,
        sets: impl IntoIterator<Item = &'a LayerSet>,
        surface: Option<f64>,
    ) -> Result<(), Error> {
        let (count, highest) = (self.layer_count(), sets.into_iter().map(LayerSet::highest).max().unwrap_or(0));
        match surface {
            _ if count == 0 && (highest > 0 || surface.is_some()) => Err(Error::new(
                "the model has no layers",
                "Leave out the choice of layers or surface, or open a layered part.",
            )),
            _ if highest > count => Err(Error::new(
                format!("there is no layer {highest}"),
                format!("Choose from 1 to {count}, counted from the inside."),
            )),
            Some(w) if !(0.0..=count as f64).contains(&w) => Err(Error::new(
                format!("there is no surface at {w}"),
                format!("Choose from 0, the innermost, to {count}, the outermost."),
            )),
            _ => Ok(()),
        }
    }

    /// The parts, with each layered one replaced by its [surface](Part::surface_at) at `w`, where it has that.
    pub fn parts_with_surface(&self, w: Option<f64>) -> Vec<Arc<Part>> {
        let replaced = |part: &Arc<Part>| w.and_then(|w| part.surface_at(w)).map_or_else(|| part.clone(), Arc::new);
        self.parts.iter().map(replaced).collect()
    }

    /// The findings of the model and of its parts, each once. A finding that only some parts have starts with the
    /// part's name.
    pub fn all_findings(&self) -> Vec<Finding> {
        let mut all = self.findings.clone();
        for part in &self.parts {
            for finding in &part.findings {
                let is_common = self.parts.iter().all(|other| other.findings.contains(finding));
                let text = if is_common { finding.text.clone() } else { format!("{}: {}", part.name, finding.text) };
                let finding = Finding { text, ..finding.clone() };
                if !all.contains(&finding) {
                    all.push(finding);
                }
            }
        }
        all
    }
}
