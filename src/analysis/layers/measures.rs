//! How much there is of each layer, and how thick the layers are over a place.

use nalgebra::Matrix3;
use rayon::prelude::*;

use crate::geometry::{Knots, Point, Shape, Surface, Uv, Vector};
use crate::model::{LayeredBody, Units};

/// A layer thinner than this share of the size is not there.
const NOTHING: f64 = 1e-9;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LayerMeasures {
    pub volume: f64,
    /// Of the surface halfway through it, where it has a thickness.
    pub area: f64,
    pub thickest: f64,
    /// Where it has a density.
    pub mass_kg: Option<f64>,
}

impl LayerMeasures {
    /// One for each layer.
    pub fn of(body: &LayeredBody, units: Units) -> Vec<Self> {
        let interfaces = body.volume.interfaces();
        let [us, vs] = [interfaces[0].u(), interfaces[0].v()].map(gauss_nodes);
        let weights: Vec<f64> = vs.1.iter().flat_map(|dv| us.1.iter().map(move |du| du * dv)).collect();
        let least = NOTHING * interfaces[0].hull().diagonal();
        let sample = |surface: &Surface| {
            let mut samples = Vec::with_capacity(weights.len());
            surface.for_each_jet(&us.0, &vs.0, |_, jet| samples.push((jet.point, jet.du, jet.dv)));
            samples
        };
        let of_some = |numbers: &[usize]| {
            let mut inner = sample(&interfaces[numbers[0] - 1]);
            let of_one = |&number: &usize| {
                let below = std::mem::replace(&mut inner, sample(&interfaces[number]));
                let mut own = Self::between(&below, &inner, &weights, least);
                own.area = body
                    .laminate
                    .as_ref()
                    .and_then(|laminate| Some(laminate.ply_surface(laminate.ply(number)?).area()))
                    .unwrap_or(own.area);
                own.mass_kg =
                    body.layers[number - 1].density.map(|density| density * own.volume * units.in_metres().powi(3));
                own
            };
            numbers.iter().map(of_one).collect::<Vec<_>>()
        };
        body.numbers().collect::<Vec<_>>().par_chunks(16).map(of_some).collect::<Vec<_>>().concat()
    }

    /// The Jacobian is a quadratic across the layer, so Simpson's rule is exact there.
    fn between(
        inner: &[(Point, Vector, Vector)],
        outer: &[(Point, Vector, Vector)],
        weights: &[f64],
        least: f64,
    ) -> Self {
        let mut own = Self { volume: 0.0, area: 0.0, thickest: 0.0, mass_kg: None };
        for ((below, above), weight) in inner.iter().zip(outer).zip(weights) {
            let (rise, middle) = (above.0 - below.0, (below.1 + above.1).cross(&(below.2 + above.2)) / 4.0);
            let (element, across) = (middle.norm(), rise.dot(&middle));
            if across > least * element {
                own.volume +=
                    weight * rise.dot(&(below.1.cross(&below.2) + middle * 4.0 + above.1.cross(&above.2))) / 6.0;
                own.area += weight * element;
                own.thickest = own.thickest.max(across / element);
            }
        }
        own
    }

    /// The mean over its area.
    pub fn thickness(&self) -> f64 {
        if self.area > 0.0 { (self.volume / self.area).min(self.thickest) } else { 0.0 }
    }

    /// Where every layer has a density.
    pub fn total_mass_kg(all: &[Self]) -> Option<f64> {
        all.iter().map(|own| own.mass_kg).sum()
    }
}

/// Two in each span, with their weights.
fn gauss_nodes(knots: &Knots) -> (Vec<f64>, Vec<f64>) {
    let in_cell = |cell: &[f64]| {
        [-1.0, 1.0].map(|side| {
            ((cell[0] + cell[1] + side * (cell[1] - cell[0]) / 3f64.sqrt()) / 2.0, (cell[1] - cell[0]) / 2.0)
        })
    };
    knots.subdivided(1, 32).windows(2).flat_map(in_cell).unzip()
}

/// The place on a body's interfaces of a point of its part's own surface, with the normal that points up the layers.
pub fn on_layers(body: &LayeredBody, uv: Uv, shape: &Shape) -> (Uv, Shape) {
    let Some(laminate) = &body.laminate else { return (uv, *shape) };
    let distance = |k: &usize| (laminate.chords[k / 2].ends[k % 2] - shape.point).norm_squared();
    let nearest = (0..2 * laminate.chords.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
    let uv = Uv::new(laminate.us[nearest / 2 % laminate.us.len()], laminate.vs[nearest / 2 / laminate.us.len()]);
    (uv, Shape { normal: shape.normal * if nearest % 2 == 0 { -1.0 } else { 1.0 }, ..*shape })
}

/// How far each interface lies along the normal of `from`, a point of one of the body's surfaces at `uv`.
/// They never fall. Where the normal leaves by an end of the body, the rest are taken along that end.
pub fn depths(body: &LayeredBody, uv: Uv, from: &Shape) -> Vec<f64> {
    let [low, high] = body.volume.outermost().domain();
    let mut uv = uv;
    let depth = |surface: &Surface| {
        for _ in 0..8 {
            let jet = surface.jet(uv);
            let (offset, scale) = (from.point - jet.point, jet.du.norm() + jet.dv.norm());
            let step = Matrix3::from_columns(&[jet.du, jet.dv, from.normal])
                .try_inverse()
                .map(|inverse| (inverse * offset).xy());
            let is_worthwhile =
                offset.cross(&from.normal).norm() > 1e-10 * offset.norm() && jet.du.norm() > 1e-7 * scale;
            let Some(step) = step.filter(|step| is_worthwhile && step.sum().is_finite()) else { break };
            uv += step;
            if body.is_tube {
                uv.x = low.x + (uv.x - low.x).rem_euclid(high.x - low.x);
            }
            uv = uv.sup(&low).inf(&high);
        }
        (surface.point(uv) - from.point).dot(&from.normal)
    };
    let mut depths: Vec<f64> = body.volume.interfaces().iter().map(depth).collect();
    let least = NOTHING * (high.y - low.y);
    for k in 1..depths.len() {
        if depths[k] < depths[k - 1] + least {
            depths[k] = depths[k - 1];
        }
    }
    depths
}
