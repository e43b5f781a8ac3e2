//! The figures of a layer of tape.

use serde::Serialize;

use crate::model::{LayeredBody, Pattern, Process, Tape, Units};

/// Those that do not apply to its process are `None`.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct TapeStatistics {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub circuits: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub courses: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pattern: Option<usize>,
    pub tape_length: f64,
    /// At the tape's speed, with no axis at its limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub minutes: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub slippage_max: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub friction: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bridged_fraction: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bridging_max: Option<f64>,
    pub gap_max: f64,
    pub overlap_max: f64,
    /// Of laid tape that is steered at all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub steering_radius_min: Option<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub patterns: Vec<Pattern>,
}

impl TapeStatistics {
    /// One for each layer, or none.
    pub fn of(body: &LayeredBody, units: Units) -> Vec<Self> {
        body.tapes()
            .map(|(_, tape)| Self::new(tape, body.machine.as_ref().map(|machine| machine.tape_speed(units))))
            .collect()
    }

    fn new(tape: &Tape, speed: Option<f64>) -> Self {
        let is_wound = matches!(tape.process, Process::Wound { .. });
        // Less than a thousandth of the width is rounding.
        let [gap_max, overlap_max] = [1.0, -1.0].map(|way| {
            Some(tape.max_of(|point| way * tape.gap(point).unwrap_or(0.0)).0)
                .filter(|most| *most > 1e-3 * tape.width)
                .unwrap_or(0.0)
        });
        Self {
            circuits: is_wound.then(|| tape.count()),
            courses: (!is_wound).then(|| tape.count()),
            pattern: tape.patterns.first().map(|pattern| pattern.number),
            tape_length: tape.length(),
            minutes: speed.filter(|speed| *speed > 0.0).map(|speed| tape.length() / speed),
            slippage_max: is_wound.then(|| tape.slippage_max()),
            friction: tape.friction(),
            bridged_fraction: is_wound.then(|| tape.fraction(|point| point.bridges)),
            bridging_max: is_wound.then(|| tape.max_of(|point| point.lift).0),
            gap_max,
            overlap_max,
            steering_radius_min: Some(1.0 / tape.max_of(|point| point.geodesic_curvature.abs()).0)
                .filter(|radius| !is_wound && *radius < 1e4 * tape.width),
            patterns: tape.patterns.clone(),
        }
    }
}
