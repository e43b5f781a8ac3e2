//! Which files the description of a laid part reads, and how it is built.

use super::LaidSpec;
use crate::parts::mandrel::MandrelShape;

use crate::error::Result;
use crate::model::Part;
use crate::parts::common::{BuildContext, Inputs, PartBuilder, ReadAs};

impl PartBuilder for LaidSpec {
    fn name_mut(&mut self) -> &mut String {
        &mut self.name
    }

    fn files_mut(&mut self) -> Vec<(&mut String, ReadAs)> {
        self.surface
            .iter_mut()
            .map(|file| (file, ReadAs::ByContent))
            .chain(self.mandrel.iter_mut().flat_map(MandrelShape::files_mut))
            .collect()
    }

    fn default_name(&self, inputs: &Inputs) -> String {
        inputs.name_or("laid part")
    }

    fn build(&self, name: &str, inputs: &Inputs, context: &BuildContext) -> Result<Part> {
        super::build(name, self, &inputs.tables, context)
    }
}
