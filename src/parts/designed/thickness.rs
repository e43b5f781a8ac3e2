//! Scales a thickness distribution to a length, a thickness and two edge radii.
//!
//! Here x is the distance along the camber line, and y the height over it. Of the two ends, 0 is the leading edge.

use std::f64::consts::{FRAC_PI_2, PI};

use crate::geometry::spacing::cosine_spaced;
use crate::geometry::{Circle, Curve, Point, Vector, find_root};

/// The number of segments along one side of an outline.
pub const SIDE_SEGMENTS: usize = 40;
/// The number of segments round each half of an edge.
pub const EDGE_SEGMENTS: usize = 8;

/// One side of a base profile.
#[derive(Debug, Clone)]
pub struct BaseSide {
    /// The side from the leading to the trailing edge, as its parameter runs from 0 to 1.
    curve: Curve,
    /// The parameter of its highest point.
    top: f64,
}

/// The circles of the leading and the trailing edge, at the two ends of a camber line.
#[derive(Debug, Clone, Copy)]
pub struct EdgeCircles {
    /// The length of the camber line.
    pub length: f64,
    /// The radii of the leading and the trailing edge.
    pub radii: [f64; 2],
}

/// One side of a section, which runs from one edge's circle to the other's, and is tangent to both.
pub struct Side {
    /// The points at the [`side_fractions`].
    pub points: Vec<Point>,
    /// The angle between the side and the camber line, where it meets each circle.
    pub angles_rad: [f64; 2],
}

/// The fraction of a side's parameter at each of its points. They are closer together toward the edges.
pub fn side_fractions() -> Vec<f64> {
    cosine_spaced(SIDE_SEGMENTS, 0.6)
}

impl EdgeCircles {
    fn circle(&self, end: usize) -> Circle {
        Circle {
            centre: Point::new([self.radii[0], self.length - self.radii[1]][end], 0.0, 0.0),
            radius: self.radii[end],
        }
    }

    /// The point at which a side with this angle to the camber line touches the circle at `end`.
    fn tangent_point(&self, end: usize, angle_rad: f64) -> Point {
        self.circle(end).point(FRAC_PI_2 + [angle_rad, -angle_rad][end])
    }

    /// The circular arc that touches both circles and rises to `height`.
    pub fn circular_side(&self, height: f64) -> Side {
        let run_to_top =
            |end: usize, radius: f64| ((height - self.radii[end]) * (2.0 * radius - self.radii[end] - height)).sqrt();
        let centre_distance = self.length - self.radii[0] - self.radii[1];
        // The arc's radius may be anything up to nearly infinite, so its logarithm is solved for.
        let radius = find_root(
            |logarithm| run_to_top(0, logarithm.exp()) + run_to_top(1, logarithm.exp()) - centre_distance,
            [height.ln(), self.length.ln() + 25.0],
            1e-13 * self.length,
        )
        .map_or(height, f64::exp);
        let angles_rad = [0, 1].map(|end| run_to_top(end, radius).atan2(radius - height));
        let top = Point::new(self.radii[0] + run_to_top(0, radius), height, 0.0);
        let point = |fraction: f64| {
            let angle_rad = (angles_rad[0] + angles_rad[1]) * fraction - angles_rad[0];
            top + Vector::new(angle_rad.sin(), -2.0 * (angle_rad / 2.0).sin().powi(2), 0.0) * radius
        };
        Side { points: side_fractions().into_iter().map(point).collect(), angles_rad }
    }

    /// The closed outline: from the rear end of the upper side forward, round the leading edge, along the lower side,
    /// and round the trailing edge to its first point.
    pub fn outline(&self, [upper, lower]: [Side; 2]) -> Vec<Point> {
        let arc = |end: usize| {
            let [from, to] = [[&upper, &lower], [&lower, &upper]][end].map(|side| FRAC_PI_2 - side.angles_rad[end]);
            // The middle point is the tip, however the two sides differ.
            let at = move |k: usize| k as f64 / EDGE_SEGMENTS as f64 - 1.0;
            (1..2 * EDGE_SEGMENTS).map(at).map(move |from_tip| {
                self.circle(end).point([PI, 0.0][end] + from_tip * ((from + to) + from_tip * (to - from)) / 2.0)
            })
        };
        let mut outline: Vec<Point> = upper.points.iter().rev().copied().collect();
        outline.extend(arc(0));
        outline.extend(lower.points.iter().map(|point| Point::new(point.x, -point.y, 0.0)));
        outline.extend(arc(1));
        outline.push(outline[0]);
        outline
    }
}

impl BaseSide {
    /// The side that `curve` traces over the parameters 0 to 1.
    pub fn new(curve: Curve) -> Self {
        let near = cosine_spaced(100, 0.0)
            .into_iter()
            .max_by(|&a, &b| curve.point(a).y.total_cmp(&curve.point(b).y))
            .unwrap_or(0.5);
        let top =
            find_root(|t| curve.jet(t).dt.y, [(near - 0.01).max(0.0), (near + 0.01).min(1.0)], 1e-12).unwrap_or(near);
        Self { curve, top: top.clamp(0.02, 0.98) }
    }

    /// The largest height over the camber line.
    pub fn height(&self) -> f64 {
        self.curve.point(self.top).y
    }

    /// The radius of the circle, centred on the camber line, that touches both the side and a blunt trailing edge.
    pub fn blunt_radius(&self) -> f64 {
        let jet = self.curve.jet(1.0);
        let slope = -jet.dt.y / jet.dt.x;
        jet.point.y * (slope.hypot(1.0) + slope)
    }

    /// The slope at the parameter `t`, which is positive where the side rises away from `end`.
    fn slope_from(&self, end: usize, t: f64) -> f64 {
        let tangent = self.curve.jet(t).dt;
        [1.0, -1.0][end] * tangent.y / tangent.x.max(1e-9 * tangent.norm())
    }

    /// The parameter at which the side reaches `x`, or else its nearer end.
    fn parameter(&self, x: f64) -> f64 {
        find_root(|t| self.curve.point(t).x - x, [0.0, 1.0], 1e-13).unwrap_or(f64::from(x > 0.5))
    }

    /// The largest thickness of the profile with these two sides. It lies between their highest points.
    pub fn thickness(sides: &[Self; 2]) -> f64 {
        let [first, second] = sides.each_ref().map(|side| side.curve.point(side.top).x);
        let across = |fraction: f64| {
            sides.iter().map(|side| side.curve.point(side.parameter(first + (second - first) * fraction)).y).sum()
        };
        cosine_spaced(16, 0.0).into_iter().map(across).fold(0.0, f64::max)
    }

    /// The side with its heights multiplied by `height_scale`, and each end moved onto its circle of `edges`.
    ///
    /// `scaled_radii` are the edge radii that the scaling alone would give. The front and the rear are each scaled
    /// toward the highest point, so the side stays as convex as it was.
    pub fn scaled_to(&self, edges: &EdgeCircles, height_scale: f64, scaled_radii: [f64; 2]) -> Side {
        let top = self.curve.point(self.top);
        let length = edges.length;
        // The more a radius changes, the more of the side is cut away for its circle: at most halfway to the top.
        let cuts = [0, 1].map(|end| {
            let (radius, scaled) = (edges.radii[end], scaled_radii[end]);
            let tip_angle_rad = (self.slope_from(end, end as f64) * height_scale / length).atan();
            let cut_length = ((radius - scaled).abs() + 0.015 * scaled).max(radius * (1.0 - tip_angle_rad.sin()));
            let depth = (cut_length / length).min(0.5 * (top.x - end as f64).abs());
            self.parameter([depth, 1.0 - depth][end])
        });
        let ends = cuts.map(|t| self.curve.point(t));
        let slopes = [0, 1].map(|end| self.slope_from(end, cuts[end]));
        let rises = ends.map(|end| (top.y - end.y).max(1e-9));
        // Each end has a scale of its heights, and a bulge that makes the two curvatures at the top agree.
        let scales = |tangent_points: [Point; 2]| {
            let of_ends = [0, 1]
                .map(|end| ((top.y * height_scale - tangent_points[end].y) / rises[end]).max(1e-9 * height_scale));
            of_ends.map(|scale| (scale, 1.0 - of_ends[0].min(of_ends[1]) / scale))
        };
        // The tangent points and the side's angles there depend on each other, and are found by fixed-point iteration.
        let mut angles_rad = slopes.map(|slope| (slope * height_scale / length).atan());
        let mut tangent_points = ends;
        for _ in 0..60 {
            tangent_points = [0, 1].map(|end| edges.tangent_point(end, angles_rad[end]));
            let scales = scales(tangent_points);
            let x_scale = (tangent_points[1].x - tangent_points[0].x) / (ends[1].x - ends[0].x);
            angles_rad = [0, 1].map(|end| (slopes[end] * scales[end].0 * (1.0 + scales[end].1) / x_scale).atan());
        }
        let scales = scales(tangent_points);
        let point = |fraction: f64| {
            let t = cuts[0] + (cuts[1] - cuts[0]) * fraction;
            let original = self.curve.point(t);
            let end = usize::from(t > self.top);
            let (scale, bulge) = scales[end];
            let drop = (top.y - original.y) / rises[end];
            let x = tangent_points[0].x
                + (tangent_points[1].x - tangent_points[0].x) * (original.x - ends[0].x) / (ends[1].x - ends[0].x);
            Point::new(x, top.y * height_scale - scale * rises[end] * drop * (1.0 - bulge * (1.0 - drop)), 0.0)
        };
        Side { points: side_fractions().into_iter().map(point).collect(), angles_rad }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const EDGES: EdgeCircles = EdgeCircles { length: 100.0, radii: [1.5, 0.5] };

    /// Asserts that a side rises to `height`, is convex, and is tangent to both circles.
    fn assert_fits(side: &Side, height: f64) {
        let Side { points, angles_rad } = side;
        assert!((points.iter().map(|point| point.y).fold(0.0, f64::max) - height).abs() < 0.02);
        assert!(points.windows(3).all(|three| (three[1] - three[0]).cross(&(three[2] - three[1])).z < 0.0));
        for (end, [tip, next]) in [[0, 1], [SIDE_SEGMENTS, SIDE_SEGMENTS - 1]].into_iter().enumerate() {
            assert!((points[tip] - EDGES.tangent_point(end, angles_rad[end])).norm() < 1e-8);
            let chord = points[next] - points[tip];
            assert!((chord.y.atan2(chord.x.abs()) - angles_rad[end]).abs() < 0.01);
        }
    }

    #[test]
    fn a_circular_side_touches_both_edges() {
        assert_fits(&EDGES.circular_side(4.0), 4.0);
    }

    #[test]
    fn a_scaled_side_touches_both_edges_and_stays_convex() {
        let control = [[0.0, 0.005], [0.3, 0.08], [0.6, 0.06], [1.0, 0.002]].map(|[x, y]| Point::new(x, y, 0.0));
        let base = BaseSide::new(Curve::bezier(control.to_vec()).unwrap());
        assert_fits(&base.scaled_to(&EDGES, 120.0, [0.6, 0.24]), 120.0 * base.height());
    }
}
