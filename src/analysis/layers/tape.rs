//! The statistics of a layer of tape: how much of it there is, and how well it lies.

use serde::Serialize;

use crate::model::{LayeredBody, Pattern, Process, Tape, Units};

/// The statistics of one layer of tape. A value that does not apply to its process, wound or laid, is `None`.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TapeStatistics {
    /// The number of circuits of a wound layer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub circuits: Option<usize>,
    /// The number of courses of a laid layer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub courses: Option<usize>,
    /// The pattern number of a wound layer that closes in a [`Pattern`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pattern: Option<usize>,
    /// The length of all the tape.
    pub tape_length: f64,
    /// The winding time at the machine's tape speed, if no axis reaches its limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub minutes: Option<f64>,
    /// The largest slippage coefficient. The tape slips where this exceeds `friction`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub slippage_max: Option<f64>,
    /// The friction coefficient that the layer was planned for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub friction: Option<f64>,
    /// The fraction of the tape's length that bridges a concave region.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bridged_fraction: Option<f64>,
    /// The largest height at which the tape stands off the surface.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bridging_max: Option<f64>,
    /// The widest gap between neighbouring bands.
    pub gap_max: f64,
    /// The widest overlap of neighbouring bands.
    pub overlap_max: f64,
    /// The tightest radius within the surface, for laid tape that is steered at all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub steering_radius_min: Option<f64>,
    /// The pattern that is wound, and then the others that would close.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub patterns: Vec<Pattern>,
}

impl TapeStatistics {
    /// The statistics of each layer, from the inside out. There are none if the layers are not made of tape.
    pub fn of(body: &LayeredBody, units: Units) -> Vec<Self> {
        body.tapes()
            .map(|(_, tape)| Self::new(tape, body.machine.as_ref().map(|machine| machine.tape_speed(units))))
            .collect()
    }

    fn new(tape: &Tape, speed: Option<f64>) -> Self {
        let is_wound = matches!(tape.process, Process::Wound { .. });
        // A gap or an overlap below a thousandth of the width is only rounding.
        let [gap_max, overlap_max] = [1.0, -1.0].map(|sign| {
            Some(tape.max_of(|point| sign * tape.gap(point).unwrap_or(0.0)).0)
                .filter(|largest| *largest > 1e-3 * tape.width)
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
            bridging_max: is_wound.then(|| tape.max_of(|point| point.bridging_height).0),
            gap_max,
            overlap_max,
            // A radius of ten thousand widths is a geodesic but for rounding.
            steering_radius_min: Some(1.0 / tape.max_of(|point| point.geodesic_curvature.abs()).0)
                .filter(|radius| !is_wound && *radius < 1e4 * tape.width),
            patterns: tape.patterns.clone(),
        }
    }
}
