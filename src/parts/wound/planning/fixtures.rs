//! Simple bodies of revolution, for the unit tests of planning.

use super::context::LayerContext;
use super::end_build_up::EndBuildUp;
use super::meridian::Meridian;
use crate::geometry::{Interpolation, Point, Scheme};
use crate::model::AxialStations;
use crate::parts::common::tape::Band;

/// The tape of every test.
pub const BAND: Band = Band { width: 4.0, thickness: 0.2, friction: 0.2, steering_radius: None };

/// The meridian whose z and radius at each v, from 0 to `length`, are given by `at`.
pub fn meridian(length: f64, at: impl Fn(f64) -> [f64; 2]) -> Meridian {
    let vs: Vec<f64> = (0..=200).map(|k| length * f64::from(k) / 200.0).collect();
    let points: Vec<Point> = vs.iter().map(|&v| at(v)).map(|[z, radius]| Point::new(z, radius, 0.0)).collect();
    Meridian::new(Interpolation::open(Scheme::Cubic, vs).curve(&points).expect("the nodes increase"))
}

/// A cone or a cylinder with these radii at its ends, whose v is z.
pub fn cone([first, second]: [f64; 2], length: f64) -> Meridian {
    meridian(length, |z| [z, first + (second - first) * z / length])
}

/// A sphere about the origin, whose v is the length from its lower pole.
pub fn sphere(radius: f64) -> Meridian {
    meridian(std::f64::consts::PI * radius, |v| [-radius * (v / radius).cos(), radius * (v / radius).sin()])
}

/// Calls `test` with the context of a first layer over the whole of `meridian`.
pub fn with_context<T>(meridian: &Meridian, has_bosses: bool, test: impl FnOnce(&LayerContext) -> T) -> T {
    let (ends, equator) = (meridian.ends(), meridian.equator());
    test(&LayerContext {
        meridian,
        end_build_up: &EndBuildUp::new(meridian, meridian, equator, [None; 2], BAND),
        stations: &AxialStations { vs: ends.to_vec(), axial: ends.to_vec() },
        equator,
        part_ends: ends,
        bosses: [has_bosses; 2],
        band: BAND,
        number: 1,
    })
}
