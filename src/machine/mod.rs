//! The winding machine: where its eye must be for the tape to lie as planned (`eye`), the poses along a course
//! (`poses`), and the timed moves of a whole part (`program`).

mod axes;
mod eye;
mod poses;
mod program;

pub use axes::MachineAxis;
pub use eye::Envelope;
pub use program::{Block, Move, Program, Step};
