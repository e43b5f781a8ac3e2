//! B-spline curves in space.

use super::knots::{Basis, Knots};
use crate::geometry::primitives::{Point, SplineError, Vector, check_control, check_count, check_nodes};

/// How often [`Curve::flatten`] may halve a span.
const MAX_FLATTEN_DEPTH: u32 = 14;

/// A non-rational B-spline curve in space. A parameter outside its domain is taken as the nearest end.
///
/// ```
/// use loftwind::{Curve, Point};
///
/// let control = vec![Point::new(0.0, 0.0, 0.0), Point::new(1.0, 2.0, 0.0), Point::new(2.0, 0.0, 0.0)];
/// let arch = Curve::bezier(control)?;
/// assert_eq!(arch.point(0.5), Point::new(1.0, 1.0, 0.0));
///
/// // More knots or a higher degree give more control points, and the same curve.
/// let finer = arch.insert_knot(0.25)?.elevated()?;
/// assert!((finer.point(0.5) - arch.point(0.5)).norm() < 1e-12);
/// # Ok::<(), loftwind::SplineError>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Curve {
    pub(crate) knots: Knots,
    pub(crate) control: Vec<Point>,
}

/// A point of a curve with its first two derivatives.
#[derive(Debug, Clone, Copy)]
pub struct CurveJet {
    /// The point of the curve.
    pub point: Point,
    /// The first derivative by the parameter. It is tangent to the curve.
    pub dt: Vector,
    /// The second derivative by the parameter.
    pub dtt: Vector,
}

impl CurveJet {
    /// The unsigned curvature. It is zero where the first derivative vanishes.
    pub fn curvature(&self) -> f64 {
        let speed = self.dt.norm();
        if speed > 0.0 { self.dt.cross(&self.dtt).norm() / speed.powi(3) } else { 0.0 }
    }

    /// The signed curvature of a curve in the plane z = 0. It is positive where the curve turns anticlockwise.
    pub fn plane_curvature(&self) -> f64 {
        self.curvature().copysign(self.dt.cross(&self.dtt).z)
    }

    /// The control point of a cubic B-spline at this knot, by the formula of de Boor and Fix.
    ///
    /// `before` and `after` are the lengths of the knot spans on the two sides.
    pub fn control(&self, before: f64, after: f64) -> Point {
        self.point + self.dt * ((after - before) / 3.0) - self.dtt * (before * after / 6.0)
    }
}

impl Curve {
    /// A curve from its knots and control points. Fails unless the points are finite and as many as the knots need.
    pub fn new(knots: Knots, control: Vec<Point>) -> Result<Self, SplineError> {
        check_control(&control, knots.control_count())?;
        Ok(Self { knots, control })
    }

    /// The Bezier curve with these control points, over 0..1. Fails unless there are from 2 to 8 of them.
    pub fn bezier(control: Vec<Point>) -> Result<Self, SplineError> {
        Self::new(Knots::at_nodes(control.len().saturating_sub(1), &[0.0, 1.0], &[])?, control)
    }

    /// The C2 cubic with a knot at each node that follows a smooth curve. `jet` gives that curve at a node's index.
    ///
    /// This is de Boor and Fix's quasi-interpolant. Each control point depends on one node alone, so nothing rings. A
    /// C2 cubic whose knots are among the nodes comes back exactly. Fails unless the nodes increase.
    pub fn from_jets(nodes: &[f64], jet: impl Fn(usize) -> CurveJet) -> Result<Self, SplineError> {
        let knots = Knots::at_nodes(3, nodes, &[])?;
        let last = nodes.len() - 1;
        let inner = (0..=last)
            .map(|i| jet(i).control(nodes[i] - nodes[i.saturating_sub(1)], nodes[(i + 1).min(last)] - nodes[i]));
        Self::new(knots, [jet(0).point].into_iter().chain(inner).chain([jet(last).point]).collect())
    }

    /// The closed C2 cubic with a knot at each node, and a control point for each node but the last.
    ///
    /// The last node closes the period. Fails unless the nodes increase and are one more than the control points.
    pub fn closed(nodes: &[f64], control: &[Point]) -> Result<Self, SplineError> {
        check_nodes(nodes)?;
        check_count(nodes.len() - 1, control.len())?;
        // The wanted period is cut from the middle of a longer curve.
        let count = control.len() as isize;
        let period = nodes[control.len()] - nodes[0];
        let longer: Vec<f64> = (-3..=count + 3)
            .map(|i| nodes[i.rem_euclid(count) as usize] + period * i.div_euclid(count) as f64)
            .collect();
        let control = (-4..=count + 4).map(|i| control[i.rem_euclid(count) as usize]).collect();
        let mut closed = Self::new(Knots::at_nodes(3, &longer, &[])?, control)?.resampled(nodes)?;
        closed.control[nodes.len() + 1] = closed.control[0];
        Ok(closed)
    }

    /// The greatest distance of any of `points` from the curve.
    ///
    /// It is quick if the points run along the curve in order. A point that seems further off than `near` is searched
    /// for over the whole curve, so `near` should be about the distance that is expected.
    pub fn max_distance(&self, points: &[Point], near: f64) -> f64 {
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

    /// Another name for [`max_distance`](Self::max_distance).
    pub fn farthest(&self, points: &[Point], near: f64) -> f64 {
        self.max_distance(points, near)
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

    /// The curve with `map` applied to each control point. For an affine map, that maps every point of the curve.
    pub fn mapped(&self, map: impl Fn(Point) -> Point) -> Self {
        Self { knots: self.knots.clone(), control: self.control.iter().copied().map(map).collect() }
    }

    /// This curve run from its other end, over the same domain.
    pub fn reversed(&self) -> Self {
        Self { knots: self.knots.reversed(), control: self.control.iter().rev().copied().collect() }
    }

    /// The degree and the knots.
    pub fn knots(&self) -> &Knots {
        &self.knots
    }

    /// The control points.
    pub fn control(&self) -> &[Point] {
        &self.control
    }

    /// The point at the parameter `t`.
    pub fn point(&self, t: f64) -> Point {
        self.derivatives::<1>(t)[0].into()
    }

    /// The point and its first two derivatives at `t`. At a knot they are those of the span that follows.
    pub fn jet(&self, t: f64) -> CurveJet {
        let [point, dt, dtt] = self.derivatives(t);
        CurveJet { point: point.into(), dt, dtt }
    }

    /// The position and its first `N - 1` derivatives.
    fn derivatives<const N: usize>(&self, t: f64) -> [Vector; N] {
        match self.knots.degree() {
            3 => self.blend(3, &self.knots.basis_of_degree(3, t)),
            degree => self.blend(degree, &self.knots.basis(t)),
        }
    }

    /// Sums the control points, weighted by `basis`. `degree` must be the curve's; a constant one unrolls the loop.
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

    /// The parameter of the point nearest to `target` that lies downhill from the parameter `seed`.
    ///
    /// This is Newton's method with step halving. It finds a local minimum of the distance, which may be at an end. For
    /// the global one use [`closest`](Self::closest).
    pub fn project(&self, target: Point, seed: f64) -> f64 {
        let start = self.knots.start();
        let end = self.knots.end();
        let mut t = seed;
        let mut jet = self.jet(seed);
        for _ in 0..30 {
            let offset = jet.point - target;
            let speed2 = jet.dt.norm_squared();
            // Near the centre of curvature the second derivative vanishes, so it has a floor.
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

    /// The parameter of the point of the whole curve that is nearest to `target`.
    ///
    /// The curve is sampled four or more times in each span, and every local minimum among the samples is refined.
    pub fn closest(&self, target: Point) -> f64 {
        let distance = |t: f64| (self.point(t) - target).norm_squared();
        let seeds = self.knots.subdivided(4, 16);
        let distances: Vec<f64> = seeds.iter().map(|&t| distance(t)).collect();
        let is_local_minimum =
            |i: usize| distances[i.saturating_sub(1)..(i + 2).min(seeds.len())].iter().all(|&d| d >= distances[i]);
        (0..seeds.len())
            .filter(|&i| is_local_minimum(i))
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
            self.flatten_between(span[0], span[1], tolerance, MAX_FLATTEN_DEPTH, &mut parameters);
        }
        parameters
    }

    /// Adds the parameters after `from` and up to `to`, halving the interval at most `depth` times.
    fn flatten_between(&self, from: f64, to: f64, tolerance: f64, depth: u32, parameters: &mut Vec<f64>) {
        let start = self.point(from);
        let direction = (self.point(to) - start).try_normalize(0.0).unwrap_or_default();
        let is_too_far = [0.25, 0.5, 0.75].iter().any(|fraction| {
            let offset = self.point(from + (to - from) * fraction) - start;
            // Three samples of a cubic can miss its peak by a few per cent.
            (offset - direction * offset.dot(&direction)).norm() > 0.9 * tolerance
        });
        if is_too_far && depth > 0 {
            let middle = (from + to) / 2.0;
            self.flatten_between(from, middle, tolerance, depth - 1, parameters);
            self.flatten_between(middle, to, tolerance, depth - 1, parameters);
        } else {
            parameters.push(to);
        }
    }

    /// Points of the curve, with both ends, whose polyline stays within `tolerance` of it.
    pub fn polyline(&self, tolerance: f64) -> Vec<Point> {
        self.flatten(tolerance).into_iter().map(|t| self.point(t)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_near, ellipse, random_curve, xy};

    #[test]
    fn derivatives_match_differences() {
        let mut random = fastrand::Rng::with_seed(1);
        for degree in 1..8 {
            let curve = Curve::bezier(random_curve(&mut random, degree).control[..=degree].to_vec()).unwrap();
            let [before, at, after] = [0.39999, 0.4, 0.40001].map(|t| curve.jet(t));
            assert!(((after.point - before.point) / 2e-5 - at.dt).norm() < 1e-7);
            assert!(((after.dt - before.dt) / 2e-5 - at.dtt).norm() < 1e-6);
        }
    }

    #[test]
    fn a_closed_curve_is_c2_across_its_seam() {
        let curve = Curve::closed(&[0.0, 1.0, 1.5, 3.0, 3.2, 5.0], &ellipse(2.0, 1.0, 5)).unwrap();
        let [start, end] = [0.0, 5.0].map(|t| curve.jet(t));
        assert_eq!(start.point, end.point);
        assert!((start.dt - end.dt).norm() + (start.dtt - end.dtt).norm() < 1e-12);
    }

    #[test]
    fn the_closest_point_and_the_polyline_of_a_parabola_are_right() {
        let parabola = Curve::bezier(vec![xy(-1.0, 1.0), xy(0.0, -1.0), xy(1.0, 1.0)]).unwrap();
        assert_near(parabola.jet(0.5).plane_curvature(), 2.0, 1e-12);
        // The normal at (0.5, 0.25) points along (1, -1).
        assert_near(parabola.closest(xy(0.75, 0.0)), 0.75, 1e-8);
        for tolerance in [1e-2, 1e-4, 1e-6] {
            for pair in parabola.polyline(tolerance).windows(2) {
                assert!(parabola.max_distance(&[nalgebra::center(&pair[0], &pair[1])], 0.0) <= tolerance);
            }
        }
    }
}
