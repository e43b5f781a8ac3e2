//! The description of a bare mandrel in a scene, and how it is built.

use serde::{Deserialize, Serialize};

use super::Mandrel;
use super::shape::MandrelShape;
use crate::error::Result;
use crate::model::Part;
use crate::parts::common::{BuildContext, Inputs, PartBuilder, ReadAs};
use crate::text::is_default;

/// A mandrel with nothing on it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MandrelSpec {
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    pub shape: MandrelShape,
    /// How far the surface may leave the shape.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tolerance: Option<f64>,
}

impl PartBuilder for MandrelSpec {
    fn name_mut(&mut self) -> &mut String {
        &mut self.name
    }

    fn files_mut(&mut self) -> Vec<(&mut String, ReadAs)> {
        self.shape.files_mut()
    }

    fn default_name(&self, inputs: &Inputs) -> String {
        inputs.name_or("mandrel")
    }

    fn build(&self, name: &str, inputs: &Inputs, _: &BuildContext) -> Result<Part> {
        Ok(Mandrel::new(&self.shape, &inputs.tables, self.tolerance)?.into_part(name))
    }
}
