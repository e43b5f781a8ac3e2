//! Turns poses into timed moves.
//!
//! A move takes as long as its tape needs to pass the eye, or longer if an axis would exceed its speed. Acceleration is
//! not limited.

use nalgebra::Vector4;

use super::axes::MachineAxis;
use super::eye::EyeEnvelope;
use super::poses::{CARRIAGE, CROSS_FEED, MANDREL, Pose};
use super::program::{BlockKind, Move, MoveBlock};
use crate::error::{Error, Result};
use crate::geometry::wrap_angle;
use crate::text::significant;

/// Where the eye draws little or no tape, it still moves no faster than this many times the tape's speed.
const MAX_EYE_SPEED: f64 = 10.0;
/// A move in which no reading changes by more than this would be mostly rounding, so it is merged into the next.
const MIN_CHANGE: f64 = 0.01;

/// What kept the tape from passing the eye at a steady speed.
#[derive(Debug, Clone, Copy, Default)]
pub struct Interruptions {
    /// The minutes that the speed limits of the axes have added.
    pub limited_minutes: f64,
    /// The minutes added by moves in which the eye swings far and draws little tape.
    pub idle_minutes: f64,
    /// The largest length of tape that the tensioner has had to take back.
    pub max_take_up: f64,
}

/// Collects the moves of a program, block by block.
pub struct MoveTimer<'a> {
    axes: &'a [MachineAxis],
    /// The speed of the tape, in the scene's units a minute.
    tape_speed: f64,
    /// The latest pose, and the readings of the latest move that was written.
    position: Option<(Pose, [f64; 4])>,
    blocks: Vec<MoveBlock>,
    interruptions: Interruptions,
    /// The length of tape that the tensioner holds back at present.
    take_up: f64,
    /// The duration of the moves that were too short to write, which the next one takes over.
    carried_minutes: f64,
}

impl<'a> MoveTimer<'a> {
    /// A timer with no moves. `tape_speed` is in the scene's units a minute.
    pub fn new(axes: &'a [MachineAxis], tape_speed: f64) -> Self {
        let interruptions = Interruptions::default();
        Self { axes, tape_speed, position: None, blocks: Vec::new(), interruptions, take_up: 0.0, carried_minutes: 0.0 }
    }

    /// The blocks of moves, and what interrupted them.
    pub fn finish(self) -> (Vec<MoveBlock>, Interruptions) {
        (self.blocks, self.interruptions)
    }

    /// Starts a new block, which takes the moves that follow.
    pub fn begin(&mut self, step: BlockKind, layer: usize) -> &mut Self {
        self.blocks.push(MoveBlock { kind: step, layer, moves: Vec::new() });
        self
    }

    /// The readings for these positions of the axes. An axis that the machine lacks reads 0.
    fn readings(&self, axes: Vector4<f64>) -> [f64; 4] {
        let mut readings = [0.0; 4];
        self.axes.iter().for_each(|axis| readings[axis.motion as usize] = axis.reading(axes[axis.motion as usize]));
        readings
    }

    fn push(&mut self, to: [f64; 4], minutes: f64) {
        self.blocks.last_mut().into_iter().for_each(|block| block.moves.push(Move { to, minutes }));
    }

    /// Goes to `start` with no tape: first at `clear_radius` from the axis, and then in. The mandrel only turns
    /// forward.
    pub fn approach(&mut self, mut start: Pose, clear_radius: f64) {
        let before_rad = self.position.map_or(0.0, |(pose, _)| pose.axes[MANDREL]);
        start.axes[MANDREL] = before_rad + (start.axes[MANDREL] - before_rad).rem_euclid(std::f64::consts::TAU);
        let clear = Vector4::new(
            start.axes[CARRIAGE],
            clear_radius.max(start.axes[CROSS_FEED]),
            start.axes[MANDREL],
            start.axes.w,
        );
        [clear, start.axes].into_iter().for_each(|axes| self.push(self.readings(axes), 0.0));
        self.position = Some((start, self.readings(start.axes)));
    }

    /// Winds along `poses`, which are turned about the axis by `shift_rad`. Fails if the eye would touch the part.
    pub fn follow(&mut self, poses: &[Pose], shift_rad: f64, envelope: &EyeEnvelope, band_width: f64) -> Result<()> {
        let Some((mut from, mut written)) = self.position else { return Ok(()) };
        // Whole turns are added, so that the mandrel continues from where it stands.
        let shift = Vector4::z()
            * (from.axes[MANDREL] + wrap_angle(poses[0].axes[MANDREL] + shift_rad - from.axes[MANDREL])
                - poses[0].axes[MANDREL]);
        from.length = 0.0;
        for to in poses.iter().map(|pose| Pose { axes: pose.axes + shift, ..*pose }) {
            check_clearance(&from, &to, envelope, band_width)?;
            let tape_drawn = to.length - from.length + to.free_length - from.free_length;
            self.take_up = (self.take_up - tape_drawn).max(0.0);
            self.interruptions.max_take_up = self.interruptions.max_take_up.max(self.take_up);

            let lever_arms = Vector4::new(1.0, 1.0, to.axes[CROSS_FEED], band_width);
            let eye_travel = (to.axes - from.axes).component_mul(&lever_arms).norm();
            self.interruptions.idle_minutes += (eye_travel / MAX_EYE_SPEED - tape_drawn).max(0.0) / self.tape_speed;
            let unlimited = self.carried_minutes + tape_drawn.max(eye_travel / MAX_EYE_SPEED) / self.tape_speed;

            let readings = self.readings(to.axes);
            let min_minutes =
                |axis: &MachineAxis| axis.min_minutes(readings[axis.motion as usize] - written[axis.motion as usize]);
            let minutes = self.axes.iter().map(min_minutes).fold(unlimited, f64::max);
            if readings.iter().zip(written).any(|(reading, before)| (reading - before).abs() > MIN_CHANGE) {
                self.push(readings, minutes);
                self.interruptions.limited_minutes += minutes - unlimited;
                self.carried_minutes = 0.0;
                written = readings;
            } else {
                self.carried_minutes = unlimited;
            }
            from = to;
        }
        self.position = Some((from, written));
        Ok(())
    }
}

/// Fails if a long straight move between two poses cuts a corner of the envelope so far that the band touches the part.
fn check_clearance(from: &Pose, to: &Pose, envelope: &EyeEnvelope, band_width: f64) -> Result<()> {
    let change = to.axes - from.axes;
    let touches = |k: u32| {
        let between = from.axes + change * f64::from(k) / 8.0;
        envelope.distance_from_part(between[CARRIAGE], between[CROSS_FEED])
            < band_width / 2.0 - 1e-2 * envelope.clearance
    };
    if change.xy().norm() > envelope.clearance / 4.0 && change[CROSS_FEED] != 0.0 && (1..8).any(touches) {
        return Err(Error::new(
            format!("the eye would touch the part near {} along the axis", significant(to.axes[CARRIAGE], 4)),
            "Give a greater `clearance`.",
        ));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::machine::eye::tests::cylinder;
    use crate::model::{Drive, Machine, Units};

    /// The duration of a move that draws 500 mm of tape at 1000 mm a minute, while the carriage goes 300 mm.
    fn timed(carriage_speed: Option<f64>) -> (f64, Interruptions) {
        let carriage = Some(Drive { speed: carriage_speed, ..Drive::default() });
        let axes = MachineAxis::all(&Machine { carriage, ..Machine::default() }, Units::default()).unwrap();
        let poses = [(100.0, 0.0), (400.0, 500.0)].map(|(z, length)| Pose {
            axes: Vector4::new(z, 50.0, length / 100.0, 0.0),
            length,
            free_length: 40.0,
        });
        let mut timer = MoveTimer::new(&axes, 1000.0);
        timer.begin(BlockKind::Approach, 1).approach(poses[0], 50.0);
        timer.begin(BlockKind::Wind, 1).follow(&poses, 0.0, &cylinder(false).1, 4.0).unwrap();
        let (blocks, interruptions) = timer.finish();
        assert_eq!(blocks[1].moves.len(), 1);
        (blocks[1].moves[0].minutes, interruptions)
    }

    #[test]
    fn the_tape_sets_the_time_unless_an_axis_is_too_slow() {
        let (free, limited) = (timed(None), timed(Some(150.0)));
        assert_eq!((free.0, free.1.limited_minutes), (0.5, 0.0));
        assert_eq!((limited.0, limited.1.limited_minutes), (2.0, 1.5));
    }
}
