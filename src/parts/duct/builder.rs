//! Which files the description of a duct reads, and how it is built.

use super::spec::DuctSpec;
use crate::error::Result;
use crate::model::{Details, Part, Passage};
use crate::parts::common::{BuildContext, Inputs, PartBuilder, ReadAs};
use crate::parts::mandrel::{Mandrel, MandrelShape};

impl PartBuilder for DuctSpec {
    fn name_mut(&mut self) -> &mut String {
        &mut self.name
    }

    fn files_mut(&mut self) -> Vec<(&mut String, ReadAs)> {
        let files = self.sections.iter_mut().filter_map(|station| station.section.file_mut());
        files.map(|file| (file, ReadAs::AsContour)).collect()
    }

    fn default_name(&self, _: &Inputs) -> String {
        "duct".into()
    }

    fn build(&self, name: &str, inputs: &Inputs, _: &BuildContext) -> Result<Part> {
        let shape = MandrelShape::Sections { sections: self.sections.clone(), axis: self.spine.clone() };
        let solid = Mandrel::new(&shape, &inputs.tables, self.tolerance)?.into_part(name);
        Ok(Part { details: Details::Passage(Passage::Duct), ..solid })
    }
}
