//! Which files the description of a fitted profile reads, and how it is built.

use super::ProfileSpec;

use crate::error::Result;
use crate::model::Part;
use crate::parts::common::{BuildContext, Inputs, PartBuilder, ReadAs};

impl PartBuilder for ProfileSpec {
    fn name_mut(&mut self) -> &mut String {
        &mut self.name
    }

    fn files_mut(&mut self) -> Vec<(&mut String, ReadAs)> {
        vec![(&mut self.points, ReadAs::AsProfile)]
    }

    fn default_name(&self, inputs: &Inputs) -> String {
        inputs.name_or("profile")
    }

    fn build(&self, name: &str, inputs: &Inputs, _: &BuildContext) -> Result<Part> {
        super::build(name, self, &inputs.tables)
    }
}
