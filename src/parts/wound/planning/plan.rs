//! The plan of one layer, and the checks of the settings that several kinds of layer share.

use super::path::Path;
use crate::error::Result;
use crate::model::{Finding, Pattern};
use crate::parts::common::{checked, not_negative};
use crate::parts::wound::spec::WindingSpec;

/// The largest number of circuits in a layer.
pub const MAX_CIRCUITS: usize = 20_000;

/// The path of a layer on a body of revolution.
#[derive(Debug, Clone)]
pub struct LayerPlan {
    /// The path from the near turning circle to the far one.
    pub pass: Path,
    /// The path there and back, with its dwells. The layer repeats it.
    pub circuit: Path,
    /// Patterns that close. The first is wound, and the others are alternatives. A hoop layer has none.
    pub patterns: Vec<Pattern>,
    /// The winding angle at the equator.
    pub angle_deg: f64,
    /// The v at each end where a helical layer leaves its angle, if that is within the part.
    pub early_turns: [Option<f64>; 2],
    /// What the user should change if the layer slips.
    pub remedy: String,
    /// What the planning had to change.
    pub findings: Vec<Finding>,
}

impl LayerPlan {
    /// The number of circuits in the layer.
    pub fn circuits(&self) -> usize {
        self.patterns.first().map_or(1, |pattern| pattern.circuits)
    }

    /// Whether this is a hoop layer, which is one circuit with no pattern.
    pub fn is_hoop(&self) -> bool {
        self.patterns.is_empty()
    }
}

/// The number of circuits that `spec` states, checked.
pub fn stated_circuits(spec: &WindingSpec) -> Result<Option<usize>> {
    let remedy = format!("Give from 1 to {MAX_CIRCUITS}.");
    spec.circuits
        .map(|count| checked("circuits", count as f64, (1..=MAX_CIRCUITS).contains(&count), &remedy).map(|_| count))
        .transpose()
}

/// The dwell that `spec` states, checked.
pub fn stated_dwell_rad(spec: &WindingSpec) -> Result<Option<f64>> {
    let in_range =
        |dwell: f64| checked("dwell", not_negative("dwell", dwell)?, dwell <= 3600.0, "Give ten turns or less.");
    spec.dwell.map(|dwell| in_range(dwell).map(f64::to_radians)).transpose()
}
