//! Rewrites a spline in another form: with more knots, at a higher degree, in Bezier pieces, or over part of its
//! domain.
//!
//! Every routine here is exact to rounding: its result has the same point at the same parameter. Where no such result
//! exists, it returns an error.

use super::curve::Curve;
use super::knots::Knots;
use super::surface::Surface;
use crate::geometry::primitives::{Point, SplineError, Uv, check_nodes};
use crate::geometry::solve::spacing::insert;

/// Two parameters that differ by less than this fraction of the domain differ only by rounding.
const ROUNDING: f64 = 1e-12;

impl Knots {
    /// The clamped knots between two parameters. Fails unless `from` is less than `to`.
    pub fn portion(&self, [from, to]: [f64; 2]) -> Result<Self, SplineError> {
        let inner = self.values().iter().copied().filter(|&t| t > from && t < to);
        let clamped_at = |end: f64| std::iter::repeat_n(end, self.degree() + 1);
        Self::new(self.degree(), clamped_at(from).chain(inner).chain(clamped_at(to)).collect())
    }

    /// The distance below which two parameters of this domain count as equal.
    fn resolution(&self) -> f64 {
        ROUNDING * (self.end() - self.start())
    }

    /// Checks that both parameters lie within the domain, to rounding.
    fn check_covers(&self, [from, to]: [f64; 2]) -> Result<(), SplineError> {
        let is_covered = from >= self.start() - self.resolution() && to <= self.end() + self.resolution();
        if is_covered { Ok(()) } else { Err(SplineError::Knots) }
    }

    /// Checks that `finer` lies within this domain, and repeats each knot inside it at least as often.
    fn check_refinement(&self, finer: &Self) -> Result<(), SplineError> {
        self.check_covers([finer.start(), finer.end()])?;
        let mut finer_knots = finer.values().iter();
        let mut needed = self.values()[self.degree() + 1..self.control_count()]
            .iter()
            .filter(|&&t| t > finer.start() && t < finer.end());
        // Both lists are sorted, so one pass finds each needed knot.
        if needed.all(|knot| finer_knots.any(|other| other == knot)) { Ok(()) } else { Err(SplineError::Knots) }
    }

    /// These knots, with one more at each node that is not a knot already.
    fn with_nodes(&self, nodes: &[f64]) -> Result<Self, SplineError> {
        check_nodes(nodes)?;
        self.check_covers([nodes[0], nodes[nodes.len() - 1]])?;
        let mut values = self.values().to_vec();
        insert(&mut values, nodes.iter().copied(), self.resolution());
        Self::new(self.degree(), values)
    }

    /// The blossom (polar form) of the spline's polynomial piece that begins at or before `start`, by de Boor's
    /// algorithm.
    ///
    /// `arguments` are as many as the degree, in increasing order.
    fn blossom(&self, start: f64, arguments: &[f64], control: impl Fn(usize) -> Point) -> Point {
        let degree = self.degree();
        let knots = self.values();
        let span = knots[degree + 1..self.control_count()].partition_point(|&knot| knot <= start);
        let mut points: Vec<Point> = (span..=span + degree).map(control).collect();
        for level in 1..=degree {
            for j in (level..=degree).rev() {
                let (left, right) = (knots[span + j], knots[span + j + degree + 1 - level]);
                points[j] = points[j - 1].lerp(&points[j], (arguments[degree - level] - left) / (right - left));
            }
        }
        points[degree]
    }

    /// Control point `i` of the same spline on `finer` knots, by the Oslo algorithm (Cohen, Lyche and Riesenfeld).
    fn refined_control(&self, finer: &Self, i: usize, control: impl Fn(usize) -> Point) -> Point {
        self.blossom(finer.values()[i], &finer.values()[i + 1..=i + self.degree()], control)
    }
}

impl Curve {
    /// Rewrites the curve one degree higher, over the same domain. Each knot is repeated once more, so the curve is as
    /// smooth as it was.
    ///
    /// Fails with [`SplineError::Degree`] if the curve already has the highest degree, which is 7.
    #[doc(alias = "degree elevation")]
    pub fn elevated(&self) -> Result<Self, SplineError> {
        let degree = self.knots.degree() + 1;
        let runs = self.knots.values().chunk_by(|a, b| a == b);
        let knots = Knots::new(degree, runs.flat_map(|run| std::iter::repeat_n(run[0], run.len() + 1)).collect())?;
        let is_bezier = self.control.len() == degree;
        let control_point = |i: usize| {
            if is_bezier {
                return self.control[i.min(degree - 1)]
                    .lerp(&self.control[i.saturating_sub(1)], i as f64 / degree as f64);
            }
            // The blossom of the higher degree is the mean of the lower one's, with each argument left out in turn.
            let without = |left_out: usize| {
                let mut arguments = knots.values()[i + 1..=i + degree].to_vec();
                arguments.remove(left_out);
                self.knots.blossom(knots.values()[i], &arguments, |k| self.control[k])
            };
            (1..degree).fold(without(0), |mean, k| mean.lerp(&without(k), 1.0 / (k + 1) as f64))
        };
        let control = (0..knots.control_count()).map(control_point).collect();
        Self::new(knots, control)
    }

    /// Rewrites the curve with one more knot at `t`, by Boehm's algorithm.
    ///
    /// Fails with [`SplineError::Knots`] unless `t` lies strictly inside the domain and is repeated fewer times than
    /// the degree.
    pub fn insert_knot(&self, t: f64) -> Result<Self, SplineError> {
        let degree = self.knots.degree();
        let mut values = self.knots.values().to_vec();
        let last = self.control.len() - 1;
        let inserted = |i: usize| {
            let (left, right) = (values[i], values[i + degree]);
            let fraction = if t >= right { 1.0 } else { ((t - left) / (right - left)).max(0.0) };
            self.control[i.saturating_sub(1)].lerp(&self.control[i.min(last)], fraction)
        };
        let control = (0..=last + 1).map(inserted).collect();
        values.insert(values.partition_point(|&knot| knot <= t), t);
        Self::new(Knots::new(degree, values)?, control)
    }

    /// Another name for [`insert_knot`](Self::insert_knot).
    pub fn with_knot(&self, t: f64) -> Result<Self, SplineError> {
        self.insert_knot(t)
    }

    /// Rewrites the curve with a knot at each of `nodes`. It keeps its degree, its domain and all the knots that it
    /// has.
    ///
    /// Fails unless there are two or more nodes, in increasing order and within the domain. For a C2 cubic on exactly
    /// these nodes, which may differ from this curve, use [`resampled`](Self::resampled).
    #[doc(alias = "knot refinement")]
    pub fn refined(&self, nodes: &[f64]) -> Result<Self, SplineError> {
        self.on_knots(self.knots.with_nodes(nodes)?)
    }

    /// Rewrites the curve on `finer` knots, which may have a higher degree and may cover only part of the domain.
    ///
    /// Fails with [`SplineError::Knots`] if they cannot hold the curve: if their degree is lower, they reach outside
    /// the domain, or they lack one of the curve's knots. Each degree gained needs each knot once more.
    pub fn on_knots(&self, finer: Knots) -> Result<Self, SplineError> {
        match finer.degree().cmp(&self.knots.degree()) {
            std::cmp::Ordering::Less => return Err(SplineError::Knots),
            std::cmp::Ordering::Greater => return self.elevated()?.on_knots(finer),
            std::cmp::Ordering::Equal => self.knots.check_refinement(&finer)?,
        }
        let control =
            (0..finer.control_count()).map(|i| self.knots.refined_control(&finer, i, |k| self.control[k])).collect();
        Self::new(finer, control)
    }

    /// The part of the curve between two parameters. Fails unless they increase and lie within the domain.
    #[doc(alias = "trim")]
    pub fn portion(&self, range: [f64; 2]) -> Result<Self, SplineError> {
        self.on_knots(self.knots.portion(range)?)
    }

    /// The Bezier control points of each polynomial piece, in order.
    pub fn bezier_segments(&self) -> Vec<Vec<Point>> {
        let degree = self.knots.degree();
        let breaks = self.knots.breaks();
        let mut split = self.clone();
        for &t in &breaks[1..breaks.len() - 1] {
            // Insertion fails once the knot is repeated as often as the degree.
            while let Ok(finer) = split.insert_knot(t) {
                split = finer;
            }
        }
        split.control.windows(degree + 1).step_by(degree).map(<[Point]>::to_vec).collect()
    }

    /// Another name for [`bezier_segments`](Self::bezier_segments).
    pub fn pieces(&self) -> Vec<Vec<Point>> {
        self.bezier_segments()
    }
}

impl Surface {
    /// Rewrites the surface with a knot in v at each of `vs`. It fails as [`Curve::refined`] does.
    pub fn refined(&self, vs: &[f64]) -> Result<Self, SplineError> {
        let finer = self.v().with_nodes(vs)?;
        self.map_columns(|column| column.on_knots(finer.clone()))
    }

    /// The part of the surface between two corners of a rectangle of parameters.
    ///
    /// Fails unless `low` is below `high` in both u and v, and both lie within the domain.
    pub fn portion(&self, [low, high]: [Uv; 2]) -> Result<Self, SplineError> {
        self.u().check_covers([low.x, high.x])?;
        self.v().check_covers([low.y, high.y])?;
        let u = self.u().portion([low.x, high.x])?;
        let v = self.v().portion([low.y, high.y])?;
        let width = self.u().control_count();
        let row = |j: usize| {
            let whole_row: Vec<Point> =
                (0..width).map(|i| self.v().refined_control(&v, j, |k| self.control()[k * width + i])).collect();
            (0..u.control_count()).map(|i| self.u().refined_control(&u, i, |k| whole_row[k])).collect::<Vec<_>>()
        };
        let control = (0..v.control_count()).flat_map(row).collect();
        Self::new(u, v, control)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_same_point, random_curve, xy};
    /// Twenty seeded curves of each degree up to `max_degree`.
    fn curves(max_degree: usize) -> impl Iterator<Item = Curve> {
        let mut random = fastrand::Rng::with_seed(1);
        (0..20 * max_degree).map(move |k| random_curve(&mut random, 1 + k % max_degree))
    }

    #[track_caller]
    fn assert_lies_on(derived: &Curve, original: &Curve) {
        for t in derived.knots().subdivided(5, 1) {
            assert_same_point(derived.point(t), original.point(t), 1e-11);
        }
    }

    #[test]
    fn elevation_keeps_every_curve_and_its_domain() {
        for curve in curves(6) {
            let elevated = curve.elevated().unwrap();
            assert_eq!(elevated.knots().degree(), curve.knots().degree() + 1);
            assert_eq!(elevated.knots().breaks(), curve.knots().breaks());
            assert_lies_on(&elevated, &curve);
        }
        assert_eq!(Curve::bezier(vec![Point::origin(); 8]).unwrap().elevated(), Err(SplineError::Degree(8)));
    }

    #[test]
    fn refinement_keeps_every_curve_even_if_the_nodes_leave_out_its_knots() {
        for curve in curves(7) {
            let nodes = [0.0, 0.3, 0.35, 0.9].map(|fraction| curve.knots().at_fraction(fraction));
            let refined = curve.refined(&nodes).unwrap();
            assert_eq!(refined.control().len(), curve.control().len() + 3);
            assert!(nodes.iter().chain(curve.knots().values()).all(|t| refined.knots().values().contains(t)));
            assert_lies_on(&refined, &curve);
            assert_eq!(curve.refined(&[nodes[0], curve.knots().end() + 0.1]), Err(SplineError::Knots));
            assert_eq!(curve.refined(&[nodes[1], nodes[0]]), Err(SplineError::NodeOrder(1)));
        }
    }

    #[test]
    fn insertion_portions_and_bezier_segments_keep_every_curve() {
        for curve in curves(7) {
            let at = |fraction: f64| curve.knots().at_fraction(fraction);
            assert_lies_on(&curve.insert_knot(at(0.4)).unwrap(), &curve);
            assert_lies_on(&curve.portion([at(0.2), at(0.7)]).unwrap(), &curve);
            for (control, span) in curve.bezier_segments().into_iter().zip(curve.knots().breaks().windows(2)) {
                let expected = curve.point(0.75 * span[0] + 0.25 * span[1]);
                assert_same_point(Curve::bezier(control).unwrap().point(0.25), expected, 1e-11);
            }
            assert!([at(0.0), at(1.0), at(1.5), f64::NAN].iter().all(|&t| curve.insert_knot(t).is_err()));
            assert_eq!(curve.portion([at(0.5), at(1.5)]), Err(SplineError::Knots));
        }
    }

    #[test]
    fn other_knots_are_refused_unless_they_hold_the_curve() {
        let on = |degree: usize, spans: usize| Knots::uniform(degree, spans).unwrap();
        let curve = Curve::sampled(on(3, 2), |t| xy(t, (5.0 * t).sin())).unwrap();
        assert_lies_on(&curve.on_knots(on(3, 4)).unwrap(), &curve);
        assert_lies_on(&curve.on_knots(Knots::union(5, &[curve.knots()]).unwrap()).unwrap(), &curve);
        for unfit in [on(3, 3), on(2, 4), on(4, 2)] {
            assert_eq!(curve.on_knots(unfit), Err(SplineError::Knots));
        }
    }

    #[test]
    fn surfaces_keep_their_shape() {
        for curve in curves(7).take(21) {
            let columns = [1.0, 3.0, 2.0].map(|scale| curve.mapped(|point| point * scale));
            let surface = Surface::from_columns(Knots::uniform(2, 1).unwrap(), &columns).unwrap();
            let [from, inner, to] = [0.2, 0.45, 0.7].map(|fraction| curve.knots().at_fraction(fraction));
            for derived in [surface.refined(&[from, to]), surface.portion([Uv::new(0.1, from), Uv::new(0.8, to)])] {
                let uv = Uv::new(0.3, inner);
                assert_same_point(derived.unwrap().point(uv), surface.point(uv), 1e-11);
            }
            assert!(surface.portion([Uv::new(-1.0, from), Uv::new(1.0, to)]).is_err());
        }
    }
}
