//! The shapes on a whole grid, four rows at a time in the vector registers that the processor has.
//!
//! No multiplication is fused with an addition, so every processor gives the same bits.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x4};
use rayon::prelude::*;

use super::curvature::{NEAR_POLE, NO_PLANE, Shape};
use super::knots::Basis;
use super::surface::Surface;
use crate::geometry::primitives::{Point, Uv, Vector};

const LANES: usize = 4;
/// About so many shapes are worth a thread.
const TASK: usize = 4096;

/// A vector in each lane.
#[derive(Clone, Copy)]
struct Wide<S: Simd>([f64x4<S>; 3]);

impl<S: Simd> Wide<S> {
    #[inline(always)]
    fn splat(simd: S, vector: Vector) -> Self {
        Self([f64x4::splat(simd, vector.x), f64x4::splat(simd, vector.y), f64x4::splat(simd, vector.z)])
    }

    #[inline(always)]
    fn add(&mut self, Self([x, y, z]): Self, weight: f64x4<S>) {
        self.0 = [self.0[0] + x * weight, self.0[1] + y * weight, self.0[2] + z * weight];
    }

    #[inline(always)]
    fn dot(self, Self([x, y, z]): Self) -> f64x4<S> {
        self.0[0] * x + self.0[1] * y + self.0[2] * z
    }

    #[inline(always)]
    fn cross(self, Self([x, y, z]): Self) -> Self {
        let [a, b, c] = self.0;
        Self([b * z - c * y, c * x - a * z, a * y - b * x])
    }

    #[inline(always)]
    fn lane(&self, lane: usize) -> Vector {
        Vector::new(self.0[0][lane], self.0[1][lane], self.0[2][lane])
    }
}

struct Sweep<'a, F> {
    surface: &'a Surface,
    us: &'a [f64],
    along_u: Vec<Basis<3>>,
    make: F,
}

impl Surface {
    /// The [shape](Self::shape) at every pair of parameters, u running fastest.
    pub fn shapes(&self, us: &[f64], vs: &[f64]) -> Vec<Shape> {
        let mut shapes = vec![Shape::default(); us.len() * vs.len()];
        self.fill(us, vs, &mut shapes, |shape| shape);
        shapes
    }

    /// The same, as what `make` turns each into. `made` must have one place for each.
    pub fn fill<T: Send>(&self, us: &[f64], vs: &[f64], made: &mut [T], make: impl Fn(Shape) -> T + Sync) {
        let sweep = Sweep { surface: self, us, along_u: us.iter().map(|&u| self.u().basis(u)).collect(), make };
        let (level, width) = (Level::new(), us.len().max(1));
        let rows = TASK.div_ceil(width).next_multiple_of(LANES);
        made.par_chunks_mut(rows * width)
            .zip(vs.par_chunks(rows))
            .for_each(|(made, vs)| dispatch!(level, simd => sweep.rows(simd, vs, made)));
    }
}

impl<T, F: Fn(Shape) -> T> Sweep<'_, F> {
    #[inline(always)]
    fn rows<S: Simd>(&self, simd: S, vs: &[f64], made: &mut [T]) {
        let (surface, width) = (self.surface, self.us.len());
        let mut lines = vec![[Wide::splat(simd, Vector::zeros()); 3]; surface.u().control_count()];
        for (vs, made) in vs.chunks(LANES).zip(made.chunks_mut(LANES * width)) {
            let near = self.blend_rows(simd, vs, &mut lines);
            for (i, basis) in self.along_u.iter().enumerate() {
                // The usual degree gets a loop of fixed length, which is unrolled.
                let (offset, normal, [k1, k2], soundness) = match surface.u().degree() {
                    3 => self.forms(simd, &lines[basis.first_control..][..4], basis),
                    degree => self.forms(simd, &lines[basis.first_control..][..=degree], basis),
                };
                for (lane, &v) in vs.iter().enumerate().take(LANES) {
                    made[lane * width + i] = (self.make)(match soundness[lane] > 0.0 {
                        true => Shape {
                            point: near + offset.lane(lane),
                            normal: normal.lane(lane),
                            k1: k1[lane],
                            k2: k2[lane],
                        },
                        false => surface.shape(Uv::new(self.us[i], v)),
                    });
                }
            }
        }
    }

    /// The control points of the curve along u at each v, with their two derivatives in v. They are measured from the
    /// point that is returned, which keeps the derivatives precise far from the origin.
    #[inline(always)]
    fn blend_rows<S: Simd>(&self, simd: S, vs: &[f64], lines: &mut [[Wide<S>; 3]]) -> Point {
        let (surface, degree) = (self.surface, self.surface.v().degree());
        let bases: [Basis<3>; LANES] = std::array::from_fn(|lane| surface.v().basis(vs[lane.min(vs.len() - 1)]));
        let mut rows: Vec<usize> =
            bases.iter().flat_map(|own| own.first_control..=own.first_control + degree).collect();
        rows.sort_unstable();
        rows.dedup();
        let near = surface.row(rows[0])[0];
        lines.fill([Wide::splat(simd, Vector::zeros()); 3]);
        for row in rows {
            let pull = |d: usize| {
                bases
                    .each_ref()
                    .map(|own| own.weights[d].get(row.wrapping_sub(own.first_control)).copied().unwrap_or(0.0))
            };
            let weights =
                [f64x4::simd_from(simd, pull(0)), f64x4::simd_from(simd, pull(1)), f64x4::simd_from(simd, pull(2))];
            for (line, control) in lines.iter_mut().zip(surface.row(row)) {
                for d in 0..3 {
                    line[d].add(Wide::splat(simd, control - near), weights[d]);
                }
            }
        }
        near
    }

    /// The offset, the normal, the principal curvatures, and a value that is positive unless a pole is near.
    #[inline(always)]
    fn forms<S: Simd>(
        &self,
        simd: S,
        lines: &[[Wide<S>; 3]],
        basis: &Basis<3>,
    ) -> (Wide<S>, Wide<S>, [f64x4<S>; 2], f64x4<S>) {
        let [mut offset, mut du, mut dv, mut duu, mut duv, mut dvv] = [Wide::splat(simd, Vector::zeros()); 6];
        for (k, &[value, slope, bend]) in lines.iter().enumerate() {
            let [own, first, second] = &basis.weights;
            let (own, first) = (f64x4::splat(simd, own[k]), f64x4::splat(simd, first[k]));
            offset.add(value, own);
            du.add(value, first);
            duu.add(value, f64x4::splat(simd, second[k]));
            dv.add(slope, own);
            duv.add(slope, first);
            dvv.add(bend, own);
        }
        let (e, f, g, across) = (du.dot(du), du.dot(dv), dv.dot(dv), du.cross(dv));
        let area = across.dot(across).sqrt();
        let (per_area, per_e) = (1.0 / area, 1.0 / e);
        let normal = Wide([across.0[0] * per_area, across.0[1] * per_area, across.0[2] * per_area]);
        let (l, m, n, skew) = (-duu.dot(normal), -duv.dot(normal), -dvv.dot(normal), f * per_e);
        // As in `FundamentalForms::principal_curvatures`.
        let (first, mixed) = (l * per_e, (m - l * skew) * per_area);
        let second = (n - (m + m - l * skew) * skew) * (e * per_area * per_area);
        let (mean, half) = ((first + second) * 0.5, (first - second) * 0.5);
        let spread = (half * half + mixed * mixed).sqrt();
        let (u, v) = (self.surface.u(), self.surface.v());
        let (round, along) = (e * (u.end() - u.start()).powi(2), g * (v.end() - v.start()).powi(2));
        let soundness = (area - (e + g) * NO_PLANE).min(round.min(along) - round.max(along) * NEAR_POLE);
        (offset, normal, [mean + spread, mean - spread], soundness)
    }
}
