//! Which files the description of a designed blade reads, and how it is built.

use super::base::BaseProfile;
use super::spec::DesignedSpec;
use super::stack::stack_sections;
use crate::error::Result;
use crate::model::Part;
use crate::parts::common::{BuildContext, Inputs, PartBuilder, ReadAs};
use crate::parts::{blade, laminate};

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
        let base = BaseProfile::new(&self.profile, &inputs.tables)?;
        let lofted = blade::build(name, &stack_sections(self, &base)?, &[], &blade::BladeOptions::default())?;
        // The sections are computed, so the part has no input points to be measured against.
        let part = Part { points: Vec::new(), findings: base.findings, ..lofted };
        self.laminate.iter().try_fold(part, laminate::fill)
    }
}
