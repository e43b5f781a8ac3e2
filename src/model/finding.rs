//! What the user should know about a model that was built all the same.

use crate::geometry::Point;

/// From the least to the most grave.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum FindingKind {
    /// The input left something open, and a choice was made.
    Assumption,
    /// The input was changed to make sense of it.
    Repair,
    /// The result has a fault that only the user can mend.
    Defect,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Finding {
    pub kind: FindingKind,
    pub text: String,
    pub place: Option<Point>,
}

impl Finding {
    pub fn assumption(text: impl Into<String>) -> Self {
        Self { kind: FindingKind::Assumption, text: text.into(), place: None }
    }

    pub fn repair(text: impl Into<String>) -> Self {
        Self { kind: FindingKind::Repair, text: text.into(), place: None }
    }

    pub fn defect(text: impl Into<String>, place: Point) -> Self {
        Self { kind: FindingKind::Defect, text: text.into(), place: Some(place) }
    }
}
