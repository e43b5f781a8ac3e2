//! Splines that follow closely spaced samples of a curve, and never ring.
//!
//! Where curvature jumps, as from an edge's circle to a side, an interpolating spline swings to the
//! wrong sign for many cells. Here each control point depends on the nearest samples alone. It is
//! Schoenberg's, which keeps convexity, plus a correction that gives the full order on smooth
//! stretches and is limited beside a jump.

use super::interpolate::{Interpolation, Scheme};
use crate::geometry::nurbs::Curve;
use crate::geometry::primitives::{Point, SplineError, Vector, check_count};

/// A bend is corrected for up to this many times its least neighbour.
const LIMIT: f64 = 1.5;

/// A curvature below this over the curve's length is never limited, so that a side's own ripples are kept true.
const GENTLE: f64 = 6.0;

impl Interpolation {
    /// A spline on these nodes that passes near `points`, and through the ends and corners.
    pub fn follow(&self, points: &[Point]) -> Result<Curve, SplineError> {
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
}

/// A stretch with no corner. Its indices may run beyond its ends.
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
    fn bend(&self, i: isize) -> Vector {
        let i = if self.periodic { i } else { i.min(self.cells() - 1).max(1) };
        (self.secant(i) - self.secant(i - 1)) * (2.0 / (self.step(i - 1) + self.step(i)))
    }

    /// Only the part across the curve is limited: that along it changes no shape.
    fn limited_bend(&self, i: isize) -> Vector {
        let across = |i: isize| {
            let (bend, tangent) =
                (self.bend(i), (self.secant(i - 1) + self.secant(i)).try_normalize(0.0).unwrap_or_default());
            bend - tangent * bend.dot(&tangent)
        };
        let gentle = GENTLE * self.secant(i).norm() / (self.nodes[self.nodes.len() - 1] - self.nodes[0]);
        let (own, before, after) = (across(i), across(i - 1).norm(), across(i + 1).norm());
        let greatest = own.norm().max(before).max(after);
        let most = (LIMIT * before.min(after)).max(gentle * (gentle / greatest).powi(2));
        self.bend(i) - own * (1.0 - most / own.norm()).max(0.0)
    }

    fn quadratic(&self) -> Vec<Point> {
        let in_cell = |i: isize| {
            let (step, bend) = (self.step(i), (self.limited_bend(i) + self.limited_bend(i + 1)) / 2.0);
            self.points[self.cell(i)] + self.secant(i) * (step / 2.0) - bend * (step * step / 4.0)
        };
        let seam = in_cell(-1).lerp(&in_cell(0), self.step(-1) / (self.step(-1) + self.step(0)));
        let [first, last] =
            if self.periodic { [seam; 2] } else { [self.points[0], self.points[self.points.len() - 1]] };
        [first].into_iter().chain((0..self.cells()).map(in_cell)).chain([last]).collect()
    }

    /// The blossom at a node and its neighbours, as the polyline's point there and a correction.
    fn cubic_control(&self, i: isize) -> Point {
        let has_step = |cell: isize| f64::from(self.periodic || (0..self.cells()).contains(&cell));
        let (before, after) = (self.step(i - 1) * has_step(i - 1), self.step(i) * has_step(i));
        let node = self.points[if self.periodic { self.cell(i) } else { i as usize }];
        let secant = self.secant(if after >= before { i } else { i - 1 });
        node + secant * ((after - before) / 3.0) - self.limited_bend(i) * (before.max(after).powi(2) / 6.0)
    }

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
