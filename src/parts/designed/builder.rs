//! Which files the description of a designed blade reads, and how it is built.

use super::DesignedSpec;
use crate::parts::laminate;

use crate::error::Result;
use crate::model::Part;
use crate::parts::common::{BuildContext, Inputs, PartBuilder, ReadAs};

impl PartBuilder for DesignedSpec {
    fn name_mut(&mut self) -> &mut String {
        &mut self.name
    }

    fn files_mut(&mut self) -> Vec<(&mut String, ReadAs)> {
        self.profile.file_mut().map(|file| (file, ReadAs::AsProfile)).into_iter().collect()
    }

    fn default_name(&self, _: &Inputs) -> String {
        "designed blade".into()
    }

    fn build(&self, name: &str, inputs: &Inputs, _: &BuildContext) -> Result<Part> {
        self.laminate.iter().try_fold(super::build(name, self, &inputs.tables)?, laminate::fill)
    }
}
