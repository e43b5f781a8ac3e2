//! Splines from functions, by interpolation at the Greville abscissae.
//!
//! A function that is itself a spline on the given knots comes back exactly. The matrices are dense, so this suits up
//! to a few hundred control points each way.

use nalgebra::DMatrix;

use super::curve::Curve;
use super::knots::Knots;
use super::surface::Surface;
use crate::geometry::primitives::{Point, SplineError, Uv, check_count};

/// Knots nearer than this fraction of the domain are one knot.
const SAME_KNOT: f64 = 1e-7;

impl Knots {
    /// The fewest knots of `degree` on which every spline on any of `others` can be written exactly.
    ///
    /// Knots that are closer than 1e-7 of the domain become one. Fails unless `others` share their domain and none has
    /// a higher degree.
    pub fn union(degree: usize, others: &[&Self]) -> Result<Self, SplineError> {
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

    /// Another name for [`union`](Self::union).
    pub fn holding(degree: usize, others: &[&Self]) -> Result<Self, SplineError> {
        Self::union(degree, others)
    }

    /// The control values of the splines that take `values` at the [Greville abscissae](Self::greville_abscissae).
    ///
    /// Each column is one spline. Fails unless there is a row for each control point.
    pub fn collocate(&self, values: &DMatrix<f64>) -> Result<DMatrix<f64>, SplineError> {
        check_count(self.control_count(), values.nrows())?;
        let mut matrix = DMatrix::zeros(self.control_count(), self.control_count());
        for (row, t) in self.greville_abscissae().into_iter().enumerate() {
            self.basis_functions(t).for_each(|(column, weight)| matrix[(row, column)] = weight);
        }
        matrix.lu().solve(values).ok_or(SplineError::Knots)
    }

    /// The control points of `count` curves. `at(curve, i)` is the point of a curve at Greville abscissa `i`.
    fn collocate_lines(
        &self,
        count: usize,
        at: impl Fn(usize, usize) -> Point,
    ) -> Result<Vec<Vec<Point>>, SplineError> {
        let rows = self.control_count();
        let solved = self.collocate(&DMatrix::from_fn(rows, 3 * count, |row, k| at(k / 3, row)[k % 3]))?;
        let control = |line: usize, i: usize| Point::from([0, 1, 2].map(|k| solved[(i, 3 * line + k)]));
        Ok((0..count).map(|line| (0..rows).map(|i| control(line, i)).collect()).collect())
    }
}

impl Curve {
    /// The curve on `knots` that interpolates the function `point`. Fails if that gives a point that is not finite.
    pub fn sampled(knots: Knots, point: impl Fn(f64) -> Point) -> Result<Self, SplineError> {
        let points: Vec<Point> = knots.greville_abscissae().into_iter().map(point).collect();
        let control = knots.collocate_lines(1, |_, row| points[row])?.concat();
        Self::new(knots, control)
    }
}

impl Surface {
    /// The surface on these knots that interpolates the function `point`. Fails if that gives a point that is not
    /// finite.
    pub fn sampled(u: Knots, v: Knots, point: impl Fn(Uv) -> Point) -> Result<Self, SplineError> {
        let (us, vs) = (u.greville_abscissae(), v.greville_abscissae());
        let points: Vec<Point> = vs.iter().flat_map(|&v| us.iter().map(move |&u| Uv::new(u, v))).map(point).collect();
        let columns = v.collocate_lines(us.len(), |i, j| points[j * us.len() + i])?;
        let control = u.collocate_lines(vs.len(), |j, i| columns[i][j])?.concat();
        Self::new(u, v, control)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_same_point, steps_of, xy};

    #[test]
    fn the_union_of_knots_holds_both_curves() {
        let curves = [(2, 3), (3, 2)].map(|(degree, spans)| {
            Curve::sampled(Knots::uniform(degree, spans).unwrap(), |t| xy(t, (4.0 * t).sin())).unwrap()
        });
        let union = Knots::union(4, &curves.each_ref().map(Curve::knots)).unwrap();
        for curve in &curves {
            let again = Curve::sampled(union.clone(), |t| curve.point(t)).unwrap();
            steps_of(20).for_each(|t| assert_same_point(again.point(t), curve.point(t), 1e-12));
        }
        assert!(Knots::union(2, &[curves[1].knots()]).is_err() && union.collocate(&DMatrix::zeros(2, 1)).is_err());
    }
}
