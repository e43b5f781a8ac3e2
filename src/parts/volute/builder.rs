//! Which files the description of a volute reads, and how it is built.

use super::spec::VoluteSpec;
use crate::parts::mandrel::SectionShape;

use crate::error::Result;
use crate::model::Part;
use crate::parts::common::{BuildContext, Inputs, PartBuilder, ReadAs};

impl PartBuilder for VoluteSpec {
    fn name_mut(&mut self) -> &mut String {
        &mut self.name
    }

    fn files_mut(&mut self) -> Vec<(&mut String, ReadAs)> {
        self.section_shapes_mut().filter_map(SectionShape::file_mut).map(|file| (file, ReadAs::AsContour)).collect()
    }

    fn default_name(&self, _: &Inputs) -> String {
        "volute".into()
    }

    fn build(&self, name: &str, inputs: &Inputs, _: &BuildContext) -> Result<Part> {
        super::build(name, self, &inputs.tables)
    }
}
