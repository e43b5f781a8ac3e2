//! B-spline curves in space.

use super::knots::{Basis, Knots};
use crate::geometry::primitives::{Point, SplineError, Vector, check_control};

#[derive(Debug, Clone, PartialEq)]
pub struct Curve {
    pub(crate) knots: Knots,
    pub(crate) control: Vec<Point>,
}

/// A point of a curve with its first two derivatives.
#[derive(Debug, Clone, Copy)]
pub struct CurveJet {
    pub point: Point,
    pub dt: Vector,
    pub dtt: Vector,
}

impl CurveJet {
    /// Unsigned; zero where the curve stands still.
    pub fn curvature(&self) -> f64 {
        let speed = self.dt.norm();
        if speed > 0.0 { self.dt.cross(&self.dtt).norm() / speed.powi(3) } else { 0.0 }
    }

    /// Of a curve in the plane z = 0: positive where it turns anticlockwise.
    pub fn plane_curvature(&self) -> f64 {
        self.curvature().copysign(self.dt.cross(&self.dtt).z)
    }

    /// A cubic's control point at this node, whose neighbours lie `before` and `after` it (de Boor and Fix).
    pub fn control(&self, before: f64, after: f64) -> Point {
        self.point + self.dt * ((after - before) / 3.0) - self.dtt * (before * after / 6.0)
    }
}

impl Curve {
    pub fn new(knots: Knots, control: Vec<Point>) -> Result<Self, SplineError> {
        check_control(&control, knots.control_count())?;
        Ok(Self { knots, control })
    }

    /// The Bezier curve with these control points, over 0..1. Fails unless there are from 2 to 8 of them.
    pub fn bezier(control: Vec<Point>) -> Result<Self, SplineError> {
        Self::new(Knots::at_nodes(control.len().saturating_sub(1), &[0.0, 1.0], &[])?, control)
    }

    /// The C2 cubic with a knot at each node that follows a smooth curve's `jet`. Each control point depends on one
    /// node alone, so nothing rings. A C2 cubic whose knots are among the nodes comes back exactly.
    pub fn from_jets(nodes: &[f64], jet: impl Fn(usize) -> CurveJet) -> Result<Self, SplineError> {
        let knots = Knots::at_nodes(3, nodes, &[])?;
        let last = nodes.len() - 1;
        let inner = (0..=last)
            .map(|i| jet(i).control(nodes[i] - nodes[i.saturating_sub(1)], nodes[(i + 1).min(last)] - nodes[i]));
        Self::new(knots, [jet(0).point].into_iter().chain(inner).chain([jet(last).point]).collect())
    }

    /// The closed C2 cubic with a control point for each node. The last node closes the period, and has none of its
    /// own.
    pub fn closed(nodes: &[f64], control: &[Point]) -> Result<Self, SplineError> {
        crate::geometry::primitives::check_nodes(nodes)?;
        crate::geometry::primitives::check_count(nodes.len() - 1, control.len())?;
        // The wanted period is cut from the middle of a longer curve.
        let (count, period) = (control.len() as isize, nodes[control.len()] - nodes[0]);
        let longer: Vec<f64> = (-3..=count + 3)
            .map(|i| nodes[i.rem_euclid(count) as usize] + period * i.div_euclid(count) as f64)
            .collect();
        let control = (-4..=count + 4).map(|i| control[i.rem_euclid(count) as usize]).collect();
        let mut closed = Self::new(Knots::at_nodes(3, &longer, &[])?, control)?.resampled(nodes)?;
        closed.control[nodes.len() + 1] = closed.control[0];
        Ok(closed)
    }

    /// The greatest distance from it of points that run along it in order, about `near` to it.
    pub fn farthest(&self, points: &[Point], near: f64) -> f64 {
        let mut t = self.knots.start();
        let distance = |&point: &Point| {
            t = self.project(point, t);
            if (self.point(t) - point).norm() > near {
                t = self.closest(point);
            }
            (self.point(t) - point).norm()
        };
        points.iter().map(distance).fold(0.0, f64::max)
    }

    /// The C2 cubic with a knot at each of `nodes` and no others that approximates this curve between the first node
    /// and the last.
    ///
    /// It equals this curve only if this is a C2 cubic whose knots are among the nodes; corners are rounded off.
    /// [`refined`](Self::refined) is exact for every curve. Fails unless there are two or more nodes, in increasing
    /// order.
    pub fn resampled(&self, nodes: &[f64]) -> Result<Self, SplineError> {
        Self::from_jets(nodes, |i| self.jet(nodes[i]))
    }

    pub fn mapped(&self, map: impl Fn(Point) -> Point) -> Self {
        Self { knots: self.knots.clone(), control: self.control.iter().copied().map(map).collect() }
    }

    /// The same curve from its other end, over the same domain.
    pub fn reversed(&self) -> Self {
        Self { knots: self.knots.reversed(), control: self.control.iter().rev().copied().collect() }
    }

    pub fn knots(&self) -> &Knots {
        &self.knots
    }

    pub fn control(&self) -> &[Point] {
        &self.control
    }

    pub fn point(&self, t: f64) -> Point {
        self.derivatives::<1>(t)[0].into()
    }

    pub fn jet(&self, t: f64) -> CurveJet {
        let [point, dt, dtt] = self.derivatives(t);
        CurveJet { point: point.into(), dt, dtt }
    }

    fn derivatives<const N: usize>(&self, t: f64) -> [Vector; N] {
        match self.knots.degree() {
            3 => self.blend(3, &self.knots.basis_of_degree(3, t)),
            degree => self.blend(degree, &self.knots.basis(t)),
        }
    }

    /// `degree` must be its own.
    #[inline(always)]
    pub(crate) fn blend<const N: usize>(&self, degree: usize, basis: &Basis<N>) -> [Vector; N] {
        let mut sums = [Vector::zeros(); N];
        for (k, control) in self.control[basis.first_control..][..degree + 1].iter().enumerate() {
            for (sum, weights) in sums.iter_mut().zip(&basis.weights) {
                *sum += control.coords * weights[k];
            }
        }
        sums
    }

    /// The parameter of the nearest point that lies downhill from `seed`.
    pub fn project(&self, target: Point, seed: f64) -> f64 {
        let (start, end) = (self.knots.start(), self.knots.end());
        let (mut t, mut jet) = (seed, self.jet(seed));
        for _ in 0..30 {
            let offset = jet.point - target;
            let speed2 = jet.dt.norm_squared();
            let mut step = -offset.dot(&jet.dt) / (speed2 + offset.dot(&jet.dtt)).max(0.1 * speed2);
            loop {
                let next = (t + step).clamp(start, end);
                // Newton's error is the square of its last step, whose gain rounding would hide.
                if !step.is_finite() || (next - t).abs() < 1e-8 * (end - start) {
                    return if step.is_finite() { next } else { t };
                }
                let trial = self.jet(next);
                if (trial.point - target).norm_squared() <= offset.norm_squared() {
                    (t, jet) = (next, trial);
                    break;
                }
                step /= 2.0;
            }
        }
        t
    }

    /// The parameter of the nearest point of the whole curve.
    pub fn closest(&self, target: Point) -> f64 {
        let distance = |t: f64| (self.point(t) - target).norm_squared();
        let seeds = self.knots.subdivided(4, 16);
        let distances: Vec<f64> = seeds.iter().map(|&t| distance(t)).collect();
        let is_dip =
            |i: usize| distances[i.saturating_sub(1)..(i + 2).min(seeds.len())].iter().all(|&d| d >= distances[i]);
        (0..seeds.len())
            .filter(|&i| is_dip(i))
            .map(|i| self.project(target, seeds[i]))
            .min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
            .unwrap_or(self.knots.start())
    }

    /// Parameters, every knot among them, whose polyline stays within `tolerance` of the curve.
    ///
    /// They do not depend on the curve's direction, so two faces that share a curve sample it alike.
    pub fn flatten(&self, tolerance: f64) -> Vec<f64> {
        let mut parameters = vec![self.knots.start()];
        for span in self.knots.subdivided(1, 4).windows(2) {
            self.flatten_between(span[0], span[1], tolerance, 14, &mut parameters);
        }
        parameters
    }

    fn flatten_between(&self, from: f64, to: f64, tolerance: f64, depth: u32, parameters: &mut Vec<f64>) {
        let start = self.point(from);
        let direction = (self.point(to) - start).try_normalize(0.0).unwrap_or_default();
        let strays = [0.25, 0.5, 0.75].iter().any(|fraction| {
            let offset = self.point(from + (to - from) * fraction) - start;
            // Three samples of a cubic can miss its peak by a few per cent.
            (offset - direction * offset.dot(&direction)).norm() > 0.9 * tolerance
        });
        if strays && depth > 0 {
            let middle = (from + to) / 2.0;
            self.flatten_between(from, middle, tolerance, depth - 1, parameters);
            self.flatten_between(middle, to, tolerance, depth - 1, parameters);
        } else {
            parameters.push(to);
        }
    }

    pub fn polyline(&self, tolerance: f64) -> Vec<Point> {
        self.flatten(tolerance).into_iter().map(|t| self.point(t)).collect()
    }
}
