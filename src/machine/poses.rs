//! The poses of the machine along a course. There are no more than it takes for straight moves between them to keep the
//! eye on its path.

use nalgebra::Vector4;

use super::eye::EyeEnvelope;
use crate::error::{Error, Result};
use crate::geometry::{SurfaceLocator, WindingSurface, wrap_angle};
use crate::model::{Contact, Course, Motion, Tape};
use crate::text::coordinates;

/// The eye may leave its path by this fraction of the band's width.
const PATH_TOLERANCE: f64 = 0.003;
/// The eye may be turned this far from the plane of the band.
const TWIST_TOLERANCE_RAD: f64 = 0.01;
/// This many poses are thinned out at a time, which keeps a move below about half a turn.
const THINNING_RUN: usize = 32;
/// Before they are thinned out, poses lie at most this many band widths apart.
const MAX_SPACING: f64 = 4.0;

/// The index of the carriage's position in a [`Pose`].
pub const CARRIAGE: usize = Motion::Carriage as usize;
/// The index of the eye's distance from the axis in a [`Pose`].
pub const CROSS_FEED: usize = Motion::CrossFeed as usize;
/// The index of the mandrel's angle in a [`Pose`].
pub const MANDREL: usize = Motion::Mandrel as usize;

/// The state of the machine at one point of a course.
#[derive(Debug, Clone, Copy)]
pub struct Pose {
    /// The position of each axis, indexed by [`Motion`]. Angles are in radians, and the mandrel's is not wrapped.
    pub axes: Vector4<f64>,
    /// The length of the course that has been wound.
    pub length: f64,
    /// The length of tape between the part and the eye.
    pub free_length: f64,
}

/// Finds the poses along the courses of one layer's tape.
pub struct PoseTracer<'a> {
    /// The surface on which the eye moves.
    pub envelope: &'a EyeEnvelope,
    pub tape: &'a Tape,
    /// The surface under the tape, if it is no body of revolution, so that the free tape might run into it.
    pub obstacle: Option<&'a SurfaceLocator>,
}

impl PoseTracer<'_> {
    /// The pose at `length` along `course`, with the mandrel's angle within half a turn of `near_rad`.
    fn pose(&self, course: &Course, length: f64, near_rad: f64) -> Result<Pose> {
        let contact = course.contact(&self.tape.surface, length, 0.0);
        let axis = self.envelope.axis;
        let free_length = self.envelope.free_length(&contact).ok_or_else(|| {
            collision(
                "run along the machine's axis, where no eye can follow it",
                &contact,
                "Raise the layer's angle. A bend of more than about half that angle needs more than four axes.",
            )
        })?;
        let eye = contact.point() + contact.tangent * free_length;
        // The mandrel turns so as to bring that point into the machine's plane.
        let angle_rad = axis.angle_rad(eye);
        let across = -contact.sideways();
        let circumferential = axis.cylindrical(0.0, 1.0, angle_rad + std::f64::consts::FRAC_PI_2).coords;
        let twist_rad = (across.dot(&circumferential) / across.dot(&axis.direction())).atan();
        let axes = Vector4::new(
            axis.coordinate(eye),
            axis.radius(eye),
            near_rad + wrap_angle(angle_rad - near_rad),
            if twist_rad.is_finite() { twist_rad } else { 0.0 },
        );
        Ok(Pose { axes, length, free_length })
    }

    /// How far the pose `middle` lies from the straight move between two others, as a fraction of the tolerance.
    fn relative_deviation(&self, from: &Pose, middle: &Pose, to: &Pose) -> f64 {
        let allowed = PATH_TOLERANCE * self.tape.width;
        let scale = Vector4::new(1.0, 1.0, middle.axes[CROSS_FEED], allowed / TWIST_TOLERANCE_RAD) / allowed;
        let [offset, chord] = [middle, to].map(|pose| (pose.axes - from.axes).component_mul(&scale));
        (offset - chord * (offset.dot(&chord) / chord.norm_squared().max(1e-30)).clamp(0.0, 1.0)).norm()
    }

    /// The poses that wind `course`. Fails if the eye cannot follow it, or if the free tape would run into something.
    pub fn poses(&self, course: &Course) -> Result<Vec<Pose>> {
        let dense = self.dense_poses(course)?;
        let mut kept = vec![dense[0]];
        for first in (0..dense.len() - 1).step_by(THINNING_RUN) {
            self.thin(&dense[first..dense.len().min(first + THINNING_RUN + 1)], &mut kept);
        }
        Ok(kept)
    }

    /// Poses at the course's stations, with each move between them bisected until it is well within the tolerance.
    fn dense_poses(&self, course: &Course) -> Result<Vec<Pose>> {
        // Where the tape bridges a hollow its contact jumps, and the eye goes straight on.
        let touches = |length: f64| course.segment_at(length).iter().all(|point| point.touches);
        let stations = course.stations(&self.tape.surface, 0.1, MAX_SPACING * self.tape.width);
        let mut poses = vec![self.pose(course, 0.0, 0.0)?];
        for (k, &length) in
            stations.iter().enumerate().skip(1).filter(|&(k, &length)| touches(length) || k + 1 == stations.len())
        {
            self.check_free_tape(course, length, k % 8 == 0)?;
            let mut pending = vec![self.pose(course, length, poses[poses.len() - 1].axes[MANDREL])?];
            while let Some(&to) = pending.last() {
                let from = poses[poses.len() - 1];
                let middle = self.pose(course, (from.length + to.length) / 2.0, from.axes[MANDREL])?;
                let is_long = (to.axes - from.axes).xy().norm() > MAX_SPACING * self.tape.width;
                if to.length - from.length > 2e-3 * self.tape.width
                    && touches(middle.length)
                    && (is_long || self.relative_deviation(&from, &middle, &to) > 0.4)
                {
                    pending.push(middle);
                } else {
                    poses.extend(pending.pop());
                }
            }
        }
        Ok(poses)
    }

    /// Adds to `kept` those poses of `run` that the Douglas-Peucker algorithm keeps. The first is there already.
    fn thin(&self, run: &[Pose], kept: &mut Vec<Pose>) {
        let last = run.len() - 1;
        match (1..last)
            .map(|k| (k, self.relative_deviation(&run[0], &run[k], &run[last])))
            .max_by(|a, b| a.1.total_cmp(&b.1))
        {
            Some((k, deviation)) if deviation > 1.0 => {
                [&run[..=k], &run[k..]].into_iter().for_each(|half| self.thin(half, kept))
            }
            _ => kept.push(run[last]),
        }
    }

    /// Fails if the free tape runs through the shaft. With `is_thorough` it is also tested against the part, which is
    /// slow.
    fn check_free_tape(&self, course: &Course, length: f64, is_thorough: bool) -> Result<()> {
        let contact = course.contact(&self.tape.surface, length, 0.0);
        let envelope = self.envelope;
        let free_length = envelope.free_length(&contact).unwrap_or(0.0);
        let tolerance = self.tape.width / 2.0;
        let samples = |count: u32| {
            (1..count).map(move |k| contact.point() + contact.tangent * (free_length * f64::from(k) / f64::from(count)))
        };
        let [(start, start_radius), (end, end_radius)] = envelope.shafts;
        let is_in_shaft = |point| {
            let axial = envelope.axis.coordinate(point);
            let radius = envelope.axis.radius(point) + tolerance;
            (axial < start && radius < start_radius) || (axial > end && radius < end_radius)
        };
        if matches!(*self.tape.surface, WindingSurface::Revolved(_)) && samples(16).any(is_in_shaft) {
            return Err(collision(
                "run into the shaft",
                &contact,
                "Give a greater turning radius, or a thinner `shaft_radius`.",
            ));
        }
        let is_in_part = |locator: &SurfaceLocator, point| {
            let projection = locator.closest(point);
            projection.distance > tolerance
                && (point - projection.point).dot(&locator.surface().shape(projection.uv).normal)
                    < -0.99 * projection.distance
        };
        match self.obstacle.filter(|_| is_thorough) {
            Some(locator) if samples(4).any(|point| is_in_part(locator, point)) => {
                Err(collision("run into the part", &contact, "Raise the layer's angle, or lessen the `clearance`."))
            }
            _ => Ok(()),
        }
    }
}

/// The error that says `what` the free tape would do from this `contact`.
fn collision(what: &str, contact: &Contact, remedy: &str) -> Error {
    Error::new(format!("from {} the free tape would {what}", coordinates(contact.point())), remedy)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Heading, Uv};
    use crate::machine::eye::tests::cylinder;
    use crate::model::{Process, TapePoint};

    #[test]
    fn a_helix_is_wound_at_a_constant_ratio_in_few_moves() {
        let (surface, envelope) = cylinder(false);
        let point = |k: u32| {
            let travel = 6.0 * f64::from(k);
            let heading = Heading { uv: Uv::new(travel / 30.0, 0.1 + travel / 1000.0), angle_rad: 45f64.to_radians() };
            TapePoint::new(&surface.frame(heading.uv), heading, travel * 2f64.sqrt(), 0.0)
        };
        let course = Course((0..=100).map(point).collect());
        let tape = Tape {
            width: 4.0,
            thickness: 0.2,
            process: Process::Wound { friction: 0.2 },
            surface: surface.into(),
            courses: Vec::new(),
            repeats: 1,
            advance_rad: 0.0,
            transition: None,
            patterns: Vec::new(),
        };
        let poses = PoseTracer { envelope: &envelope, tape: &tape, obstacle: None }.poses(&course).unwrap();
        assert!(poses.len() <= 8, "{}", poses.len());
        assert!((poses[poses.len() - 1].axes[CARRIAGE] - 740.0).abs() < 1e-6);
        for change in poses.windows(2).map(|pair| pair[1].axes - pair[0].axes) {
            assert!((change[CARRIAGE] / change[MANDREL] - 30.0).abs() < 1e-6);
        }
    }
}
