//! What is said of a scan against its part.

use crate::model::{Comparison, Units};
use crate::text::{counted, significant};

/// Each with a label of one word.
pub fn scan_facts(comparison: &Comparison, is_aligned: bool, units: Units) -> [(&'static str, String); 6] {
    let (summary, pose) = (&comparison.summary, comparison.placement.isometry);
    let length = |value: f64| format!("{} {units}", significant(value, 3));
    let moved = format!(
        "turned by {}° about the origin, then moved by {}",
        significant(pose.rotation.angle().to_degrees(), 4),
        length(pose.translation.vector.norm())
    );
    [
        ("scan", counted(comparison.deviations.len(), "point")),
        ("position", if is_aligned { moved } else { "as given".into() }),
        (
            "max",
            format!(
                "{}, from {} to {}",
                length(summary.max),
                significant(summary.extremes[0], 3),
                significant(summary.extremes[1], 3)
            ),
        ),
        ("mean", format!("{}, and {} with signs", length(summary.mean), significant(summary.bias, 2))),
        ("rms", length(summary.rms)),
        ("within", format!("{} of the points within ±{}", summary.within_text(), length(summary.tolerance))),
    ]
}
