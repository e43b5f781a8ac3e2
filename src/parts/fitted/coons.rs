//! A side as the Coons patch on its four arcs with nine free vectors (Pavlov and Skorospelov).
//!
//! Over 0..1 both ways: u runs from the inlet to the outlet, and v from the hub to the shroud.

use nalgebra::{DMatrix, DVector, SMatrix, SVector};
use rayon::prelude::*;

use super::descent::{Equations, Fit, Sliding, descend};
use super::outliers::{Neighbourhood, signed_distances};
use crate::geometry::{Curve, Knots, Point, SplineError, Surface, SurfaceLocator, Uv, Vector};

const DEGREE: usize = 6;
/// One for each free vector.
pub const MIN_POINTS: usize = 9;

/// F0 and F1.
fn blends(t: f64) -> [f64; 2] {
    let first = (1.0 - t).powi(2) * (1.0 + 2.0 * t);
    [first, 1.0 - first]
}

/// G0, G1 and F0 F1, which vanish at both ends.
fn bubbles(t: f64) -> [f64; 3] {
    [t * (1.0 - t).powi(2), -t * t * (1.0 - t), blends(t)[0] * blends(t)[1]]
}

fn pull(uv: Uv) -> SVector<f64, 9> {
    let (along_u, along_v) = (bubbles(uv.x), bubbles(uv.y));
    SVector::from_fn(|ab, _| along_u[ab / 3] * along_v[ab % 3])
}

/// Whether points at these places spread over three rows each way, as they must to tell all nine vectors apart.
fn fix_nine_vectors(places: &[Uv]) -> bool {
    // Orthogonal over a side that is evenly covered, and of one size.
    let waves =
        |t: f64| Vector::new(1.0, 2.6 * (2.0 * t - 1.0), 6.0 * ((2.0 * t - 1.0).powi(2) - 1.0 / 7.0)) * (t * (1.0 - t));
    let rows = places.iter().map(|uv| waves(uv.x).kronecker(&waves(uv.y)));
    let sizes = rows.map(|row| row * row.transpose()).sum::<SMatrix<f64, 9, 9>>().symmetric_eigenvalues();
    sizes.min() > 1e-4 * sizes.max()
}

pub struct NineVectors {
    pub surface: Surface,
    /// Of each point.
    pub places: Vec<Uv>,
    pub is_outlier: Vec<bool>,
    /// H after each step.
    pub descent: Vec<f64>,
}

impl NineVectors {
    pub fn fit(
        arcs: [&Curve; 4],
        points: &[Point],
        neighbourhood: &Neighbourhood,
        sliding: Sliding,
    ) -> Result<Self, SplineError> {
        let surface = coons(arcs)?;
        let (size, locator) = (surface.hull().diagonal(), SurfaceLocator::new(&surface));
        let as_control = |knots: &Knots| {
            let sites = knots.greville_abscissae();
            knots.collocate(&DMatrix::from_fn(sites.len(), 3, |site, a| bubbles(sites[site])[a]))
        };
        let pulls = [as_control(surface.u())?, as_control(surface.v())?];
        let places = points.par_iter().map(|&point| locator.closest(point).uv).collect();
        let mut trial = Trial::new(&pulls, points, surface, places, vec![false; points.len()]);
        let (mut descent, sliding) =
            (Vec::new(), if fix_nine_vectors(&trial.places) { sliding } else { Sliding::Steady });
        // Points are only ever dropped, so H falls at that too.
        for round in 0..4 {
            let found = neighbourhood.outliers(&signed_distances(&trial.surface, points, &trial.places), size);
            if round > 0 && found.iter().zip(&trial.is_outlier).all(|(new, known)| *known || !new) {
                break;
            }
            trial.is_outlier.iter_mut().zip(found).for_each(|(known, new)| *known |= new);
            descent.push(trial.sum_of_squares());
            trial = descend(trial, size, sliding, &mut descent);
        }
        Ok(Self { surface: trial.surface, places: trial.places, is_outlier: trial.is_outlier, descent })
    }
}

fn coons([inlet, outlet, hub, shroud]: [&Curve; 4]) -> Result<Surface, SplineError> {
    let point = |uv: Uv| {
        let (along_u, along_v) = (blends(uv.x), blends(uv.y));
        let across = |t: f64| inlet.point(t).coords * along_u[0] + outlet.point(t).coords * along_u[1];
        Point::from(
            across(uv.y)
                + (hub.point(uv.x).coords - across(0.0)) * along_v[0]
                + (shroud.point(uv.x).coords - across(1.0)) * along_v[1],
        )
    };
    Surface::sampled(
        Knots::union(DEGREE, &[hub.knots(), shroud.knots()])?,
        Knots::union(DEGREE, &[inlet.knots(), outlet.knots()])?,
        point,
    )
}

struct Trial<'a> {
    /// The control values of the three bubbles, along u and along v.
    pulls: &'a [DMatrix<f64>; 2],
    points: &'a [Point],
    surface: Surface,
    places: Vec<Uv>,
    squares: Vec<f64>,
    is_outlier: Vec<bool>,
}

impl<'a> Trial<'a> {
    fn new(
        pulls: &'a [DMatrix<f64>; 2],
        points: &'a [Point],
        surface: Surface,
        places: Vec<Uv>,
        is_outlier: Vec<bool>,
    ) -> Self {
        let squares =
            points.par_iter().zip(&places).map(|(point, &uv)| (point - surface.point(uv)).norm_squared()).collect();
        Self { squares, pulls, points, surface, places, is_outlier }
    }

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
        let (mut across, mut plain, mut sums) =
            (SMatrix::<f64, 27, 27>::zeros(), SMatrix::<f64, 9, 9>::zeros(), SVector::<f64, 27>::zeros());
        for k in self.kept() {
            let (jet, pull) = (self.surface.jet(self.places[k]), pull(self.places[k]));
            let lift = pull.kronecker(&jet.du.cross(&jet.dv).try_normalize(0.0).unwrap_or_default());
            across.ger(1.0, &lift, &lift, 1.0);
            plain.ger(1.0, &pull, &pull, 1.0);
            sums += pull.kronecker(&(self.points[k] - jet.point));
        }
        Equations {
            across: DMatrix::from_column_slice(27, 27, across.as_slice()),
            whole: DMatrix::from_fn(27, 27, |a, b| if a % 3 == b % 3 { plain[(a / 3, b / 3)] } else { 0.0 }),
            sums: DVector::from_column_slice(sums.as_slice()),
        }
    }

    fn moved(&self, step: &DVector<f64>) -> Option<Self> {
        let ([along_u, along_v], width) = (self.pulls, self.surface.u().control_count());
        let shift = |k: usize| -> Vector {
            (0..9)
                .map(|ab| step.fixed_rows::<3>(3 * ab) * (along_u[(k % width, ab / 3)] * along_v[(k / width, ab % 3)]))
                .sum()
        };
        let surface = self
            .surface
            .with_control(self.surface.control().iter().enumerate().map(|(k, point)| point + shift(k)).collect())
            .ok()?;
        let places = self
            .points
            .par_iter()
            .zip(&self.places)
            .map(|(&point, &uv)| surface.project(point, uv, surface.domain()).uv)
            .collect();
        Some(Self::new(self.pulls, self.points, surface, places, self.is_outlier.clone()))
    }
}
