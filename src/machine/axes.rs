//! The axes of a machine: their letters in the program, their units, and their limits.

use crate::error::{Error, Result};
use crate::model::{Controller, Drive, Machine, Motion, Units};
use crate::text::{excerpt, significant};

/// One axis of the machine. Its readings are in millimetres or degrees, whatever the scene's units.
#[derive(Debug, Clone, PartialEq)]
pub struct MachineAxis {
    /// What the axis moves.
    pub motion: Motion,
    /// The letter that addresses it in G-code.
    pub letter: char,
    drive: Drive,
    /// The factor from the scene's units to a reading.
    scale: f64,
}

impl MachineAxis {
    /// The axes that `machine` has. Fails if a letter is invalid or used twice, or if a speed or an offset is out of
    /// range.
    pub(super) fn all(machine: &Machine, units: Units) -> Result<Vec<Self>> {
        if let Some(count) = machine.axes.filter(|count| !(2..=4).contains(count)) {
            return Err(Error::new(format!("a machine cannot have {count} axes"), "Give 2, 3 or 4."));
        }
        let mut axes: Vec<Self> = Vec::new();
        for motion in Motion::ALL.into_iter().filter(|&motion| machine.has(motion)) {
            let drive = machine.drive(motion).cloned().unwrap_or_default();
            // A board made for a printer or a router has X, Y and Z, and turns the mandrel with one of them.
            let default_letters = match machine.controller {
                Controller::LinuxCnc => ['X', 'Y', 'A', 'B'],
                _ => ['X', 'Z', 'Y', if machine.has(Motion::CrossFeed) { 'A' } else { 'Z' }],
            };
            let name = drive
                .name
                .as_deref()
                .map_or(default_letters[motion as usize].to_string(), |name| name.trim().to_uppercase());
            let letter = name
                .parse()
                .ok()
                .filter(|&letter| "XYZABCUVW".contains(letter) && axes.iter().all(|other| other.letter != letter));
            let letter = letter.ok_or_else(|| {
                Error::new(
                    format!("the {} cannot be named \"{}\"", motion.scene_field(), excerpt(&name)),
                    "Give each axis its own of X, Y, Z, A, B, C, U, V and W.",
                )
            })?;
            if drive.speed.is_some_and(|speed| !(1e-6..1e12).contains(&speed)) || !(-1e9..1e9).contains(&drive.offset) {
                return Err(Error::new(
                    format!("the {} cannot have this speed or offset", motion.scene_field()),
                    "Give numbers of an ordinary size, and a speed above 0.",
                ));
            }
            axes.push(Self {
                motion,
                letter,
                drive,
                scale: if motion.is_rotary() { 1.0 } else { 1e3 * units.in_metres() },
            });
        }
        Ok(axes)
    }

    /// The value in the program for a length, or for an angle in radians. It is rounded as it will be written.
    pub(super) fn reading(&self, value: f64) -> f64 {
        let in_units = if self.motion.is_rotary() { value.to_degrees() } else { value };
        // Adding 0 turns −0 into 0.
        ((self.drive.offset + if self.drive.reversed { -in_units } else { in_units }) * self.scale * 1e3).round() / 1e3
            + 0.0
    }

    /// Whether the scene gives the axis a largest speed.
    pub(super) fn has_speed_limit(&self) -> bool {
        self.drive.speed.is_some()
    }

    /// The shortest time in which the reading can make this `change`.
    pub(super) fn min_minutes(&self, change: f64) -> f64 {
        self.drive.speed.map_or(0.0, |speed| change.abs() / (speed * self.scale))
    }

    /// Fails if the `needed` range of readings exceeds the axis's travel, and says what would help.
    pub(super) fn check_travel(&self, needed: [f64; 2]) -> Result<()> {
        let ([min, max], Some((from, to))) = (needed.map(|reading| reading / self.scale), self.drive.travel) else {
            return Ok(());
        };
        if min >= from.min(to) && max <= from.max(to) {
            return Ok(());
        }
        let excess = max - min - (to - from).abs();
        let [min, max, from, to] = [min, max, from, to].map(|value| significant(value, 6));
        let remedy = match self.motion {
            Motion::Carriage if excess > 0.0 => format!(
                "The stroke is {} too long. A smaller `clearance`, a cross-feed or greater angles shorten it.",
                significant(excess, 3)
            ),
            Motion::CrossFeed if excess > 0.0 => format!(
                "The stroke is {} too long. A greater `shaft_radius`, or `axes: 2`, shortens it.",
                significant(excess, 3)
            ),
            Motion::Carriage | Motion::CrossFeed => "The stroke fits, so shift the axis with its `offset`.".into(),
            Motion::Mandrel | Motion::Eye => "Widen its `travel`, or leave that out.".into(),
        };
        Err(Error::new(
            format!(
                "the {} ({}) must go from {min} to {max}, and its travel is {from} to {to}",
                self.motion.scene_field(),
                self.letter
            ),
            remedy,
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn readings_are_in_millimetres_and_degrees_with_offset_and_direction() {
        let carriage = Drive { offset: 2.0, reversed: true, speed: Some(10.0), travel: Some((0.0, 3.0)), name: None };
        let axes = MachineAxis::all(&Machine { carriage: Some(carriage), ..Machine::default() }, Units::Metre).unwrap();
        assert_eq!(axes.iter().map(|axis| axis.letter).collect::<String>(), "XYA");
        assert_eq!((axes[0].reading(0.5), axes[2].reading(std::f64::consts::PI)), (1500.0, 180.0));
        assert_eq!(axes[0].min_minutes(-5000.0), 0.5);
        assert!(axes[0].check_travel([0.0, 3000.0]).is_ok() && axes[0].check_travel([-1.0, 10.0]).is_err());
    }
}
