//! A side as the Coons patch on its four boundary arcs, plus nine free vectors that shape its inside (Pavlov and
//! Skorospelov).
//!
//! Each vector is weighted by a product of two *bubble functions*, which vanish on the boundary. The surface lies over
//! 0..1 both ways: u runs from the inlet to the outlet, and v from the hub to the shroud.

use nalgebra::{DMatrix, DVector, SMatrix, SVector};
use rayon::prelude::*;

use super::descent::{Equations, Fit, Sliding, descend};
use super::outliers::{Neighbourhood, signed_distances};
use crate::geometry::{Curve, Knots, Point, SplineError, Surface, SurfaceLocator, Uv, Vector};

/// The highest bubble function is a product of two cubics, so the patch is exactly a B-spline of this degree.
const DEGREE: usize = 6;
/// A side needs one inner point for each free vector.
pub const MIN_POINTS: usize = 9;

/// The two cubic Hermite functions that blend from one boundary to the opposite one. The authors call them F0 and F1.
fn blends(t: f64) -> [f64; 2] {
    let first = (1.0 - t).powi(2) * (1.0 + 2.0 * t);
    [first, 1.0 - first]
}

/// The three functions that vanish at both ends. The authors call them G0, G1 and F0 F1.
fn bubbles(t: f64) -> [f64; 3] {
    [t * (1.0 - t).powi(2), -t * t * (1.0 - t), blends(t)[0] * blends(t)[1]]
}

/// The weight of each of the nine vectors at `uv`.
fn bubble_products(uv: Uv) -> SVector<f64, 9> {
    let (along_u, along_v) = (bubbles(uv.x), bubbles(uv.y));
    SVector::from_fn(|ab, _| along_u[ab / 3] * along_v[ab % 3])
}

/// Whether points at these parameters spread over three rows each way, as they must to tell all nine vectors apart.
fn determine_nine_vectors(uvs: &[Uv]) -> bool {
    // These three bubble functions are orthogonal and of about one size over a side that is evenly covered.
    let orthogonal_bubbles =
        |t: f64| Vector::new(1.0, 2.6 * (2.0 * t - 1.0), 6.0 * ((2.0 * t - 1.0).powi(2) - 1.0 / 7.0)) * (t * (1.0 - t));
    let rows = uvs.iter().map(|uv| orthogonal_bubbles(uv.x).kronecker(&orthogonal_bubbles(uv.y)));
    let eigenvalues = rows.map(|row| row * row.transpose()).sum::<SMatrix<f64, 9, 9>>().symmetric_eigenvalues();
    eigenvalues.min() > 1e-4 * eigenvalues.max()
}

/// A Coons patch whose nine vectors have been fitted to the inner points of a side.
pub struct CoonsFit {
    /// The fitted surface.
    pub surface: Surface,
    /// The parameters of each point's projection on the surface.
    pub uvs: Vec<Uv>,
    /// Whether each point was left out.
    pub is_outlier: Vec<bool>,
    /// The sum of squared distances at the start and after each step. It never rises.
    pub descent: Vec<f64>,
}

impl CoonsFit {
    /// Fits the patch on `arcs`, which are the inlet, the outlet, the hub and the shroud. Outliers are left out in
    /// rounds.
    pub fn fit(
        arcs: [&Curve; 4],
        points: &[Point],
        neighbourhood: &Neighbourhood,
        sliding: Sliding,
    ) -> Result<Self, SplineError> {
        let surface = coons(arcs)?;
        let size = surface.hull().diagonal();
        let locator = SurfaceLocator::new(&surface);
        let as_control = |knots: &Knots| {
            let abscissae = knots.greville_abscissae();
            knots.collocate(&DMatrix::from_fn(abscissae.len(), 3, |row, a| bubbles(abscissae[row])[a]))
        };
        let bubble_control = [as_control(surface.u())?, as_control(surface.v())?];
        let uvs = points.par_iter().map(|&point| locator.closest(point).uv).collect();
        let mut trial = Trial::new(&bubble_control, points, surface, uvs, vec![false; points.len()]);
        let mut descent = Vec::new();
        let sliding = if determine_nine_vectors(&trial.uvs) { sliding } else { Sliding::Steady };
        // Points are only ever dropped, so the sum of squares falls from round to round too.
        for round in 0..4 {
            let found = neighbourhood.outliers(&signed_distances(&trial.surface, points, &trial.uvs), size);
            if round > 0 && found.iter().zip(&trial.is_outlier).all(|(new, known)| *known || !new) {
                break;
            }
            trial.is_outlier.iter_mut().zip(found).for_each(|(known, new)| *known |= new);
            descent.push(trial.sum_of_squares());
            trial = descend(trial, size, sliding, &mut descent);
        }
        Ok(Self { surface: trial.surface, uvs: trial.uvs, is_outlier: trial.is_outlier, descent })
    }
}

/// The Coons patch on four arcs that meet at their ends, with cubic blending.
fn coons([inlet, outlet, hub, shroud]: [&Curve; 4]) -> Result<Surface, SplineError> {
    let point = |uv: Uv| {
        let (along_u, along_v) = (blends(uv.x), blends(uv.y));
        let ruled = |t: f64| inlet.point(t).coords * along_u[0] + outlet.point(t).coords * along_u[1];
        Point::from(
            ruled(uv.y)
                + (hub.point(uv.x).coords - ruled(0.0)) * along_v[0]
                + (shroud.point(uv.x).coords - ruled(1.0)) * along_v[1],
        )
    };
    Surface::sampled(
        Knots::union(DEGREE, &[hub.knots(), shroud.knots()])?,
        Knots::union(DEGREE, &[inlet.knots(), outlet.knots()])?,
        point,
    )
}

/// The patch while it is being fitted. Its unknowns are the x, y and z of the nine vectors.
struct Trial<'a> {
    /// The B-spline control values of the three bubble functions, along u and along v.
    bubble_control: &'a [DMatrix<f64>; 2],
    points: &'a [Point],
    surface: Surface,
    uvs: Vec<Uv>,
    /// The squared distance of each point.
    squares: Vec<f64>,
    is_outlier: Vec<bool>,
}

impl<'a> Trial<'a> {
    fn new(
        bubble_control: &'a [DMatrix<f64>; 2],
        points: &'a [Point],
        surface: Surface,
        uvs: Vec<Uv>,
        is_outlier: Vec<bool>,
    ) -> Self {
        let squares =
            points.par_iter().zip(&uvs).map(|(point, &uv)| (point - surface.point(uv)).norm_squared()).collect();
        Self { squares, bubble_control, points, surface, uvs, is_outlier }
    }

    /// The indices of the points that are not outliers.
    fn kept(&self) -> impl Iterator<Item = usize> {
        (0..self.points.len()).filter(|&k| !self.is_outlier[k])
    }
}

impl Fit for Trial<'_> {
    fn sum_of_squares(&self) -> f64 {
        self.kept().map(|k| self.squares[k]).sum()
    }

    fn point_count(&self) -> usize {
        self.kept().count()
    }

    fn equations(&self) -> Equations {
        let mut normal = SMatrix::<f64, 27, 27>::zeros();
        let mut plain = SMatrix::<f64, 9, 9>::zeros();
        let mut right_side = SVector::<f64, 27>::zeros();
        for k in self.kept() {
            let jet = self.surface.jet(self.uvs[k]);
            let bubble_products = bubble_products(self.uvs[k]);
            let along_normal = bubble_products.kronecker(&jet.du.cross(&jet.dv).try_normalize(0.0).unwrap_or_default());
            normal.ger(1.0, &along_normal, &along_normal, 1.0);
            plain.ger(1.0, &bubble_products, &bubble_products, 1.0);
            right_side += bubble_products.kronecker(&(self.points[k] - jet.point));
        }
        Equations {
            normal: DMatrix::from_column_slice(27, 27, normal.as_slice()),
            full: DMatrix::from_fn(27, 27, |a, b| if a % 3 == b % 3 { plain[(a / 3, b / 3)] } else { 0.0 }),
            right_side: DVector::from_column_slice(right_side.as_slice()),
        }
    }

    fn moved(&self, step: &DVector<f64>) -> Option<Self> {
        let [along_u, along_v] = self.bubble_control;
        let width = self.surface.u().control_count();
        let shift = |k: usize| -> Vector {
            (0..9)
                .map(|ab| step.fixed_rows::<3>(3 * ab) * (along_u[(k % width, ab / 3)] * along_v[(k / width, ab % 3)]))
                .sum()
        };
        let surface = self
            .surface
            .with_control(self.surface.control().iter().enumerate().map(|(k, point)| point + shift(k)).collect())
            .ok()?;
        let uvs = self
            .points
            .par_iter()
            .zip(&self.uvs)
            .map(|(&point, &uv)| surface.project(point, uv, surface.domain()).uv)
            .collect();
        Some(Self::new(self.bubble_control, self.points, surface, uvs, self.is_outlier.clone()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Border;
    use crate::geometry::testing::surface_of;

    #[test]
    fn a_bulge_inside_a_flat_boundary_is_recovered() {
        let exact = surface_of(1, |u, v| Point::new(u, v, u * (1.0 - u) * v * (1.0 - v)));
        let parameters = [0.1, 0.3, 0.5, 0.7, 0.9];
        let points = exact.points(&parameters, &parameters);
        let arcs = Border::ALL.map(|border| exact.border(border));
        let fit = CoonsFit::fit(arcs.each_ref(), &points, &Neighbourhood::new(&points), Sliding::Free).unwrap();
        assert!(fit.descent.is_sorted_by(|a, b| a >= b) && fit.descent[fit.descent.len() - 1] < 1e-14);
    }
}
