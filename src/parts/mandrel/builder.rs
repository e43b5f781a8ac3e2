//! Which files the description of a mandrel reads, and how each shape is built.

use super::body::Mandrel;
use super::spec::{MandrelShape, MandrelSpec};
use super::{lofted, meridian, sweep};
use crate::error::Result;
use crate::model::Part;
use crate::parts::common::{BuildContext, Inputs, PartBuilder, ReadAs, Tables, positive};

impl PartBuilder for MandrelSpec {
    fn name_mut(&mut self) -> &mut String {
        &mut self.name
    }

    fn files_mut(&mut self) -> Vec<(&mut String, ReadAs)> {
        self.shape.files_mut()
    }

    fn default_name(&self, inputs: &Inputs) -> String {
        inputs.name_or("mandrel")
    }

    fn build(&self, name: &str, inputs: &Inputs, _: &BuildContext) -> Result<Part> {
        Ok(Mandrel::new(&self.shape, &inputs.tables, self.tolerance)?.into_part(name))
    }
}

impl Mandrel {
    /// Builds a shape. `tolerance` is how far the surface may deviate from it, to round a corner or to smooth points.
    pub fn new(shape: &MandrelShape, tables: &Tables, tolerance: Option<f64>) -> Result<Self> {
        match *shape {
            MandrelShape::Tube { radius, length, turnaround } => {
                meridian::cone([positive("radius", radius)?; 2], length, turnaround, tolerance)
            }
            MandrelShape::Cone { radius, end_radius, length, turnaround } => meridian::cone(
                [positive("radius", radius)?, positive("end_radius", end_radius)?],
                length,
                turnaround,
                tolerance,
            ),
            MandrelShape::Vessel(ref vessel) => meridian::vessel(vessel, tables, tolerance),
            MandrelShape::Revolved { ref contour, straight } => {
                meridian::revolved_contour(contour, straight, tables, tolerance)
            }
            MandrelShape::Sections { ref sections, ref axis } => sweep::swept(sections, axis, tables, tolerance),
            MandrelShape::Points(ref file) => lofted::through_sections(file, tables, tolerance),
        }
    }
}
