//! Whether tape under tension stays where it was put.
//!
//! It slips sideways where its slippage coefficient, the geodesic curvature over the normal curvature, exceeds the
//! friction. It bridges, which is to say leaves the surface, where the normal curvature is negative.

use std::cell::LazyCell;

use nalgebra::{Point2, Vector2};
use rayon::prelude::*;

use crate::geometry::WindingSurface;
use crate::model::{Course, TapePoint};

/// The normal curvature counts as at least this fraction of its mean along the course. On a flat the slippage
/// coefficient would otherwise be 0/0.
pub const MIN_CURVATURE_FRACTION: f64 = 0.02;

/// How far a taut string stands off a curve at one point.
#[derive(Debug, Clone, Copy, Default)]
struct StandOff {
    here: f64,
    /// The largest distance within the same free span of the string.
    span_max: f64,
}

/// Fills in the slippage and the bridging at every point of a course, for a band of this `width` and `thickness`.
pub fn compute_stability(course: &mut Course, surface: &WindingSurface, width: f64, thickness: f64) {
    let lengths: Vec<f64> = course.0.iter().map(|point| point.length).collect();
    let across: Vec<[f64; 3]> =
        course.0.par_iter().with_min_len(256).map(|point| normal_curvatures(point, surface, width)).collect();
    let curvatures = [0, 1, 2].map(|line| across.iter().map(|point| point[line]).collect::<Vec<f64>>());
    compute_bridging(course, surface, &lengths, &curvatures, width, thickness);
    compute_slippage(course, &lengths, &curvatures[0], width);
}

/// `curvatures` are the normal curvatures along the band's centre line and its two edges. A gap under the band counts
/// only if it is somewhere deeper than the band is thick.
fn compute_bridging(
    course: &mut Course,
    surface: &WindingSurface,
    lengths: &[f64],
    curvatures: &[Vec<f64>; 3],
    width: f64,
    thickness: f64,
) {
    let stand_offs = curvatures.each_ref().map(|line| stand_offs_along(lengths, line));
    let hollows = LazyCell::new(|| MeridianHollows::of(surface));
    for (k, point) in course.0.iter_mut().enumerate() {
        let free_lines = || (0..3).filter(|&line| stand_offs[line][k].span_max > thickness);
        let centre = stand_offs[0][k];
        point.bridging_height = free_lines().map(|line| stand_offs[line][k].here).fold(0.0, f64::max);
        // An edge is tied to the centre line, so it can rise by only half the band's width above it.
        point.bridging_height = point.bridging_height.min(centre.here + width / 2.0);
        if point.bridging_height > 0.0
            && let Some(hollows) = &*hollows
        {
            point.bridging_height = point.bridging_height.min(hollows.depth(point.heading.uv.y).max(thickness));
        }
        point.bridges = free_lines().any(|line| curvatures[line][k] < 0.0);
        // A gap of a thousandth of the tape's thickness is numerical error.
        point.touches = centre.span_max < 1e-3 * thickness;
    }
}

/// A band is stiff over about its width, so both curvatures are integrated over that length before they are divided.
fn compute_slippage(course: &mut Course, lengths: &[f64], normal_curvatures: &[f64], width: f64) {
    let geodesic = running_integral(lengths, |k| course.0[k].geodesic_curvature);
    let normal = running_integral(lengths, |k| normal_curvatures[k].max(0.0));
    let last = lengths.len() - 1;
    let min_curvature = (MIN_CURVATURE_FRACTION * normal[last] / lengths[last]).max(1e-6 / lengths[last]);
    let (mut behind, mut ahead) = (0, 0);
    for (k, point) in course.0.iter_mut().enumerate() {
        behind += lengths[behind..].iter().take_while(|&&length| length < lengths[k] - width / 2.0).count();
        ahead += lengths[ahead..].iter().take_while(|&&length| length <= lengths[k] + width / 2.0).count();
        let from = behind.min(k.saturating_sub(1));
        let to = ahead.saturating_sub(1).max(k + 1).min(last);
        let normal_turn = (normal[to] - normal[from]).max(min_curvature * (lengths[to] - lengths[from]));
        point.slippage = if normal_curvatures[k] < 0.0 { 0.0 } else { (geodesic[to] - geodesic[from]) / normal_turn };
    }
}

/// The integral of `value` from the first length to each, by the trapezoidal rule.
fn running_integral(lengths: &[f64], value: impl Fn(usize) -> f64) -> Vec<f64> {
    let mut integrals = vec![0.0; lengths.len()];
    for k in 1..lengths.len() {
        integrals[k] = integrals[k - 1] + (value(k - 1) + value(k)) / 2.0 * (lengths[k] - lengths[k - 1]);
    }
    integrals
}

/// The normal curvature in the tape's direction, on its centre line and on its two edges.
fn normal_curvatures(point: &TapePoint, surface: &WindingSurface, width: f64) -> [f64; 3] {
    let centre = surface.frame(point.heading.uv);
    let v = point.heading.uv.y;
    let direction = centre.direction(point.heading.angle_rad);
    let at_edge = |side: f64| {
        let mut uv = point.heading.uv + point.sideways * (side * width);
        // An edge beyond an end lies against the boss, and one beyond a pole has no angle.
        uv.y = uv.y.clamp((surface.v().start() + v) / 2.0, (surface.v().end() + v) / 2.0);
        let edge = surface.frame(uv);
        let tangential = direction - edge.normal * direction.dot(&edge.normal);
        edge.curvature_along(tangential.try_normalize(0.0).unwrap_or_else(|| edge.direction(0.0)))
    };
    [centre.curvature_along(direction), at_edge(-0.5), at_edge(0.5)]
}

/// The hollows of a body of revolution. Taut tape stays within the body's convex hull, so their depth bounds its lift.
struct MeridianHollows {
    vs: Vec<f64>,
    /// The depth at each of `vs`, with one more entry before and after them for the ends of the axis.
    depths: Vec<StandOff>,
}

impl MeridianHollows {
    /// Returns `None` unless the surface is a body of revolution.
    fn of(surface: &WindingSurface) -> Option<Self> {
        let WindingSurface::Revolved(meridian) = surface else { return None };
        let vs = meridian.knots().breaks();
        let outline: Vec<Point2<f64>> = vs.iter().map(|&v| meridian.point(v).xy()).collect();
        let on_axis =
            |pick: fn(f64, f64) -> f64| outline.iter().map(|point| point.x).reduce(pick).map(|z| Point2::new(z, 0.0));
        let closed: Vec<_> =
            on_axis(f64::min).into_iter().chain(outline.iter().copied()).chain(on_axis(f64::max)).collect();
        Some(Self { vs, depths: stand_offs_from_hull(&closed) })
    }

    /// The largest depth of the hollow that contains `v` or borders on it.
    fn depth(&self, v: f64) -> f64 {
        let k = self.vs.partition_point(|&node| node <= v);
        self.depths[k].span_max.max(self.depths[k + 1].span_max)
    }
}

/// How far a taut string stands off a path with these normal curvatures, at each of its `lengths`.
fn stand_offs_along(lengths: &[f64], curvatures: &[f64]) -> Vec<StandOff> {
    if curvatures.iter().all(|&curvature| curvature >= 0.0) {
        return vec![StandOff::default(); lengths.len()];
    }
    // The path is developed into the plane curve of the same curvature, which turns clockwise where it is convex.
    let mut points = vec![Point2::origin()];
    let mut angle_rad = 0.0_f64;
    for k in 1..lengths.len() {
        angle_rad -= curvatures[k - 1] * (lengths[k] - lengths[k.saturating_sub(2)]) / 2.0;
        points.push(points[k - 1] + Vector2::new(angle_rad.cos(), angle_rad.sin()) * (lengths[k] - lengths[k - 1]));
    }
    stand_offs_from_hull(&points)
}

/// How far each point of a clockwise plane curve lies under its convex hull, which is found by Graham's scan.
fn stand_offs_from_hull(points: &[Point2<f64>]) -> Vec<StandOff> {
    let mut stand_offs = vec![StandOff::default(); points.len()];
    let depth_under_chord =
        |from: usize, to: usize, k: usize| (points[k] - points[from]).perp(&(points[to] - points[from]).normalize());

    let mut hull: Vec<usize> = Vec::new();
    for k in 0..points.len() {
        while matches!(hull[..], [.., before, last] if depth_under_chord(before, k, last) > 0.0) {
            hull.pop();
        }
        hull.push(k);
    }
    for span in hull.windows(2) {
        let span_max = (span[0] + 1..span[1]).map(|k| depth_under_chord(span[0], span[1], k)).fold(0.0, f64::max);
        (span[0] + 1..span[1])
            .for_each(|k| stand_offs[k] = StandOff { here: depth_under_chord(span[0], span[1], k), span_max });
    }
    stand_offs
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Curve, Heading, Point, Uv};

    #[test]
    fn a_string_over_a_circular_hollow_stands_off_by_the_sagitta() {
        let lengths: Vec<f64> = (0..=200).map(|k| f64::from(k) / 200.0).collect();
        let middle = stand_offs_along(&lengths, &[-1.0; 201])[100];
        assert!((middle.here - (1.0 - 0.5f64.cos())).abs() < 1e-4);
        assert_eq!(middle.here, middle.span_max);
        assert!(stand_offs_along(&lengths, &[1.0; 201]).iter().all(|stand_off| stand_off.span_max == 0.0));
    }

    #[test]
    fn a_circle_round_a_cone_slips_by_the_slope_of_the_cone() {
        let meridian = Curve::bezier(vec![Point::new(0.0, 10.0, 0.0), Point::new(100.0, 30.0, 0.0)]).unwrap();
        let cone = WindingSurface::Revolved(meridian);
        let point = |k: u32| {
            let heading = Heading { uv: Uv::new(0.05 * f64::from(k), 0.5), angle_rad: std::f64::consts::FRAC_PI_2 };
            let frame = cone.frame(heading.uv);
            TapePoint::new(&frame, heading, f64::from(k), frame.loxodrome_curvature(heading.angle_rad))
        };
        let mut course = Course((0..50).map(point).collect());
        compute_stability(&mut course, &cone, 4.0, 0.2);
        assert!(course.0.iter().all(|point| (point.slippage.abs() - 0.2).abs() < 1e-9 && !point.bridges));
    }
}
