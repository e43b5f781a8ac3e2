//! TODO

mod passage;
mod seams;
mod span;

pub use passage::{PassageRow, Throat};
pub use seams::Seam;
pub use span::SpanRow;
