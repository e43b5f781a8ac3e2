//! Plans the winding program of a whole part: traces each layer's poses, times them, and checks the machine's limits.

use rayon::prelude::*;

use super::axes::MachineAxis;
use super::eye::EyeEnvelope;
use super::notes::notes;
use super::poses::{Pose, PoseTracer};
use super::program::{BlockKind, Program};
use super::timing::MoveTimer;
use crate::error::{Error, Result};
use crate::geometry::{SurfaceLocator, WindingSurface};
use crate::model::{Axis, LayeredBody, Machine, Motion, Part, Tape, Units};
use crate::text::significant;

/// The largest number of moves in a program. It bounds the memory and the size of the file.
const MAX_MOVES: usize = 20_000_000;

/// The poses that wind one layer.
struct LayerPoses<'a> {
    number: usize,
    tape: &'a Tape,
    envelope: EyeEnvelope,
    /// The poses from the end of the previous layer, if that is wound by the same program.
    transition: Option<Vec<Pose>>,
    courses: Vec<Vec<Pose>>,
}

impl<'a> LayerPoses<'a> {
    fn new(
        body: &LayeredBody,
        machine: &Machine,
        axis: Axis,
        (number, tape): (usize, &'a Tape),
        continues_previous: bool,
    ) -> Result<Self> {
        let envelope = EyeEnvelope::new(body, machine, axis, number)?;
        let obstacle =
            if let WindingSurface::Tube(surface) = &*tape.surface { Some(SurfaceLocator::new(surface)) } else { None };
        let tracer = PoseTracer { envelope: &envelope, tape, obstacle: obstacle.as_ref() };
        let in_layer = |error: Error| Error { cause: format!("layer {number}: {}", error.cause), ..error };
        let transition = tape.transition.as_ref().filter(|_| continues_previous);
        let transition = transition.map(|course| tracer.poses(course)).transpose().map_err(in_layer)?;
        // Collecting twice makes the error, if there is one, that of the first course.
        let courses: Vec<_> = tape.courses.par_iter().map(|course| tracer.poses(course)).collect();
        let courses = courses.into_iter().collect::<Result<_>>().map_err(in_layer)?;
        Ok(Self { number, tape, envelope, transition, courses })
    }

    fn move_count(&self) -> usize {
        self.tape.repeats * self.courses.iter().map(Vec::len).sum::<usize>()
    }

    /// Adds the layer's moves to `timer`. An approach stays clear of a part of the radius `finished_radius`.
    fn wind(&self, timer: &mut MoveTimer, finished_radius: f64) -> Result<()> {
        let Self { number, tape, envelope, .. } = self;
        match &self.transition {
            Some(poses) => timer.begin(BlockKind::Transition, *number).follow(poses, 0.0, envelope, tape.width)?,
            None => {
                let clear_radius = (finished_radius + envelope.clearance).max(envelope.radius);
                timer.begin(BlockKind::Approach, *number).approach(self.courses[0][0], clear_radius);
            }
        }
        timer.begin(BlockKind::Wind, *number);
        for repeat in 0..tape.repeats {
            for poses in &self.courses {
                timer.follow(poses, tape.advance_rad * repeat as f64, envelope, tape.width)?;
            }
        }
        Ok(())
    }
}

impl Program {
    /// Plans the winding of those layers of `part` whose number `is_chosen`. `units` are the part's.
    ///
    /// Fails if the part is not wound, if an axis would exceed its travel, or if the eye or the free tape would touch
    /// something.
    pub fn new(part: &Part, machine: &Machine, units: Units, is_chosen: impl Fn(usize) -> bool + Sync) -> Result<Self> {
        let body = part.layers().filter(|body| body.machine.is_some());
        let body = body.ok_or_else(|| {
            Error::new(format!("{} is not wound", part.name), "G-code is written for a `Wound` part.")
        })?;
        let axes = MachineAxis::all(machine, units)?;
        let speed = machine.tape_speed(units);
        let millimetres = 1e3 * units.in_metres();
        if !(1.0..1e7).contains(&(speed * millimetres)) {
            return Err(Error::new(
                format!("`tape_speed` cannot be {}", significant(speed, 6)),
                format!("Give it in {units} a minute; 20 m a minute is {}.", significant(2e4 / millimetres, 3)),
            ));
        }

        let tapes: Vec<(usize, &Tape)> = body.tapes().filter(|(number, _)| is_chosen(*number)).collect();
        let trace = |&(number, tape): &(usize, _)| {
            LayerPoses::new(
                body,
                machine,
                part.placement.radial.axis(),
                (number, tape),
                number > 1 && is_chosen(number - 1),
            )
        };
        let layers: Vec<_> = tapes.par_iter().map(trace).collect();
        let layers = layers.into_iter().collect::<Result<Vec<_>>>()?;
        let count: usize = layers.iter().map(LayerPoses::move_count).sum();
        let Some(last) = layers.last().filter(|_| count <= MAX_MOVES) else {
            return Err(Error::new(
                format!("the program would have {count} moves"),
                "Choose at least one layer, and few enough for 20 million moves.",
            ));
        };

        let mut timer = MoveTimer::new(&axes, speed);
        layers.iter().try_for_each(|layer| layer.wind(&mut timer, last.envelope.part_radius))?;
        let (blocks, interruptions) = timer.finish();
        let eye_radius = (!machine.has(Motion::CrossFeed)).then_some(last.envelope.radius * millimetres);
        let mut program = Self {
            name: part.name.clone(),
            controller: machine.controller,
            axes,
            eye_radius,
            tape_speed: speed * millimetres,
            blocks,
            notes: Vec::new(),
        };
        program.axes.iter().try_for_each(|axis| axis.check_travel(program.range(axis.motion)))?;
        program.notes = notes(&program, interruptions, &tapes, body.layers.len(), units);
        Ok(program)
    }
}
