//! A profile while it is being fitted: where it starts, and how it gains control points.

use super::input::{Anchor, Survey, mirrored};
use crate::error::Result;
use crate::geometry::spacing::look_up;
use crate::geometry::{Circle, Curve, Point, Vector, polygon};
use crate::model::{ProfileCurves, ProfileRegion, Residual};

/// A side of a higher degree would swing as a whole. It gains pieces instead.
const HIGHEST_DEGREE: usize = 5;
/// A side leaves its circle no steeper than this, so that there is an arc to speak of.
pub const STEEPEST_RAD: f64 = 1.4;

#[derive(Debug, Clone, Copy)]
pub struct Edge {
    pub anchor: Anchor,
    /// Of the tip.
    pub x: f64,
    /// Of the centre; or of the end of each side, if it is blunt.
    pub y: [f64; 2],
    pub radius: f64,
}

/// What the user has fixed, for the leading and the trailing edge.
#[derive(Debug, Clone, Copy, Default)]
pub struct Given {
    pub radii: [Option<f64>; 2],
    pub angles_rad: [Option<f64>; 2],
}

#[derive(Debug, Clone)]
pub struct Draft {
    pub edges: [Edge; 2],
    pub curves: ProfileCurves,
    /// For each side, at each inner control point: 1 if its polygon is convex there, and -1 if concave.
    pub bends: Vec<Vec<f64>>,
}

impl Edge {
    /// `end` is 0 for the leading edge, and `angle_rad` is that of the upper side there.
    pub fn circle(&self, end: usize, angle_rad: f64) -> Option<Circle> {
        let inward = [1.0, -1.0][end] * self.radius;
        let x = match self.anchor {
            Anchor::Blunt(_) => return None,
            Anchor::Touch(x) => x + inward * angle_rad.sin(),
            Anchor::Tip(_) | Anchor::Free => self.x + inward,
        };
        Some(Circle { centre: Point::new(x, self.y[0], 0.0), radius: self.radius })
    }

    /// Where a side ends that has this angle, with y pointing out of the material.
    pub fn touch(&self, end: usize, side: usize, angle_rad: f64) -> Point {
        match (self.circle(end, angle_rad), self.anchor) {
            (Some(circle), _) => {
                mirrored(circle.centre, side)
                    + Vector::new([-1.0, 1.0][end] * angle_rad.sin(), angle_rad.cos(), 0.0) * self.radius
            }
            (None, Anchor::Blunt(xs)) => mirrored(Point::new(xs[side], self.y[side], 0.0), side),
            (None, _) => Point::origin(),
        }
    }

    /// The circle is the one that touches the lines along which the sides run toward it.
    fn guessed(survey: &Survey, end: usize, given: Option<f64>) -> Self {
        let (anchor, last) = (survey.anchors[end], survey.sides.len() - 1);
        let x = if let Anchor::Tip(x) | Anchor::Touch(x) = anchor { x } else { end as f64 };
        let [(upper, first), (lower, second)] = [0, last].map(|side| {
            let mut points: Vec<Point> =
                survey.upright(side).iter().map(|point| Point::new((point.x - x).abs(), point.y, 0.0)).collect();
            points.sort_by(|a, b| a.x.total_cmp(&b.x));
            let near = points.iter().position(|point| point.x >= 0.004).unwrap_or(0).min(points.len() - 2);
            let far = (near + 1..points.len()).find(|&i| points[i].x >= points[near].x + 0.015).unwrap_or(near + 1);
            let slope = (points[far].y - points[near].y) / (points[far].x - points[near].x).max(1e-6);
            (
                points[near].y - slope * points[near].x,
                if matches!(anchor, Anchor::Touch(_)) { 1.0 / slope.hypot(1.0) } else { slope.hypot(1.0) - slope },
            )
        });
        let radius = ((upper + lower) / (first + second)).clamp(0.0, 0.2);
        let y = match anchor {
            Anchor::Blunt(_) => [0, last].map(|side| survey.sides[side][survey.sides[side].len() - 1].y),
            _ => [if last == 0 { 0.0 } else { upper - radius * first }; 2],
        };
        Self { anchor, x, y, radius: given.unwrap_or(radius) }
    }
}

/// The cubic's control points: the inner two lie `shares` of the way along the tangents to where those cross.
/// `None` if they cross on the wrong side.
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

pub fn heading(angle_rad: f64) -> Vector {
    Vector::new(angle_rad.cos(), angle_rad.sin(), 0.0)
}

impl Draft {
    /// Each side is the convex cubic with both shares at a half. `None` if the given angles allow none.
    pub fn start(survey: &Survey, given: &Given) -> Option<Self> {
        let edges = [0, 1].map(|end| Edge::guessed(survey, end, given.radii[end]));
        let (mut sides, mut circles) = (Vec::new(), [None; 2]);
        for side in 0..survey.sides.len() {
            let (points, mut angles) = (survey.upright(side), [0.0; 2]);
            let ends = |angles: [f64; 2]| [0, 1].map(|end| edges[end].touch(end, side, angles[end]));
            for _ in 0..3 {
                let touches = ends(angles);
                angles = [0, 1].map(|end| {
                    let (from, inward) = (touches[end], [1.0, -1.0][end]);
                    let rise = |point: Point| (point.y - from.y).atan2(inward * (point.x - from.x));
                    let steepest =
                        polygon::extreme(
                            &points,
                            |point| if inward * (point.x - from.x) > 0.02 { rise(point) } else { -9.0 },
                        );
                    given.angles_rad[end].unwrap_or(rise(steepest).max(rise(touches[1 - end]) + 0.01).min(STEEPEST_RAD))
                });
            }
            circles = [0, 1].map(|end| edges[end].circle(end, angles[end]));
            let control = convex_cubic(ends(angles), angles, [0.5; 2])?;
            sides.push(Curve::bezier(control.into_iter().map(|point| mirrored(point, side)).collect()).ok()?);
        }
        Some(Self { edges, bends: vec![vec![1.0; 2]; sides.len()], curves: ProfileCurves { sides, circles } })
    }

    /// The directions of the links of a side's polygon, with y pointing out of the material.
    pub fn headings_rad(&self, side: usize) -> Vec<f64> {
        self.curves.sides[side]
            .control()
            .windows(2)
            .map(|link| (ProfileCurves::sign(side) * (link[1].y - link[0].y)).atan2(link[1].x - link[0].x))
            .collect()
    }

    /// Gives a side one more control point, and leaves its shape as it is.
    pub fn refine(&mut self, side: usize, residuals: &[Residual]) -> Result<()> {
        let curve = &self.curves.sides[side];
        let finer = if curve.knots().degree() < HIGHEST_DEGREE {
            curve.elevated()?
        } else {
            curve.insert_knot(new_knot(curve, side, residuals))?
        };
        self.curves.sides[side] = finer;
        let mut bend = self.bends[side][0];
        let of_turn = |pair: &[f64]| {
            bend = if (pair[0] - pair[1]).abs() > 1e-9 { (pair[0] - pair[1]).signum() } else { bend };
            bend
        };
        self.bends[side] = self.headings_rad(side).windows(2).map(of_turn).collect();
        Ok(())
    }
}

/// It halves the error of the span that has most, but keeps clear of that span's ends.
fn new_knot(curve: &Curve, side: usize, residuals: &[Residual]) -> f64 {
    let (mut places, mut sums) = (vec![0.0], vec![0.0]);
    for residual in residuals.iter().filter(|own| own.side == side) {
        let t = match residual.region {
            ProfileRegion::OnSide(t) => t,
            ProfileRegion::OnCircle(end) => end as f64,
        };
        places.push(t.max(places[places.len() - 1] + 1e-9));
        sums.push(sums[sums.len() - 1] + residual.distance.powi(2) + 1e-30);
    }
    let (breaks, up_to) = (curve.knots().breaks(), |t: f64| look_up(&places, &sums, t.min(places[places.len() - 1])));
    let worst = breaks
        .windows(2)
        .max_by(|a, b| (up_to(a[1]) - up_to(a[0])).total_cmp(&(up_to(b[1]) - up_to(b[0]))))
        .unwrap_or(&[0.0, 1.0]);
    let margin = 0.25 * (worst[1] - worst[0]);
    look_up(&sums, &places, (up_to(worst[0]) + up_to(worst[1])) / 2.0).max(worst[0] + margin).min(worst[1] - margin)
}
