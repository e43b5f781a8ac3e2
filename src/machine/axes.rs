//! A machine's axes, as its program names them and within their limits.

use crate::error::{Error, Result};
use crate::model::{Controller, Drive, Machine, Motion, Units};
use crate::text::{excerpt, significant};

/// One axis. It counts in millimetres or degrees, whatever the scene's units.
#[derive(Debug, Clone, PartialEq)]
pub struct MachineAxis {
    pub motion: Motion,
    pub letter: char,
    drive: Drive,
    /// From the scene's unit of it to the program's.
    scale: f64,
}

impl MachineAxis {
    pub(super) fn all(machine: &Machine, units: Units) -> Result<Vec<Self>> {
        if let Some(count) = machine.axes.filter(|count| !(2..=4).contains(count)) {
            return Err(Error::new(format!("a machine cannot have {count} axes"), "Give 2, 3 or 4."));
        }
        let mut joints: Vec<Self> = Vec::new();
        for motion in Motion::ALL.into_iter().filter(|&motion| machine.has(motion)) {
            let drive = machine.drive(motion).cloned().unwrap_or_default();
            // A board made for a printer or a router has X, Y and Z, and turns the mandrel with one of them.
            let usual = match machine.controller {
                Controller::LinuxCnc => ['X', 'Y', 'A', 'B'],
                _ => ['X', 'Z', 'Y', if machine.has(Motion::CrossFeed) { 'A' } else { 'Z' }],
            };
            let name =
                drive.name.as_deref().map_or(usual[motion as usize].to_string(), |name| name.trim().to_uppercase());
            let letter = name
                .parse()
                .ok()
                .filter(|&letter| "XYZABCUVW".contains(letter) && joints.iter().all(|other| other.letter != letter));
            let letter = letter.ok_or_else(|| {
                Error::new(
                    format!("the {} cannot be named \"{}\"", motion.field(), excerpt(&name)),
                    "Give each axis its own of X, Y, Z, A, B, C, U, V and W.",
                )
            })?;
            if drive.speed.is_some_and(|speed| !(1e-6..1e12).contains(&speed)) || !(-1e9..1e9).contains(&drive.offset) {
                return Err(Error::new(
                    format!("the {} cannot have this speed or offset", motion.field()),
                    "Give numbers of an ordinary size, and a speed above 0.",
                ));
            }
            joints.push(Self {
                motion,
                letter,
                drive,
                scale: if motion.turns() { 1.0 } else { 1e3 * units.in_metres() },
            });
        }
        Ok(joints)
    }

    /// What the program says for a length, or for an angle in radians. It is rounded as it will be written.
    pub(super) fn reading(&self, value: f64) -> f64 {
        let own = if self.motion.turns() { value.to_degrees() } else { value };
        ((self.drive.offset + if self.drive.reversed { -own } else { own }) * self.scale * 1e3).round() / 1e3 + 0.0
    }

    pub(super) fn has_speed_limit(&self) -> bool {
        self.drive.speed.is_some()
    }

    /// The least time for a change of the reading, in minutes.
    pub(super) fn least_time(&self, change: f64) -> f64 {
        self.drive.speed.map_or(0.0, |speed| change.abs() / (speed * self.scale))
    }

    /// `needed` are the least and the greatest reading.
    pub(super) fn check_travel(&self, needed: [f64; 2]) -> Result<()> {
        let ([least, most], Some((from, to))) = (needed.map(|reading| reading / self.scale), self.drive.travel) else {
            return Ok(());
        };
        if least >= from.min(to) && most <= from.max(to) {
            return Ok(());
        }
        let excess = most - least - (to - from).abs();
        let [least, most, from, to] = [least, most, from, to].map(|value| significant(value, 6));
        let remedy = match self.motion {
            Motion::Carriage if excess > 0.0 => format!(
                "Its way is {} too long. A smaller `clearance`, a cross-feed or greater angles shorten it.",
                significant(excess, 3)
            ),
            Motion::CrossFeed if excess > 0.0 => format!(
                "Its way is {} too long. A greater `shaft_radius`, or `axes: 2`, shortens it.",
                significant(excess, 3)
            ),
            Motion::Carriage | Motion::CrossFeed => "Its way fits, so move it with its `offset`.".into(),
            Motion::Mandrel | Motion::Eye => "Widen its `travel`, or leave that out.".into(),
        };
        Err(Error::new(
            format!(
                "the {} ({}) must go from {least} to {most}, and its travel is {from} to {to}",
                self.motion.field(),
                self.letter
            ),
            remedy,
        ))
    }
}
