//! A stretch of a spline, or the same spline on more knots, exactly.

use super::curve::Curve;
use super::knots::Knots;
use super::surface::Surface;
use crate::geometry::primitives::{Point, SplineError, Uv};

impl Knots {
    /// Those of the stretch between two parameters.
    pub fn portion(&self, [from, to]: [f64; 2]) -> Result<Self, SplineError> {
        let (inner, order) = (self.values().iter().copied().filter(|&t| t > from && t < to), self.degree() + 1);
        Self::new(
            self.degree(),
            std::iter::repeat_n(from, order).chain(inner).chain(std::iter::repeat_n(to, order)).collect(),
        )
    }

    /// Control point `i` on `finer` knots: the blossom at its knots (the Oslo algorithm).
    fn blossom(&self, finer: &Self, i: usize, control: impl Fn(usize) -> Point) -> Point {
        let (degree, own, new) = (self.degree(), self.values(), finer.values());
        let span = own[degree + 1..self.control_count()].partition_point(|&knot| knot <= new[i]);
        let mut points: Vec<Point> = (span..=span + degree).map(control).collect();
        for level in 1..=degree {
            for j in (level..=degree).rev() {
                let (left, right) = (own[span + j], own[span + j + degree + 1 - level]);
                points[j] = points[j - 1].lerp(&points[j], (new[i + degree + 1 - level] - left) / (right - left));
            }
        }
        points[degree]
    }
}

impl Curve {
    /// `finer` must have its degree, and every knot that it has within their range.
    pub fn on_knots(&self, finer: Knots) -> Result<Self, SplineError> {
        let control = (0..finer.control_count()).map(|i| self.knots.blossom(&finer, i, |k| self.control[k])).collect();
        Self::new(finer, control)
    }

    pub fn portion(&self, range: [f64; 2]) -> Result<Self, SplineError> {
        self.on_knots(self.knots.portion(range)?)
    }
}

impl Surface {
    pub fn portion(&self, [low, high]: [Uv; 2]) -> Result<Self, SplineError> {
        let (u, v, width) =
            (self.u().portion([low.x, high.x])?, self.v().portion([low.y, high.y])?, self.u().control_count());
        let row = |j: usize| {
            let whole: Vec<Point> =
                (0..width).map(|i| self.v().blossom(&v, j, |k| self.control()[k * width + i])).collect();
            (0..u.control_count()).map(|i| self.u().blossom(&u, i, |k| whole[k])).collect::<Vec<_>>()
        };
        let control = (0..v.control_count()).flat_map(row).collect();
        Self::new(u, v, control)
    }

    /// Straight lines from one curve to another on the same knots, along v.
    pub fn ruled(from: &Curve, to: &Curve) -> Result<Self, SplineError> {
        Self::new(from.knots.clone(), Knots::even(1, 1)?, [from.control(), to.control()].concat())
    }

    /// With u reversed, so that its normals point the other way.
    pub fn flipped(&self) -> Result<Self, SplineError> {
        let rows = self.control().chunks(self.u().control_count()).flat_map(|row| row.iter().rev().copied());
        Self::new(self.u().reversed(), self.v().clone(), rows.collect())
    }
}
