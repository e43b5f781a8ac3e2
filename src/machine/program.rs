//! A winding program: the timed moves of a machine's axes.

use super::axes::MachineAxis;
use crate::model::{Controller, Motion};

/// The moves that wind a part, in millimetres, degrees and minutes. [`Program::new`] plans one.
#[derive(Debug, Clone)]
pub struct Program {
    /// The name of the part.
    pub name: String,
    /// The controller whose G-code the program is to be written in.
    pub controller: Controller,
    /// The axes that the machine has.
    pub axes: Vec<MachineAxis>,
    /// The eye's fixed distance from the axis in millimetres, if the machine has no cross-feed.
    pub eye_radius: Option<f64>,
    /// The speed of the tape through the eye in millimetres a minute, where no axis limits it.
    pub tape_speed: f64,
    /// The moves in order, grouped by what they do.
    pub blocks: Vec<MoveBlock>,
    /// What the user should know before running the program.
    pub notes: Vec<String>,
}

/// A run of moves that do one thing for one layer.
#[derive(Debug, Clone)]
pub struct MoveBlock {
    /// What the moves do.
    pub kind: BlockKind,
    /// The number of the layer, counted from 1.
    pub layer: usize,
    pub moves: Vec<Move>,
}

/// What a block of moves does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BlockKind {
    /// Two moves with no tape and no stated time: clear of the part to the layer's start, and then in toward it.
    Approach,
    /// The tape is wound from the end of the previous layer to the start of this one.
    Transition,
    /// The layer itself is wound.
    Wind,
}

/// A straight move of all axes together.
#[derive(Debug, Clone, Copy)]
pub struct Move {
    /// The reading of each axis at the end of the move, indexed by [`Motion`].
    pub to: [f64; 4],
    /// The duration of the move.
    pub minutes: f64,
}

impl Program {
    /// Every move, in order.
    pub fn moves(&self) -> impl Iterator<Item = &Move> {
        self.blocks.iter().flat_map(|block| &block.moves)
    }

    /// The time that the winding takes.
    pub fn minutes(&self) -> f64 {
        self.moves().map(|next| next.minutes).sum()
    }

    /// The largest speed of an axis while winding, in millimetres or degrees a minute.
    pub fn peak_speed(&self, motion: Motion) -> f64 {
        let speed = |(from, to): (&Move, &Move)| (to.to[motion as usize] - from.to[motion as usize]).abs() / to.minutes;
        self.moves().zip(self.moves().skip(1)).filter(|(_, to)| to.minutes > 0.0).map(speed).fold(0.0, f64::max)
    }

    /// The smallest and the largest reading of an axis.
    pub fn range(&self, motion: Motion) -> [f64; 2] {
        self.moves()
            .map(|next| next.to[motion as usize])
            .fold([f64::INFINITY, f64::NEG_INFINITY], |[min, max], at| [min.min(at), max.max(at)])
    }
}
