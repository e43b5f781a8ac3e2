//! Helpers for the tests that make parts of tape and measure them.

use std::f64::consts::PI;
use std::sync::Arc;

use loftwind::analysis::Prober;
use loftwind::geometry::{Point, SurfaceLocator};
use loftwind::model::{Part, Tape, TapePoint};

use crate::support::*;

/// A vessel with spherical domes.
pub const VESSEL: &str = "Vessel(radius: 100, length: 300, opening_radius: 20)";

/// A mandrel that is a rounded rectangle in the middle, and round at both ends.
pub const SPAR: &str = "Sections(sections: [
    (at: 0, section: Circle(radius: 44)), (at: 160, section: Circle(radius: 44)),
    (at: 320, section: Rectangle(width: 90, height: 60, radius: 14)), (at: 560, section: Rectangle(width: 90, height: 60, radius: 14)),
    (at: 720, section: Circle(radius: 44)), (at: 880, section: Circle(radius: 44))])";

/// The description of a wound part whose tape is 6 wide and 0.25 thick.
pub fn wound_spec(mandrel: &str, layers: &str) -> String {
    format!("Wound(mandrel: {mandrel}, tape: (width: 6, thickness: 0.25), layers: [{layers}])")
}

/// The part that [`wound_spec`] describes.
#[track_caller]
pub fn wound(mandrel: &str, layers: &str) -> Arc<Part> {
    part_with(&wound_spec(mandrel, layers), &[])
}

/// The error that a description must give.
#[track_caller]
pub fn refusal(part: &str) -> String {
    try_part(part, &[]).err().unwrap_or_else(|| panic!("{part} was taken")).to_string()
}

/// The tape of layer `number`, counted from 1.
pub fn tape(part: &Part, number: usize) -> &Tape {
    part.layers().unwrap().layers[number - 1].tape.as_ref().unwrap()
}

/// The distance of a point of the tape from the z axis.
pub fn radius_of(tape: &Tape, point: &TapePoint) -> f64 {
    tape.surface.jet(point.heading.uv).point.coords.xy().norm()
}

/// The distance between a layer's two sides, over the mandrel's point that is nearest to `near`.
pub fn thickness_at(part: &Part, number: usize, near: Point) -> f64 {
    let interfaces = part.layers().unwrap().volume.interfaces();
    let uv = SurfaceLocator::new(&interfaces[0]).closest(near).uv;
    SurfaceLocator::new(&interfaces[number]).closest(interfaces[number - 1].point(uv)).distance
}

/// Asserts that each layer's volume is its tape's length times width times thickness. Returns the largest relative error.
#[track_caller]
pub fn assert_tape_volumes(part: &Part, tolerance: f64) -> f64 {
    let of_tape = |number: usize| tape(part, number).length() * tape(part, number).width * tape(part, number).thickness;
    let fractions: Vec<f64> =
        layer_volumes(part).iter().zip(1..).map(|(volume, number)| (volume / of_tape(number) - 1.0).abs()).collect();
    assert!(fractions.iter().all(|fraction| *fraction <= tolerance), "{fractions:?}");
    fractions.into_iter().fold(0.0, f64::max)
}

/// The closed-form thickness on a dome, in plies, of 102 circuits of a band 6 wide whose edge touches an opening of 20.
pub fn band_law(radius: f64) -> f64 {
    102.0 / PI * ((20.0 / radius).acos() - (26.0 / radius).min(1.0).acos())
}

/// Asserts the angle and the thickness of a first layer on [`VESSEL`] that has a turning radius of 23.
pub fn assert_first_layer_of_the_vessel(part: &Arc<Part>) {
    let angle_deg = part.layers().unwrap().layers[0].fibres.unwrap().angle_deg;
    assert_near(angle_deg, 0.23f64.asin().to_degrees(), 0.05);
    assert_near(tape(part, 1).max_of(|point| -point.fibre_angle_deg()).0, -0.23f64.asin().to_degrees(), 0.05);
    let prober = Prober::new(part.clone());
    let mut worst = [0.0f64; 2];
    for radius in (35..=100).map(f64::from) {
        let depth = (1e4 - radius * radius).sqrt();
        for on_dome in [Point::new(radius, 0.0, -depth), Point::new(0.0, radius, 300.0 + depth)] {
            let shape = prober.read(on_dome).shape;
            let curvature_errors =
                [shape.k1, shape.k2].map(|curvature| if radius < 99.0 { 100.0 * curvature - 1.0 } else { 0.0 });
            let fraction = thickness_at(part, 1, on_dome) / (0.25 * band_law(radius)) - 1.0;
            worst =
                [worst[0].max(fraction.abs()), worst[1].max(curvature_errors[0].abs()).max(curvature_errors[1].abs())];
        }
    }
    println!(
        "at {angle_deg:.4}°; thickness within {:.2} % of the law, curvature within {:.3} %",
        100.0 * worst[0],
        100.0 * worst[1]
    );
    assert!(worst[0] <= 0.05 && worst[1] <= 0.01);
}
