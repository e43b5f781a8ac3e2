//! Which files the description of a densified curve reads, and how it is built.

use super::CurveSpec;

use crate::error::Result;
use crate::model::Part;
use crate::parts::common::{BuildContext, Inputs, PartBuilder, ReadAs};

impl PartBuilder for CurveSpec {
    fn name_mut(&mut self) -> &mut String {
        &mut self.name
    }

    fn files_mut(&mut self) -> Vec<(&mut String, ReadAs)> {
        self.points.file_mut().map(|file| (file, ReadAs::AsContour)).into_iter().collect()
    }

    fn default_name(&self, inputs: &Inputs) -> String {
        inputs.name_or("curve")
    }

    fn build(&self, name: &str, inputs: &Inputs, _: &BuildContext) -> Result<Part> {
        super::build(name, self, &inputs.tables)
    }
}
