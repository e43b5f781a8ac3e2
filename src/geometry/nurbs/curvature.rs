//! Fundamental forms, normals and principal curvatures.

use super::knots::Knots;
use super::surface::{Surface, SurfaceJet};
use crate::geometry::primitives::{Point, Uv, Vector};

/// Two tangents span no plane if their cross product is below this fraction of the sum of their squares.
pub(super) const NO_PLANE: f64 = 1e-9;
/// Where the square of one tangent is below this fraction of the other's, rounding would decide the curvature.
pub(super) const NEAR_POLE: f64 = 1e-10;

/// The first and second fundamental forms at a point of a surface. The second is signed so that convex is positive.
#[derive(Debug, Clone, Copy)]
pub struct FundamentalForms {
    /// The unit normal, along `S_u × S_v`.
    pub normal: Vector,
    /// The first form's `S_u · S_u`.
    pub e: f64,
    /// The first form's `S_u · S_v`.
    pub f: f64,
    /// The first form's `S_v · S_v`.
    pub g: f64,
    /// The second form's `-S_uu · normal`.
    pub l: f64,
    /// The second form's `-S_uv · normal`.
    pub m: f64,
    /// The second form's `-S_vv · normal`.
    pub n: f64,
}

/// The position, normal and principal curvatures at one point of a surface. They are always finite.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Shape {
    /// The point of the surface.
    pub point: Point,
    /// The unit normal.
    pub normal: Vector,
    /// The greater principal curvature. It is positive where the surface bends away from its normal.
    pub k1: f64,
    /// The lesser principal curvature.
    pub k2: f64,
}

impl SurfaceJet {
    /// The fundamental forms. Returns `None` where the two tangents span no plane, as at a pole.
    pub fn forms(&self) -> Option<FundamentalForms> {
        let e = self.du.norm_squared();
        let f = self.du.dot(&self.dv);
        let g = self.dv.norm_squared();
        let normal = self.du.cross(&self.dv).try_normalize(NO_PLANE * (e + g))?;
        let (l, m, n) = (-self.duu.dot(&normal), -self.duv.dot(&normal), -self.dvv.dot(&normal));
        Some(FundamentalForms { normal, e, f, g, l, m, n })
    }

    /// The normal curvature along a direction in the tangent plane. Returns `None` at a pole, or for a zero direction.
    pub fn curvature_along(&self, direction: Vector) -> Option<f64> {
        let FundamentalForms { e, f, g, l, m, n, .. } = self.forms()?;
        let (along_u, along_v) = (direction.dot(&self.du), direction.dot(&self.dv));
        let (a, b) = (g * along_u - f * along_v, e * along_v - f * along_u);
        let curvature = (l * a * a + 2.0 * m * a * b + n * b * b) / (e * a * a + 2.0 * f * a * b + g * b * b);
        curvature.is_finite().then_some(curvature)
    }
}

impl FundamentalForms {
    /// The principal curvatures `[k1, k2]`, with `k1 >= k2`.
    pub fn principal_curvatures(&self) -> [f64; 2] {
        // In an orthonormal frame the shape operator is symmetric, so no precision is lost at an umbilic.
        let Self { e, f, g, l, m, n, .. } = *self;
        let skew = f / e;
        let height2 = (g - f * skew).max(1e-18 * g);
        let first = l / e;
        let mixed = (m - l * skew) / (e * height2).sqrt();
        let second = (n - 2.0 * m * skew + l * skew * skew) / height2;
        let mean = (first + second) / 2.0;
        let spread = (((first - second) / 2.0).powi(2) + mixed * mixed).sqrt();
        [mean + spread, mean - spread]
    }
}

impl Shape {
    /// Interpolates linearly between the shapes at a triangle's corners, with barycentric `weights`.
    pub fn blended(corners: [Self; 3], weights: [f64; 3]) -> Self {
        let mixed = |of: fn(&Self) -> Vector| -> Vector {
            corners.iter().zip(weights).map(|(corner, weight)| of(corner) * weight).sum()
        };
        let normal = mixed(|corner| corner.normal);
        let curvatures = mixed(|corner| Vector::new(corner.k1, corner.k2, 0.0));
        Self {
            point: mixed(|corner| corner.point.coords).into(),
            normal: normal.try_normalize(0.0).unwrap_or(corners[0].normal),
            k1: curvatures.x,
            k2: curvatures.y,
        }
    }

    /// The shape at the same point, seen from the other side of the surface.
    pub fn flipped(&self) -> Self {
        Self { point: self.point, normal: -self.normal, k1: -self.k2, k2: -self.k1 }
    }

    /// Another name for [`flipped`](Self::flipped).
    pub fn turned_over(&self) -> Self {
        self.flipped()
    }

    /// The Gaussian curvature: positive on a dome or in a bowl, and negative on a saddle.
    pub fn gaussian(&self) -> f64 {
        self.k1 * self.k2
    }

    /// The mean of the two principal curvatures.
    pub fn mean(&self) -> f64 {
        (self.k1 + self.k2) / 2.0
    }
}

impl Surface {
    /// The position, normal and principal curvatures at `uv`.
    ///
    /// At a pole or a collapsed corner the normal is the one just inside. The curvatures are those half a span inside,
    /// since the tip of a fitted spline is a very flat cone, whose curvature has no limit.
    pub fn shape(&self, uv: Uv) -> Shape {
        let forms_inside = |fraction: f64| {
            let inward = |knots: &Knots, t: f64| {
                let breaks = knots.breaks();
                let span = breaks[1..breaks.len() - 1].partition_point(|&knot| knot <= t);
                t + ((breaks[span] + breaks[span + 1]) / 2.0 - t) * fraction
            };
            self.jet(Uv::new(inward(self.u(), uv.x), inward(self.v(), uv.y))).forms()
        };
        let jet = self.jet(uv);
        let [squared_u, squared_v] = [(jet.du, self.u()), (jet.dv, self.v())]
            .map(|(tangent, knots)| tangent.norm_squared() * (knots.end() - knots.start()).powi(2));
        let (for_normal, for_curvature) =
            match jet.forms().filter(|_| squared_u.min(squared_v) > NEAR_POLE * squared_u.max(squared_v)) {
                None => ([1e-3, 1.0].into_iter().find_map(forms_inside), forms_inside(1.0)),
                regular => (regular, regular),
            };
        let [k1, k2] = for_curvature.map_or([0.0; 2], |forms| forms.principal_curvatures());
        Shape { point: jet.point, normal: for_normal.map_or_else(Vector::z, |forms| forms.normal), k1, k2 }
    }

    /// The greatest rate at which the normal curvature changes along any geodesic through `uv`.
    ///
    /// It measures fairness. It comes from finite differences, and is zero at a pole.
    pub fn curvature_rate(&self, uv: Uv) -> f64 {
        // Both ends of a step lie within one polynomial piece, since the rate jumps at a knot.
        let step = |knots: &Knots, t: f64| {
            let values = knots.values();
            let after = values.partition_point(|&knot| knot <= t).clamp(knots.degree() + 1, knots.control_count());
            let (low, high) = (values[after - 1], values[after]);
            (1e-4 * (high - low)).copysign((low + high) / 2.0 - t)
        };
        let (du, dv) = (step(self.u(), uv.x), step(self.v(), uv.y));
        let [jet, along_u, along_v] =
            [[0.0, 0.0], [du, 0.0], [0.0, dv]].map(|[u, v]| self.jet(Uv::new(uv.x + u, uv.y + v)));
        let Some(FundamentalForms { normal, e, f, g, .. }) = jet.forms() else { return 0.0 };
        let first = jet.du.normalize();
        let rate = |[along, across]: [f64; 2]| {
            let direction = first * along + normal.cross(&first) * across;
            let here = jet.curvature_along(direction)?;
            let [p, q] = [jet.du, jet.dv].map(|tangent| direction.dot(&tangent));
            let by_u = (g * p - f * q) * (along_u.curvature_along(direction)? - here) / du;
            let by_v = (e * q - f * p) * (along_v.curvature_along(direction)? - here) / dv;
            Some((by_u + by_v) / (e * g - f * f) * direction.norm_squared())
        };
        // The rate is a cubic form in the direction, so four directions give all others.
        let [a, d, sum, difference] =
            [[1.0, 0.0], [0.0, 1.0], [1.0, 1.0], [1.0, -1.0]].map(|direction| rate(direction).unwrap_or(0.0));
        let (b, c) = ((sum - difference) / 2.0 - d, (sum + difference) / 2.0 - a);
        // Half a turn is searched, in steps of 1.5 degrees.
        let (sin, cos) = 1.5f64.to_radians().sin_cos();
        let directions = std::iter::successors(Some((1.0, 0.0)), |(x, y)| Some((x * cos - y * sin, x * sin + y * cos)));
        directions.take(120).map(|(x, y)| (x * x * (a * x + b * y) + y * y * (c * x + d * y)).abs()).fold(0.0, f64::max)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_near, surface_of, xy};

    #[test]
    fn a_skew_parameterisation_does_not_change_the_curvatures() {
        let surface = surface_of(1, |u, v| {
            let (x, y) = (u + 0.7 * v - 0.85, v - 0.5);
            Point::new(x, y, -1.5 * x * x + 0.25 * y * y)
        });
        let shape = surface.shape(Uv::new(0.5, 0.5));
        assert_near(shape.k1, 3.0, 1e-10);
        assert_near(shape.k2, -0.5, 1e-10);
        assert_near(surface.jet(Uv::new(0.5, 0.5)).curvature_along(Vector::new(1.0, 1.0, 0.0)).unwrap(), 1.25, 1e-10);
    }

    #[test]
    fn the_curvature_rate_at_an_inflection_is_the_third_derivative() {
        let surface = surface_of(1, |u, v| Point::new(u, v, (u - 0.3).powi(3)));
        assert_near(surface.curvature_rate(Uv::new(0.3, 0.5)), 6.0, 1e-3);
    }

    #[test]
    fn a_pole_has_the_normal_beside_it() {
        let fan = surface_of(1, |u, v| xy(v * (0.5 - u), -v));
        assert_near(fan.shape(Uv::new(0.5, 0.0)).normal.z, 1.0, 1e-12);
    }
}
