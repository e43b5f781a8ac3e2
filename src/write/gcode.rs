//! A winding program as G-code, in millimetres and degrees.

use std::fmt::Write;

use crate::machine::{Block, MachineAxis, Move, Program, Step};
use crate::model::{Controller, Motion};
use crate::text::significant;

/// Marlin counts in single precision, so the mandrel's reading is set back once it passes this many degrees.
const REWIND_DEG: f64 = 36_000.0;
/// GRBL's line holds 80 letters.
const LONGEST_COMMENT: usize = 72;

struct Writer<'a> {
    program: &'a Program,
    text: String,
    at: [f64; 4],
    /// What has been taken off the mandrel's readings.
    rewound: f64,
}

pub fn encode(program: &Program) -> String {
    let mut out = Writer { program, text: String::new(), at: [0.0; 4], rewound: 0.0 };
    out.comment(&format!("Loftwind program for {}", program.name));
    out.comment("Not proven on a machine: run it first with no tape");
    for joint in &program.axes {
        let ([least, most], unit) = (program.range(joint.motion), if joint.motion.turns() { "deg" } else { "mm" });
        out.comment(&format!("Axis {}: {}, {least:.3} to {most:.3} {unit}", joint.letter, joint.motion.field()));
        out.comment(&format!("  at up to {:.0} {unit}/min", program.peak_speed(joint.motion)));
    }
    program.eye_radius.iter().for_each(|radius| out.comment(&format!("Set the eye {radius:.3} mm from the axis")));
    out.comment(&format!(
        "Tape speed {} mm/min, time {} min",
        significant(program.tape_speed, 6),
        significant(program.minutes(), 4)
    ));
    out.text += "G21\nG90\n";
    program.blocks.iter().for_each(|block| out.block(block));
    out.text += if program.controller == Controller::Marlin { "M400\n" } else { "G94\nM2\n" };
    out.text
}

impl Writer<'_> {
    /// Only plain letters are left. Controllers act on brackets, on `!`, `?` and `~`, and on any byte beyond ASCII.
    fn comment(&mut self, text: &str) {
        let plain =
            |letter: char| if letter.is_ascii_alphanumeric() || " .,:/+-=_".contains(letter) { letter } else { '_' };
        let text: String = text.chars().map(plain).take(LONGEST_COMMENT).collect();
        self.text +=
            &if self.program.controller == Controller::Marlin { format!("; {text}\n") } else { format!("({text})\n") };
    }

    fn line(&mut self, word: &str, to: [f64; 4], is_written: impl Fn(&MachineAxis) -> bool, feed: Option<f64>) {
        self.text += word;
        // Writing to a string cannot fail.
        for joint in self.program.axes.iter().filter(|joint| is_written(joint)) {
            let _ = write!(
                self.text,
                " {}{:.3}",
                joint.letter,
                to[joint.motion as usize] - if joint.motion == Motion::Mandrel { self.rewound } else { 0.0 }
            );
        }
        if let Some(feed) = feed {
            // Rounded down, so that no limit is passed.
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

    fn block(&mut self, block: &Block) {
        match (block.step, &block.moves[..]) {
            (Step::Approach, [clear, start]) => {
                let is_cross_feed = |joint: &MachineAxis| joint.motion == Motion::CrossFeed;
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
                self.text += if self.program.controller == Controller::Marlin { "M0\n" } else { "M0\nG93\n" };
            }
            (step, moves) => {
                self.comment(&format!(
                    "{} {}",
                    if step == Step::Join { "Join to layer" } else { "Layer" },
                    block.layer
                ));
                moves.iter().for_each(|own| self.wind(own));
            }
        }
    }

    fn wind(&mut self, own: &Move) {
        let is_marlin = self.program.controller == Controller::Marlin;
        self.line("G1", own.to, |_| true, Some(if is_marlin { self.path_length(own) } else { 1.0 } / own.minutes));
        let reading = own.to[Motion::Mandrel as usize] - self.rewound;
        if is_marlin && reading.abs() > REWIND_DEG {
            self.rewound += REWIND_DEG.copysign(reading);
            self.line("G92", own.to, |joint| joint.motion == Motion::Mandrel, None);
        }
    }

    /// As Marlin measures a move: over the axes that it takes as straight, and over A, B and C only if none of those moves.
    fn path_length(&self, own: &Move) -> f64 {
        let over = |rotary: bool| {
            let joints = self.program.axes.iter().filter(|joint| "ABC".contains(joint.letter) == rotary);
            joints
                .map(|joint| (own.to[joint.motion as usize] - self.at[joint.motion as usize]).powi(2))
                .sum::<f64>()
                .sqrt()
        };
        Some(over(false)).filter(|&length| length > 0.0).unwrap_or_else(|| over(true))
    }
}
