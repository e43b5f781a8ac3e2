//! The description of a net in a scene, and how it is built.

use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::geometry::Scheme;
use crate::model::{Finding, Part};
use crate::parts::common::{BuildContext, FileList, Inputs, PartBuilder, ReadAs};
use crate::read::{Content, Net};
use crate::text::is_default;

/// Surfaces through the rectangular nets of points in one or more files.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NetSpec {
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    pub points: FileList,
    #[serde(default, skip_serializing_if = "is_default")]
    pub spline: Scheme,
}

impl PartBuilder for NetSpec {
    fn name_mut(&mut self) -> &mut String {
        &mut self.name
    }

    fn files_mut(&mut self) -> Vec<(&mut String, ReadAs)> {
        self.points.files_mut()
    }

    fn prepare(&mut self, inputs: &mut Inputs, _: &mut Vec<Finding>) -> Result<()> {
        nets_of_each_file(inputs).map(drop)
    }

    fn default_name(&self, inputs: &Inputs) -> String {
        inputs.name_or("net")
    }

    fn build(&self, name: &str, inputs: &Inputs, _: &BuildContext) -> Result<Part> {
        super::build(name, &nets_of_each_file(inputs)?.concat(), self.spline)
    }
}

fn nets_of_each_file(inputs: &Inputs) -> Result<Vec<&[Net]>> {
    inputs.each("net of points", |content| if let Content::Nets(nets) = content { Some(&nets[..]) } else { None })
}
