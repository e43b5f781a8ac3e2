//! Which files the description of a volute reads, and how it is built.

use std::sync::Arc;

use super::faces::faces;
use super::scroll::Scroll;
use super::spec::{Slot, VoluteSpec};
use crate::error::Result;
use crate::model::{Details, Part, Passage};
use crate::parts::common::{BuildContext, Inputs, PartBuilder, ReadAs, checked, positive};
use crate::parts::mandrel::SectionShape;

/// The length of the outlet pipe when none is given, in base radii.
const DEFAULT_PIPE_LENGTH: f64 = 0.9;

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
        let radius = positive("base_radius", self.base_radius)?;
        let pipe_length = positive("length", self.outlet.length.unwrap_or(DEFAULT_PIPE_LENGTH * radius))?;
        if let Some(Slot { width, radius: inner }) = self.slot {
            checked(
                "radius",
                positive("radius", inner)?,
                inner < radius,
                "Give the slot a radius below `base_radius`.",
            )?;
            positive("width", width)?;
        }
        let scroll = Scroll::new(self, &inputs.tables)?;
        let faces = faces(self, &scroll, pipe_length)?.into_iter().map(Arc::new).collect();
        Ok(Part { is_solid: true, ..Part::new(name, Details::Passage(Passage::Volute(scroll.wrap)), faces) })
    }
}
