//! A winding program as G-code, in millimetres and degrees.

use std::fmt::Write;

use crate::machine::{BlockKind, MachineAxis, Move, MoveBlock, Program};
use crate::model::{Controller, Motion};
use crate::text::significant;

/// Marlin counts in single precision, so the mandrel's position is set back (G92) each time it passes this many
/// degrees.
const REWIND_DEG: f64 = 36_000.0;
/// GRBL accepts lines of 80 characters, so comments are cut to this length.
const MAX_COMMENT_LENGTH: usize = 72;

/// A program being written.
struct Writer<'a> {
    program: &'a Program,
    text: String,
    /// The position after the last move, indexed by [`Motion`].
    at: [f64; 4],
    /// The total angle by which the mandrel's position has been set back.
    rewound: f64,
}

/// The program as G-code for its controller. A header in comments gives the range and the speed of each axis.
pub fn encode(program: &Program) -> String {
    let mut out = Writer { program, text: String::new(), at: [0.0; 4], rewound: 0.0 };
    out.comment(&format!("Loftwind program for {}", program.name));
    out.comment("Not proven on a machine: run it first with no tape");
    for axis in &program.axes {
        let ([min, max], unit) = (program.range(axis.motion), if axis.motion.is_rotary() { "deg" } else { "mm" });
        out.comment(&format!("Axis {}: {}, {min:.3} to {max:.3} {unit}", axis.letter, axis.motion.scene_field()));
        out.comment(&format!("  at up to {:.0} {unit}/min", program.peak_speed(axis.motion)));
    }
    program.eye_radius.iter().for_each(|radius| out.comment(&format!("Set the eye {radius:.3} mm from the axis")));
    out.comment(&format!(
        "Tape speed {} mm/min, time {} min",
        significant(program.tape_speed, 6),
        significant(program.minutes(), 4)
    ));
    // G21 selects millimetres, and G90 absolute positions.
    out.text += "G21\nG90\n";
    program.blocks.iter().for_each(|block| out.block(block));
    // Marlin waits for its moves to end (M400). The others leave inverse-time feed (G94) and stop (M2).
    out.text += if program.controller == Controller::Marlin { "M400\n" } else { "G94\nM2\n" };
    out.text
}

impl Writer<'_> {
    /// Writes a comment, with all but plain characters replaced. Controllers act on brackets, on `!`, `?` and `~`, and
    /// on any byte beyond ASCII, even within a comment.
    fn comment(&mut self, text: &str) {
        let plain =
            |letter: char| if letter.is_ascii_alphanumeric() || " .,:/+-=_".contains(letter) { letter } else { '_' };
        let text: String = text.chars().map(plain).take(MAX_COMMENT_LENGTH).collect();
        self.text +=
            &if self.program.controller == Controller::Marlin { format!("; {text}\n") } else { format!("({text})\n") };
    }

    /// Writes one command, with the position `to` of each axis that `is_written`.
    fn line(&mut self, command: &str, to: [f64; 4], is_written: impl Fn(&MachineAxis) -> bool, feed: Option<f64>) {
        self.text += command;
        // Writing to a string cannot fail.
        for axis in self.program.axes.iter().filter(|axis| is_written(axis)) {
            let _ = write!(
                self.text,
                " {}{:.3}",
                axis.letter,
                to[axis.motion as usize] - if axis.motion == Motion::Mandrel { self.rewound } else { 0.0 }
            );
        }
        if let Some(feed) = feed {
            // The feed rate has five digits, and is rounded down so that no speed limit is exceeded.
            let decimals = (4.0 - feed.log10().floor()).clamp(0.0, 8.0);
            let _ = write!(
                self.text,
                " F{:.*}",
                decimals as usize,
                (feed * 10f64.powf(decimals)).floor() / 10f64.powf(decimals)
            );
        }
        self.text.push('\n');
        self.at = to;
    }

    fn block(&mut self, block: &MoveBlock) {
        match (block.kind, &block.moves[..]) {
            (BlockKind::Approach, [clear, start]) => {
                let is_cross_feed = |axis: &MachineAxis| axis.motion == Motion::CrossFeed;
                let has_cross_feed = self.program.eye_radius.is_none();
                if self.text.contains("G1 ") {
                    self.comment("Cut the tape");
                    self.text += "M0\n";
                }
                self.comment(&format!("Go to the start of layer {}", block.layer));
                if has_cross_feed {
                    self.line("G0", clear.to, is_cross_feed, None);
                }
                self.line("G0", clear.to, |_| true, None);
                if has_cross_feed {
                    self.line("G0", start.to, |_| true, None);
                }
                self.comment("Fix the tape to the mandrel, and resume");
                // M0 pauses for the operator. G93 selects inverse-time feed, which Marlin does not have.
                self.text += if self.program.controller == Controller::Marlin { "M0\n" } else { "M0\nG93\n" };
            }
            (step, moves) => {
                self.comment(&format!(
                    "{} {}",
                    if step == BlockKind::Transition { "Join to layer" } else { "Layer" },
                    block.layer
                ));
                moves.iter().for_each(|step| self.wind(step));
            }
        }
    }

    /// Writes one winding move. Its feed is the inverse of its time, or for Marlin a speed along its path.
    fn wind(&mut self, step: &Move) {
        let is_marlin = self.program.controller == Controller::Marlin;
        self.line("G1", step.to, |_| true, Some(if is_marlin { self.path_length(step) } else { 1.0 } / step.minutes));
        let reading = step.to[Motion::Mandrel as usize] - self.rewound;
        if is_marlin && reading.abs() > REWIND_DEG {
            self.rewound += REWIND_DEG.copysign(reading);
            self.line("G92", step.to, |axis| axis.motion == Motion::Mandrel, None);
        }
    }

    /// The length of a move as Marlin measures it: over the linear axes, and over A, B and C only if no linear axis
    /// moves.
    fn path_length(&self, step: &Move) -> f64 {
        let length_over = |rotary: bool| {
            let axes = self.program.axes.iter().filter(|axis| "ABC".contains(axis.letter) == rotary);
            axes.map(|axis| (step.to[axis.motion as usize] - self.at[axis.motion as usize]).powi(2)).sum::<f64>().sqrt()
        };
        Some(length_over(false)).filter(|&length| length > 0.0).unwrap_or_else(|| length_over(true))
    }
}
