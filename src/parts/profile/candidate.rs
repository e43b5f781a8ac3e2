//! A profile while it is being fitted: where it starts, and how it gains control points.
//!
//! Lengths are in chords. `side` is 0 for the upper side and 1 for the lower, and `end` is 0 for the leading edge and 1
//! for the trailing one.

use super::input::{Anchor, ProfilePoints, mirrored};
use crate::error::Result;
use crate::geometry::spacing::look_up;
use crate::geometry::{Circle, Curve, Point, Vector, polygon};
use crate::model::{ProfileCurves, ProfileRegion, Residual};

/// A side of a higher degree than this would swing as a whole, so it gains knots instead.
const MAX_DEGREE: usize = 5;
/// A side leaves its circle no steeper than this, so that there is an arc to speak of.
pub const MAX_EDGE_ANGLE_RAD: f64 = 1.4;

/// The leading or the trailing edge of a candidate.
#[derive(Debug, Clone, Copy)]
pub struct Edge {
    /// What the points fix of this edge.
    pub anchor: Anchor,
    /// The x of the edge's tip.
    pub x: f64,
    /// The y of the circle's centre, twice; or, for a blunt edge, the y at which each side ends.
    pub y: [f64; 2],
    /// The radius of the edge's circle.
    pub radius: f64,
}

/// The values that the user has fixed, for the leading and for the trailing edge.
#[derive(Debug, Clone, Copy, Default)]
pub struct StatedEdges {
    /// The radius of each edge's circle.
    pub radii: [Option<f64>; 2],
    /// The angle to the chord at which the side meets each circle.
    pub angles_rad: [Option<f64>; 2],
}

/// A profile whose sides are tangent to its edge circles.
#[derive(Debug, Clone)]
pub struct Candidate {
    /// The leading and the trailing edge.
    pub edges: [Edge; 2],
    /// The sides and the circles.
    pub curves: ProfileCurves,
    /// The way each side's control polygon turns at each inner control point: 1 if convex, and -1 if concave.
    pub turn_signs: Vec<Vec<f64>>,
}

impl Edge {
    /// The edge's circle, or `None` if it is blunt. `angle_rad` is that of the upper side where it meets the circle.
    pub fn circle(&self, end: usize, angle_rad: f64) -> Option<Circle> {
        let inward = [1.0, -1.0][end] * self.radius;
        let x = match self.anchor {
            Anchor::Blunt(_) => return None,
            Anchor::Tangency(x) => x + inward * angle_rad.sin(),
            Anchor::Tip(_) | Anchor::Free => self.x + inward,
        };
        Some(Circle { centre: Point::new(x, self.y[0], 0.0), radius: self.radius })
    }

    /// Where a side ends that meets this edge at `angle_rad`. The lower side is mirrored, as if it were an upper one.
    pub fn side_end(&self, end: usize, side: usize, angle_rad: f64) -> Point {
        match (self.circle(end, angle_rad), self.anchor) {
            (Some(circle), _) => {
                mirrored(circle.centre, side)
                    + Vector::new([-1.0, 1.0][end] * angle_rad.sin(), angle_rad.cos(), 0.0) * self.radius
            }
            (None, Anchor::Blunt(xs)) => mirrored(Point::new(xs[side], self.y[side], 0.0), side),
            (None, _) => Point::origin(),
        }
    }

    /// A first guess, whose circle touches the two lines along which the sides run toward the edge.
    fn guessed(input: &ProfilePoints, end: usize, stated: Option<f64>) -> Self {
        let anchor = input.anchors[end];
        let last = input.sides.len() - 1;
        let x = if let Anchor::Tip(x) | Anchor::Tangency(x) = anchor { x } else { end as f64 };
        // For each side: its line's height at the edge, and the height that a circle of radius 1 needs there.
        let [(upper, upper_per_radius), (lower, lower_per_radius)] = [0, last].map(|side| {
            let mut points: Vec<Point> =
                input.as_upper_side(side).iter().map(|point| Point::new((point.x - x).abs(), point.y, 0.0)).collect();
            points.sort_by(|a, b| a.x.total_cmp(&b.x));
            let near = points.iter().position(|point| point.x >= 0.004).unwrap_or(0).min(points.len() - 2);
            let far = (near + 1..points.len()).find(|&i| points[i].x >= points[near].x + 0.015).unwrap_or(near + 1);
            let slope = (points[far].y - points[near].y) / (points[far].x - points[near].x).max(1e-6);
            (
                points[near].y - slope * points[near].x,
                if matches!(anchor, Anchor::Tangency(_)) { 1.0 / slope.hypot(1.0) } else { slope.hypot(1.0) - slope },
            )
        });
        let radius = ((upper + lower) / (upper_per_radius + lower_per_radius)).clamp(0.0, 0.2);
        let y = match anchor {
            Anchor::Blunt(_) => [0, last].map(|side| input.sides[side][input.sides[side].len() - 1].y),
            _ => [if last == 0 { 0.0 } else { upper - radius * upper_per_radius }; 2],
        };
        Self { anchor, x, y, radius: stated.unwrap_or(radius) }
    }
}

/// The control points of a convex cubic Bezier between two points, with these angles to the chord at its ends.
///
/// The first inner point lies `t1` of the way from the start to the crossing of the end tangents, and the second `t2`
/// of the way from there to the end. Returns `None` if the tangents cross on the wrong side.
pub fn convex_cubic(
    [first, last]: [Point; 2],
    [leaving_rad, arriving_rad]: [f64; 2],
    [t1, t2]: [f64; 2],
) -> Option<Vec<Point>> {
    let (out, back) = (heading(leaving_rad), heading(-arriving_rad));
    let [along, against] =
        [(last - first).cross(&back).z, out.cross(&(last - first)).z].map(|area| area / out.cross(&back).z);
    let crossing = first + out * along;
    (along > 0.0 && against > 0.0 && leaving_rad + arriving_rad > 0.0)
        .then(|| vec![first, first.lerp(&crossing, t1), crossing.lerp(&last, t2), last])
}

/// The unit vector at this angle from +x.
pub fn heading(angle_rad: f64) -> Vector {
    Vector::new(angle_rad.cos(), angle_rad.sin(), 0.0)
}

impl Candidate {
    /// The first guess. Each side is the convex cubic whose inner control points lie halfway along its tangents.
    ///
    /// Returns `None` if the stated radii and angles allow no convex side.
    pub fn start(input: &ProfilePoints, stated: &StatedEdges) -> Option<Self> {
        let edges = [0, 1].map(|end| Edge::guessed(input, end, stated.radii[end]));
        let mut sides = Vec::new();
        let mut circles = [None; 2];
        for side in 0..input.sides.len() {
            let points = input.as_upper_side(side);
            let mut angles = [0.0; 2];
            let ends = |angles: [f64; 2]| [0, 1].map(|end| edges[end].side_end(end, side, angles[end]));
            // Each angle is that of the steepest line from the side's end to a point. The end moves with the angle.
            for _ in 0..3 {
                let side_ends = ends(angles);
                angles = [0, 1].map(|end| {
                    let from = side_ends[end];
                    let inward = [1.0, -1.0][end];
                    let rise = |point: Point| (point.y - from.y).atan2(inward * (point.x - from.x));
                    let steepest = polygon::extreme(&points, |point| {
                        if inward * (point.x - from.x) > 0.02 { rise(point) } else { f64::NEG_INFINITY }
                    });
                    stated.angles_rad[end]
                        .unwrap_or(rise(steepest).max(rise(side_ends[1 - end]) + 0.01).min(MAX_EDGE_ANGLE_RAD))
                });
            }
            circles = [0, 1].map(|end| edges[end].circle(end, angles[end]));
            let control = convex_cubic(ends(angles), angles, [0.5; 2])?;
            sides.push(Curve::bezier(control.into_iter().map(|point| mirrored(point, side)).collect()).ok()?);
        }
        Some(Self { edges, turn_signs: vec![vec![1.0; 2]; sides.len()], curves: ProfileCurves { sides, circles } })
    }

    /// The direction of each leg of a side's control polygon. The lower side is mirrored, as if it were an upper one.
    pub fn headings_rad(&self, side: usize) -> Vec<f64> {
        self.curves.sides[side]
            .control()
            .windows(2)
            .map(|leg| (ProfileCurves::sign(side) * (leg[1].y - leg[0].y)).atan2(leg[1].x - leg[0].x))
            .collect()
    }

    /// Gives a side one more control point, by degree elevation or by a knot, and leaves its shape as it is.
    pub fn refine(&mut self, side: usize, residuals: &[Residual]) -> Result<()> {
        let curve = &self.curves.sides[side];
        let finer = if curve.knots().degree() < MAX_DEGREE {
            curve.elevated()?
        } else {
            curve.insert_knot(new_knot(curve, side, residuals))?
        };
        self.curves.sides[side] = finer;
        let mut sign = self.turn_signs[side][0];
        let sign_of_turn = |pair: &[f64]| {
            sign = if (pair[0] - pair[1]).abs() > 1e-9 { (pair[0] - pair[1]).signum() } else { sign };
            sign
        };
        self.turn_signs[side] = self.headings_rad(side).windows(2).map(sign_of_turn).collect();
        Ok(())
    }
}

/// Where to insert a knot: it halves the squared error of the span that has most, but keeps clear of that span's ends.
fn new_knot(curve: &Curve, side: usize, residuals: &[Residual]) -> f64 {
    let (mut parameters, mut cumulative_squares) = (vec![0.0], vec![0.0]);
    for residual in residuals.iter().filter(|residual| residual.side == side) {
        let t = match residual.region {
            ProfileRegion::OnSide(t) => t,
            ProfileRegion::OnCircle(end) => end as f64,
        };
        parameters.push(t.max(parameters[parameters.len() - 1] + 1e-9));
        cumulative_squares.push(cumulative_squares[cumulative_squares.len() - 1] + residual.distance.powi(2) + 1e-30);
    }
    let breaks = curve.knots().breaks();
    let up_to = |t: f64| look_up(&parameters, &cumulative_squares, t.min(parameters[parameters.len() - 1]));
    let worst = breaks
        .windows(2)
        .max_by(|a, b| (up_to(a[1]) - up_to(a[0])).total_cmp(&(up_to(b[1]) - up_to(b[0]))))
        .unwrap_or(&[0.0, 1.0]);
    let margin = 0.25 * (worst[1] - worst[0]);
    look_up(&cumulative_squares, &parameters, (up_to(worst[0]) + up_to(worst[1])) / 2.0)
        .max(worst[0] + margin)
        .min(worst[1] - margin)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_same_point, xy};

    #[test]
    fn a_convex_cubic_lies_on_its_tangents_and_needs_them_to_cross() {
        let ends = [xy(0.0, 0.0), xy(2.0, 0.0)];
        let control = convex_cubic(ends, [45f64.to_radians(); 2], [0.5, 0.25]).unwrap();
        assert_same_point(control[1], xy(0.5, 0.5), 1e-14);
        assert_same_point(control[2], xy(1.25, 0.75), 1e-14);
        assert_eq!(convex_cubic(ends, [0.5, -0.1], [0.5; 2]), None);
    }
}
