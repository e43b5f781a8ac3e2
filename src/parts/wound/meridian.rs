//! A body of revolution as the planning sees it: a radius and two curvatures at each v.

use std::sync::Arc;

use crate::geometry::spacing::look_up;
use crate::geometry::{Curve, Point, SortedLookup, WindingSurface, chord_lengths, find_root};

#[derive(Debug)]
pub struct Profile {
    /// x is along the axis, and y is the radius.
    meridian: Curve,
    pub ground: Arc<WindingSurface>,
    /// Close enough to resolve every feature, with the length up to each.
    pub vs: SortedLookup,
    lengths: Vec<f64>,
    radii: Vec<f64>,
}

#[derive(Debug, Clone, Copy)]
pub struct Ring {
    pub axial: f64,
    pub radius: f64,
    /// The length of a unit of v.
    pub speed: f64,
    /// The radius gained over a unit of length.
    pub slope: f64,
    /// Along the meridian, and round the axis.
    curvatures: [f64; 2],
}

impl Ring {
    /// Of a path with this sine of its angle, by Euler's formula. No friction acts where it is negative, so that counts as 0.
    pub fn press(&self, sine: f64) -> f64 {
        let [along, round] = self.curvatures;
        (along + (round - along) * sine * sine).max(0.0)
    }

    /// The slippage of tape that stays on this ring.
    pub fn dwell_slippage(&self) -> f64 {
        self.slope.abs() / (self.radius * self.press(1.0)).max(1e-9)
    }
}

impl Profile {
    pub fn new(meridian: Curve) -> Self {
        let vs = SortedLookup::new(meridian.knots().breaks());
        let points: Vec<Point> = vs.iter().map(|&v| meridian.point(v)).collect();
        let (lengths, radii) = (chord_lengths(&points), points.iter().map(|point| point.y).collect());
        Self { ground: Arc::new(WindingSurface::Revolved(meridian.clone())), meridian, vs, lengths, radii }
    }

    pub fn ring(&self, v: f64) -> Ring {
        let jet = self.meridian.jet(v);
        let (speed, radius) = (jet.dt.norm(), jet.point.y.max(1e-9 * self.length()));
        let curvatures = [jet.dtt.cross(&jet.dt).z / speed.powi(3), jet.dt.x / (speed * radius)];
        Ring { axial: jet.point.x, radius, speed, slope: jet.dt.y / speed, curvatures }
    }

    pub fn ends(&self) -> [f64; 2] {
        [self.vs[0], self.vs[self.vs.len() - 1]]
    }

    pub fn length(&self) -> f64 {
        self.lengths[self.lengths.len() - 1]
    }

    pub fn length_at(&self, v: f64) -> f64 {
        self.vs.look_up(&self.lengths, v)
    }

    /// The v that lies `length` further along the meridian.
    pub fn moved(&self, v: f64, length: f64) -> f64 {
        look_up(&self.lengths, &self.vs, (self.length_at(v) + length).clamp(0.0, self.length()))
    }

    /// Those of `vs` that lie strictly between two, in order from the first.
    pub fn between(&self, from: f64, to: f64) -> Vec<usize> {
        let first = self.vs.partition_point(|&v| v <= from.min(to));
        let range = first..self.vs.partition_point(|&v| v < from.max(to));
        if from < to { range.collect() } else { range.rev().collect() }
    }

    /// The first v on the way from `from` to `to` at which the radius has fallen to `radius`.
    pub fn first_at_radius(&self, radius: f64, from: f64, to: f64) -> Option<f64> {
        let stops =
            self.between(from, to).into_iter().map(|k| (self.vs[k], self.radii[k])).chain([(to, self.ring(to).radius)]);
        let mut before = from;
        for (v, own) in stops {
            if own <= radius {
                return find_root(|v| self.ring(v).radius - radius, [before, v], 1e-13 * radius);
            }
            before = v;
        }
        None
    }

    /// The middle of the widest stretch. If that lies toward an end, tape could not turn beyond it, and the
    /// middle of the whole is taken.
    pub fn equator(&self) -> f64 {
        let most = self.radii.iter().copied().fold(0.0, f64::max);
        let rows: Vec<usize> = (0..self.vs.len()).collect();
        let is_wide = |k: usize| self.radii[k] > 0.999 * most;
        let runs = rows.chunk_by(|&a, &b| is_wide(a) == is_wide(b)).filter(|run| is_wide(run[0]));
        let spans = runs.map(|run| [run[0], run[run.len() - 1]].map(|k| self.lengths[k]));
        let widest = spans.max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0]))).map(|[from, to]| (from + to) / 2.0);
        let is_central = |length: &f64| (0.15..0.85).contains(&(length / self.length()));
        self.moved(self.vs[0], widest.filter(is_central).unwrap_or(self.length() / 2.0))
    }
}
