//! The description of a layered body in a scene, and how it is built.

use serde::{Deserialize, Serialize};

use super::layup::LayerSpec;
use crate::error::{Error, Result};
use crate::model::{Finding, Part};
use crate::parts::common::{BuildContext, FileList, Inputs, PartBuilder, ReadAs};
use crate::parts::mandrel::{Mandrel, MandrelShape};
use crate::text::is_default;

/// Layers of given thickness on a `mandrel`, or between given `interfaces`. Exactly one of the two must be given.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LayeredSpec {
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    #[serde(skip_serializing_if = "is_default")]
    pub mandrel: Option<MandrelShape>,
    /// How far the mandrel may leave its shape.
    #[serde(skip_serializing_if = "is_default")]
    pub tolerance: Option<f64>,
    /// From the inside out.
    #[serde(skip_serializing_if = "is_default")]
    pub interfaces: FileList,
    /// From the inside out.
    #[serde(skip_serializing_if = "is_default")]
    pub layers: Vec<LayerSpec>,
}

impl PartBuilder for LayeredSpec {
    fn name_mut(&mut self) -> &mut String {
        &mut self.name
    }

    fn files_mut(&mut self) -> Vec<(&mut String, ReadAs)> {
        self.interfaces
            .files_mut()
            .into_iter()
            .chain(self.mandrel.iter_mut().flat_map(MandrelShape::files_mut))
            .collect()
    }

    fn prepare(&mut self, _: &mut Inputs, _: &mut Vec<Finding>) -> Result<()> {
        let has_interfaces = !self.interfaces.0.is_empty();
        if self.mandrel.is_some() == has_interfaces {
            return Err(Error::new(
                "a layered part needs either `mandrel` or `interfaces`",
                "Give one of them, and not both.",
            ));
        }
        if has_interfaces && self.tolerance.is_some() {
            return Err(Error::new(
                "interfaces pass through their points, and take no tolerance",
                "Remove `tolerance`.",
            ));
        }
        Ok(())
    }

    fn default_name(&self, inputs: &Inputs) -> String {
        inputs.name_or("body")
    }

    fn build(&self, name: &str, inputs: &Inputs, _: &BuildContext) -> Result<Part> {
        match &self.mandrel {
            Some(shape) => super::on_mandrel(name, Mandrel::new(shape, &inputs.tables, self.tolerance)?, &self.layers),
            None => super::between(name, &self.interfaces.0, &inputs.tables, &self.layers),
        }
    }
}
