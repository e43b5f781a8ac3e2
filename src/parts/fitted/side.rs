//! One side of the blade: its arcs, its nine vectors, and its correction.

use rayon::prelude::*;

use super::arc::{BoundaryArc, MIN_POINTS};
use super::boundary::Frame;
use super::coons::NineVectors;
use super::correction::{Corrected, correct};
use super::descent::Sliding;
use super::outliers::{Neighbourhood, signed_distances};
use crate::error::{Error, Result};
use crate::geometry::{Bounds, Point, Surface, Uv};
use crate::model::{Outlier, SideFit};
use crate::read::{Boundary, MeasuredPoint, PointSetKind, Side};

/// Nine vectors that come within this share of the size need no correction.
const CLOSE_ENOUGH: f64 = 2e-7;

pub struct FittedSide {
    /// Over 0..1: u from the inlet, and v from the hub.
    pub surface: Surface,
    pub noise: f64,
    pub fitting: SideFit,
    side: Side,
    /// The inner ones, with their places, their signed distances, and whether each is left out.
    points: Vec<Point>,
    places: Vec<Uv>,
    distances: Vec<f64>,
    is_outlier: Vec<bool>,
    neighbourhood: Neighbourhood,
    /// The boundary's points, and its outliers.
    rim: Vec<(Point, Uv)>,
    strays: Vec<Outlier>,
}

fn outlier(set: PointSetKind, at: &MeasuredPoint, distance: f64) -> Outlier {
    Outlier { set: set.to_string(), line: at.line, point: at.point, distance }
}

pub fn fit_arc(
    set: PointSetKind,
    given: &[MeasuredPoint],
    ends: [Point; 2],
    sliding: Sliding,
) -> Result<(BoundaryArc, Vec<Outlier>)> {
    let points: Vec<Point> = given.iter().map(|at| at.point).collect();
    let arc = BoundaryArc::fit(&points, ends, sliding).ok_or_else(|| {
        Error::new(
            format!("the points of `{set}` fix no arc"),
            "Give its two ends and at least 2 distinct points between them, in order.",
        )
    })?;
    let outliers = arc.outliers.iter().map(|&(i, distance)| outlier(set, &given[i], distance)).collect();
    Ok((arc, outliers))
}

/// At the inlet, outlet, hub and shroud, with the outliers of each.
type Arcs = (Vec<BoundaryArc>, Vec<Vec<Outlier>>);

fn fit_arcs(side: Side, frame: &Frame, sliding: Sliding) -> Result<Arcs> {
    let arc = |boundary: Boundary| {
        fit_arc(PointSetKind::Along(side, boundary), frame.along(boundary), frame.ends(boundary), sliding)
    };
    Boundary::ALL.into_par_iter().map(arc).collect::<Vec<_>>().into_iter().collect()
}

impl FittedSide {
    /// With its nine vectors alone.
    pub fn fit(side: Side, frame: &Frame, inner: &[MeasuredPoint], sliding: Sliding) -> Result<Self> {
        Self::on(fit_arcs(side, frame, sliding)?, side, frame, inner, sliding)
    }

    /// The same, if nine vectors hold its points to rounding.
    pub fn exact(side: Side, frame: &Frame, inner: &[MeasuredPoint]) -> Option<Self> {
        let tolerance = CLOSE_ENOUGH
            * Boundary::ALL.into_iter().flat_map(|boundary| frame.ends(boundary)).collect::<Bounds>().diagonal();
        // Any four points lie on one arc.
        let can_tell =
            frame.is_measured && Boundary::ALL.iter().all(|&boundary| frame.along(boundary).len() > MIN_POINTS + 1);
        let arcs = can_tell.then(|| fit_arcs(side, frame, Sliding::Free).ok())??;
        arcs.0
            .iter()
            .all(|arc| arc.worst < 4.0 * tolerance)
            .then(|| Self::on(arcs, side, frame, inner, Sliding::Free).ok())?
            .filter(|own| own.noise < tolerance)
    }

    fn on((arcs, strays): Arcs, side: Side, frame: &Frame, inner: &[MeasuredPoint], sliding: Sliding) -> Result<Self> {
        let (points, strays): (Vec<Point>, _) = (inner.iter().map(|at| at.point).collect(), strays.concat());
        let neighbourhood = Neighbourhood::new(&points);
        let NineVectors { surface, places, is_outlier, descent } =
            NineVectors::fit([0, 1, 2, 3].map(|k| &arcs[k].curve), &points, &neighbourhood, sliding)?;
        let kept = is_outlier.iter().filter(|is_outlier| !**is_outlier).count();
        Ok(Self {
            noise: (descent[descent.len() - 1] / kept.saturating_sub(9).max(1) as f64).sqrt(),
            fitting: SideFit { pieces: [0, 1, 2, 3].map(|k| arcs[k].pieces()), descent, freedom: None },
            distances: signed_distances(&surface, &points, &places),
            rim: if frame.is_measured { on_arcs(frame, &arcs, &strays) } else { Vec::new() },
            side,
            surface,
            points,
            places,
            is_outlier,
            neighbourhood,
            strays,
        })
    }

    /// Outliers are judged again, since the closer surface shows more of them and clears others.
    pub fn correct(&mut self, stated_noise: Option<f64>) -> Result<()> {
        for _ in 0..3 {
            let inside =
                (0..self.points.len()).filter(|&k| !self.is_outlier[k]).map(|k| (self.points[k], self.places[k]));
            let (used, seeds): (Vec<Point>, Vec<Uv>) = inside.chain(self.rim.iter().copied()).unzip();
            let Corrected { surface, noise, freedom, .. } = correct(&self.surface, &used, &seeds, stated_noise)?;
            self.places = self
                .points
                .par_iter()
                .zip(&self.places)
                .map(|(&point, &uv)| surface.project(point, uv, surface.domain()).uv)
                .collect();
            self.distances = signed_distances(&surface, &self.points, &self.places);
            let found = self.neighbourhood.outliers(&self.distances, surface.hull().diagonal());
            (self.surface, self.noise, self.fitting.freedom) = (surface, noise, Some(freedom));
            if std::mem::replace(&mut self.is_outlier, found) == self.is_outlier {
                break;
            }
        }
        Ok(())
    }

    /// `inner` is what it was fitted to.
    pub fn outliers(&self, inner: &[MeasuredPoint]) -> Vec<Outlier> {
        let inside = (0..inner.len())
            .filter(|&k| self.is_outlier[k])
            .map(|k| outlier(PointSetKind::Inside(self.side), &inner[k], self.distances[k].abs()));
        inside.chain(self.strays.iter().cloned()).collect()
    }
}

/// The boundary's points with their places on the side, since they were measured on it too.
fn on_arcs(frame: &Frame, arcs: &[BoundaryArc], outliers: &[Outlier]) -> Vec<(Point, Uv)> {
    let mut placed = Vec::new();
    for (boundary, arc) in Boundary::ALL.into_iter().zip(arcs) {
        for at in frame.along(boundary).iter().filter(|at| outliers.iter().all(|outlier| outlier.line != at.line)) {
            let t = arc.curve.closest(at.point);
            placed.push((at.point, [[0.0, t], [1.0, t], [t, 0.0], [t, 1.0]][boundary as usize].into()));
        }
    }
    placed
}
