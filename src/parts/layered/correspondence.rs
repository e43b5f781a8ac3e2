//! Which section of one interface lies over which section of another.

use crate::error::Result;
use crate::geometry::{Border, Curve, Interpolation, Point, Scheme, Surface, SurfaceLocator, Vector, polygon};
use crate::parts::common::ring;

/// Ends that lie within this share of the length of one another are level.
const LEVEL: f64 = 1e-4;
/// An interface that stops shorter than this share of the length from an end covers only a part.
const SHORT: f64 = 5e-3;

/// Whether either of two opposite borders lies well within `other`, and not over its border.
pub fn stops_short(surface: &Surface, other: &SurfaceLocator, borders: [Border; 2]) -> bool {
    let size = other.surface().hull().diagonal();
    borders.into_iter().any(|border| {
        let own = surface.border(border);
        let foot = other.closest(own.point(own.knots().at_fraction(0.5)));
        let distance = |border: Border| {
            let edge = other.surface().border(border);
            (edge.point(edge.closest(foot.point)) - foot.point).norm()
        };
        borders.into_iter().all(|border| distance(border) > SHORT * size + 1.5 * foot.distance)
    })
}

/// A surface's sections, by their centres and their planes.
pub struct Planes<'a> {
    surface: &'a Surface,
    centres: Curve,
}

impl<'a> Planes<'a> {
    pub fn new(surface: &'a Surface) -> Result<Self> {
        let vs = surface.v().subdivided(4, 1);
        let points: Vec<Point> = vs.iter().map(|&v| polygon::centroid(&ring(surface, v))).collect();
        Ok(Self { surface, centres: Interpolation::open(Scheme::Cubic, vs).curve(&points)? })
    }

    /// A point of the section's plane, and its normal along the surface. A flat panel's section spans no plane.
    fn at(&self, v: f64) -> (Point, Vector) {
        let (points, ahead) = (ring(self.surface, v), self.centres.jet(v).dt);
        let least = 1e-2 * (points[0] - points[points.len() / 2]).norm_squared();
        let normal =
            polygon::area_vector(&points).try_normalize(least).or(ahead.try_normalize(0.0)).unwrap_or_default();
        (polygon::centroid(&points), normal * normal.dot(&ahead).signum())
    }

    /// The v of the section in a plane, or the end that is nearest to it, with how far that is from it.
    fn level_with(&self, (point, normal): (Point, Vector)) -> (f64, f64) {
        let height = |v: f64| (self.centres.point(v) - point).dot(&normal);
        let mut v = self.centres.closest(point);
        for _ in 0..12 {
            let step = height(v) / self.centres.jet(v).dt.dot(&normal);
            v = if step.is_finite() { (v - step).clamp(0.0, self.surface.v().end()) } else { v };
        }
        (v, height(v).abs())
    }
}

/// How an interface's own v follows that of the base, which covers the whole length.
pub struct Reach<'a> {
    /// What it covers of the base's v.
    pub range: [f64; 2],
    own: Planes<'a>,
    /// Its sections are matched by their planes. Domes, which reach beyond one another, are matched by length.
    is_level: bool,
}

impl<'a> Reach<'a> {
    pub fn new(surface: &'a Surface, base: &Planes) -> Result<Self> {
        let (own, whole) = (Planes::new(surface)?, base.surface.v().end());
        let [(from, before), (to, beyond)] = [0.0, surface.v().end()].map(|v| base.level_with(own.at(v)));
        let range =
            [if from < SHORT * whole { 0.0 } else { from }, if to > (1.0 - SHORT) * whole { whole } else { to }];
        let is_level = before.max(beyond) + (from - range[0]) + (range[1] - to) < LEVEL * whole;
        Ok(if range[0] < range[1] {
            Self { range, own, is_level }
        } else {
            Self { range: [0.0, whole], own, is_level: false }
        })
    }

    /// Its section over the base's at `v`, which lies within its range.
    pub fn section(&self, v: f64, base: &Planes) -> Curve {
        let by_length = self.own.surface.v().at_fraction((v - self.range[0]) / (self.range[1] - self.range[0]));
        self.own.surface.curve_at_v(if self.is_level && !self.range.contains(&v) {
            self.own.level_with(base.at(v)).0
        } else {
            by_length
        })
    }
}
