//! The design parameters of particular kinds of part: chord, thickness and twist along a blade's span, the area along a
//! duct or a volute, and the continuity across seams.
//!
//! This folder uses `geometry` and `model`.

mod passage;
mod seams;
mod span;

pub use passage::{PassageRow, Throat};
pub use seams::Seam;
pub use span::SpanRow;
