//! The motion of a filament-winding machine.
//!
//! The mandrel turns, and the feed eye moves along it on the carriage, toward it on the cross-feed, and about its own
//! axis. `eye` finds where the eye must be for the tape to lie as planned, and `poses` samples that along a course.
//! `timing` turns poses into timed moves of the `axes`. `plan` does all this for a whole part, and gives a `program`
//! with `notes` for its user. Writing that as G-code is left to `write`.
//!
//! This module uses only `geometry`, `model`, `text` and `error`.

mod axes;
mod eye;
mod notes;
mod plan;
mod poses;
mod program;
mod timing;

pub use axes::MachineAxis;
pub use eye::EyeEnvelope;
pub use program::{BlockKind, Move, MoveBlock, Program};
