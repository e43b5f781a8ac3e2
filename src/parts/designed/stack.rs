//! Stacks the sections of a designed blade along its span, ready to be lofted.

use std::f64::consts::PI;

use super::base::BaseProfile;
use super::spec::{DesignedSpec, Seating};
use super::station::SectionDesign;
use super::thickness::{EDGE_SEGMENTS, SIDE_SEGMENTS, side_fractions};
use crate::error::{Error, Result};
use crate::geometry::spacing::cosine_spaced;
use crate::geometry::{BladeEdges, Bounds, Point, Vector, chord_lengths};
use crate::model::{Axis, Radial};
use crate::parts::common::checked;
use crate::read::{BladeData, RowData, Section, SectionMatching, WallPoint};
use crate::text::{counted, significant};

const MAX_STATIONS: usize = 200;
/// The surface has at least this many gaps between sections from root to tip.
const MIN_GAPS: f64 = 10.0;
/// The stagger changes by at most about this angle from one section to the next.
const MAX_TWIST_DEG: f64 = 5.0;

/// The blade's sections in space: those at its stations, and enough between them.
pub fn stack_sections(spec: &DesignedSpec, base: &BaseProfile) -> Result<BladeData> {
    let is_about_axis = spec.on == Seating::Cylinders || spec.count.is_some();
    let stations = checked_stations(spec, base, is_about_axis)?;
    let station_spans: Vec<f64> = stations.iter().map(|station| station.at).collect();
    let spans = section_spans(&stations);
    let section = |design: &SectionDesign| {
        let points = design.outline(base, spec.stacking).and_then(|points| in_space(points, design.at, spec.on));
        let points = points.map_err(|error| at_span(error, design.at, &station_spans))?;
        Ok(Section { curves: vec![points], ..Section::default() })
    };
    let sections = SectionDesign::interpolate(&stations, &spans)?.iter().map(section).collect::<Result<Vec<_>>>()?;
    let radial = if is_about_axis { Radial::About(Axis::X) } else { Radial::Along(Axis::Z) };
    let matching = matching(&sections, spans, station_spans, radial);
    Ok(BladeData { name: None, row: blade_row(&sections, spec.count), sections, matching: Some(matching) })
}

/// The stations with their defaults filled in. Fails if one has a bad value, or if they are not in order.
fn checked_stations(spec: &DesignedSpec, base: &BaseProfile, is_about_axis: bool) -> Result<Vec<SectionDesign>> {
    if !(2..=MAX_STATIONS).contains(&spec.stations.len()) {
        return Err(Error::new(
            format!("the blade has {}", counted(spec.stations.len(), "station")),
            format!("Give from 2 to {MAX_STATIONS}, such as `(at: 100, chord: 40)`."),
        ));
    }
    let mut stations: Vec<SectionDesign> = Vec::new();
    for (station, number) in spec.stations.iter().zip(1..) {
        let (min_at, remedy) = match stations.last() {
            Some(before) => (
                before.at + 1e-4 * station.chord,
                "List the stations from the root, each further out than the one before.",
            ),
            None if is_about_axis => (0.0, "Give its distance from the machine's axis, above 0."),
            None => (f64::MIN, "Give a number of an ordinary size."),
        };
        let design = SectionDesign::new(station, base)
            .and_then(|design| checked("at", design.at, design.at > min_at, remedy).map(|_| design));
        stations.push(design.map_err(|error| Error { cause: format!("station {number}: {}", error.cause), ..error })?);
    }
    Ok(stations)
}

/// Says in an error at which station, or between which two, the section at the span `at` lies.
fn at_span(error: Error, at: f64, station_spans: &[f64]) -> Error {
    let after = station_spans.partition_point(|&span| span < at);
    let place = if station_spans[after] == at {
        format!("station {}", after + 1)
    } else {
        format!("between stations {after} and {}", after + 1)
    };
    Error { cause: format!("{place}: {}", error.cause), ..error }
}

/// The spans of the stations, and enough between them for the surface to follow the interpolated values.
fn section_spans(stations: &[SectionDesign]) -> Vec<f64> {
    let (first, last) = (stations[0].at, stations[stations.len() - 1].at);
    let in_gap = |pair: &[SectionDesign]| {
        let (from, to) = (pair[0].at, pair[1].at);
        let gaps = (MIN_GAPS * (to - from) / (last - first))
            .max((pair[1].stagger_deg - pair[0].stagger_deg).abs() / MAX_TWIST_DEG)
            .ceil()
            .max(2.0);
        (0..gaps as usize).map(move |k| from + (to - from) * k as f64 / gaps)
    };
    stations.windows(2).flat_map(in_gap).chain([last]).collect()
}

/// Puts a plane section on its plane, or wraps it round its cylinder, at the span `at`.
fn in_space(points: Vec<Point>, at: f64, on: Seating) -> Result<Vec<Point>> {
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
    let position = |point: Point| match on {
        Seating::Planes => Point::new(point.x, point.y, at),
        Seating::Cylinders => Point::new(point.x, at * (point.y / at).sin(), at * (point.y / at).cos()),
    };
    Ok(points.into_iter().map(position).collect())
}

/// The parameters that all sections share. The sides and the arcs of the edges are splines of their own, so each keeps
/// its curvature up to where they meet.
fn matching(sections: &[Section], spans: Vec<f64>, station_spans: Vec<f64>, radial: Radial) -> SectionMatching {
    let lengths: Vec<Vec<f64>> = sections.iter().map(|section| chord_lengths(&section.curves[0])).collect();
    let mean = |i: usize| lengths.iter().map(|of_section| of_section[i]).sum::<f64>() / lengths.len() as f64;
    let (mut nodes, mut corners) = (vec![0.0], Vec::new());
    // The fractions of a side are the same from either end.
    for fractions in [
        side_fractions(),
        cosine_spaced(2 * EDGE_SEGMENTS, 0.0),
        side_fractions(),
        cosine_spaced(2 * EDGE_SEGMENTS, 0.0),
    ] {
        let first = nodes.len() - 1;
        let (from, to) = (mean(first), mean(first + fractions.len() - 1));
        corners.extend((first > 0).then_some(first));
        nodes.extend(fractions[1..].iter().map(|fraction| from + (to - from) * fraction));
    }
    let edges = BladeEdges {
        leading: [nodes[SIDE_SEGMENTS + EDGE_SEGMENTS]; 2],
        trailing: [nodes[2 * SIDE_SEGMENTS + 3 * EDGE_SEGMENTS]; 2],
    };
    SectionMatching {
        us: nodes,
        corners,
        edges,
        vs: spans,
        given_vs: station_spans,
        radial,
        twist_axes: Some([Vector::x(), Vector::y()]),
    }
}

/// The blade's row, with a cylindrical hub that touches its root and a cylindrical shroud that touches its tip.
fn blade_row(sections: &[Section], count: Option<usize>) -> RowData {
    let bounds: Bounds = sections.iter().flat_map(|section| &section.curves[0]).copied().collect();
    let radii = |section: &Section| section.curves[0].iter().map(|&point| Axis::X.radius(point)).collect::<Vec<_>>();
    let axial_length = bounds.max.x - bounds.min.x;
    let wall = |radius: f64| {
        [bounds.min.x - axial_length, bounds.max.x + axial_length].map(|axial| WallPoint { axial, radius }).to_vec()
    };
    let [hub, shroud] = [&sections[0], &sections[sections.len() - 1]]
        .map(|section| wall(radii(section).into_iter().fold(0.0, f64::max)));
    RowData { axis: None, count, hub, shroud }
}
