//! A solid R(u, v, w) through surfaces that share their knots, after Bityukov, Deniskin and Miroshnichenko.

use super::knots::Knots;
use super::surface::Surface;
use crate::geometry::primitives::{Point, SplineError, Uv, Vector};
use crate::geometry::solve::uniform;

/// A slope in w stays within these multiples of the thinner layer beside it. Fritsch and Carlson's bound for a
/// monotone cubic is 3; the rest is room for the normal to turn between control points.
const SLOPE_RANGE: [f64; 2] = [0.25, 2.0];
/// A slope may lean from the thinner layer's direction by this fraction of its length.
const MAX_LEAN: f64 = 0.1;

/// A solid made of layers, given by the surfaces between them.
///
/// The third parameter `w` is `j` on interface `j`. Across the interfaces the solid is the clamped cubic spline. It is
/// C2 except where a slope had to be limited to keep the layers from crossing, and C1 there.
#[derive(Debug, Clone, PartialEq)]
pub struct Volume {
    interfaces: Vec<Surface>,
}

/// One layer of a [`Volume`]: a cubic Bezier in w, whose four control values are surfaces.
#[derive(Debug, Clone)]
pub struct LayerVolume([Surface; 4]);

impl Volume {
    /// The solid through `interfaces`, whose normals must each point toward the next.
    ///
    /// Fails unless there are two or more, all on the same knots.
    pub fn through(interfaces: Vec<Surface>) -> Result<Self, SplineError> {
        if interfaces.len() < 2 {
            return Err(SplineError::TooFewNodes { needed: 2, found: interfaces.len() });
        }
        if interfaces.iter().any(|other| other.u() != interfaces[0].u() || other.v() != interfaces[0].v()) {
            return Err(SplineError::Knots);
        }
        Ok(Self { interfaces })
    }

    /// The surfaces that bound the layers, from the innermost outward.
    pub fn interfaces(&self) -> &[Surface] {
        &self.interfaces
    }

    /// The outside of the last layer.
    pub fn outermost(&self) -> &Surface {
        &self.interfaces[self.layer_count()]
    }

    /// The number of layers, which is also the greatest w.
    pub fn layer_count(&self) -> usize {
        self.interfaces.len() - 1
    }

    /// The surface at a constant `w`, which is clamped to the volume.
    pub fn surface(&self, w: f64) -> Result<Surface, SplineError> {
        let w = w.clamp(0.0, self.layer_count() as f64);
        if w.fract() == 0.0 {
            Ok(self.interfaces[w as usize].clone())
        } else {
            self.layer(w as usize)?.surface(w.fract())
        }
    }

    /// The layer from `w = index` to the next interface. Fails if there is no such layer.
    pub fn layer(&self, index: usize) -> Result<LayerVolume, SplineError> {
        let Some([inner, outer]) = self.interfaces.get(index..index + 2) else {
            return Err(SplineError::Count { expected: self.layer_count(), found: index + 1 });
        };
        let (mut leaving, mut arriving) = (Vec::new(), Vec::new());
        let [us, vs] = [inner.u(), inner.v()].map(Knots::greville_abscissae);
        for (k, (below, above)) in inner.shapes(&us, &vs).into_iter().zip(outer.shapes(&us, &vs)).enumerate() {
            let line: Vec<Vector> =
                self.interfaces.iter().map(|surface| surface.control()[k] - inner.control()[k]).collect();
            let [first, second] = slopes(&line, index, [below.normal, above.normal])?;
            leaving.push(inner.control()[k] + first / 3.0);
            arriving.push(outer.control()[k] - second / 3.0);
        }
        Ok(LayerVolume([inner.clone(), inner.with_control(leaving)?, inner.with_control(arriving)?, outer.clone()]))
    }
}

/// The limited derivatives by w at interface `index` and the next, where the surfaces have these `normals`.
///
/// `line` holds the same control point of every interface.
fn slopes(line: &[Vector], index: usize, normals: [Vector; 2]) -> Result<[Vector; 2], SplineError> {
    let layer = |j: usize| line[j.min(line.len() - 2) + 1] - line[j.min(line.len() - 2)];
    let coefficients = uniform::clamped(line, 1.0, [layer(0), layer(line.len())])?;
    Ok([(index, normals[0]), (index + 1, normals[1])].map(|(j, normal)| {
        let slope = (coefficients[j + 2] - coefficients[j]) / 2.0;
        let below = layer(j.saturating_sub(1));
        let above = layer(j);
        let thinner = if below.dot(&normal) < above.dot(&normal) { below } else { above };
        let along = slope.dot(&normal) / thinner.dot(&normal).max(f64::MIN_POSITIVE);
        let limited = thinner * along.clamp(SLOPE_RANGE[0], SLOPE_RANGE[1]);
        let is_safe =
            (SLOPE_RANGE[0]..=SLOPE_RANGE[1]).contains(&along) && (slope - limited).norm() <= MAX_LEAN * limited.norm();
        if is_safe { slope } else { limited }
    }))
}

impl LayerVolume {
    /// The surface at `t`, which runs from 0 on the inner interface to 1 on the outer.
    pub fn surface(&self, t: f64) -> Result<Surface, SplineError> {
        let weights = bernstein(t);
        let blend = |k: usize| -> Point {
            let inner = self.0[0].control()[k];
            inner + (1..4).map(|a| (self.0[a].control()[k] - inner) * weights[a]).sum::<Vector>()
        };
        self.0[0].with_control((0..self.0[0].control().len()).map(blend).collect())
    }

    /// The Jacobian `R_u × R_v · R_w`. It is positive in material, and zero where the layer has ended.
    pub fn jacobian(&self, uv: Uv, t: f64) -> f64 {
        let jets = self.0.each_ref().map(|surface| surface.jet(uv));
        let weights = bernstein(t);
        let du: Vector = (0..4).map(|a| jets[a].du * weights[a]).sum();
        let dv: Vector = (0..4).map(|a| jets[a].dv * weights[a]).sum();
        let derivative_weights = [(1.0 - t).powi(2), 2.0 * t * (1.0 - t), t * t];
        let dw: Vector = (0..3).map(|a| (jets[a + 1].point - jets[a].point) * (3.0 * derivative_weights[a])).sum();
        du.cross(&dv).dot(&dw)
    }
}

/// The four cubic Bernstein polynomials.
fn bernstein(t: f64) -> [f64; 4] {
    let s = 1.0 - t;
    [s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_near, steps_of, surface_of};

    #[test]
    fn a_thin_layer_between_thick_ones_is_not_turned_inside_out() {
        let planes = [0.0, 5.0, 5.01, 9.0].map(|z| surface_of(1, |u, v| Point::new(u, v, z)));
        let volume = Volume::through(planes.to_vec()).unwrap();
        let uv = Uv::new(0.3, 0.6);
        let heights: Vec<f64> = steps_of(30).map(|t| volume.surface(3.0 * t).unwrap().point(uv).z).collect();
        assert!(heights.is_sorted());
        assert_near(heights[20], 5.01, 1e-12);
        assert!(steps_of(10).all(|t| volume.layer(1).unwrap().jacobian(uv, t) > 0.0));
    }
}
