//! The courses of one ply. Each is traced both ways from a seed, and the seeds lie a pitch apart.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::Arc;

use rayon::prelude::*;

use super::{Ply, Steering};
use crate::error::{Error, Result};
use crate::geometry::spacing::look_up;
use crate::geometry::{Heading, Point, TangentFrame, Uv, WindingSurface, chord_lengths};
use crate::model::{Course, Process, Tape, TapePoint};
use crate::parts::common::MAX_POINTS;

/// A course turns in space by about this much in a step, at most.
const TURN_RAD: f64 = 0.15;

struct Head<'a> {
    ground: &'a WindingSurface,
    ply: &'a Ply,
    angle_rad: f64,
    /// A course that is so long is going in circles.
    longest: f64,
}

pub fn tape(ground: Arc<WindingSurface>, ply: &Ply, [across, along]: [f64; 2]) -> Result<Tape> {
    let (width, pitch) = (ply.band.width, ply.band.width + ply.gap);
    if across * along / (pitch * width / 2.0) > MAX_POINTS && !matches!(*ground, WindingSurface::Revolved(_)) {
        return Err(Error::new("it needs too many courses of so narrow a tape", "Lay a wider band."));
    }
    let angle_rad = ply.fibres.angle_deg.to_radians();
    let mut head = Head { ground: &ground, ply, angle_rad, longest: 2.0 * (across + along) };
    let (mut courses, repeats) = match &*ground {
        WindingSurface::Sheet(_) => (head.side_by_side(pitch), 1),
        _ if across * angle_rad.cos() < 0.75 * pitch => (head.rings(pitch), 1),
        _ => {
            head.longest += 2.0 * along / angle_rad.cos();
            head.round_about(pitch)
        }
    };
    if courses.is_empty() {
        return Err(Error::new("no course fits on the surface", "Lay a narrower tape."));
    }
    let is_cyclic = !matches!(*ground, WindingSurface::Sheet(_)) && across * angle_rad.cos() >= 0.75 * pitch;
    let of_course = |k: usize| match courses.get(k + 1).or(courses.first().filter(|_| is_cyclic)) {
        _ if is_cyclic && courses.len() == 1 => {
            let breadth = |point: &TapePoint| head.girth(point.heading.uv.y) * point.heading.angle_rad.cos().abs();
            courses[k].0.iter().map(|point| breadth(point) / repeats as f64).collect()
        }
        Some(next) => head.spacings(&courses[k], next),
        None => Vec::new(),
    };
    let spacings: Vec<Vec<f64>> = (0..courses.len()).into_par_iter().map(of_course).collect();
    for (course, spacings) in courses.iter_mut().zip(spacings) {
        course.0.iter_mut().zip(spacings).for_each(|(point, spacing)| point.spacing = spacing);
    }
    Ok(Tape {
        width,
        thickness: ply.band.thickness,
        process: Process::Laid { steering_radius: ply.band.steering_radius },
        surface: ground,
        courses,
        repeats,
        advance_rad: TAU / repeats as f64,
        transition: None,
        patterns: Vec::new(),
    })
}

impl Head<'_> {
    fn steer(&self, frame: &TangentFrame, angle_rad: f64) -> f64 {
        if self.ply.path == Steering::Fixed { frame.drift(angle_rad) } else { 0.0 }
    }

    /// How far a place lies beyond the border. Negative inside.
    fn beyond(&self, uv: Uv) -> f64 {
        let (jet, [first, last], knots) = (self.ground.jet(uv), self.ground.u_range(), self.ground.v());
        let along = (knots.start() - uv.y).max(uv.y - knots.end()) * jet.dv.norm();
        if matches!(self.ground, WindingSurface::Sheet(_)) {
            along.max((first - uv.x).max(uv.x - last) * jet.du.norm())
        } else {
            along
        }
    }

    /// The parameters round a section, with the length up to each.
    fn ring(&self, v: f64) -> [Vec<f64>; 2] {
        let [first, last] = self.ground.u_range();
        let us: Vec<f64> = (0..=720).map(|k| first + (last - first) * f64::from(k) / 720.0).collect();
        let lengths = chord_lengths(&us.iter().map(|&u| self.ground.jet(Uv::new(u, v)).point).collect::<Vec<_>>());
        [us, lengths]
    }

    fn girth(&self, v: f64) -> f64 {
        match self.ground {
            WindingSurface::Revolved(meridian) => TAU * meridian.point(v).y,
            _ => self.ring(v)[1][720],
        }
    }

    /// One way from a seed, until all of the band has left the surface or `ends` says so.
    fn run(&self, seed: Heading, way: f64, ends: &impl Fn(Heading) -> bool) -> Vec<TapePoint> {
        let (width, mut heading, mut length, mut points) = (self.ply.band.width, seed, 0.0, Vec::new());
        loop {
            let frame = self.ground.frame(heading.uv);
            let bend = self.steer(&frame, heading.angle_rad);
            points.push(TapePoint::new(&frame, heading, length, bend));
            let edges = [-0.5, 0.0, 0.5].map(|side| heading.uv + points[points.len() - 1].sideways * (side * width));
            // Near a pole the courses would all lie on one another.
            let is_at_pole = matches!(self.ground, WindingSurface::Revolved(_)) && frame.jet.du.norm() < width / 2.0;
            if edges.iter().all(|&uv| self.beyond(uv) > 0.0)
                || is_at_pole
                || ends(heading)
                || length.abs() > self.longest
            {
                return points;
            }
            let curvature =
                frame.jet.forms().map_or(0.0, |forms| forms.principal_curvatures().iter().map(|k| k.abs()).sum());
            let step =
                way * (TURN_RAD / (curvature + frame.drift(heading.angle_rad).abs())).clamp(width / 16.0, width / 2.0);
            (heading, length) =
                (self.ground.step(heading, step, |frame, angle_rad| self.steer(frame, angle_rad)), length + step);
            if !(heading.uv.x + heading.uv.y + heading.angle_rad).is_finite() {
                return points;
            }
        }
    }

    fn course(&self, uv: Uv, angle_rad: f64, ends: impl Fn(Heading) -> bool) -> Option<Course> {
        let [back, on] = [-1.0, 1.0].map(|way| self.run(Heading { uv, angle_rad }, way, &ends));
        let start = back[back.len() - 1].length;
        let points: Vec<TapePoint> = back
            .into_iter()
            .skip(1)
            .rev()
            .chain(on)
            .map(|point| TapePoint { length: point.length - start, ..point })
            .collect();
        (points.len() > 1).then_some(Course(points))
    }

    /// On a sheet: from the middle outward, each a pitch from the middle of the last.
    fn side_by_side(&self, pitch: f64) -> Vec<Course> {
        let [first, last] = self.ground.u_range();
        let middle = Uv::new((first + last) / 2.0, self.ground.v().at_fraction(0.5));
        let next = |course: &Course, way: f64| {
            let seed = |point: &TapePoint| {
                let frame = self.ground.frame(point.heading.uv);
                self.ground.beside(point.heading.uv, &frame, frame.sideways(point.heading.angle_rad) * (way * pitch))
            };
            let reaches = |point: &&TapePoint| {
                self.beyond(point.heading.uv + point.sideways * (way * (pitch - 0.49 * self.ply.band.width))) < 0.0
            };
            let inside: Vec<&TapePoint> = course.0.iter().filter(reaches).collect();
            self.course(seed(inside.get(inside.len() / 2)?), self.angle_rad, |_| false)
        };
        let (start, most) = (self.course(middle, self.angle_rad, |_| false), (self.longest / pitch) as usize);
        let [mut below, above] = [-1.0, 1.0]
            .map(|way| std::iter::successors(start.clone(), |course| next(course, way)).take(most).collect::<Vec<_>>());
        below.reverse();
        below.extend(above.into_iter().skip(1));
        below
    }

    /// On a mandrel: a whole number round its widest section. On a body of revolution, one and how often it is laid.
    fn round_about(&self, pitch: f64) -> (Vec<Course>, usize) {
        // The margin lets the middle win among equals.
        let merit =
            |fraction: f64| self.girth(self.ground.v().at_fraction(fraction)) * (1.0 - 1e-3 * (fraction - 0.5).abs());
        let widest = (1..32).map(|k| f64::from(k) / 32.0).max_by(|&a, &b| merit(a).total_cmp(&merit(b))).unwrap_or(0.5);
        let v = self.ground.v().at_fraction(widest);
        let [us, lengths] = self.ring(v);
        let count = (self.girth(v) * self.angle_rad.cos() / pitch).round().max(1.0) as usize;
        let own = if matches!(self.ground, WindingSurface::Revolved(_)) { 1 } else { count };
        // A geodesic is cut where it would turn back.
        let course = |k: usize| {
            self.course(
                Uv::new(look_up(&lengths, &us, lengths[720] * k as f64 / count as f64), v),
                self.angle_rad,
                |heading| heading.angle_rad.cos() <= 0.0,
            )
        };
        ((0..own).into_par_iter().filter_map(course).collect(), count / own)
    }

    /// On a mandrel, square to its axis: each goes once round.
    fn rings(&self, pitch: f64) -> Vec<Course> {
        let ([first, last], vs) = (self.ground.u_range(), self.ground.v().subdivided(2, 200));
        let line = |fraction: f64| {
            chord_lengths(
                &vs.iter()
                    .map(|&v| self.ground.jet(Uv::new(first + (last - first) * fraction, v)).point)
                    .collect::<Vec<_>>(),
            )
        };
        let lines = [0.0, 0.25, 0.5, 0.75].map(line);
        let lengths: Vec<f64> = (0..vs.len()).map(|j| lines.iter().map(|line| line[j] / 4.0).sum()).collect();
        let ring = |k: usize| {
            let start = Heading {
                uv: Uv::new(first, look_up(&lengths, &vs, pitch * k as f64 + self.ply.band.width / 2.0)),
                angle_rad: FRAC_PI_2,
            };
            let mut points = self.run(start, 1.0, &|heading| heading.uv.x >= last);
            if let [.., before, end] = &mut points[..]
                && end.heading.uv.x > last
            {
                let fraction = (last - before.heading.uv.x) / (end.heading.uv.x - before.heading.uv.x);
                let uv = before.heading.uv.lerp(&end.heading.uv, fraction);
                (end.heading.uv, end.length) = (uv, before.length + (end.length - before.length) * fraction);
            }
            (points.len() > 1).then_some(Course(points))
        };
        (0..(lengths[vs.len() - 1] / pitch - 1e-3).ceil() as usize).into_par_iter().filter_map(ring).collect()
    }

    /// How far `other` runs beside each point of a course. Infinite where it has ended, or either is off the surface.
    fn spacings(&self, own: &Course, other: &Course) -> Vec<f64> {
        let points: Vec<Point> = other.0.iter().map(|point| self.ground.jet(point.heading.uv).point).collect();
        let mut near: Option<usize> = None;
        let spacing = |point: &TapePoint| {
            let frame = self.ground.frame(point.heading.uv);
            let distance = |k: usize| (points[k] - frame.jet.point).norm_squared();
            let range = near.map_or(0..points.len(), |k| k.saturating_sub(12)..(k + 12).min(points.len()));
            let found = range.min_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
            near = Some(found).filter(|&k| k + 1 < points.len());
            let is_beside = (1..points.len() - 1).contains(&found)
                && self.beyond(point.heading.uv).max(self.beyond(other.0[found].heading.uv)) < 0.0;
            let ahead = (points[(found + 1).min(points.len() - 1)] - points[found.saturating_sub(1)]).normalize();
            if is_beside { (points[found] - frame.jet.point).cross(&ahead).norm() } else { f64::INFINITY }
        };
        own.0.iter().map(spacing).collect()
    }
}
