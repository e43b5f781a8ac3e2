//! What the user must know about a laid ply: where it wrinkles, leaves gaps or overlaps itself.

use super::courses::PlyLayout;
use crate::model::{AxialStations, Finding, Tape};
use crate::parts::common::tape::locate;
use crate::text::significant;

/// A gap or an overlap is reported if it exceeds what was asked for by more than this fraction of the tape's width.
const GAP_TOLERANCE: f64 = 0.25;

/// The defects of ply `number`. With `stations` they are located along the axis, and otherwise by coordinates.
pub fn ply_findings(ply: &PlyLayout, number: usize, tape: &Tape, stations: Option<&AxialStations>) -> Vec<Finding> {
    let finding = |point, what: String, remedy: &str| {
        let (position, phrase) = locate(tape, stations, point);
        Finding::defect(format!("layer {number} {what} {phrase}; {remedy}"), position)
    };
    let mut findings = Vec::new();
    let (curvature, worst) = tape.max_of(|point| point.geodesic_curvature.abs());
    if let Some(min_radius) = ply.band.steering_radius.filter(|min_radius| curvature * min_radius > 1.0) {
        let what = format!(
            "is steered to a radius of {}, below the tape's {min_radius}, and will wrinkle",
            significant(1.0 / curvature, 3)
        );
        findings.push(finding(worst, what, "lay it with `path: Geodesic`, or use a narrower tape"));
    }
    for (sign, what, remedy) in [
        (1.0, "leaves gaps of", "a lower `gap` closes them"),
        (-1.0, "overlaps itself by", "a greater `gap` lessens that"),
    ] {
        let (max, worst) = tape.max_of(|point| tape.gap(point).map_or(0.0, |gap| sign * gap));
        if max - (sign * ply.gap).max(0.0) > GAP_TOLERANCE * tape.width {
            findings.push(finding(worst, format!("{what} up to {}", significant(max, 2)), remedy));
        }
    }
    findings
}
