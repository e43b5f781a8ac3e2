//! The description of a triangle mesh in a scene, and how it is built.

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::model::{Finding, Part};
use crate::parts::common::{BuildContext, Inputs, PartBuilder, ReadAs};
use crate::read::{Content, Scan};
use crate::text::is_default;

/// A triangle mesh from a file.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MeshSpec {
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    /// STL, PLY or OBJ.
    pub file: String,
}

impl PartBuilder for MeshSpec {
    fn name_mut(&mut self) -> &mut String {
        &mut self.name
    }

    fn files_mut(&mut self) -> Vec<(&mut String, ReadAs)> {
        vec![(&mut self.file, ReadAs::ByContent)]
    }

    fn prepare(&mut self, inputs: &mut Inputs, _: &mut Vec<Finding>) -> Result<()> {
        self.mesh(inputs).map(drop)
    }

    fn default_name(&self, inputs: &Inputs) -> String {
        inputs.name_or("mesh")
    }

    fn build(&self, name: &str, inputs: &Inputs, _: &BuildContext) -> Result<Part> {
        super::build(name, self.mesh(inputs)?)
    }
}

impl MeshSpec {
    fn mesh<'a>(&self, inputs: &'a Inputs) -> Result<&'a Scan> {
        match inputs.tables.get(&self.file) {
            Some(Content::Mesh(mesh)) => Ok(mesh),
            _ => Err(Error::new(format!("{} holds no mesh", self.file), "Name an STL, PLY or OBJ file.")),
        }
    }
}
