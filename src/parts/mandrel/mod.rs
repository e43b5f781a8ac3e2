//! A mandrel as one C2 surface, closed round u and running along its axis in v.
//!
//! A body of revolution is a meridian of smooth pieces (`meridian`, `dome`, `pieces`). Any other is sections
//! (`outline`, `rectangle`, `conic`) carried along an axis (`spine`, `blend`, `sweep`), or a table of section points.

mod blend;
mod builder;
mod conic;
mod dome;
mod meridian;
mod outline;
mod pieces;
mod rectangle;
mod shape;
mod spine;
mod sweep;

use std::sync::Arc;

use super::common::{Tables, Tube, checked, positive, tube};
use crate::error::{Error, Result};
use crate::geometry::{Approximation, Point, Surface, SurfaceLocator, estimate_noise, polygon};
use crate::model::{AxialStations, Axis, Details, Face, Finding, Part, SectionStack};
use crate::text::significant;
use pieces::Closeness;

pub use blend::Blend;
pub use builder::MandrelSpec;
pub use conic::Conic;
pub use outline::reach;
pub use shape::{Dome, MandrelShape, PlanePoints, SectionShape, Spine, Station, Vessel};
pub use sweep::Sections;

/// The tolerance when none is given, as a share of the greatest radius.
pub const TOLERANCE: f64 = 1e-4;

#[derive(Debug, Clone)]
pub struct Mandrel {
    pub surface: Surface,
    pub stations: AxialStations,
    /// The greatest distance from the shape, or the points, that it was asked to follow.
    pub deviation: f64,
    axis: Axis,
    points: Vec<Point>,
    /// The v of each section, if it was given by sections.
    given: Option<Vec<f64>>,
    closeness: Closeness,
    findings: Vec<Finding>,
}

impl Mandrel {
    /// `tolerance` is how far the surface may leave the shape, to pass a jump of curvature or to smooth points.
    pub fn new(shape: &MandrelShape, tables: &Tables, tolerance: Option<f64>) -> Result<Self> {
        match *shape {
            MandrelShape::Tube { radius, length, turnaround } => {
                meridian::cone([positive("radius", radius)?; 2], length, turnaround, tolerance)
            }
            MandrelShape::Cone { radius, end_radius, length, turnaround } => meridian::cone(
                [positive("radius", radius)?, positive("end_radius", end_radius)?],
                length,
                turnaround,
                tolerance,
            ),
            MandrelShape::Vessel(ref vessel) => meridian::vessel(vessel, tables, tolerance),
            MandrelShape::Revolved { ref contour, straight } => meridian::contour(contour, straight, tables, tolerance),
            MandrelShape::Sections { ref sections, ref axis } => sweep::build(sections, axis, tables, tolerance),
            MandrelShape::Points(ref file) => Self::through_sections(file, tables, tolerance),
        }
    }

    fn through_sections(file: &str, tables: &Tables, tolerance: Option<f64>) -> Result<Self> {
        let mut findings = Vec::new();
        let mut found = tube::in_table(file, tables, &mut findings)?;
        let mut tube: Tube = found.remove(0);
        if !found.is_empty() || !tube.is_closed {
            return Err(Error::new(
                format!("{file} does not hold the closed sections of one surface"),
                "Give one surface, each of its sections once round.",
            ));
        }
        let points = tube.points.clone();
        let reach = tube
            .rows
            .iter()
            .map(|row| polygon::farthest_pair(row))
            .map(|[a, b]| (a - b).norm() / 2.0)
            .fold(0.0, f64::max);
        let closeness = closeness(tolerance, reach)?;
        for row in tube.rows.iter_mut().filter(|row| estimate_noise(row) > 0.0) {
            let (curve, [mut t, _]) = Approximation::closed_curve(closeness.for_points(row), row)?;
            for point in row {
                t = curve.project(*point, t);
                *point = curve.point(t);
            }
        }
        let (surface, given) = (tube.surface()?, tube.vs());
        let locator = SurfaceLocator::new(&surface);
        let deviation = points.iter().map(|&point| locator.closest(point).distance).fold(0.0, f64::max);
        Ok(Self {
            stations: tube.stations(&surface),
            surface,
            deviation,
            axis: tube.axis(),
            points,
            given: Some(given),
            closeness,
            findings,
        })
    }

    pub fn into_part(self, name: &str) -> Part {
        let Self { mut findings, deviation, closeness, .. } = self;
        if deviation > 1.05 * closeness.tolerance {
            let [found, wanted] = [deviation, closeness.tolerance].map(|value| significant(value, 2));
            findings.push(match closeness.is_stated {
                true => Finding::repair(format!("the surface lies up to {found} from what was given; the tolerance of {wanted} could not be kept")),
                false => Finding::assumption(format!("took the scatter of the points as noise, and passed up to {found} from them; `tolerance` sets how closely they are followed")),
            });
        }
        let face = Face { capped: true, ..self.surface.into() };
        let part = Part {
            is_solid: true,
            points: self.points,
            sections: self.given.map(SectionStack::new),
            deviation: Some(deviation),
            findings,
            ..Part::new(name, Details::Mandrel, vec![Arc::new(face)])
        };
        tube::lying_along(self.axis, part)
    }
}

fn closeness(tolerance: Option<f64>, radius: f64) -> Result<Closeness> {
    let (value, range) = (tolerance.unwrap_or(TOLERANCE * radius), [1e-6, 0.05].map(|fraction| fraction * radius));
    let remedy =
        format!("For this part, give from {} to {}.", significant(1.05 * range[0], 2), significant(0.95 * range[1], 2));
    Ok(Closeness {
        tolerance: checked("tolerance", value, (range[0]..=range[1]).contains(&value), &remedy)?,
        is_stated: tolerance.is_some(),
    })
}
