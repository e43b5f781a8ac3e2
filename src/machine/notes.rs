//! What the user should know before running a winding program.

use super::program::Program;
use super::timing::Interruptions;
use crate::model::{Controller, Motion, Tape, Units};
use crate::text::{numbered, significant};

/// A linear axis with no speed limit is noted if it goes more than this many times as fast as the tape.
const FAST_AXIS: f64 = 3.0;
/// A delay is noted if it is more than this fraction of the whole time.
const NOTABLE_DELAY: f64 = 1e-3;
/// A transition is noted if its slippage coefficient exceeds the friction by more than this.
const SLIPPAGE_MARGIN: f64 = 0.02;
/// Beyond this many degrees, single precision is coarser than 0.03°.
const SINGLE_PRECISION_DEG: f64 = 262_144.0;

/// The notes for a `program` that winds `tapes`, each with its layer's number, of a part with `layer_count` layers.
pub fn notes(
    program: &Program,
    interruptions: Interruptions,
    tapes: &[(usize, &Tape)],
    layer_count: usize,
    units: Units,
) -> Vec<String> {
    let mut notes = Vec::from_iter(fast_axis(program));
    let numbers: Vec<usize> = tapes.iter().map(|(number, _)| *number).collect();
    if numbers.len() < layer_count {
        notes.push(format!("the program winds only {}", numbered("layer", &numbers)));
    }

    let minutes = program.minutes();
    for (delay, cause) in [
        (interruptions.limited_minutes, "the axes' speed limits slow the tape, and add"),
        (interruptions.idle_minutes, "the eye swings far while it takes little tape, which adds"),
    ] {
        if delay > NOTABLE_DELAY * minutes {
            notes.push(format!("{cause} {} of the {} minutes", significant(delay, 3), significant(minutes, 3)));
        }
    }
    if interruptions.max_take_up > tapes[0].1.width {
        let length = significant(interruptions.max_take_up, 2);
        notes.push(format!("the tensioner must take back up to {length} {units} of tape"));
    }
    notes.extend(slipping_transitions(tapes));

    let max_turn_deg = program.range(Motion::Mandrel).map(f64::abs).into_iter().fold(0.0, f64::max);
    if program.controller == Controller::Grbl && max_turn_deg > SINGLE_PRECISION_DEG {
        notes.push("the mandrel turns so far that GRBL's single precision shows; write the layers one by one".into());
    }
    notes
}

fn fast_axis(program: &Program) -> Option<String> {
    let unlimited = program.axes.iter().filter(|axis| !axis.has_speed_limit() && !axis.motion.is_rotary());
    let peaks = unlimited.map(|axis| (axis.motion, program.peak_speed(axis.motion)));
    let (motion, peak) = peaks.max_by(|a, b| a.1.total_cmp(&b.1))?;
    (peak > FAST_AXIS * program.tape_speed).then(|| {
        format!(
            "the {} reaches {} m a minute; its `speed` limits that",
            motion.scene_field(),
            significant(peak / 1e3, 3)
        )
    })
}

/// Names the layers that the tape slips on its way to, from the layer before.
fn slipping_transitions(tapes: &[(usize, &Tape)]) -> Option<String> {
    let slips = |tape: &Tape| {
        let mut points = tape.transition.iter().flat_map(|course| &course.0);
        points.any(|point| point.slippage.abs() > tape.friction().unwrap_or(0.0) + SLIPPAGE_MARGIN)
    };
    let consecutive = tapes.windows(2).filter(|pair| pair[0].0 + 1 == pair[1].0).map(|pair| pair[1]);
    let slipping: Vec<usize> = consecutive.filter(|(_, tape)| slips(tape)).map(|(number, _)| number).collect();
    (!slipping.is_empty()).then(|| {
        format!(
            "the tape slips on its way to {}; hold it there, or cut it and wind the layers one by one",
            numbered("layer", &slipping)
        )
    })
}
