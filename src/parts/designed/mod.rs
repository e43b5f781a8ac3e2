//! A blade from a base profile and its values at stations along the span.
//!
//! The machine's axis is x and the span is z. Thickness (`base`, `thickness`) is laid normal to a camber line
//! (`camber`), and the section is staggered and stacked (`station`).

mod base;
mod builder;
mod camber;
mod station;
mod thickness;

use std::f64::consts::PI;

use serde::{Deserialize, Serialize};

use super::blade;
use super::common::{Tables, checked};
use super::laminate::LaminateSpec;
use crate::error::{Error, Result};
use crate::geometry::spacing::crowded;
use crate::geometry::{BladeEdges, Bounds, Point, Vector, chord_lengths};
use crate::model::{Axis, Part, Radial};
use crate::read::{BladeData, RowData, Section, SectionMatching, WallPoint};
use crate::text::{counted, is_default, significant};
use station::Values;
use thickness::{ARC, SIDE, side_shares};

pub use base::BaseSpec;
pub use camber::CamberSpec;
pub use station::{Stacking, Station};

const MAX_STATIONS: usize = 200;
/// The surface runs through at least so many sections, which turn by no more than this from one to the next.
const MIN_CELLS: f64 = 10.0;
const MAX_TWIST_DEG: f64 = 5.0;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DesignedSpec {
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    pub profile: BaseSpec,
    #[serde(default, skip_serializing_if = "is_default")]
    pub on: Seating,
    #[serde(default, skip_serializing_if = "is_default")]
    pub stacking: Stacking,
    /// Of blades in the row.
    #[serde(default, skip_serializing_if = "is_default")]
    pub count: Option<usize>,
    /// From the root.
    pub stations: Vec<Station>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub laminate: Option<LaminateSpec>,
}

/// What the sections lie on.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Seating {
    #[default]
    Planes,
    /// About the axis. Lengths and angles are those of the unrolled section.
    Cylinders,
}

pub fn build(name: &str, spec: &DesignedSpec, tables: &Tables) -> Result<Part> {
    let base = spec.profile.base(tables)?;
    if !(2..=MAX_STATIONS).contains(&spec.stations.len()) {
        return Err(Error::new(
            format!("the blade has {}", counted(spec.stations.len(), "station")),
            format!("Give from 2 to {MAX_STATIONS}, such as `(at: 100, chord: 40)`."),
        ));
    }
    let mut stations: Vec<Values> = Vec::new();
    for (station, number) in spec.stations.iter().zip(1..) {
        let (least, remedy) = match stations.last() {
            Some(before) => (
                before.at + 1e-4 * station.chord,
                "List the stations from the root, each further out than the one before.",
            ),
            None if spec.on == Seating::Cylinders || spec.count.is_some() => {
                (0.0, "Give its distance from the machine's axis, above 0.")
            }
            None => (f64::MIN, "Give a number of an ordinary size."),
        };
        let values = station
            .values(&base)
            .and_then(|values| checked("at", values.at, values.at > least, remedy).map(|_| values));
        stations.push(values.map_err(|error| Error { cause: format!("station {number}: {}", error.cause), ..error })?);
    }
    let (given, spans) = (stations.iter().map(|own| own.at).collect::<Vec<_>>(), spans(&stations));
    let section = |values: &Values| {
        let points = values
            .section(&base, spec.stacking)
            .and_then(|points| seated(points, values.at, spec.on))
            .map_err(|error| {
                let after = given.partition_point(|&at| at < values.at);
                let place = if given[after] == values.at {
                    format!("station {}", after + 1)
                } else {
                    format!("between stations {after} and {}", after + 1)
                };
                Error { cause: format!("{place}: {}", error.cause), ..error }
            })?;
        Ok(Section { curves: vec![points], ..Section::default() })
    };
    let sections = Values::between(&stations, &spans)?.iter().map(section).collect::<Result<Vec<_>>>()?;
    let is_about_axis = spec.on == Seating::Cylinders || spec.count.is_some();
    let matching =
        matching(&sections, spans, given, if is_about_axis { Radial::About(Axis::X) } else { Radial::Along(Axis::Z) });
    let data = BladeData { name: None, machine: wheel(&sections, spec.count), sections, matching: Some(matching) };
    Ok(Part {
        points: Vec::new(),
        findings: base.findings,
        ..blade::build(name, &data, &[], &blade::Options::default())?
    })
}

/// The stations' places, and enough between them for the surface to follow the values there.
fn spans(stations: &[Values]) -> Vec<f64> {
    let (first, last) = (stations[0].at, stations[stations.len() - 1].at);
    let in_gap = |pair: &[Values]| {
        let (from, to) = (pair[0].at, pair[1].at);
        let cells = (MIN_CELLS * (to - from) / (last - first))
            .max((pair[1].placing[0] - pair[0].placing[0]).abs() / MAX_TWIST_DEG)
            .ceil()
            .max(2.0);
        (0..cells as usize).map(move |k| from + (to - from) * k as f64 / cells)
    };
    stations.windows(2).flat_map(in_gap).chain([last]).collect()
}

fn seated(points: Vec<Point>, at: f64, on: Seating) -> Result<Vec<Point>> {
    let bounds: Bounds = points.iter().copied().collect();
    if on == Seating::Cylinders && bounds.max.y - bounds.min.y > PI * at {
        return Err(Error::new(
            format!(
                "the section reaches more than half way round its cylinder, whose radius `at` is {}",
                significant(at, 5)
            ),
            "Give a larger radius, or less `chord` or `stagger`.",
        ));
    }
    let place = |point: Point| match on {
        Seating::Planes => Point::new(point.x, point.y, at),
        Seating::Cylinders => Point::new(point.x, at * (point.y / at).sin(), at * (point.y / at).cos()),
    };
    Ok(points.into_iter().map(place).collect())
}

/// The sides and the edges' arcs are splines of their own, so each keeps its curvature up to where they meet.
fn matching(sections: &[Section], spans: Vec<f64>, given: Vec<f64>, radial: Radial) -> SectionMatching {
    let lengths: Vec<Vec<f64>> = sections.iter().map(|section| chord_lengths(&section.curves[0])).collect();
    let mean = |i: usize| lengths.iter().map(|own| own[i]).sum::<f64>() / lengths.len() as f64;
    let (mut nodes, mut corners) = (vec![0.0], Vec::new());
    // The shares of a side are the same from either end.
    for fractions in [side_shares(), crowded(2 * ARC, 0.0), side_shares(), crowded(2 * ARC, 0.0)] {
        let first = nodes.len() - 1;
        let (from, to) = (mean(first), mean(first + fractions.len() - 1));
        corners.extend((first > 0).then_some(first));
        nodes.extend(fractions[1..].iter().map(|fraction| from + (to - from) * fraction));
    }
    let edges = BladeEdges { leading: [nodes[SIDE + ARC]; 2], trailing: [nodes[2 * SIDE + 3 * ARC]; 2] };
    SectionMatching { nodes, corners, edges, spans, given, radial, twist_axes: Some([Vector::x(), Vector::y()]) }
}

/// Its hub touches the root, and its shroud the tip.
fn wheel(sections: &[Section], count: Option<usize>) -> RowData {
    let bounds: Bounds = sections.iter().flat_map(|section| &section.curves[0]).copied().collect();
    let radii = |section: &Section| section.curves[0].iter().map(|&point| Axis::X.radius(point)).collect::<Vec<_>>();
    let reach = bounds.max.x - bounds.min.x;
    let wall =
        |radius: f64| [bounds.min.x - reach, bounds.max.x + reach].map(|axial| WallPoint { axial, radius }).to_vec();
    let [hub, shroud] = [&sections[0], &sections[sections.len() - 1]]
        .map(|section| wall(radii(section).into_iter().fold(0.0, f64::max)));
    RowData { axis: None, count, hub, shroud }
}
