//! The poses of the machine along a course: no more than keep the eye on its path.

use nalgebra::Vector4;

use super::eye::Envelope;
use crate::error::{Error, Result};
use crate::geometry::{SurfaceLocator, WindingSurface, wrap_angle};
use crate::model::{Contact, Course, Tape};
use crate::text::coordinates;

/// The eye may stray by this share of the band's width.
const STRAY: f64 = 0.003;
/// The eye may be turned this far from the band, in radians.
const TWIST: f64 = 0.01;
/// So many poses are thinned out at a time, which keeps a move below about half a turn.
const RUN: usize = 32;

#[derive(Debug, Clone, Copy)]
pub struct Pose {
    /// By [`Motion`](crate::model::Motion). The angles are in radians, and the mandrel's goes on round.
    pub axes: Vector4<f64>,
    /// Along the course.
    pub length: f64,
    pub free_length: f64,
}

pub struct Follower<'a> {
    pub envelope: &'a Envelope,
    pub tape: &'a Tape,
    /// The surface under the tape, where it is no body of revolution and the free tape may run into it.
    pub obstacle: Option<&'a SurfaceLocator>,
}

impl Follower<'_> {
    fn pose(&self, course: &Course, length: f64, near_rad: f64) -> Result<Pose> {
        let (contact, axis) = (course.contact(&self.tape.surface, length, 0.0), self.envelope.axis);
        let free_length = self.envelope.free_length(&contact).ok_or_else(|| {
            touching(
                "run along the machine's axis, where no eye can follow it",
                &contact,
                "Raise the layer's angle. A bend of more than about half that angle needs more than four axes.",
            )
        })?;
        let eye = contact.point() + contact.tangent * free_length;
        let (angle_rad, across) = (axis.angle_rad(eye), -contact.sideways());
        let round = axis.cylindrical(0.0, 1.0, angle_rad + std::f64::consts::FRAC_PI_2).coords;
        let twist_rad = (across.dot(&round) / across.dot(&axis.direction())).atan();
        let axes = Vector4::new(
            axis.coordinate(eye),
            axis.radius(eye),
            near_rad + wrap_angle(angle_rad - near_rad),
            if twist_rad.is_finite() { twist_rad } else { 0.0 },
        );
        Ok(Pose { axes, length, free_length })
    }

    /// How far a pose lies from the straight move between two others, as a share of what is allowed.
    fn stray(&self, from: &Pose, own: &Pose, to: &Pose) -> f64 {
        let allowed = STRAY * self.tape.width;
        let scale = Vector4::new(1.0, 1.0, own.axes[1], allowed / TWIST) / allowed;
        let [offset, chord] = [own, to].map(|pose| (pose.axes - from.axes).component_mul(&scale));
        (offset - chord * (offset.dot(&chord) / chord.norm_squared().max(1e-30)).clamp(0.0, 1.0)).norm()
    }

    pub fn poses(&self, course: &Course) -> Result<Vec<Pose>> {
        // Over a hollow the contact leaps, and the eye goes straight on.
        let touches = |length: f64| course.span(length).iter().all(|point| point.touches);
        let stations = course.stations(&self.tape.surface, 0.1, 4.0 * self.tape.width);
        let mut all = vec![self.pose(course, 0.0, 0.0)?];
        for (k, &length) in
            stations.iter().enumerate().skip(1).filter(|&(k, &length)| touches(length) || k + 1 == stations.len())
        {
            self.check_free_tape(course, length, k % 8 == 0)?;
            let mut ahead = vec![self.pose(course, length, all[all.len() - 1].axes[2])?];
            while let Some(&to) = ahead.last() {
                let from = all[all.len() - 1];
                let middle = self.pose(course, (from.length + to.length) / 2.0, from.axes[2])?;
                let is_long = (to.axes - from.axes).xy().norm() > 4.0 * self.tape.width;
                if to.length - from.length > 2e-3 * self.tape.width
                    && touches(middle.length)
                    && (is_long || self.stray(&from, &middle, &to) > 0.4)
                {
                    ahead.push(middle);
                } else {
                    all.extend(ahead.pop());
                }
            }
        }
        let mut kept = vec![all[0]];
        (0..all.len() - 1)
            .step_by(RUN)
            .for_each(|first| self.thin(&all[first..all.len().min(first + RUN + 1)], &mut kept));
        Ok(kept)
    }

    /// Douglas and Peucker. The first pose is kept already.
    fn thin(&self, run: &[Pose], kept: &mut Vec<Pose>) {
        let last = run.len() - 1;
        match (1..last).map(|k| (k, self.stray(&run[0], &run[k], &run[last]))).max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((k, stray)) if stray > 1.0 => {
                [&run[..=k], &run[k..]].into_iter().for_each(|half| self.thin(half, kept))
            }
            _ => kept.push(run[last]),
        }
    }

    fn check_free_tape(&self, course: &Course, length: f64, is_thorough: bool) -> Result<()> {
        let (contact, envelope) = (course.contact(&self.tape.surface, length, 0.0), self.envelope);
        let (free_length, tolerance) = (envelope.free_length(&contact).unwrap_or(0.0), self.tape.width / 2.0);
        let along = |count: u32| {
            (1..count).map(move |k| contact.point() + contact.tangent * (free_length * f64::from(k) / f64::from(count)))
        };
        let [(start, first), (end, second)] = envelope.shafts;
        let is_in_shaft = |point| {
            let (axial, radius) = (envelope.axis.coordinate(point), envelope.axis.radius(point) + tolerance);
            (axial < start && radius < first) || (axial > end && radius < second)
        };
        if matches!(*self.tape.surface, WindingSurface::Revolved(_)) && along(16).any(is_in_shaft) {
            return Err(touching(
                "run into the shaft",
                &contact,
                "Give a greater turning radius, or a thinner `shaft_radius`.",
            ));
        }
        let is_in_part = |locator: &SurfaceLocator, point| {
            let foot = locator.closest(point);
            foot.distance > tolerance
                && (point - foot.point).dot(&locator.surface().shape(foot.uv).normal) < -0.99 * foot.distance
        };
        match self.obstacle.filter(|_| is_thorough) {
            Some(locator) if along(4).any(|point| is_in_part(locator, point)) => {
                Err(touching("run into the part", &contact, "Raise the layer's angle, or lessen the `clearance`."))
            }
            _ => Ok(()),
        }
    }
}

fn touching(what: &str, contact: &Contact, remedy: &str) -> Error {
    Error::new(format!("from {} the free tape would {what}", coordinates(contact.point())), remedy)
}
