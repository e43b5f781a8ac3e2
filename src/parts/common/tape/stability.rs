//! Whether tape under tension stays where it was put: its slippage, and where it bridges.

use std::cell::LazyCell;

use nalgebra::{Point2, Vector2};
use rayon::prelude::*;

use crate::geometry::WindingSurface;
use crate::model::{Course, TapePoint};

/// On a flat only a geodesic holds, and slippage would be 0/0. So the normal curvature counts as no less than this
/// share of its mean along the course.
pub const FLAT: f64 = 0.02;

pub fn check_stability(course: &mut Course, ground: &WindingSurface, width: f64, thickness: f64) {
    let lengths: Vec<f64> = course.0.iter().map(|point| point.length).collect();
    let across: Vec<[f64; 3]> =
        course.0.par_iter().with_min_len(256).map(|point| curvatures_at(point, ground, width)).collect();
    let curvatures = [0, 1, 2].map(|line| across.iter().map(|own| own[line]).collect::<Vec<f64>>());
    let lifts = curvatures.each_ref().map(|line| lifts(&lengths, line));
    let hollows = LazyCell::new(|| Hollows::of(ground));
    let summed = |value: &dyn Fn(usize) -> f64| {
        let links = (1..lengths.len()).map(|k| (value(k - 1) + value(k)) / 2.0 * (lengths[k] - lengths[k - 1]));
        [0.0]
            .into_iter()
            .chain(links.scan(0.0, |sum, link| {
                *sum += link;
                Some(*sum)
            }))
            .collect::<Vec<f64>>()
    };
    let (turns, presses) = (summed(&|k| course.0[k].geodesic_curvature), summed(&|k| curvatures[0][k].max(0.0)));
    let last = lengths.len() - 1;
    let least = (FLAT * presses[last] / lengths[last]).max(1e-6 / lengths[last]);
    let (mut behind, mut ahead) = (0, 0);
    for (k, point) in course.0.iter_mut().enumerate() {
        let counts = |line: &usize| lifts[*line][k][1] > thickness;
        point.lift = (0..3).filter(counts).map(|line| lifts[line][k][0]).fold(0.0, f64::max);
        // An edge hangs on the centre.
        point.lift = point.lift.min(lifts[0][k][0] + width / 2.0);
        if point.lift > 0.0
            && let Some(hollows) = &*hollows
        {
            point.lift = point.lift.min(hollows.depth(point.heading.uv.y).max(thickness));
        }
        point.bridges = (0..3).filter(counts).any(|line| curvatures[line][k] < 0.0);
        point.touches = lifts[0][k][1] < 1e-3 * thickness;
        // A band is stiff over about its width.
        behind += lengths[behind..].iter().take_while(|&&length| length < lengths[k] - width / 2.0).count();
        ahead += lengths[ahead..].iter().take_while(|&&length| length <= lengths[k] + width / 2.0).count();
        let (from, to) = (behind.min(k.saturating_sub(1)), ahead.saturating_sub(1).max(k + 1).min(last));
        let press = (presses[to] - presses[from]).max(least * (lengths[to] - lengths[from]));
        point.slippage = if curvatures[0][k] < 0.0 { 0.0 } else { (turns[to] - turns[from]) / press };
    }
}

/// The normal curvature along the tape: on its centre line and its two edges.
fn curvatures_at(point: &TapePoint, ground: &WindingSurface, width: f64) -> [f64; 3] {
    let (centre, v) = (ground.frame(point.heading.uv), point.heading.uv.y);
    let direction = centre.direction(point.heading.angle_rad);
    let at_edge = |side: f64| {
        let mut uv = point.heading.uv + point.sideways * (side * width);
        // An edge beyond an end lies against the boss, and one beyond a pole has no angle.
        uv.y = uv.y.clamp((ground.v().start() + v) / 2.0, (ground.v().end() + v) / 2.0);
        let edge = ground.frame(uv);
        let within = direction - edge.normal * direction.dot(&edge.normal);
        edge.curvature_along(within.try_normalize(0.0).unwrap_or_else(|| edge.direction(0.0)))
    };
    [centre.curvature_along(direction), at_edge(-0.5), at_edge(0.5)]
}

/// Those of a body of revolution. Taut tape stays within the body's convex hull, so it stands off by no more than their depth.
struct Hollows {
    vs: Vec<f64>,
    depths: Vec<[f64; 2]>,
}

impl Hollows {
    fn of(ground: &WindingSurface) -> Option<Self> {
        let WindingSurface::Revolved(meridian) = ground else { return None };
        let vs = meridian.knots().breaks();
        let outline: Vec<Point2<f64>> = vs.iter().map(|&v| meridian.point(v).xy()).collect();
        let on_axis = |further: fn(f64, f64) -> f64| {
            outline.iter().map(|point| point.x).reduce(further).map(|z| Point2::new(z, 0.0))
        };
        let closed: Vec<_> =
            on_axis(f64::min).into_iter().chain(outline.iter().copied()).chain(on_axis(f64::max)).collect();
        Some(Self { vs, depths: under_string(&closed) })
    }

    /// Of the hollow that holds `v`, or borders on it.
    fn depth(&self, v: f64) -> f64 {
        let k = self.vs.partition_point(|&own| own <= v);
        self.depths[k][1].max(self.depths[k + 1][1])
    }
}

/// At each point, how far a taut string stands off a line of these normal curvatures, and the most that it does in that span.
fn lifts(lengths: &[f64], curvatures: &[f64]) -> Vec<[f64; 2]> {
    if curvatures.iter().all(|&curvature| curvature >= 0.0) {
        return vec![[0.0; 2]; lengths.len()];
    }
    // The plane curve of the same curvature, which turns clockwise.
    let (mut points, mut angle_rad) = (vec![Point2::origin()], 0.0_f64);
    for k in 1..lengths.len() {
        angle_rad -= curvatures[k - 1] * (lengths[k] - lengths[k.saturating_sub(2)]) / 2.0;
        points.push(points[k - 1] + Vector2::new(angle_rad.cos(), angle_rad.sin()) * (lengths[k] - lengths[k - 1]));
    }
    under_string(&points)
}

/// The same for the points of a plane curve that turns clockwise.
fn under_string(points: &[Point2<f64>]) -> Vec<[f64; 2]> {
    let mut lifts = vec![[0.0; 2]; points.len()];
    let chord =
        |from: usize, to: usize, k: usize| (points[k] - points[from]).perp(&(points[to] - points[from]).normalize());
    // The string is that curve with its hollows cut off (Graham's scan).
    let mut hull: Vec<usize> = Vec::new();
    for k in 0..points.len() {
        while matches!(hull[..], [.., before, last] if chord(before, k, last) > 0.0) {
            hull.pop();
        }
        hull.push(k);
    }
    for span in hull.windows(2) {
        let most = (span[0] + 1..span[1]).map(|k| chord(span[0], span[1], k)).fold(0.0, f64::max);
        (span[0] + 1..span[1]).for_each(|k| lifts[k] = [chord(span[0], span[1], k), most]);
    }
    lifts
}
