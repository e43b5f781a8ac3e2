//! The courses of one ply. Each is traced both ways from a seed point, and the seeds lie one pitch apart.
//!
//! The pitch is the tape's width plus the gap. A course is integrated by Runge-Kutta steps with the geodesic curvature
//! that its steering asks for. On a curved surface the courses do not stay a pitch apart, so their spacing is measured.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::Arc;

use rayon::prelude::*;

use super::spec::Steering;
use crate::error::{Error, Result};
use crate::geometry::spacing::look_up;
use crate::geometry::{Heading, Point, TangentFrame, Uv, WindingSurface, chord_lengths};
use crate::model::{Course, Fibres, Process, Tape, TapePoint};
use crate::parts::common::tape::{Band, MAX_POINTS};

/// A course turns in space by at most about this angle in one step.
const MAX_TURN_RAD: f64 = 0.15;
/// The number of chords by which the girth of a section is measured.
const GIRTH_CHORDS: usize = 720;

/// Everything that decides where the courses of one ply run.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PlyLayout {
    pub fibres: Fibres,
    pub steering: Steering,
    /// The gap between neighbouring courses at their seeds. It is negative for an overlap.
    pub gap: f64,
    pub band: Band,
}

/// Traces the courses of one ply over a surface.
struct CourseTracer<'a> {
    surface: &'a WindingSurface,
    ply: &'a PlyLayout,
    angle_rad: f64,
    /// A course that is longer than this is going in circles, and is cut off.
    max_length: f64,
}

/// Covers a `surface`, which measures `across` by `along`, with the courses of `ply`.
pub fn lay_courses(surface: Arc<WindingSurface>, ply: &PlyLayout, [across, along]: [f64; 2]) -> Result<Tape> {
    let width = ply.band.width;
    let pitch = ply.band.width + ply.gap;
    if across * along / (pitch * width / 2.0) > MAX_POINTS && !matches!(*surface, WindingSurface::Revolved(_)) {
        return Err(Error::new("it needs too many courses of so narrow a tape", "Lay a wider band."));
    }
    let angle_rad = ply.fibres.angle_deg.to_radians();
    let is_panel = matches!(*surface, WindingSurface::Sheet(_));
    // Fewer than one helical course would fit round the mandrel.
    let is_hoop = !is_panel && across * angle_rad.cos() < 0.75 * pitch;
    let mut tracer = CourseTracer { surface: &surface, ply, angle_rad, max_length: 2.0 * (across + along) };
    let (mut courses, repeats) = if is_panel {
        (tracer.panel_courses(pitch), 1)
    } else if is_hoop {
        (tracer.hoop_courses(pitch), 1)
    } else {
        tracer.max_length += 2.0 * along / angle_rad.cos();
        tracer.helical_courses(pitch)
    };
    if courses.is_empty() {
        return Err(Error::new("no course fits on the surface", "Lay a narrower tape."));
    }
    // Helical courses close round the mandrel, so the first is the neighbour of the last.
    let is_cyclic = !is_panel && !is_hoop;
    let spacings_of = |k: usize| match courses.get(k + 1).or(courses.first().filter(|_| is_cyclic)) {
        _ if is_cyclic && courses.len() == 1 => {
            let width_to_cover =
                |point: &TapePoint| tracer.girth(point.heading.uv.y) * point.heading.angle_rad.cos().abs();
            courses[k].0.iter().map(|point| width_to_cover(point) / repeats as f64).collect()
        }
        Some(next) => tracer.spacings(&courses[k], next),
        None => Vec::new(),
    };
    let spacings: Vec<Vec<f64>> = (0..courses.len()).into_par_iter().map(spacings_of).collect();
    for (course, spacings) in courses.iter_mut().zip(spacings) {
        course.0.iter_mut().zip(spacings).for_each(|(point, spacing)| point.spacing = spacing);
    }
    Ok(Tape {
        width,
        thickness: ply.band.thickness,
        process: Process::Laid { steering_radius: ply.band.steering_radius },
        surface,
        courses,
        repeats,
        advance_rad: TAU / repeats as f64,
        transition: None,
        patterns: Vec::new(),
    })
}

impl CourseTracer<'_> {
    /// The curvature within the surface that the ply's steering asks for.
    fn geodesic_curvature(&self, frame: &TangentFrame, angle_rad: f64) -> f64 {
        if self.ply.steering == Steering::Fixed { frame.loxodrome_curvature(angle_rad) } else { 0.0 }
    }

    /// How far a point lies outside the surface's border. It is negative inside.
    fn distance_outside(&self, uv: Uv) -> f64 {
        let jet = self.surface.jet(uv);
        let [first, last] = self.surface.u_range();
        let knots = self.surface.v();
        let along = (knots.start() - uv.y).max(uv.y - knots.end()) * jet.dv.norm();
        if matches!(self.surface, WindingSurface::Sheet(_)) {
            along.max((first - uv.x).max(uv.x - last) * jet.du.norm())
        } else {
            along
        }
    }

    /// Values of u round the section at `v`, and the length up to each.
    fn section_lengths(&self, v: f64) -> [Vec<f64>; 2] {
        let [first, last] = self.surface.u_range();
        let us: Vec<f64> =
            (0..=GIRTH_CHORDS).map(|k| first + (last - first) * k as f64 / GIRTH_CHORDS as f64).collect();
        let lengths = chord_lengths(&us.iter().map(|&u| self.surface.jet(Uv::new(u, v)).point).collect::<Vec<_>>());
        [us, lengths]
    }

    fn girth(&self, v: f64) -> f64 {
        match self.surface {
            WindingSurface::Revolved(meridian) => TAU * meridian.point(v).y,
            _ => self.section_lengths(v)[1][GIRTH_CHORDS],
        }
    }

    /// Traces from `seed`, forward or backward by `sign`, until the whole band has left the surface or `should_stop`.
    fn trace(&self, seed: Heading, sign: f64, should_stop: &impl Fn(Heading) -> bool) -> Vec<TapePoint> {
        let width = self.ply.band.width;
        let mut points = Vec::new();
        let mut heading = seed;
        let mut length = 0.0;
        loop {
            let frame = self.surface.frame(heading.uv);
            let steering = self.geodesic_curvature(&frame, heading.angle_rad);
            points.push(TapePoint::new(&frame, heading, length, steering));
            let edges = [-0.5, 0.0, 0.5].map(|side| heading.uv + points[points.len() - 1].sideways * (side * width));
            // Near a pole the courses would all lie on one another.
            let is_at_pole = matches!(self.surface, WindingSurface::Revolved(_)) && frame.jet.du.norm() < width / 2.0;
            if edges.iter().all(|&uv| self.distance_outside(uv) > 0.0)
                || is_at_pole
                || should_stop(heading)
                || length.abs() > self.max_length
            {
                return points;
            }
            let curvature =
                frame.jet.forms().map_or(0.0, |forms| forms.principal_curvatures().iter().map(|k| k.abs()).sum());
            let step = sign
                * (MAX_TURN_RAD / (curvature + frame.loxodrome_curvature(heading.angle_rad).abs()))
                    .clamp(width / 16.0, width / 2.0);
            heading = self.surface.step(heading, step, |frame, angle_rad| self.geodesic_curvature(frame, angle_rad));
            length += step;
            if !(heading.uv.x + heading.uv.y + heading.angle_rad).is_finite() {
                return points;
            }
        }
    }

    /// The course through `uv` at this angle, traced both ways. `None` if it has no length.
    fn course(&self, uv: Uv, angle_rad: f64, should_stop: impl Fn(Heading) -> bool) -> Option<Course> {
        let [backward, forward] = [-1.0, 1.0].map(|sign| self.trace(Heading { uv, angle_rad }, sign, &should_stop));
        let start = backward[backward.len() - 1].length;
        let in_order = backward.into_iter().skip(1).rev().chain(forward);
        let points: Vec<TapePoint> =
            in_order.map(|point| TapePoint { length: point.length - start, ..point }).collect();
        (points.len() > 1).then_some(Course(points))
    }

    /// The courses on an open surface, from its middle outward. Each is seeded one pitch beside the middle of the last.
    fn panel_courses(&self, pitch: f64) -> Vec<Course> {
        let [first, last] = self.surface.u_range();
        let middle = Uv::new((first + last) / 2.0, self.surface.v().at_fraction(0.5));
        let next = |course: &Course, sign: f64| {
            let seed = |point: &TapePoint| {
                let frame = self.surface.frame(point.heading.uv);
                self.surface.offset_parameters(
                    point.heading.uv,
                    &frame,
                    frame.sideways(point.heading.angle_rad) * (sign * pitch),
                )
            };
            // A neighbour is needed wherever even a sliver of its band would lie on the surface.
            let has_neighbour = |point: &&TapePoint| {
                self.distance_outside(point.heading.uv + point.sideways * (sign * (pitch - 0.49 * self.ply.band.width)))
                    < 0.0
            };
            let candidates: Vec<&TapePoint> = course.0.iter().filter(has_neighbour).collect();
            self.course(seed(candidates.get(candidates.len() / 2)?), self.angle_rad, |_| false)
        };
        let start = self.course(middle, self.angle_rad, |_| false);
        let max_count = (self.max_length / pitch) as usize;
        let [mut below, above] = [-1.0, 1.0].map(|sign| {
            std::iter::successors(start.clone(), |course| next(course, sign)).take(max_count).collect::<Vec<_>>()
        });
        below.reverse();
        below.extend(above.into_iter().skip(1));
        below
    }

    /// The courses round a mandrel, seeded evenly round its widest section, and how often they are repeated.
    ///
    /// On a body of revolution they are all alike, so there is one, with many repeats.
    fn helical_courses(&self, pitch: f64) -> (Vec<Course>, usize) {
        // Of sections with equal girth, the one nearest to the middle wins.
        let score =
            |fraction: f64| self.girth(self.surface.v().at_fraction(fraction)) * (1.0 - 1e-3 * (fraction - 0.5).abs());
        let widest = (1..32).map(|k| f64::from(k) / 32.0).max_by(|&a, &b| score(a).total_cmp(&score(b))).unwrap_or(0.5);
        let v = self.surface.v().at_fraction(widest);
        let [us, lengths] = self.section_lengths(v);
        let count = (self.girth(v) * self.angle_rad.cos() / pitch).round().max(1.0) as usize;
        let distinct = if matches!(self.surface, WindingSurface::Revolved(_)) { 1 } else { count };
        // A geodesic is cut where it would turn back.
        let course = |k: usize| {
            self.course(
                Uv::new(look_up(&lengths, &us, lengths[GIRTH_CHORDS] * k as f64 / count as f64), v),
                self.angle_rad,
                |heading| heading.angle_rad.cos() <= 0.0,
            )
        };
        ((0..distinct).into_par_iter().filter_map(course).collect(), count / distinct)
    }

    /// Courses that are perpendicular to a mandrel's axis. Each goes once round.
    fn hoop_courses(&self, pitch: f64) -> Vec<Course> {
        let [first, last] = self.surface.u_range();
        let vs = self.surface.v().subdivided(2, 200);
        // The length along the mandrel is the mean of four lines of constant u.
        let line = |fraction: f64| {
            chord_lengths(
                &vs.iter()
                    .map(|&v| self.surface.jet(Uv::new(first + (last - first) * fraction, v)).point)
                    .collect::<Vec<_>>(),
            )
        };
        let lines = [0.0, 0.25, 0.5, 0.75].map(line);
        let lengths: Vec<f64> = (0..vs.len()).map(|j| lines.iter().map(|line| line[j] / 4.0).sum()).collect();
        let hoop = |k: usize| {
            let start = Heading {
                uv: Uv::new(first, look_up(&lengths, &vs, pitch * k as f64 + self.ply.band.width / 2.0)),
                angle_rad: FRAC_PI_2,
            };
            let mut points = self.trace(start, 1.0, &|heading| heading.uv.x >= last);
            // The last step is cut back to exactly one turn.
            if let [.., before, end] = &mut points[..]
                && end.heading.uv.x > last
            {
                let fraction = (last - before.heading.uv.x) / (end.heading.uv.x - before.heading.uv.x);
                let uv = before.heading.uv.lerp(&end.heading.uv, fraction);
                (end.heading.uv, end.length) = (uv, before.length + (end.length - before.length) * fraction);
            }
            (points.len() > 1).then_some(Course(points))
        };
        (0..(lengths[vs.len() - 1] / pitch - 1e-3).ceil() as usize).into_par_iter().filter_map(hoop).collect()
    }

    /// The distance from each point of `course` to its neighbour `other`. It is infinite where the neighbour has ended,
    /// or where either is off the surface.
    fn spacings(&self, course: &Course, other: &Course) -> Vec<f64> {
        let points: Vec<Point> = other.0.iter().map(|point| self.surface.jet(point.heading.uv).point).collect();
        let mut last_nearest: Option<usize> = None;
        let spacing = |point: &TapePoint| {
            let frame = self.surface.frame(point.heading.uv);
            let distance = |k: usize| (points[k] - frame.jet.point).norm_squared();
            // Both courses run the same way, so the nearest point is looked for close to the last one.
            let range = last_nearest.map_or(0..points.len(), |k| k.saturating_sub(12)..(k + 12).min(points.len()));
            let nearest = range.min_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
            last_nearest = Some(nearest).filter(|&k| k + 1 < points.len());
            let is_beside = (1..points.len() - 1).contains(&nearest)
                && self.distance_outside(point.heading.uv).max(self.distance_outside(other.0[nearest].heading.uv))
                    < 0.0;
            let ahead = (points[(nearest + 1).min(points.len() - 1)] - points[nearest.saturating_sub(1)]).normalize();
            if is_beside { (points[nearest] - frame.jet.point).cross(&ahead).norm() } else { f64::INFINITY }
        };
        course.0.iter().map(spacing).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Curve;

    /// The courses at 30° on a cone whose radius grows from 40 to 50.
    fn on_cone(steering: Steering) -> Tape {
        let meridian = Curve::bezier(vec![Point::new(0.0, 40.0, 0.0), Point::new(100.0, 50.0, 0.0)]).unwrap();
        let band = Band { width: 5.0, thickness: 0.2, friction: 0.0, steering_radius: None };
        let ply = PlyLayout { fibres: Fibres::new(30.0, false), steering, gap: 0.0, band };
        lay_courses(Arc::new(WindingSurface::Revolved(meridian)), &ply, [TAU * 50.0, 100.5]).unwrap()
    }

    #[test]
    fn a_steered_course_keeps_its_angle_and_the_courses_close_round_the_widest_section() {
        let tape = on_cone(Steering::Fixed);
        assert!(tape.points().all(|point| (point.fibre_angle_deg() - 30.0).abs() < 1e-9));
        assert_eq!(tape.count(), 54);
    }

    #[test]
    fn a_geodesic_course_keeps_clairauts_constant() {
        let tape = on_cone(Steering::Geodesic);
        let clairaut = |point: &TapePoint| (40.0 + 10.0 * point.heading.uv.y) * point.heading.angle_rad.sin();
        assert!(tape.points().all(|point| (clairaut(point) - clairaut(&tape.courses[0].0[0])).abs() < 1e-6));
    }
}
