//! The volume, area, thickness and mass of each layer.

use rayon::prelude::*;

use crate::analysis::quadrature::{TWO_POINTS, gauss_nodes};
use crate::geometry::{Point, Surface, Vector};
use crate::model::{LayeredBody, Units};

/// Where a layer is thinner than this fraction of the body's size, it has ended and only rounding is left.
pub(super) const NEGLIGIBLE_THICKNESS: f64 = 1e-9;
/// The number of layers that one thread measures in a row. Within such a run each interface is evaluated only once.
const LAYERS_PER_TASK: usize = 16;

/// The measures of one layer, in the model's units.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct LayerMeasures {
    /// The volume of the layer.
    pub volume: f64,
    /// The area of the surface halfway through the layer, counting only where the layer has a thickness.
    pub area: f64,
    /// The largest thickness.
    pub max_thickness: f64,
    /// The mass, if the layer has a density.
    pub mass_kg: Option<f64>,
}

/// A point of an interface, with the partial derivatives there.
struct Sample {
    point: Point,
    du: Vector,
    dv: Vector,
}

impl LayerMeasures {
    /// Measures each layer, from the inside out. The model's `units` are needed for the masses.
    ///
    /// Each layer is integrated as the ruled solid between its two interfaces, by Gauss-Legendre quadrature over u and v.
    pub fn of(body: &LayeredBody, units: Units) -> Vec<Self> {
        let interfaces = body.volume.interfaces();
        let [(us, u_weights), (vs, v_weights)] =
            [interfaces[0].u(), interfaces[0].v()].map(|knots| gauss_nodes(knots, TWO_POINTS, 32));
        let weights: Vec<f64> = v_weights.iter().flat_map(|dv| u_weights.iter().map(move |du| du * dv)).collect();
        let min_thickness = NEGLIGIBLE_THICKNESS * interfaces[0].hull().diagonal();
        let sample = |surface: &Surface| {
            let mut samples = Vec::with_capacity(weights.len());
            surface.for_each_jet(&us, &vs, |_, jet| samples.push(Sample { point: jet.point, du: jet.du, dv: jet.dv }));
            samples
        };
        let measure_run = |numbers: &[usize]| {
            let mut outer = sample(&interfaces[numbers[0] - 1]);
            let measure = |&number: &usize| {
                let inner = std::mem::replace(&mut outer, sample(&interfaces[number]));
                let layer = Self::between(&inner, &outer, &weights, min_thickness);
                let density = body.layers[number - 1].density;
                Self {
                    area: ply_area(body, number).unwrap_or(layer.area),
                    mass_kg: density.map(|density| density * layer.volume * units.in_metres().powi(3)),
                    ..layer
                }
            };
            numbers.iter().map(measure).collect::<Vec<_>>()
        };
        body.numbers().collect::<Vec<_>>().par_chunks(LAYERS_PER_TASK).map(measure_run).collect::<Vec<_>>().concat()
    }

    /// Sums over the quadrature nodes. The Jacobian is quadratic through the thickness, so Simpson's rule is exact there.
    fn between(inner: &[Sample], outer: &[Sample], weights: &[f64], min_thickness: f64) -> Self {
        let mut layer = Self { volume: 0.0, area: 0.0, max_thickness: 0.0, mass_kg: None };
        for ((inner, outer), weight) in inner.iter().zip(outer).zip(weights) {
            let through = outer.point - inner.point;
            let mid_normal = (inner.du + outer.du).cross(&(inner.dv + outer.dv)) / 4.0;
            let (area_element, volume_element) = (mid_normal.norm(), through.dot(&mid_normal));
            if volume_element > min_thickness * area_element {
                let simpson_sum = inner.du.cross(&inner.dv) + mid_normal * 4.0 + outer.du.cross(&outer.dv);
                layer.volume += weight * through.dot(&simpson_sum) / 6.0;
                layer.area += weight * area_element;
                layer.max_thickness = layer.max_thickness.max(volume_element / area_element);
            }
        }
        layer
    }

    /// The mean thickness over the layer's [`area`](Self::area), tapers included.
    pub fn thickness(&self) -> f64 {
        if self.area > 0.0 { (self.volume / self.area).min(self.max_thickness) } else { 0.0 }
    }

    /// The mass of all the layers, if every one of them has a density.
    pub fn total_mass_kg(layers: &[Self]) -> Option<f64> {
        layers.iter().map(|layer| layer.mass_kg).sum()
    }
}

/// The area within the outline to which a ply of a laminated blade is cut, or `None` if the layer is no such ply.
fn ply_area(body: &LayeredBody, number: usize) -> Option<f64> {
    let laminate = body.laminate.as_ref()?;
    Some(laminate.ply_surface(laminate.ply(number)?).area())
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::analysis::test_parts::{assert_relative, layered_tube};

    #[test]
    fn the_layers_of_a_tube_are_annuli() {
        let layers = LayerMeasures::of(&layered_tube(&[10.0, 12.0, 12.5], 100.0), Units::Millimetre);
        assert_relative(layers[0].volume, PI * (144.0 - 100.0) * 100.0, 1e-5);
        assert_relative(layers[0].area, PI * 22.0 * 100.0, 1e-5);
        assert_relative(layers[1].thickness(), 0.5, 1e-5);
        assert_relative(LayerMeasures::total_mass_kg(&layers).unwrap(), PI * 56.25 * 100.0 * 1e-6, 1e-5);
    }
}
