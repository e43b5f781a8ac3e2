//! Quasi-interpolation: splines that follow closely spaced samples of a curve, and never ring.
//!
//! Where curvature jumps, as from an edge's circle to a side, an interpolating spline swings to the wrong sign for many
//! cells. Here each control point depends on the nearest samples alone. It is that of Schoenberg's
//! variation-diminishing spline, which keeps convexity, plus a correction. The correction gives the full order of
//! accuracy where the curve is smooth, and is limited beside a jump.

use super::interpolate::{Interpolation, Scheme};
use crate::geometry::nurbs::Curve;
use crate::geometry::primitives::{Point, SplineError, Vector, check_count};

/// The correction uses a second derivative of at most this many times the smaller of its two neighbours.
const MAX_CORRECTION_RATIO: f64 = 1.5;

/// A curvature below this, divided by the curve's length, is never limited, so that a side's real ripples are kept.
const GENTLE_CURVATURE: f64 = 6.0;

impl Interpolation {
    /// A spline on these nodes that passes near `points`, and through the ends and corners.
    ///
    /// Unlike [`curve`](Self::curve) it does not oscillate beside a jump in curvature. It fails as that does.
    pub fn quasi_interpolate(&self, points: &[Point]) -> Result<Curve, SplineError> {
        let knots = self.knots()?;
        check_count(self.nodes.len(), points.len())?;
        let mut control = Vec::new();
        for (from, to, periodic) in self.runs() {
            let run = Run { nodes: &self.nodes[from..=to], points: &points[from..=to], periodic };
            control.pop();
            control.extend(match self.scheme {
                Scheme::Cubic => run.cubic(),
                Scheme::Quadratic => run.quadratic(),
            });
        }
        Curve::new(knots, control)
    }

    /// Another name for [`quasi_interpolate`](Self::quasi_interpolate).
    pub fn follow(&self, points: &[Point]) -> Result<Curve, SplineError> {
        self.quasi_interpolate(points)
    }
}

/// Consecutive samples with no corner among them. An index beyond its ends wraps if it is periodic, and is clamped if
/// not.
struct Run<'a> {
    nodes: &'a [f64],
    points: &'a [Point],
    periodic: bool,
}

impl Run<'_> {
    fn cells(&self) -> isize {
        self.nodes.len() as isize - 1
    }

    fn cell(&self, i: isize) -> usize {
        if (0..self.cells()).contains(&i) {
            return i as usize;
        }
        (if self.periodic { i.rem_euclid(self.cells()) } else { i.clamp(0, self.cells() - 1) }) as usize
    }

    fn step(&self, i: isize) -> f64 {
        self.nodes[self.cell(i) + 1] - self.nodes[self.cell(i)]
    }

    fn secant(&self, i: isize) -> Vector {
        (self.points[self.cell(i) + 1] - self.points[self.cell(i)]) / self.step(i)
    }

    /// The second derivative of the parabola through a node and its neighbours.
    fn second_derivative(&self, i: isize) -> Vector {
        let i = if self.periodic { i } else { i.min(self.cells() - 1).max(1) };
        (self.secant(i) - self.secant(i - 1)) * (2.0 / (self.step(i - 1) + self.step(i)))
    }

    /// The second derivative, shortened beside a jump in curvature. Only its part across the curve is limited, since
    /// the part along it changes no shape.
    fn limited_second_derivative(&self, i: isize) -> Vector {
        let across = |i: isize| {
            let second_derivative = self.second_derivative(i);
            let tangent = (self.secant(i - 1) + self.secant(i)).try_normalize(0.0).unwrap_or_default();
            second_derivative - tangent * second_derivative.dot(&tangent)
        };
        let gentle = GENTLE_CURVATURE * self.secant(i).norm() / (self.nodes[self.nodes.len() - 1] - self.nodes[0]);
        let here = across(i);
        let before = across(i - 1).norm();
        let after = across(i + 1).norm();
        let greatest = here.norm().max(before).max(after);
        let limit = (MAX_CORRECTION_RATIO * before.min(after)).max(gentle * (gentle / greatest).powi(2));
        self.second_derivative(i) - here * (1.0 - limit / here.norm()).max(0.0)
    }

    /// The control points of the quadratic spline: one for each cell, and the two ends.
    fn quadratic(&self) -> Vec<Point> {
        let in_cell = |i: isize| {
            let step = self.step(i);
            let second_derivative = (self.limited_second_derivative(i) + self.limited_second_derivative(i + 1)) / 2.0;
            self.points[self.cell(i)] + self.secant(i) * (step / 2.0) - second_derivative * (step * step / 4.0)
        };
        let seam = in_cell(-1).lerp(&in_cell(0), self.step(-1) / (self.step(-1) + self.step(0)));
        let [first, last] =
            if self.periodic { [seam; 2] } else { [self.points[0], self.points[self.points.len() - 1]] };
        [first].into_iter().chain((0..self.cells()).map(in_cell)).chain([last]).collect()
    }

    /// The cubic's control point at node `i`, as a point of the polyline and a correction.
    fn cubic_control(&self, i: isize) -> Point {
        let has_step = |cell: isize| f64::from(self.periodic || (0..self.cells()).contains(&cell));
        let (before, after) = (self.step(i - 1) * has_step(i - 1), self.step(i) * has_step(i));
        let node = self.points[if self.periodic { self.cell(i) } else { i as usize }];
        let secant = self.secant(if after >= before { i } else { i - 1 });
        node + secant * ((after - before) / 3.0) - self.limited_second_derivative(i) * (before.max(after).powi(2) / 6.0)
    }

    /// The control points of the cubic spline: one for each node, and the two ends.
    fn cubic(&self) -> Vec<Point> {
        let last = self.points.len() - 1;
        let inner = (0..=self.cells()).map(|i| self.cubic_control(i));
        let mut control: Vec<Point> = [self.points[0]].into_iter().chain(inner).chain([self.points[last]]).collect();
        if self.periodic {
            // Inserting the seam's knot twice more opens the closed spline.
            let [a, b, c, d] = [-2, -1, 0, 1].map(|i| self.step(i));
            let arriving = self.cubic_control(-1).lerp(&self.cubic_control(0), (a + b) / (a + b + c));
            let leaving = self.cubic_control(0).lerp(&self.cubic_control(1), b / (b + c + d));
            let seam = arriving.lerp(&leaving, b / (b + c));
            control[..2].copy_from_slice(&[seam, leaving]);
            control[last + 1..].copy_from_slice(&[arriving, seam]);
        }
        control
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_same_point, steps_of, xy};

    #[test]
    fn both_schemes_reproduce_a_parabola_on_uneven_nodes() {
        let nodes = vec![0.0, 0.2, 0.3, 0.7, 0.8, 1.0];
        let points: Vec<Point> = nodes.iter().map(|&t| xy(t, t * t)).collect();
        for scheme in [Scheme::Quadratic, Scheme::Cubic] {
            let curve = Interpolation::open(scheme, nodes.clone()).quasi_interpolate(&points).unwrap();
            steps_of(17).for_each(|t| assert_same_point(curve.point(t), xy(t, t * t), 1e-13));
        }
    }
}
