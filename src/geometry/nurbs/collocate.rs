//! Splines from functions, by interpolation at Greville's abscissae. A function that the knots can hold comes back exactly.

use nalgebra::DMatrix;

use super::curve::Curve;
use super::knots::Knots;
use super::surface::Surface;
use crate::geometry::primitives::{Point, SplineError, Uv};

/// Knots nearer than this share of the domain are one knot.
const SAME_KNOT: f64 = 1e-7;

impl Knots {
    /// The fewest knots of `degree` that hold every spline on any of `others`, which share their domain.
    pub fn holding(degree: usize, others: &[&Self]) -> Result<Self, SplineError> {
        let (start, end) = others.first().map(|first| (first.start(), first.end())).ok_or(SplineError::Knots)?;
        let runs = |own: &Self| -> Vec<(f64, usize)> {
            own.values()
                .chunk_by(|a, b| a == b)
                .map(|run| (run[0], run.len() + degree.saturating_sub(own.degree())))
                .collect()
        };
        let mut all: Vec<(f64, usize)> = others.iter().flat_map(|own| runs(own)).collect();
        all.sort_by(|a, b| a.0.total_cmp(&b.0));
        let merged = all.chunk_by(|a, b| b.0 - a.0 <= SAME_KNOT * (end - start));
        let repeated = merged
            .flat_map(|run| std::iter::repeat_n(run[0].0, run.iter().map(|(_, count)| *count).max().unwrap_or(0)));
        Self::new(degree, repeated.collect())
    }

    /// Equal spans from 0 to 1.
    pub fn even(degree: usize, spans: usize) -> Result<Self, SplineError> {
        Self::at_nodes(degree, &(0..=spans).map(|k| k as f64 / spans as f64).collect::<Vec<_>>(), &[])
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
