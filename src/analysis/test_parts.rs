//! Parts with known measures, for the unit tests of this folder.

use std::sync::Arc;

use crate::geometry::{Interpolation, Scheme, Surface, Volume};
use crate::model::{AxialStations, Axis, Details, Face, Layer, LayeredBody, Part};

/// The side of a cone about z, from z = 0 to `length`, with these radii at its ends. Its v is z.
pub fn cone_surface(radii: [f64; 2], length: f64) -> Surface {
    let rings = [Axis::Z.circle_points(0.0, radii[0]), Axis::Z.circle_points(length, radii[1])];
    let around = Interpolation::periodic(Scheme::Cubic, (0..rings[0].len()).map(|k| k as f64).collect());
    let rings = rings.map(|ring| around.curve(&ring).unwrap());
    Interpolation::open(Scheme::Cubic, vec![0.0, length]).loft(&rings).unwrap()
}

/// That cone as a solid, closed by caps.
pub fn cone(radii: [f64; 2], length: f64) -> Part {
    let face = Face { capped: true, ..cone_surface(radii, length).into() };
    Part { is_solid: true, ..Part::new("cone", Details::Net, vec![Arc::new(face)]) }
}

/// A tube whose interfaces have these radii, and whose layers have a density of 1000 kg/m³.
pub fn layered_tube(radii: &[f64], length: f64) -> LayeredBody {
    LayeredBody {
        volume: Volume::through(radii.iter().map(|&radius| cone_surface([radius; 2], length)).collect()).unwrap(),
        layers: vec![Layer { density: Some(1000.0), ..Layer::default() }; radii.len() - 1],
        is_tube: true,
        has_mandrel: false,
        stations: AxialStations { vs: vec![0.0, length], axial: vec![0.0, length] },
        input_points: Vec::new(),
        machine: None,
        laminate: None,
    }
}

#[track_caller]
pub fn assert_relative(found: f64, expected: f64, tolerance: f64) {
    assert!((found / expected - 1.0).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}
