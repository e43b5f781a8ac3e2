//! Which files the description of a wound part reads, and how it is built.

use super::layup::with_layup;
use super::spec::WoundSpec;
use crate::parts::mandrel::MandrelShape;
use crate::read::Content;

use crate::error::Result;
use crate::model::{Finding, Part};
use crate::parts::common::{BuildContext, Inputs, PartBuilder, ReadAs};

impl PartBuilder for WoundSpec {
    fn name_mut(&mut self) -> &mut String {
        &mut self.name
    }

    fn files_mut(&mut self) -> Vec<(&mut String, ReadAs)> {
        self.layup
            .iter_mut()
            .map(|file| (file, ReadAs::AsLayup))
            .chain(self.mandrel.iter_mut().flat_map(MandrelShape::files_mut))
            .collect()
    }

    /// Writes out the layers of the lay-up file, so that they can be edited and rebuilt like any others.
    fn prepare(&mut self, inputs: &mut Inputs, findings: &mut Vec<Finding>) -> Result<()> {
        if let Some(Content::Layup(layup)) = self.layup.as_ref().and_then(|file| inputs.tables.remove(file)) {
            *self = with_layup(self, &layup, findings);
        }
        Ok(())
    }

    fn default_name(&self, inputs: &Inputs) -> String {
        inputs.name_or("wound part")
    }

    fn build(&self, name: &str, inputs: &Inputs, context: &BuildContext) -> Result<Part> {
        super::build(name, self, &inputs.tables, context)
    }
}
