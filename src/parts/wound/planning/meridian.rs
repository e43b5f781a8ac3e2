//! A body of revolution as the planning sees it: a radius and two principal curvatures at each v.

use std::sync::Arc;

use crate::geometry::spacing::look_up;
use crate::geometry::{Curve, Point, SortedLookup, WindingSurface, chord_lengths, find_root};

/// The meridian of a body of revolution, with tables of its length and its radius.
#[derive(Debug)]
pub struct Meridian {
    /// The meridian itself: x is the position along the axis, and y is the radius.
    curve: Curve,
    /// The surface that the meridian sweeps.
    pub surface: Arc<WindingSurface>,
    /// Values of v that are close enough together to resolve every feature.
    pub vs: SortedLookup,
    /// The length along the meridian up to each of `vs`.
    lengths: Vec<f64>,
    /// The radius at each of `vs`.
    radii: Vec<f64>,
}

/// The circle round the axis at one v, and the shape of the surface there.
#[derive(Debug, Clone, Copy)]
pub struct Parallel {
    /// The position along the axis.
    pub axial: f64,
    pub radius: f64,
    /// The length along the meridian of a unit of v.
    pub speed: f64,
    /// The radius that is gained over a unit of length along the meridian.
    pub slope: f64,
    /// The principal curvatures: along the meridian, and round the axis.
    curvatures: [f64; 2],
}

impl Parallel {
    /// The normal curvature of a path whose angle to the meridian has this `sine`, by Euler's formula.
    ///
    /// A negative one counts as 0, since tape over a hollow has no friction.
    pub fn normal_curvature(&self, sine: f64) -> f64 {
        let [meridional, circumferential] = self.curvatures;
        (meridional + (circumferential - meridional) * sine * sine).max(0.0)
    }

    /// The slippage coefficient of tape that runs along this circle.
    pub fn dwell_slippage(&self) -> f64 {
        self.slope.abs() / (self.radius * self.normal_curvature(1.0)).max(1e-9)
    }
}

impl Meridian {
    /// Tabulates `curve` at its nodes.
    pub fn new(curve: Curve) -> Self {
        let vs = SortedLookup::new(curve.knots().breaks());
        let points: Vec<Point> = vs.iter().map(|&v| curve.point(v)).collect();
        let lengths = chord_lengths(&points);
        let radii = points.iter().map(|point| point.y).collect();
        Self { surface: Arc::new(WindingSurface::Revolved(curve.clone())), curve, vs, lengths, radii }
    }

    /// The circle at `v`. At a pole its radius is tiny, but not 0.
    pub fn parallel(&self, v: f64) -> Parallel {
        let jet = self.curve.jet(v);
        let speed = jet.dt.norm();
        let radius = jet.point.y.max(1e-9 * self.length());
        let curvatures = [jet.dtt.cross(&jet.dt).z / speed.powi(3), jet.dt.x / (speed * radius)];
        Parallel { axial: jet.point.x, radius, speed, slope: jet.dt.y / speed, curvatures }
    }

    /// The v of the near end and of the far end.
    pub fn ends(&self) -> [f64; 2] {
        [self.vs[0], self.vs[self.vs.len() - 1]]
    }

    /// The length of the whole meridian.
    pub fn length(&self) -> f64 {
        self.lengths[self.lengths.len() - 1]
    }

    /// The length along the meridian from the near end to `v`.
    pub fn length_at(&self, v: f64) -> f64 {
        self.vs.look_up(&self.lengths, v)
    }

    /// The v that lies `length` further along the meridian than `v`, but not beyond an end.
    pub fn v_after(&self, v: f64, length: f64) -> f64 {
        look_up(&self.lengths, &self.vs, (self.length_at(v) + length).clamp(0.0, self.length()))
    }

    /// The indices of those `vs` that lie strictly between `from` and `to`, in that order.
    pub fn indices_between(&self, from: f64, to: f64) -> Vec<usize> {
        let first = self.vs.partition_point(|&v| v <= from.min(to));
        let range = first..self.vs.partition_point(|&v| v < from.max(to));
        if from < to { range.collect() } else { range.rev().collect() }
    }

    /// The first v on the way from `from` to `to` at which the radius has fallen to `radius`.
    pub fn first_at_radius(&self, radius: f64, from: f64, to: f64) -> Option<f64> {
        let stops = self
            .indices_between(from, to)
            .into_iter()
            .map(|k| (self.vs[k], self.radii[k]))
            .chain([(to, self.parallel(to).radius)]);
        let mut previous = from;
        for (v, stop_radius) in stops {
            if stop_radius <= radius {
                return find_root(|v| self.parallel(v).radius - radius, [previous, v], 1e-13 * radius);
            }
            previous = v;
        }
        None
    }

    /// The v in the middle of the longest run of the largest radius.
    ///
    /// If that lies near an end, tape could not turn beyond it, so the middle of the whole meridian is taken.
    pub fn equator(&self) -> f64 {
        let max = self.radii.iter().copied().fold(0.0, f64::max);
        let rows: Vec<usize> = (0..self.vs.len()).collect();
        // Radii within 0.1 % of the largest count as equal, so that a whole cylinder is one run.
        let is_wide = |k: usize| self.radii[k] > 0.999 * max;
        let runs = rows.chunk_by(|&a, &b| is_wide(a) == is_wide(b)).filter(|run| is_wide(run[0]));
        let spans = runs.map(|run| [run[0], run[run.len() - 1]].map(|k| self.lengths[k]));
        let widest = spans.max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0]))).map(|[from, to]| (from + to) / 2.0);
        // The outer 15 % of the length at each end counts as near that end.
        let is_central = |length: &f64| (0.15..0.85).contains(&(length / self.length()));
        self.v_after(self.vs[0], widest.filter(is_central).unwrap_or(self.length() / 2.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parts::wound::planning::fixtures::{cone, sphere};

    #[test]
    fn a_sphere_has_one_curvature_and_its_equator_in_the_middle() {
        let sphere = sphere(50.0);
        assert!((sphere.parallel(sphere.equator()).axial).abs() < 1e-6);
        let v = sphere.first_at_radius(30.0, sphere.equator(), 0.0).unwrap();
        let parallel: Parallel = sphere.parallel(v);
        assert!((parallel.axial + 40.0).abs() < 1e-6);
        assert!([0.0, 0.5, 1.0].iter().all(|&sine| (parallel.normal_curvature(sine) - 0.02).abs() < 1e-6));
        assert!((parallel.dwell_slippage() - 40.0 / 30.0).abs() < 1e-6);
    }

    #[test]
    fn the_equator_of_a_cone_is_its_middle() {
        assert!((cone([10.0, 30.0], 100.0).equator() - 50.0).abs() < 1e-9);
    }
}
