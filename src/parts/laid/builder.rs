//! Which files the description of a laid part reads, and how it is built ply by ply.

use super::courses::PlyLayout;
use super::spec::{LaidSpec, PlySpec};
use super::tool::Tool;
use crate::error::{Error, Result};
use crate::model::{Details, Fibres, Layer, Part};
use crate::parts::common::layers::in_layer;
use crate::parts::common::tape::{self, TapeLayer};
use crate::parts::common::{BuildContext, Inputs, PartBuilder, ReadAs, TapeSpec, checked, finite};
use crate::parts::mandrel::MandrelShape;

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
        let count = self.plies.iter().map(PlySpec::layer_count).fold(0, usize::saturating_add);
        tape::check_layer_count(count, "plies: [(angle: [0, 45, -45, 90])]")?;
        let groups = self.plies.iter().flat_map(|group| (0..group.layer_count()).map(move |index| (group, index)));
        let checked_plies = groups.zip(1..).map(|((group, index), number)| {
            checked_ply(group, index, number, &self.tape).map_err(|error| in_layer(number, error))
        });
        let (layers, plies): (Vec<Layer>, Vec<PlyLayout>) = checked_plies.collect::<Result<_>>()?;

        let width = self.tape.width.unwrap_or(plies[0].band.width);
        // The tool is reused unless something that it depends on has changed.
        let tool_spec = Self { name: String::new(), tape: TapeSpec::default(), plies: Vec::new(), ..self.clone() };
        let (tool, built) = context.build_layers(
            (tool_spec, inputs.tables.clone(), width),
            || Tool::new(self, &inputs.tables, width),
            &plies,
            |tool: &Tool, index, below: Option<&TapeLayer>| {
                tool.lay(&plies[index], index + 1, below).map_err(|error| in_layer(index + 1, error))
            },
        )?;
        let base = Part { name: name.to_owned(), details: Details::Laid, ..tool.part.clone() };
        let layers = layers.into_iter().zip(built.iter().map(|layer| &**layer)).collect();
        tape::assemble(base, &tool.substrate, tool.stations.clone(), layers, None)
    }
}

/// Checks one ply, and returns its layer and its layout. `index` counts from 0 within `group`, and `number` from 1
/// through the whole part.
fn checked_ply(group: &PlySpec, index: usize, number: usize, part_tape: &TapeSpec) -> Result<(Layer, PlyLayout)> {
    let tape = group.tape.or(part_tape);
    let angle = group.angles().iter().cycle().nth(index);
    let angle = *angle.ok_or_else(|| Error::new("it has no angle", "Add one, such as `angle: 45`."))?;
    let band = tape.band()?;
    // At a gap of minus one width the courses would not advance at all. A very wide gap is taken for a mistake.
    let remedy = "Give from −0.75 to 10 times the tape's width.";
    let gap = checked("gap", group.gap, (-0.75..=10.0).contains(&(group.gap / band.width)), remedy)?;
    let ply = PlyLayout { fibres: Fibres::new(finite("angle", angle)?, false), steering: group.path, gap, band };
    Ok((tape.layer(&group.name, number, [index, group.layer_count()])?, ply))
}
