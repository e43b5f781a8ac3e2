//! Which files the description of a net reads, and how it is built.

use super::faces::interpolate_nets;
use super::spec::NetSpec;
use crate::error::Result;
use crate::model::{Finding, Part};
use crate::parts::common::{BuildContext, Inputs, PartBuilder, ReadAs};
use crate::read::{Content, Net};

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
        interpolate_nets(name, &nets_of_each_file(inputs)?.concat(), self.spline)
    }
}

fn nets_of_each_file(inputs: &Inputs) -> Result<Vec<&[Net]>> {
    inputs.each("net of points", |content| if let Content::Nets(nets) = content { Some(&nets[..]) } else { None })
}
