//! Fundamental forms, normals and principal curvatures.

use super::{Point, Surface, SurfaceJet, Uv, Vector};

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
#[derive(Debug, Clone, Copy, PartialEq)]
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
        let normal = self.du.cross(&self.dv).try_normalize(1e-9 * (e + g))?;
        let [l, m, n] = [self.duu, self.duv, self.dvv].map(|second| -second.dot(&normal));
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
        let (mean, spread) = ((first + second) / 2.0, ((first - second) / 2.0).hypot(mixed));
        [mean + spread, mean - spread]
    }
}

impl Shape {
    pub fn gaussian(&self) -> f64 {
        self.k1 * self.k2
    }

    pub fn mean(&self) -> f64 {
        (self.k1 + self.k2) / 2.0
    }
}

impl Surface {
    /// At a pole or a collapsed corner, the normal and curvatures are those just inside it.
    pub fn shape(&self, uv: Uv) -> Shape {
        let jet = self.jet(uv);
        let [low, high] = self.domain();
        let centre = nalgebra::center(&low, &high);
        let inside = |pull: f64| self.jet(uv + (centre - uv) * pull).forms();
        match jet.forms().or_else(|| [1e-4, 1e-2, 0.3].into_iter().find_map(inside)) {
            Some(forms) => {
                let [k1, k2] = forms.principal_curvatures();
                Shape { point: jet.point, normal: forms.normal, k1, k2 }
            }
            None => Shape { point: jet.point, normal: Vector::z(), k1: 0.0, k2: 0.0 },
        }
    }
}
