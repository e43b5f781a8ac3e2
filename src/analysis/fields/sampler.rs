//! Evaluating a field on one part.

use super::field::{Blend, Field};
use super::parameters::Arguments;
use super::sample::Sample;
use super::view_parameters::ParameterValues;
use crate::mesh::LayerMesh;
use crate::model::Part;

/// A field that is ready to be evaluated on one part. Equal samplers give equal values on equal geometry.
///
/// ```
/// use loftwind::analysis::fields::{Overlay, Sample, Sampler};
/// use loftwind::{Point, Prober};
///
/// let torus = loftwind::load(&["example:torus".into()], None)?.parts.remove(0);
/// let min_radius = Sampler::new(Overlay::Radius.field().unwrap(), &Default::default(), &torus);
/// let shape = Prober::new(torus).read(Point::new(90.0, 0.0, 0.0)).shape;
/// assert!((min_radius.value(&Sample::of_shape(shape)).unwrap() - 25.0).abs() < 0.5);
/// # Ok::<(), loftwind::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Sampler {
    field: &'static Field,
    arguments: Arguments,
    max: f64,
}

impl Sampler {
    /// Takes the field's parameters from `given`, and those that it lacks from the part's defaults.
    pub fn new(field: &'static Field, given: &ParameterValues, part: &Part) -> Self {
        let max = if let Blend::Stepped { max, .. } = field.blend { max(part) } else { f64::INFINITY };
        Self { field, arguments: given.arguments(field.parameters, part), max }
    }

    /// The field that is evaluated.
    pub fn field(&self) -> &'static Field {
        self.field
    }

    /// The values of the field's parameters.
    pub fn arguments(&self) -> &Arguments {
        &self.arguments
    }

    /// The highest value that a stepped field takes on the part. It is infinite for any other field.
    pub fn max(&self) -> f64 {
        self.max
    }

    /// The field's value at a point, or `None` where it has none.
    pub fn value(&self, sample: &Sample) -> Option<f64> {
        self.interpolant(sample).map(|interpolant| self.value_from(interpolant))
    }

    /// The number to interpolate between vertices. The value follows from it as the field's [`Blend`] says.
    pub fn interpolant(&self, sample: &Sample) -> Option<f64> {
        let value = (self.field.value)(sample, &self.arguments)?;
        Some(if matches!(self.field.blend, Blend::Reciprocal) { 1.0 / value } else { value })
    }

    /// The value for which an [`interpolant`](Self::interpolant) stands. The shaders convert it by the same rule.
    pub fn value_from(&self, interpolant: f64) -> f64 {
        match self.field.blend {
            Blend::Linear => interpolant,
            Blend::Reciprocal => 1.0 / interpolant,
            Blend::Stepped { step, .. } => (step * (interpolant / step).round()).min(self.max),
        }
    }

    /// Whether any layer of a body has values, judged at one node of each.
    pub(crate) fn has_values_on(&self, mesh: &LayerMesh) -> bool {
        let has_value = |number: usize| self.value(&Sample::at_node(mesh, [0, number], 0, 0)).is_some();
        self.field.domain.covers_layers() && mesh.body.numbers().any(has_value)
    }
}
