//! Which files the description of a wound part reads, and how it is built layer by layer.

use super::findings::{early_turns, hoop_set_backs};
use super::layer::{WindingMandrel, WoundLayer};
use super::layup::with_layup;
use super::spec::{Winding, WindingSpec, WoundSpec};
use crate::error::{Error, Result};
use crate::model::{Details, Finding, Layer, Part};
use crate::parts::common::layers::in_layer;
use crate::parts::common::tape::{self, Band};
use crate::parts::common::{BuildContext, Inputs, PartBuilder, ReadAs, TapeSpec};
use crate::parts::mandrel::{Mandrel, MandrelShape};
use crate::read::Content;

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
        let shape = self.mandrel.as_ref().ok_or_else(|| {
            Error::new(
                "the part has no mandrel",
                "Add one, such as `mandrel: Tube(radius: 50, length: 800, turnaround: 150)`.",
            )
        })?;
        let count = self.layers.iter().map(Winding::layer_count).fold(0, usize::saturating_add);
        tape::check_layer_count(count, "layers: [Helical(angle: 30), Hoop()]")?;
        let groups = self.layers.iter().flat_map(|group| (0..group.layer_count()).map(move |index| (group, index)));
        let checked_layers = groups.zip(1..).map(|((group, index), number)| {
            checked_layer(group, index, number, &self.tape).map_err(|error| in_layer(number, error))
        });
        let (layers, windings): (Vec<Layer>, Vec<(Winding, Band)>) = checked_layers.collect::<Result<_>>()?;

        let width = self.tape.width.unwrap_or(windings[0].1.width);
        let (prepared, wound) = context.build_layers(
            (shape.clone(), self.tolerance, inputs.tables.clone(), width),
            || WindingMandrel::new(Mandrel::new(shape, &inputs.tables, self.tolerance)?, shape, width),
            &windings,
            |prepared: &WindingMandrel, index, previous: Option<&WoundLayer>| {
                let (winding, band) = &windings[index];
                prepared.wind(winding, *band, index + 1, previous).map_err(|error| in_layer(index + 1, error))
            },
        )?;

        let mut base = Part { details: Details::Wound, ..prepared.mandrel.clone().into_part(name) };
        base.findings.extend(hoop_set_backs(wound.iter().map(|layer| layer.set_back).collect(), width));
        base.findings.extend(early_turns(wound.iter().map(|layer| layer.early_turns).collect()));
        let layers = layers.into_iter().zip(wound.iter().map(|layer| &layer.built)).collect();
        tape::assemble(base, &prepared.substrate, prepared.mandrel.stations.clone(), layers, Some(self.machine.clone()))
    }
}

/// The part's layer `number`, and the values that decide its path. `index` is its position in its `group`, from 0.
///
/// Those values leave out the name and the material, so that editing them winds nothing again.
fn checked_layer(
    group: &Winding,
    index: usize,
    number: usize,
    part_tape: &TapeSpec,
) -> Result<(Layer, (Winding, Band))> {
    group.check_fields()?;
    let tape = group.spec().tape.or(part_tape);
    let band = tape.band()?;
    let layer = match group.spec().name.trim() {
        "" => tape.layer(group.kind_name(), number, [index, 1]),
        name => tape.layer(name, number, [index, group.layer_count()]),
    }?;
    let mut path_only = group.clone();
    *path_only.spec_mut() =
        WindingSpec { name: String::new(), count: None, tape: TapeSpec::default(), ..group.spec().clone() };
    Ok((layer, (path_only, band)))
}
