//! Splines from functions, by interpolation at Greville's abscissae. A function that the knots can hold comes back
//! exactly.

use nalgebra::DMatrix;

use super::curve::Curve;
use super::knots::Knots;
use super::surface::Surface;
use crate::geometry::primitives::{Point, SplineError, Uv};

/// Knots nearer than this share of the domain are one knot.
const SAME_KNOT: f64 = 1e-7;

impl Knots {
    /// The fewest knots of `degree` on which every spline on any of `others` can be written exactly.
    ///
    /// Knots that are closer than 1e-7 of the domain become one. Fails unless `others` share their domain and none has
    /// a higher degree.
    pub fn holding(degree: usize, others: &[&Self]) -> Result<Self, SplineError> {
        let first = others.first().ok_or(SplineError::Knots)?;
        let tolerance = SAME_KNOT * (first.end() - first.start());
        // Each distinct knot of each of `others`: its value, whose it is, and its multiplicity at the new degree.
        let mut all: Vec<(f64, usize, usize)> = Vec::new();
        for (owner, knots) in others.iter().enumerate() {
            let gained = degree.saturating_sub(knots.degree());
            all.extend(knots.values().chunk_by(|a, b| a == b).map(|run| (run[0], owner, run.len() + gained)));
        }
        all.sort_by(|a, b| a.0.total_cmp(&b.0));
        let merged = |cluster: &[(f64, usize, usize)]| {
            // Two knots of one spline that become one add their multiplicities, as far as an inner knot may.
            let needed = |&(_, owner, multiplicity): &(f64, usize, usize)| {
                let sum: usize = cluster.iter().filter(|knot| knot.1 == owner).map(|knot| knot.2).sum();
                sum.min(degree).max(multiplicity)
            };
            std::iter::repeat_n(cluster[0].0, cluster.iter().map(needed).max().unwrap_or(0))
        };
        Self::new(degree, all.chunk_by(|a, b| b.0 - a.0 <= tolerance).flat_map(merged).collect())
    }

    /// From values at the sites, one row for each, to control values.
    pub fn collocate(&self, values: &DMatrix<f64>) -> Result<DMatrix<f64>, SplineError> {
        let mut pulls = DMatrix::zeros(self.control_count(), self.control_count());
        for (row, site) in self.sites().into_iter().enumerate() {
            self.weights(site).for_each(|(column, weight)| pulls[(row, column)] = weight);
        }
        pulls.lu().solve(values).ok_or(SplineError::Knots)
    }

    /// The control points of several curves, each given by its points at the sites.
    fn collocate_lines(
        &self,
        count: usize,
        at: impl Fn(usize, usize) -> Point,
    ) -> Result<Vec<Vec<Point>>, SplineError> {
        let sites = self.control_count();
        let solved = self.collocate(&DMatrix::from_fn(sites, 3 * count, |site, k| at(k / 3, site)[k % 3]))?;
        let control = |line: usize, i: usize| Point::from([0, 1, 2].map(|k| solved[(i, 3 * line + k)]));
        Ok((0..count).map(|line| (0..sites).map(|i| control(line, i)).collect()).collect())
    }
}

impl Curve {
    pub fn sampled(knots: Knots, point: impl Fn(f64) -> Point) -> Result<Self, SplineError> {
        let points: Vec<Point> = knots.sites().into_iter().map(point).collect();
        let control = knots.collocate_lines(1, |_, site| points[site])?.concat();
        Self::new(knots, control)
    }
}

impl Surface {
    pub fn sampled(u: Knots, v: Knots, point: impl Fn(Uv) -> Point) -> Result<Self, SplineError> {
        let (us, vs) = (u.sites(), v.sites());
        let points: Vec<Point> = vs.iter().flat_map(|&v| us.iter().map(move |&u| Uv::new(u, v))).map(point).collect();
        let columns = v.collocate_lines(us.len(), |i, j| points[j * us.len() + i])?;
        let control = u.collocate_lines(vs.len(), |j, i| columns[i][j])?.concat();
        Self::new(u, v, control)
    }
}
