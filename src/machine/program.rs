//! The timed moves that wind a part.

use nalgebra::Vector4;
use rayon::prelude::*;

use super::axes::MachineAxis;
use super::eye::Envelope;
use super::poses::{Follower, Pose};
use crate::error::{Error, Result};
use crate::geometry::{SurfaceLocator, WindingSurface, wrap_angle};
use crate::model::{Controller, LayeredBody, Machine, Motion, Part, Tape, Units};
use crate::text::{numbered, significant};

const MAX_MOVES: usize = 20_000_000;
/// Where the eye takes little or no tape, it still moves no faster than this many times the tape's speed.
const HASTE: f64 = 10.0;
/// Beyond this many degrees, single precision is coarser than 0.03°.
const COARSE_DEG: f64 = 262_144.0;

#[derive(Debug, Clone)]
pub struct Program {
    pub name: String,
    pub controller: Controller,
    pub axes: Vec<MachineAxis>,
    /// In millimetres. The eye's fixed distance from the axis, if it has no cross-feed.
    pub eye_radius: Option<f64>,
    /// In millimetres a minute.
    pub tape_speed: f64,
    pub blocks: Vec<Block>,
    /// What the user should know before running it.
    pub notes: Vec<String>,
}

#[derive(Debug, Clone)]
pub struct Block {
    pub step: Step,
    pub layer: usize,
    pub moves: Vec<Move>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Step {
    /// With no tape on: clear of the part, along it, and in to where the tape begins. Its moves take no stated time.
    Approach,
    Join,
    Wind,
}

#[derive(Debug, Clone, Copy)]
pub struct Move {
    /// By [`Motion`].
    pub to: [f64; 4],
    pub minutes: f64,
}

/// The poses of one layer: along its join, and along each of its courses.
struct Traced {
    envelope: Envelope,
    join: Option<Vec<Pose>>,
    courses: Vec<Vec<Pose>>,
}

fn traced(
    body: &LayeredBody,
    machine: &Machine,
    part: &Part,
    (number, tape): (usize, &Tape),
    is_joined: bool,
) -> Result<Traced> {
    let envelope = Envelope::new(body, machine, part.placement.radial.axis(), number)?;
    let obstacle =
        if let WindingSurface::Tube(surface) = &*tape.surface { Some(SurfaceLocator::new(surface)) } else { None };
    let follower = Follower { envelope: &envelope, tape, obstacle: obstacle.as_ref() };
    let of_layer = |error: Error| Error { cause: format!("layer {number}: {}", error.cause), ..error };
    let join = tape
        .transition
        .as_ref()
        .filter(|_| is_joined)
        .map(|join| follower.poses(join))
        .transpose()
        .map_err(of_layer)?;
    let courses: Vec<_> = tape.courses.par_iter().map(|course| follower.poses(course)).collect();
    Ok(Traced { join, courses: courses.into_iter().collect::<Result<_>>().map_err(of_layer)?, envelope })
}

impl Program {
    /// For the chosen layers of a wound part. It is refused if it would break a limit of travel, or touch the part.
    pub fn new(part: &Part, machine: &Machine, units: Units, is_chosen: impl Fn(usize) -> bool + Sync) -> Result<Self> {
        let body = part.layers().filter(|body| body.machine.is_some());
        let body = body.ok_or_else(|| {
            Error::new(format!("{} is not wound", part.name), "G-code is written for a `Wound` part.")
        })?;
        let (joints, speed, millimetres) =
            (MachineAxis::all(machine, units)?, machine.tape_speed(units), 1e3 * units.in_metres());
        if !(1.0..1e7).contains(&(speed * millimetres)) {
            return Err(Error::new(
                format!("`tape_speed` cannot be {}", significant(speed, 6)),
                format!("Give it in {units} a minute; 20 m a minute is {}.", significant(2e4 / millimetres, 3)),
            ));
        }
        let tapes: Vec<(usize, &Tape)> = body.tapes().filter(|(number, _)| is_chosen(*number)).collect();
        let all: Vec<_> =
            tapes.par_iter().map(|&own| traced(body, machine, part, own, own.0 > 1 && is_chosen(own.0 - 1))).collect();
        let all = all.into_iter().collect::<Result<Vec<Traced>>>()?;
        let count: usize = all
            .iter()
            .zip(&tapes)
            .map(|(own, (_, tape))| tape.repeats * own.courses.iter().map(Vec::len).sum::<usize>())
            .sum();
        let Some(last) = all.last().filter(|_| count <= MAX_MOVES) else {
            return Err(Error::new(
                format!("the program would have {count} moves"),
                "Choose at least one layer, and few enough for 20 million moves.",
            ));
        };
        let mut driver = Driver {
            joints: &joints,
            speed,
            at: None,
            blocks: Vec::new(),
            slowed: 0.0,
            idled: 0.0,
            tolerance: [0.0; 2],
            owed: 0.0,
        };
        for (own, &(number, tape)) in all.iter().zip(&tapes) {
            match &own.join {
                Some(join) => driver.begin(Step::Join, number).follow(join, 0.0, &own.envelope, tape)?,
                None => driver.begin(Step::Approach, number).approach(
                    own.courses[0][0],
                    (last.envelope.part_radius + own.envelope.clearance).max(own.envelope.radius),
                ),
            }
            driver.begin(Step::Wind, number);
            for (k, poses) in (0..tape.repeats).flat_map(|k| own.courses.iter().map(move |poses| (k, poses))) {
                driver.follow(poses, tape.advance_rad * k as f64, &own.envelope, tape)?;
            }
        }
        let Driver { blocks, slowed, idled, tolerance, .. } = driver;
        let eye_radius = (!machine.has(Motion::CrossFeed)).then_some(last.envelope.radius * millimetres);
        let mut program = Self {
            name: part.name.clone(),
            controller: machine.controller,
            axes: joints,
            eye_radius,
            tape_speed: speed * millimetres,
            blocks,
            notes: Vec::new(),
        };
        program.axes.iter().try_for_each(|joint| joint.check_travel(program.range(joint.motion)))?;
        let slips = |(_, tape): &&(usize, &Tape)| {
            tape.transition
                .iter()
                .flat_map(|join| &join.0)
                .any(|point| point.slippage.abs() > tape.friction().unwrap_or(0.0) + 0.02)
        };
        let slipping: Vec<usize> =
            tapes.iter().filter(slips).map(|(number, _)| *number).filter(|&number| is_chosen(number - 1)).collect();
        let most_deg = program.range(Motion::Mandrel).map(f64::abs).into_iter().fold(0.0, f64::max);
        let numbers: Vec<usize> = tapes.iter().map(|(number, _)| *number).collect();
        let unlimited = program.axes.iter().filter(|joint| !joint.has_speed_limit() && !joint.motion.turns());
        let fastest =
            unlimited.map(|joint| (joint.motion, program.peak_speed(joint.motion))).max_by(|a, b| a.1.total_cmp(&b.1));
        let minutes = program.minutes();
        let notes = [
            fastest.filter(|(_, peak)| *peak > 3.0 * program.tape_speed).map(|(motion, peak)| {
                format!(
                    "the {} reaches {} m a minute; its `speed` limits that",
                    motion.field(),
                    significant(peak / 1e3, 3)
                )
            }),
            (numbers.len() < body.layers.len())
                .then(|| format!("the program winds only {}", numbered("layer", &numbers))),
            (slowed > 1e-3 * minutes).then(|| {
                format!(
                    "the axes' speed limits slow the tape, and add {} of the {} minutes",
                    significant(slowed, 3),
                    significant(minutes, 3)
                )
            }),
            (idled > 1e-3 * minutes).then(|| {
                format!(
                    "the eye swings far while it takes little tape, which adds {} of the {} minutes",
                    significant(idled, 3),
                    significant(minutes, 3)
                )
            }),
            (tolerance[1] > tapes[0].1.width).then(|| {
                format!("the tensioner must take back up to {} {units} of tape", significant(tolerance[1], 2))
            }),
            (!slipping.is_empty()).then(|| {
                format!(
                    "the tape slips on its way to {}; hold it there, or cut it and wind the layers one by one",
                    numbered("layer", &slipping)
                )
            }),
            (machine.controller == Controller::Grbl && most_deg > COARSE_DEG).then(|| {
                "the mandrel turns so far that GRBL's single precision shows; write the layers one by one".to_owned()
            }),
        ];
        program.notes = notes.into_iter().flatten().collect();
        Ok(program)
    }

    pub fn moves(&self) -> impl Iterator<Item = &Move> {
        self.blocks.iter().flat_map(|block| &block.moves)
    }

    pub fn minutes(&self) -> f64 {
        self.moves().map(|own| own.minutes).sum()
    }

    /// An axis's greatest speed while winding, in its readings a minute.
    pub fn peak_speed(&self, motion: Motion) -> f64 {
        let speed = |(from, to): (&Move, &Move)| (to.to[motion as usize] - from.to[motion as usize]).abs() / to.minutes;
        self.moves().zip(self.moves().skip(1)).filter(|(_, to)| to.minutes > 0.0).map(speed).fold(0.0, f64::max)
    }

    /// The least and the greatest reading of an axis.
    pub fn range(&self, motion: Motion) -> [f64; 2] {
        self.moves()
            .map(|own| own.to[motion as usize])
            .fold([f64::INFINITY, f64::NEG_INFINITY], |[least, most], at| [least.min(at), most.max(at)])
    }
}

struct Driver<'a> {
    joints: &'a [MachineAxis],
    speed: f64,
    /// The last pose, and the last readings that were written.
    at: Option<(Pose, [f64; 4])>,
    blocks: Vec<Block>,
    /// The minutes that the axes' limits have added.
    slowed: f64,
    /// Those that [`HASTE`] has added.
    idled: f64,
    /// The tape that the eye has given back: now, and at most.
    tolerance: [f64; 2],
    /// The minutes of moves that were too short to write.
    owed: f64,
}

impl Driver<'_> {
    fn begin(&mut self, step: Step, layer: usize) -> &mut Self {
        self.blocks.push(Block { step, layer, moves: Vec::new() });
        self
    }

    fn readings(&self, axes: Vector4<f64>) -> [f64; 4] {
        let mut readings = [0.0; 4];
        self.joints
            .iter()
            .for_each(|joint| readings[joint.motion as usize] = joint.reading(axes[joint.motion as usize]));
        readings
    }

    fn push(&mut self, to: [f64; 4], minutes: f64) {
        self.blocks.last_mut().into_iter().for_each(|block| block.moves.push(Move { to, minutes }));
    }

    fn approach(&mut self, mut start: Pose, clear_radius: f64) {
        let before_rad = self.at.map_or(0.0, |(pose, _)| pose.axes[2]);
        start.axes[2] = before_rad + (start.axes[2] - before_rad).rem_euclid(std::f64::consts::TAU);
        let clear = Vector4::new(start.axes[0], clear_radius.max(start.axes[1]), start.axes[2], start.axes[3]);
        [clear, start.axes].into_iter().for_each(|axes| self.push(self.readings(axes), 0.0));
        self.at = Some((start, self.readings(start.axes)));
    }

    /// `shift_rad` turns the poses about the axis.
    fn follow(&mut self, poses: &[Pose], shift_rad: f64, envelope: &Envelope, tape: &Tape) -> Result<()> {
        let Some((mut from, mut written)) = self.at else { return Ok(()) };
        let shift =
            Vector4::z() * (from.axes[2] + wrap_angle(poses[0].axes[2] + shift_rad - from.axes[2]) - poses[0].axes[2]);
        from.length = 0.0;
        for to in poses.iter().map(|pose| Pose { axes: pose.axes + shift, ..*pose }) {
            let (change, taken) = (to.axes - from.axes, to.length - from.length + to.free_length - from.free_length);
            let cuts_in = |k: u32| {
                envelope
                    .room(from.axes[0] + change[0] * f64::from(k) / 8.0, from.axes[1] + change[1] * f64::from(k) / 8.0)
                    < tape.width / 2.0 - 1e-2 * envelope.clearance
            };
            if change.xy().norm() > envelope.clearance / 4.0 && change[1] != 0.0 && (1..8).any(cuts_in) {
                return Err(Error::new(
                    format!("the eye would touch the part near {} along the axis", significant(to.axes[0], 4)),
                    "Give a greater `clearance`.",
                ));
            }
            self.tolerance[0] = (self.tolerance[0] - taken).max(0.0);
            self.tolerance[1] = self.tolerance[1].max(self.tolerance[0]);
            let way = change.component_mul(&Vector4::new(1.0, 1.0, to.axes[1], tape.width)).norm();
            self.idled += (way / HASTE - taken).max(0.0) / self.speed;
            let (readings, wanted) = (self.readings(to.axes), self.owed + taken.max(way / HASTE) / self.speed);
            let least = |joint: &MachineAxis| {
                joint.least_time(readings[joint.motion as usize] - written[joint.motion as usize])
            };
            let minutes = self.joints.iter().map(least).fold(wanted, f64::max);
            // A move of a few units of the last digit would be all rounding.
            if readings.iter().zip(written).any(|(own, before)| (own - before).abs() > 0.01) {
                self.push(readings, minutes);
                (self.slowed, self.owed, written) = (self.slowed + minutes - wanted, 0.0, readings);
            } else {
                self.owed = wanted;
            }
            from = to;
        }
        self.at = Some((from, written));
        Ok(())
    }
}
