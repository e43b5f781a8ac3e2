//! Findings: what the user should know about a model that could still be built.

use crate::geometry::Point;

/// How serious a finding is. The kinds are ordered from the least to the most serious.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum FindingKind {
    /// The input left something open, and a choice was made.
    Assumption,
    /// The input was changed to make sense of it.
    Repair,
    /// The result has a fault that only the user can correct.
    Defect,
}

/// A note or a warning about a model: something that was assumed, repaired, or found faulty.
#[derive(Debug, Clone, PartialEq)]
pub struct Finding {
    /// How serious it is.
    pub kind: FindingKind,
    /// A sentence for the user, with no capital letter at its start and no full stop.
    pub text: String,
    /// Where it is on the part, if it has a place.
    pub place: Option<Point>,
}

impl Finding {
    /// A finding that the input left something open, and a choice was made.
    pub fn assumption(text: impl Into<String>) -> Self {
        Self { kind: FindingKind::Assumption, text: text.into(), place: None }
    }

    /// A finding that the input was changed to make sense of it.
    pub fn repair(text: impl Into<String>) -> Self {
        Self { kind: FindingKind::Repair, text: text.into(), place: None }
    }

    /// A finding that the result has a fault at `place`.
    pub fn defect(text: impl Into<String>, place: Point) -> Self {
        Self { kind: FindingKind::Defect, text: text.into(), place: Some(place) }
    }
}
