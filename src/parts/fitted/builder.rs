//! Which files the description of a blade fitted to noisy points reads, and how it is built.

use super::build::build;
use super::spec::FittedSpec;
use crate::error::{Error, Result};
use crate::model::{Finding, Part};
use crate::parts::common::{BuildContext, Inputs, PartBuilder, ReadAs};
use crate::read::{Content, PointSets};

impl PartBuilder for FittedSpec {
    fn name_mut(&mut self) -> &mut String {
        &mut self.name
    }

    fn files_mut(&mut self) -> Vec<(&mut String, ReadAs)> {
        vec![(&mut self.points, ReadAs::ByContent)]
    }

    fn prepare(&mut self, inputs: &mut Inputs, _: &mut Vec<Finding>) -> Result<()> {
        self.point_sets(inputs).map(drop)
    }

    fn default_name(&self, inputs: &Inputs) -> String {
        inputs.name_or("blade")
    }

    fn build(&self, name: &str, inputs: &Inputs, _: &BuildContext) -> Result<Part> {
        build(name, self.point_sets(inputs)?, self)
    }
}

impl FittedSpec {
    /// The point sets in the description's file. Fails if the file does not name the set of each point.
    fn point_sets<'a>(&self, inputs: &'a Inputs) -> Result<&'a PointSets> {
        match inputs.tables.get(&self.points) {
            Some(Content::PointSets(sets)) => Ok(sets),
            _ => Err(Error::new(
                format!("{} does not say which set each point belongs to", self.points),
                "Give it the columns set, x, y, z, with sets such as `suction`, `suction_hub` and `leading_edge`.",
            )),
        }
    }
}
