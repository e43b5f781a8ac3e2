//! Evaluates normals and curvatures on a whole grid of parameters, four rows at a time in SIMD registers.
//!
//! No multiplication is fused with an addition, so every processor gives the same bits.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x4};
use rayon::prelude::*;

use super::curvature::{NEAR_POLE, NO_PLANE, Shape};
use super::knots::Basis;
use super::surface::Surface;
use crate::geometry::primitives::{Point, Uv, Vector};

/// The number of rows that are evaluated at once, one in each SIMD lane.
const LANES: usize = 4;
/// About this many shapes are worth the cost of handing them to another thread.
const SHAPES_PER_TASK: usize = 4096;

/// One vector for each lane, stored as its x, y and z.
#[derive(Clone, Copy)]
struct SimdVector<S: Simd>([f64x4<S>; 3]);

impl<S: Simd> SimdVector<S> {
    #[inline(always)]
    fn splat(simd: S, vector: Vector) -> Self {
        Self([f64x4::splat(simd, vector.x), f64x4::splat(simd, vector.y), f64x4::splat(simd, vector.z)])
    }

    /// Adds a multiple of another vector.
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

/// One [`Shape`] for each lane.
struct SimdShape<S: Simd> {
    /// The point, measured from the origin that [`GridEvaluator::blend_rows`] chose.
    offset: SimdVector<S>,
    normal: SimdVector<S>,
    k1: f64x4<S>,
    k2: f64x4<S>,
    /// This is positive unless a pole is near or the tangents span no plane. There the other values cannot be trusted.
    regularity: f64x4<S>,
}

/// What all the rows of one grid share.
struct GridEvaluator<'a, F> {
    surface: &'a Surface,
    us: &'a [f64],
    /// The basis at each of `us`.
    along_u: Vec<Basis<3>>,
    convert: F,
}

impl Surface {
    /// The [shape](Self::shape) at every pair of parameters, u running fastest.
    pub fn shapes(&self, us: &[f64], vs: &[f64]) -> Vec<Shape> {
        let mut shapes = vec![Shape::default(); us.len() * vs.len()];
        self.fill(us, vs, &mut shapes, |shape| shape);
        shapes
    }

    /// Writes `convert` of the [shape](Self::shape) at every pair of parameters into `output`, u running fastest.
    ///
    /// `output` must have `us.len() * vs.len()` elements. Large grids are shared among threads.
    pub fn fill<T: Send>(&self, us: &[f64], vs: &[f64], output: &mut [T], convert: impl Fn(Shape) -> T + Sync) {
        let evaluator =
            GridEvaluator { surface: self, us, along_u: us.iter().map(|&u| self.u().basis(u)).collect(), convert };
        let level = Level::new();
        let width = us.len().max(1);
        let rows = SHAPES_PER_TASK.div_ceil(width).next_multiple_of(LANES);
        output
            .par_chunks_mut(rows * width)
            .zip(vs.par_chunks(rows))
            .for_each(|(output, vs)| dispatch!(level, simd => evaluator.rows(simd, vs, output)));
    }
}

impl<T, F: Fn(Shape) -> T> GridEvaluator<'_, F> {
    /// Fills `output` with the rows at `vs`. A point near a pole is left to [`Surface::shape`].
    #[inline(always)]
    fn rows<S: Simd>(&self, simd: S, vs: &[f64], output: &mut [T]) {
        let surface = self.surface;
        let width = self.us.len();
        let mut lines = vec![[SimdVector::splat(simd, Vector::zeros()); 3]; surface.u().control_count()];
        for (vs, output) in vs.chunks(LANES).zip(output.chunks_mut(LANES * width)) {
            let origin = self.blend_rows(simd, vs, &mut lines);
            for (i, basis) in self.along_u.iter().enumerate() {
                // The commonest degree gets a loop of fixed length, which is unrolled.
                let SimdShape { offset, normal, k1, k2, regularity } = match surface.u().degree() {
                    3 => self.shape_at(simd, &lines[basis.first_control..][..4], basis),
                    degree => self.shape_at(simd, &lines[basis.first_control..][..=degree], basis),
                };
                for (lane, &v) in vs.iter().enumerate().take(LANES) {
                    output[lane * width + i] = (self.convert)(match regularity[lane] > 0.0 {
                        true => Shape {
                            point: origin + offset.lane(lane),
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

    /// Fills `lines` with the control points of the curve along u at each v, and their two derivatives by v.
    ///
    /// They are measured from the point that is returned, which keeps the derivatives precise far from the origin.
    #[inline(always)]
    fn blend_rows<S: Simd>(&self, simd: S, vs: &[f64], lines: &mut [[SimdVector<S>; 3]]) -> Point {
        let surface = self.surface;
        let degree = self.surface.v().degree();
        let bases: [Basis<3>; LANES] = std::array::from_fn(|lane| surface.v().basis(vs[lane.min(vs.len() - 1)]));
        let mut rows: Vec<usize> =
            bases.iter().flat_map(|basis| basis.first_control..=basis.first_control + degree).collect();
        rows.sort_unstable();
        rows.dedup();
        let origin = surface.row(rows[0])[0];
        lines.fill([SimdVector::splat(simd, Vector::zeros()); 3]);
        for row in rows {
            let lane_weights = |d: usize| {
                bases
                    .each_ref()
                    .map(|basis| basis.weights[d].get(row.wrapping_sub(basis.first_control)).copied().unwrap_or(0.0))
            };
            let weights = [
                f64x4::simd_from(simd, lane_weights(0)),
                f64x4::simd_from(simd, lane_weights(1)),
                f64x4::simd_from(simd, lane_weights(2)),
            ];
            for (line, control) in lines.iter_mut().zip(surface.row(row)) {
                for d in 0..3 {
                    line[d].add(SimdVector::splat(simd, control - origin), weights[d]);
                }
            }
        }
        origin
    }

    /// The shape at one u in each lane, from the `lines` that `basis` weights.
    #[inline(always)]
    fn shape_at<S: Simd>(&self, simd: S, lines: &[[SimdVector<S>; 3]], basis: &Basis<3>) -> SimdShape<S> {
        let [mut offset, mut du, mut dv, mut duu, mut duv, mut dvv] = [SimdVector::splat(simd, Vector::zeros()); 6];
        for (k, &[value, by_v, by_vv]) in lines.iter().enumerate() {
            let weight = f64x4::splat(simd, basis.weights[0][k]);
            let slope = f64x4::splat(simd, basis.weights[1][k]);
            offset.add(value, weight);
            du.add(value, slope);
            duu.add(value, f64x4::splat(simd, basis.weights[2][k]));
            dv.add(by_v, weight);
            duv.add(by_v, slope);
            dvv.add(by_vv, weight);
        }
        // The first fundamental form is e, f, g, and the second is l, m, n.
        let (e, f, g) = (du.dot(du), du.dot(dv), dv.dot(dv));
        let cross = du.cross(dv);
        let area = cross.dot(cross).sqrt();
        let (per_area, per_e) = (1.0 / area, 1.0 / e);
        let normal = SimdVector([cross.0[0] * per_area, cross.0[1] * per_area, cross.0[2] * per_area]);
        // The second form is negated, so that a convex surface with outward normals has positive curvature.
        let (l, m, n) = (-duu.dot(normal), -duv.dot(normal), -dvv.dot(normal));

        // The shape operator in an orthonormal frame is the symmetric matrix [first, mixed; mixed, second].
        let skew = f * per_e;
        let first = l * per_e;
        let mixed = (m - l * skew) * per_area;
        let second = (n - (m + m - l * skew) * skew) * (e * per_area * per_area);
        let (mean, half_difference) = ((first + second) * 0.5, (first - second) * 0.5);
        let spread = (half_difference * half_difference + mixed * mixed).sqrt();

        let (u, v) = (self.surface.u(), self.surface.v());
        let (squared_u, squared_v) = (e * (u.end() - u.start()).powi(2), g * (v.end() - v.start()).powi(2));
        let regularity =
            (area - (e + g) * NO_PLANE).min(squared_u.min(squared_v) - squared_u.max(squared_v) * NEAR_POLE);
        SimdShape { offset, normal, k1: mean + spread, k2: mean - spread, regularity }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_same_point, steps_of, surface_of};

    #[test]
    fn a_grid_with_a_pole_agrees_with_single_points() {
        let surface = surface_of(3, |u, v| Point::new(v * u.cos(), v * u.sin(), v * v));
        let parameters: Vec<f64> = steps_of(6).collect();
        for (k, fast) in surface.shapes(&parameters, &parameters).into_iter().enumerate() {
            let plain = surface.shape(Uv::new(parameters[k % 7], parameters[k / 7]));
            assert_same_point(fast.point + fast.normal, plain.point + plain.normal, 1e-12);
            assert!((fast.k1 - plain.k1).abs() + (fast.k2 - plain.k2).abs() < 1e-9);
        }
    }
}
