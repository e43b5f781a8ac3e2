//! One side of a thickness distribution, brought to a length, a thickness and two edge radii.

use std::f64::consts::{FRAC_PI_2, PI};

use crate::geometry::spacing::crowded;
use crate::geometry::{Circle, Curve, Point, Vector, find_root};

/// Cells along a side, and round each half of an edge.
pub const SIDE: usize = 40;
pub const ARC: usize = 8;

/// Over 0..1, with y above the camber line.
#[derive(Debug, Clone)]
pub struct Half {
    curve: Curve,
    /// The parameter of its highest point.
    top: f64,
}

/// What a side is brought to.
#[derive(Debug, Clone, Copy)]
pub struct Target {
    pub length: f64,
    pub radii: [f64; 2],
}

/// A side from circle to circle.
pub struct Side {
    pub points: Vec<Point>,
    /// To the camber line, where it meets each circle.
    pub angles_rad: [f64; 2],
}

/// The share of a side's parameter at each of its points.
pub fn side_shares() -> Vec<f64> {
    crowded(SIDE, 0.6)
}

impl Target {
    fn circle(&self, end: usize) -> Circle {
        Circle {
            centre: Point::new([self.radii[0], self.length - self.radii[1]][end], 0.0, 0.0),
            radius: self.radii[end],
        }
    }

    fn touch(&self, end: usize, angle_rad: f64) -> Point {
        self.circle(end).point(FRAC_PI_2 + [angle_rad, -angle_rad][end])
    }

    /// The arc that touches both circles and rises to `height`.
    pub fn circular_side(&self, height: f64) -> Side {
        let run =
            |end: usize, radius: f64| ((height - self.radii[end]) * (2.0 * radius - self.radii[end] - height)).sqrt();
        let between = self.length - self.radii[0] - self.radii[1];
        let radius = find_root(
            |logarithm| run(0, logarithm.exp()) + run(1, logarithm.exp()) - between,
            [height.ln(), self.length.ln() + 25.0],
            1e-13 * self.length,
        )
        .map_or(height, f64::exp);
        let angles_rad = [0, 1].map(|end| run(end, radius).atan2(radius - height));
        let top = Point::new(self.radii[0] + run(0, radius), height, 0.0);
        let point = |fraction: f64| {
            let angle_rad = (angles_rad[0] + angles_rad[1]) * fraction - angles_rad[0];
            top + Vector::new(angle_rad.sin(), -2.0 * (angle_rad / 2.0).sin().powi(2), 0.0) * radius
        };
        Side { points: side_shares().into_iter().map(point).collect(), angles_rad }
    }

    /// From the upper side's end, round the nose, the lower side and the tail, and back to its first point.
    pub fn outline(&self, [upper, lower]: [Side; 2]) -> Vec<Point> {
        let arc = |end: usize| {
            let [from, to] = [[&upper, &lower], [&lower, &upper]][end].map(|side| FRAC_PI_2 - side.angles_rad[end]);
            // The middle point is the tip, however the two sides differ.
            let at = move |k: usize| k as f64 / ARC as f64 - 1.0;
            (1..2 * ARC)
                .map(at)
                .map(move |own| self.circle(end).point([PI, 0.0][end] + own * ((from + to) + own * (to - from)) / 2.0))
        };
        let below = lower.points.iter().map(|point| Point::new(point.x, -point.y, 0.0));
        upper
            .points
            .iter()
            .rev()
            .copied()
            .chain(arc(0))
            .chain(below)
            .chain(arc(1))
            .chain([upper.points[SIDE]])
            .collect()
    }
}

impl Half {
    pub fn new(curve: Curve) -> Self {
        let near =
            crowded(100, 0.0).into_iter().max_by(|&a, &b| curve.point(a).y.total_cmp(&curve.point(b).y)).unwrap_or(0.5);
        let top =
            find_root(|t| curve.jet(t).dt.y, [(near - 0.01).max(0.0), (near + 0.01).min(1.0)], 1e-12).unwrap_or(near);
        Self { curve, top: top.clamp(0.02, 0.98) }
    }

    pub fn height(&self) -> f64 {
        self.curve.point(self.top).y
    }

    /// Of the circle that touches the side and a blunt tail.
    pub fn blunt_radius(&self) -> f64 {
        let jet = self.curve.jet(1.0);
        let slope = -jet.dt.y / jet.dt.x;
        jet.point.y * (slope.hypot(1.0) + slope)
    }

    fn parameter(&self, x: f64) -> f64 {
        find_root(|t| self.curve.point(t).x - x, [0.0, 1.0], 1e-13).unwrap_or(f64::from(x > 0.5))
    }

    /// The greatest of two halves together.
    pub fn thickness(halves: &[Self; 2]) -> f64 {
        let [first, second] = halves.each_ref().map(|half| half.curve.point(half.top).x);
        let across = |fraction: f64| {
            halves.iter().map(|half| half.curve.point(half.parameter(first + (second - first) * fraction)).y).sum()
        };
        crowded(16, 0.0).into_iter().map(across).fold(0.0, f64::max)
    }

    /// Its heights times `stretch`, and each end moved onto its circle. `own_radii` are those that stretching alone
    /// gives. The front and the rear are each scaled toward the highest point, so it stays as convex as it was.
    pub fn brought_to(&self, target: &Target, stretch: f64, own_radii: [f64; 2]) -> Side {
        let (top, length) = (self.curve.point(self.top), target.length);
        let slope = |end: usize, t: f64| {
            let tangent = self.curve.jet(t).dt;
            [1.0, -1.0][end] * tangent.y / tangent.x.max(1e-9 * tangent.norm())
        };
        // The more a radius changes, the more of the side gives way to its circle.
        let cuts = [0, 1].map(|end| {
            let (radius, own) = (target.radii[end], own_radii[end]);
            let within = radius * (1.0 - (slope(end, end as f64) * stretch / length).atan().sin());
            let depth =
                (((radius - own).abs() + 0.015 * own).max(within) / length).min(0.5 * (top.x - end as f64).abs());
            self.parameter([depth, 1.0 - depth][end])
        });
        let (ends, slopes) = (cuts.map(|t| self.curve.point(t)), [0, 1].map(|end| slope(end, cuts[end])));
        let rises = ends.map(|end| (top.y - end.y).max(1e-9));
        // For each end: its scale, and the bulge that makes the curvatures at the top agree.
        let scales = |touches: [Point; 2]| {
            let own = [0, 1].map(|end| ((top.y * stretch - touches[end].y) / rises[end]).max(1e-9 * stretch));
            own.map(|scale| (scale, 1.0 - own[0].min(own[1]) / scale))
        };
        let (mut angles_rad, mut touches) = (slopes.map(|slope| (slope * stretch / length).atan()), ends);
        for _ in 0..60 {
            touches = [0, 1].map(|end| target.touch(end, angles_rad[end]));
            let (scales, along) = (scales(touches), (touches[1].x - touches[0].x) / (ends[1].x - ends[0].x));
            angles_rad = [0, 1].map(|end| (slopes[end] * scales[end].0 * (1.0 + scales[end].1) / along).atan());
        }
        let scales = scales(touches);
        let point = |fraction: f64| {
            let t = cuts[0] + (cuts[1] - cuts[0]) * fraction;
            let (own, end) = (self.curve.point(t), usize::from(t > self.top));
            let ((scale, bulge), left) = (scales[end], (top.y - own.y) / rises[end]);
            let x = touches[0].x + (touches[1].x - touches[0].x) * (own.x - ends[0].x) / (ends[1].x - ends[0].x);
            Point::new(x, top.y * stretch - scale * rises[end] * left * (1.0 - bulge * (1.0 - left)), 0.0)
        };
        Side { points: side_shares().into_iter().map(point).collect(), angles_rad }
    }
}
