//! Fundamental forms, normals and principal curvatures.

use super::knots::Knots;
use super::surface::{Surface, SurfaceJet};
use crate::geometry::primitives::{Point, Uv, Vector};

/// Two tangents span no plane if their cross product is below this share of their squares' sum.
pub(super) const NO_PLANE: f64 = 1e-9;
/// Where the square of one tangent is below this share of the other's, rounding would decide the curvature.
pub(super) const NEAR_POLE: f64 = 1e-10;

/// The first form (`e`, `f`, `g`) and the second (`l`, `m`, `n`), the second signed so that convex is positive.
#[derive(Debug, Clone, Copy)]
pub struct FundamentalForms {
    pub normal: Vector,
    pub e: f64,
    pub f: f64,
    pub g: f64,
    pub l: f64,
    pub m: f64,
    pub n: f64,
}

/// What a surface looks like at one point, whatever its parameters. Always finite.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Shape {
    pub point: Point,
    pub normal: Vector,
    pub k1: f64,
    pub k2: f64,
}

impl SurfaceJet {
    /// `None` where the two tangents span no plane, as at a pole.
    pub fn forms(&self) -> Option<FundamentalForms> {
        let (e, f, g) = (self.du.norm_squared(), self.du.dot(&self.dv), self.dv.norm_squared());
        let normal = self.du.cross(&self.dv).try_normalize(NO_PLANE * (e + g))?;
        let (l, m, n) = (-self.duu.dot(&normal), -self.duv.dot(&normal), -self.dvv.dot(&normal));
        Some(FundamentalForms { normal, e, f, g, l, m, n })
    }

    /// The normal curvature along a direction in the tangent plane.
    pub fn curvature_along(&self, direction: Vector) -> Option<f64> {
        let FundamentalForms { e, f, g, l, m, n, .. } = self.forms()?;
        let (along_u, along_v) = (direction.dot(&self.du), direction.dot(&self.dv));
        let (a, b) = (g * along_u - f * along_v, e * along_v - f * along_u);
        let curvature = (l * a * a + 2.0 * m * a * b + n * b * b) / (e * a * a + 2.0 * f * a * b + g * b * b);
        curvature.is_finite().then_some(curvature)
    }
}

impl FundamentalForms {
    /// `[k1, k2]` with `k1 >= k2`.
    pub fn principal_curvatures(&self) -> [f64; 2] {
        // In an orthonormal frame the shape operator is symmetric, so no precision is lost at an umbilic.
        let Self { e, f, g, l, m, n, .. } = *self;
        let skew = f / e;
        let height2 = (g - f * skew).max(1e-18 * g);
        let first = l / e;
        let mixed = (m - l * skew) / (e * height2).sqrt();
        let second = (n - 2.0 * m * skew + l * skew * skew) / height2;
        let (mean, spread) = ((first + second) / 2.0, (((first - second) / 2.0).powi(2) + mixed * mixed).sqrt());
        [mean + spread, mean - spread]
    }
}

impl Shape {
    /// Within a flat triangle.
    pub fn blended(corners: [Self; 3], weights: [f64; 3]) -> Self {
        let mixed = |of: fn(&Self) -> Vector| -> Vector {
            corners.iter().zip(weights).map(|(corner, weight)| of(corner) * weight).sum()
        };
        let (normal, bend) = (mixed(|own| own.normal), mixed(|own| Vector::new(own.k1, own.k2, 0.0)));
        Self {
            point: mixed(|own| own.point.coords).into(),
            normal: normal.try_normalize(0.0).unwrap_or(corners[0].normal),
            k1: bend.x,
            k2: bend.y,
        }
    }

    /// The same place, seen from the other side.
    pub fn turned_over(&self) -> Self {
        Self { point: self.point, normal: -self.normal, k1: -self.k2, k2: -self.k1 }
    }

    pub fn gaussian(&self) -> f64 {
        self.k1 * self.k2
    }

    pub fn mean(&self) -> f64 {
        (self.k1 + self.k2) / 2.0
    }
}

impl Surface {
    /// At a pole or a collapsed corner the normal is the one just inside. The curvatures are those half a span
    /// inside, since the tip of a fitted spline is a very flat cone, whose curvature has no limit.
    pub fn shape(&self, uv: Uv) -> Shape {
        let inside = |fraction: f64| {
            let inward = |knots: &Knots, t: f64| {
                let breaks = knots.breaks();
                let span = breaks[1..breaks.len() - 1].partition_point(|&knot| knot <= t);
                t + ((breaks[span] + breaks[span + 1]) / 2.0 - t) * fraction
            };
            self.jet(Uv::new(inward(self.u(), uv.x), inward(self.v(), uv.y))).forms()
        };
        let jet = self.jet(uv);
        let [round, along] = [(jet.du, self.u()), (jet.dv, self.v())]
            .map(|(tangent, knots)| tangent.norm_squared() * (knots.end() - knots.start()).powi(2));
        let (near, bent) = match jet.forms().filter(|_| round.min(along) > NEAR_POLE * round.max(along)) {
            None => ([1e-3, 1.0].into_iter().find_map(inside), inside(1.0)),
            own => (own, own),
        };
        let [k1, k2] = bent.map_or([0.0; 2], |forms| forms.principal_curvatures());
        Shape { point: jet.point, normal: near.map_or_else(Vector::z, |forms| forms.normal), k1, k2 }
    }

    /// The greatest rate at which the normal curvature changes along a geodesic through `uv`. Zero at a pole.
    pub fn curvature_rate(&self, uv: Uv) -> f64 {
        // Both ends of a step lie within one polynomial piece, since the rate jumps at a knot.
        let step = |knots: &Knots, t: f64| {
            let values = knots.values();
            let after = values.partition_point(|&knot| knot <= t).clamp(knots.degree() + 1, knots.control_count());
            let (low, high) = (values[after - 1], values[after]);
            (1e-4 * (high - low)).copysign((low + high) / 2.0 - t)
        };
        let (du, dv) = (step(self.u(), uv.x), step(self.v(), uv.y));
        let [own, along_u, along_v] =
            [[0.0, 0.0], [du, 0.0], [0.0, dv]].map(|[u, v]| self.jet(Uv::new(uv.x + u, uv.y + v)));
        let Some(FundamentalForms { normal, e, f, g, .. }) = own.forms() else { return 0.0 };
        let first = own.du.normalize();
        let rate = |[along, aside]: [f64; 2]| {
            let way = first * along + normal.cross(&first) * aside;
            let (here, [p, q]) = (own.curvature_along(way)?, [own.du, own.dv].map(|tangent| way.dot(&tangent)));
            let by_u = (g * p - f * q) * (along_u.curvature_along(way)? - here) / du;
            let by_v = (e * q - f * p) * (along_v.curvature_along(way)? - here) / dv;
            Some((by_u + by_v) / (e * g - f * f) * way.norm_squared())
        };
        // The rate is a cubic form in the direction, so four directions give all others.
        let [a, d, sum, difference] =
            [[1.0, 0.0], [0.0, 1.0], [1.0, 1.0], [1.0, -1.0]].map(|way| rate(way).unwrap_or(0.0));
        let (b, c) = ((sum - difference) / 2.0 - d, (sum + difference) / 2.0 - a);
        let (sin, cos) = 1.5f64.to_radians().sin_cos();
        let ways = std::iter::successors(Some((1.0, 0.0)), |(x, y)| Some((x * cos - y * sin, x * sin + y * cos)));
        ways.take(120).map(|(x, y)| (x * x * (a * x + b * y) + y * y * (c * x + d * y)).abs()).fold(0.0, f64::max)
    }
}
