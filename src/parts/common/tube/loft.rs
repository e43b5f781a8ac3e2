//! The surface through the rows of a tube.

use super::Tube;
use crate::error::Result;
use crate::geometry::{Curve, Interpolation, Point, Scheme, StraightSegments, Surface, Vector, chord_lengths, polygon};
use crate::model::AxialStations;

/// Rows are joined point to point if each point lies within this share of the way round from its fellows.
const ALIKE: f64 = 0.08;
/// Longer rows are resampled.
const MAX_COLUMNS: usize = 400;

impl Tube {
    fn fractions(&self, row: &[Point]) -> Vec<f64> {
        let lengths = chord_lengths(&self.whole(row));
        lengths.iter().map(|length| length / lengths[lengths.len() - 1]).collect()
    }

    pub fn along_rows(&self, nodes: Vec<f64>) -> Interpolation {
        Interpolation { periodic: self.is_closed, ..Interpolation::open(Scheme::Cubic, nodes) }
    }

    /// The u of each column, if the rows' points match one for one.
    pub fn us(&self) -> Option<Vec<f64>> {
        let all: Vec<Vec<f64>> = self.rows.iter().map(|row| self.fractions(row)).collect();
        if !self.is_aligned || all[0].len() > MAX_COLUMNS || all.iter().any(|own| own.len() != all[0].len()) {
            return None;
        }
        let mean: Vec<f64> =
            (0..all[0].len()).map(|i| all.iter().map(|own| own[i]).sum::<f64>() / all.len() as f64).collect();
        all.iter().all(|own| own.iter().zip(&mean).all(|(a, b)| (a - b).abs() < ALIKE)).then_some(mean)
    }

    /// Each row as the same number of evenly spaced points.
    fn spread(&self) -> Vec<Vec<Point>> {
        let spread = |row: &Vec<Point>| -> Vec<Point> {
            let (fractions, whole) = (self.fractions(row), self.whole(row));
            let at = |fraction: f64| {
                let i = fractions[1..fractions.len() - 1].partition_point(|&known| known <= fraction);
                whole[i].lerp(&whole[i + 1], (fraction - fractions[i]) / (fractions[i + 1] - fractions[i]))
            };
            (0..32).map(|k| at((f64::from(k) + 0.5) / 32.0)).collect()
        };
        self.rows.iter().map(spread).collect()
    }

    /// The v of each row: its mean distance from the first, along the surface.
    pub fn vs(&self) -> Vec<f64> {
        let mut vs = vec![0.0];
        for pair in self.spread().windows(2) {
            vs.push(vs[vs.len() - 1] + pair[0].iter().zip(&pair[1]).map(|(a, b)| (b - a).norm()).sum::<f64>() / 32.0);
        }
        vs
    }

    /// Through every point if the rows match, and else through closely spaced points of each row's own curve.
    pub fn surface(&self) -> Result<Surface> {
        if let Some(us) = self.us() {
            return self.surface_like(self, &us);
        }
        let count = (4 * self.rows.iter().map(Vec::len).max().unwrap_or(0)).clamp(48, MAX_COLUMNS).next_multiple_of(4);
        let along = self.along_rows((0..=count).map(|k| k as f64 / count as f64).collect());
        let mut side = self.rows[0][0] - polygon::centroid(&self.rows[0]);
        let mut curves = Vec::new();
        for row in &self.rows {
            let own = self.along_rows(self.fractions(row)).curve(&self.whole(row))?;
            let start = if self.is_closed { start_toward(&own, polygon::centroid(row), &mut side) } else { 0.0 };
            let at = |&u: &f64| own.point(if self.is_closed { (u % 1.0 + start) % 1.0 } else { u });
            curves.push(along.curve(&along.nodes.iter().map(at).collect::<Vec<_>>())?);
        }
        self.loft(curves)
    }

    /// Through every point, on the knots of `other`, which has as many rows and whose columns are at `us`.
    pub fn surface_like(&self, other: &Self, us: &[f64]) -> Result<Surface> {
        let along = self.along_rows(us.to_vec());
        other.loft(self.rows.iter().map(|row| Ok(along.curve(&self.whole(row))?)).collect::<Result<_>>()?)
    }

    /// A long stretch that has a section at each end alone is kept straight.
    fn loft(&self, given: Vec<Curve>) -> Result<Surface> {
        let vs = self.vs();
        let straights = StraightSegments::of_rows(&vs, &self.spread());
        let (mut nodes, mut rows) = (vs.clone(), given.clone());
        for (cell, fraction) in straights.places() {
            let control =
                given[cell].control().iter().zip(given[cell + 1].control()).map(|(from, to)| from.lerp(to, fraction));
            nodes.insert(cell + 1, vs[cell] + (vs[cell + 1] - vs[cell]) * fraction);
            rows.insert(cell + 1, Curve::new(given[cell].knots().clone(), control.collect())?);
        }
        Ok(Interpolation::open(Scheme::Cubic, nodes).loft(&rows)?)
    }

    /// The coordinate, if the sections are level, and else the distance along their centres.
    pub fn stations(&self, surface: &Surface) -> AxialStations {
        let (vs, axis) = (surface.v().subdivided(4, 1), self.axis());
        let centres: Vec<Point> = vs.iter().map(|&v| polygon::centroid(&ring(surface, v))).collect();
        let is_level = self.rows.iter().all(|row| {
            row.iter()
                .all(|&point| (axis.coordinate(point) - axis.coordinate(row[0])).abs() < 1e-3 * self.span().norm())
        });
        AxialStations {
            vs,
            axial: if is_level {
                centres.iter().map(|&point| axis.coordinate(point)).collect()
            } else {
                chord_lengths(&centres)
            },
        }
    }
}

/// Enough points of a surface's section to tell its centre and its plane.
pub fn ring(surface: &Surface, v: f64) -> Vec<Point> {
    let curve = surface.curve_at_v(v);
    (0..=64).map(|k| curve.point(curve.knots().at_fraction(f64::from(k) / 64.0))).collect()
}

/// Where a closed curve passes `side` of its centre, which is then set to the way found.
fn start_toward(curve: &Curve, centre: Point, side: &mut Vector) -> f64 {
    let alignment = |u: f64| (curve.point(u.rem_euclid(1.0)) - centre).angle(side);
    let mut best = 0.0;
    for reach in [0.25, 1e-2, 4e-4, 2e-5] {
        let trials = (-25..=25).map(|k| best + reach * f64::from(k) / 25.0);
        best = trials.min_by(|&a, &b| alignment(a).total_cmp(&alignment(b))).unwrap_or(best);
    }
    *side = curve.point(best.rem_euclid(1.0)) - centre;
    best.rem_euclid(1.0)
}
