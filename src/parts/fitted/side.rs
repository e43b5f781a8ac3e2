//! Fits one side of a blade: its boundary arcs, the Coons patch on them, and its correction.

use rayon::prelude::*;

use super::arc::{BoundaryArc, MIN_POINTS};
use super::boundary::SideBoundaries;
use super::coons::{self, CoonsFit};
use super::correction::{Corrected, correct};
use super::descent::Sliding;
use super::outliers::{Neighbourhood, signed_distances};
use crate::error::{Error, Result};
use crate::geometry::{Bounds, Point, Surface, Uv};
use crate::model::{Outlier, SideFit};
use crate::read::{Boundary, MeasuredPoint, PointSetKind, Side};

/// A Coons patch that comes within this fraction of the size needs no correction.
const CLOSE_ENOUGH: f64 = 2e-7;

/// The suction or the pressure side, with what is needed to correct it.
pub struct FittedSide {
    /// The surface, over 0..1 both ways: u runs from the inlet, and v from the hub.
    pub surface: Surface,
    /// The estimated standard deviation of the points about the true surface.
    pub noise: f64,
    /// The record of the fit, for reports.
    pub fitting: SideFit,
    side: Side,
    /// The inner points. The next three lists hold one value for each.
    points: Vec<Point>,
    /// The parameters of each inner point's projection on the surface.
    uvs: Vec<Uv>,
    /// The signed distance of each inner point from the surface.
    distances: Vec<f64>,
    is_outlier: Vec<bool>,
    neighbourhood: Neighbourhood,
    /// The measured points of the boundaries, each with its parameters on the surface.
    boundary_points: Vec<(Point, Uv)>,
    boundary_outliers: Vec<Outlier>,
}

fn outlier(set: PointSetKind, at: &MeasuredPoint, distance: f64) -> Outlier {
    Outlier { set: set.to_string(), line: at.line, point: at.point, distance }
}

/// Fits an arc between `ends` to the points of one set, and lists its outliers. Fails if the points fix no arc.
pub fn fit_arc(
    set: PointSetKind,
    measured: &[MeasuredPoint],
    ends: [Point; 2],
    sliding: Sliding,
) -> Result<(BoundaryArc, Vec<Outlier>)> {
    let points: Vec<Point> = measured.iter().map(|at| at.point).collect();
    let arc = BoundaryArc::fit(&points, ends, sliding).ok_or_else(|| {
        Error::new(
            format!("the points of `{set}` fix no arc"),
            "Give its two ends and at least 2 distinct points between them, in order.",
        )
    })?;
    let outliers = arc.outliers.iter().map(|&(i, distance)| outlier(set, &measured[i], distance)).collect();
    Ok((arc, outliers))
}

/// The arcs at the inlet, the outlet, the hub and the shroud, and the outliers of each.
type Arcs = (Vec<BoundaryArc>, Vec<Vec<Outlier>>);

/// Fits the four boundary arcs of a side, in parallel.
fn fit_arcs(side: Side, boundaries: &SideBoundaries, sliding: Sliding) -> Result<Arcs> {
    let arc = |boundary: Boundary| {
        fit_arc(
            PointSetKind::OnBoundary(side, boundary),
            boundaries.along(boundary),
            boundaries.ends(boundary),
            sliding,
        )
    };
    Boundary::ALL.into_par_iter().map(arc).collect::<Vec<_>>().into_iter().collect()
}

impl FittedSide {
    /// Fits the arcs and the Coons patch to the boundaries and the `inner` points, with no correction.
    pub fn fit(side: Side, boundaries: &SideBoundaries, inner: &[MeasuredPoint], sliding: Sliding) -> Result<Self> {
        Self::from_arcs(fit_arcs(side, boundaries, sliding)?, side, boundaries, inner, sliding)
    }

    /// The fitted Coons patch if it holds the points to rounding, and `None` if it does not or they are too few to
    /// tell.
    pub fn exact(side: Side, boundaries: &SideBoundaries, inner: &[MeasuredPoint]) -> Option<Self> {
        let tolerance = CLOSE_ENOUGH
            * Boundary::ALL.into_iter().flat_map(|boundary| boundaries.ends(boundary)).collect::<Bounds>().diagonal();
        // Any four points lie on one arc.
        let can_tell = boundaries.is_measured
            && Boundary::ALL.iter().all(|&boundary| boundaries.along(boundary).len() > MIN_POINTS + 1);
        if !can_tell {
            return None;
        }
        let arcs = fit_arcs(side, boundaries, Sliding::Free).ok()?;
        if !arcs.0.iter().all(|arc| arc.max_distance < 4.0 * tolerance) {
            return None;
        }
        Self::from_arcs(arcs, side, boundaries, inner, Sliding::Free).ok().filter(|fitted| fitted.noise < tolerance)
    }

    /// Fits the Coons patch on arcs that have been fitted already.
    fn from_arcs(
        (arcs, boundary_outliers): Arcs,
        side: Side,
        boundaries: &SideBoundaries,
        inner: &[MeasuredPoint],
        sliding: Sliding,
    ) -> Result<Self> {
        let points: Vec<Point> = inner.iter().map(|at| at.point).collect();
        let boundary_outliers = boundary_outliers.concat();
        let neighbourhood = Neighbourhood::new(&points);
        let CoonsFit { surface, uvs, is_outlier, descent } =
            CoonsFit::fit([0, 1, 2, 3].map(|k| &arcs[k].curve), &points, &neighbourhood, sliding)?;
        let kept = is_outlier.iter().filter(|is_outlier| !**is_outlier).count();
        // The nine free vectors take nine degrees of freedom from the points.
        Ok(Self {
            noise: (descent[descent.len() - 1] / kept.saturating_sub(coons::MIN_POINTS).max(1) as f64).sqrt(),
            fitting: SideFit {
                pieces: [0, 1, 2, 3].map(|k| arcs[k].pieces()),
                squared_errors: descent,
                effective_parameters: None,
            },
            distances: signed_distances(&surface, &points, &uvs),
            boundary_points: if boundaries.is_measured {
                boundary_parameters(boundaries, &arcs, &boundary_outliers)
            } else {
                Vec::new()
            },
            side,
            surface,
            points,
            uvs,
            is_outlier,
            neighbourhood,
            boundary_outliers,
        })
    }

    /// Replaces the surface by its finer correction.
    ///
    /// Outliers are judged again, since the closer surface shows more of them and clears others.
    pub fn correct(&mut self, stated_noise: Option<f64>) -> Result<()> {
        for _ in 0..3 {
            let inside = (0..self.points.len()).filter(|&k| !self.is_outlier[k]).map(|k| (self.points[k], self.uvs[k]));
            let (used, seeds): (Vec<Point>, Vec<Uv>) = inside.chain(self.boundary_points.iter().copied()).unzip();
            let Corrected { surface, noise, freedom, .. } = correct(&self.surface, &used, &seeds, stated_noise)?;
            self.uvs = self
                .points
                .par_iter()
                .zip(&self.uvs)
                .map(|(&point, &uv)| surface.project(point, uv, surface.domain()).uv)
                .collect();
            self.distances = signed_distances(&surface, &self.points, &self.uvs);
            let found = self.neighbourhood.outliers(&self.distances, surface.hull().diagonal());
            (self.surface, self.noise, self.fitting.effective_parameters) = (surface, noise, Some(freedom));
            if found == self.is_outlier {
                break;
            }
            self.is_outlier = found;
        }
        Ok(())
    }

    /// The outliers inside the side and on its boundaries. `inner` must be the points that the side was fitted to.
    pub fn outliers(&self, inner: &[MeasuredPoint]) -> Vec<Outlier> {
        let inside = (0..inner.len())
            .filter(|&k| self.is_outlier[k])
            .map(|k| outlier(PointSetKind::Interior(self.side), &inner[k], self.distances[k].abs()));
        inside.chain(self.boundary_outliers.iter().cloned()).collect()
    }
}

/// The points of the boundaries with their parameters on the side, since they were measured on it too.
fn boundary_parameters(boundaries: &SideBoundaries, arcs: &[BoundaryArc], outliers: &[Outlier]) -> Vec<(Point, Uv)> {
    let mut placed = Vec::new();
    for (boundary, arc) in Boundary::ALL.into_iter().zip(arcs) {
        for at in boundaries.along(boundary).iter().filter(|at| outliers.iter().all(|outlier| outlier.line != at.line))
        {
            let t = arc.curve.closest(at.point);
            placed.push((at.point, [[0.0, t], [1.0, t], [t, 0.0], [t, 1.0]][boundary as usize].into()));
        }
    }
    placed
}
