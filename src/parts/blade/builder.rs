//! Which files the description of a blade through sections reads, and how it is built.

use super::loft;
use super::spec::{BladeOptions, BladeSpec};
use crate::error::{Error, Result};
use crate::model::{Finding, Part};
use crate::parts::common::{BuildContext, Inputs, PartBuilder, ReadAs};
use crate::parts::laminate;
use crate::read::{BladeData, Content};
use crate::text::counted;

impl PartBuilder for BladeSpec {
    fn name_mut(&mut self) -> &mut String {
        &mut self.name
    }

    fn files_mut(&mut self) -> Vec<(&mut String, ReadAs)> {
        self.sections.files_mut()
    }

    fn prepare(&mut self, inputs: &mut Inputs, findings: &mut Vec<Finding>) -> Result<()> {
        self.chosen_blade(inputs)?;
        for blades in blades_of_each_file(inputs)?.into_iter().filter(|blades| self.blade.is_none() && blades.len() > 1)
        {
            let held = counted(blades.len(), "blade");
            findings.push(Finding::assumption(format!("took the first of {held}; `blade: 2` takes the second")));
        }
        Ok(())
    }

    fn default_name(&self, inputs: &Inputs) -> String {
        let in_files = self.chosen_blade(inputs).ok().and_then(|(blade, _)| blade.name);
        in_files.filter(|name| !name.trim().is_empty()).unwrap_or_else(|| match self.blade {
            Some(number) => format!("{} {number}", inputs.name_or("blade")),
            None => inputs.name_or("blade"),
        })
    }

    fn build(&self, name: &str, inputs: &Inputs, _: &BuildContext) -> Result<Part> {
        let (data, other_blades) = self.chosen_blade(inputs)?;
        let Self { edge_radii, spline, smoothing, tolerance, axis, count, .. } = *self;
        let options = BladeOptions { edge_radii, spline, smoothing, tolerance, axis, count };
        self.laminate.iter().try_fold(loft::build(name, &data, &other_blades, &options)?, laminate::fill)
    }
}

impl BladeSpec {
    /// The chosen blade, with its sections from all the files, and the other blades in those files.
    fn chosen_blade(&self, inputs: &Inputs) -> Result<(BladeData, Vec<BladeData>)> {
        let number = self.blade.unwrap_or(1);
        let (mut chosen, mut others): (Option<BladeData>, Vec<BladeData>) = Default::default();
        for blades in blades_of_each_file(inputs)? {
            if !(1..=blades.len()).contains(&number) {
                let cause = format!("there is no blade {number}: the file holds {}", counted(blades.len(), "blade"));
                return Err(Error::new(cause, "Count `blade` from 1."));
            }
            let mut blades = blades.to_vec();
            let blade = blades.remove(number - 1);
            match &mut chosen {
                Some(whole) => {
                    whole.name.take_if(|name| Some(&*name) != blade.name.as_ref());
                    whole.sections.extend(blade.sections);
                    whole.matching = None;
                }
                None => chosen = Some(blade),
            }
            others.extend(blades);
        }
        Ok((chosen.unwrap_or_default(), others))
    }
}

/// The blades that each file holds. Fails if a file holds anything else.
fn blades_of_each_file(inputs: &Inputs) -> Result<Vec<&[BladeData]>> {
    inputs
        .each("blade sections", |content| if let Content::Blades(blades) = content { Some(&blades[..]) } else { None })
}
