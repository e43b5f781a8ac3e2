//! Mandrels that are bodies of revolution. In a meridian, x is the position along the axis and y is the radius.

use super::body::{Mandrel, checked_accuracy};
use super::dome::{self, DomeLimits, make_radii_positive};
use super::pieces::{self, Accuracy, from_formula, line};
use super::spec::Vessel;
use crate::error::{Error, Result};
use crate::geometry::{Curve, Point, Vector, blend_pieces};
use crate::model::{AxialStations, Axis};
use crate::parts::common::{Tables, not_negative, positive, revolve};
use crate::parts::curve::PlanePoints;

/// The default tolerance is this many times larger for a tabulated dome, whose points are rounded or measured.
const TABULATED_TOLERANCE_FACTOR: f64 = 2.2;

/// A cone or a cylinder with these radii at its ends, extended at each by a zone of the length `turnaround`.
pub fn cone([first, second]: [f64; 2], length: f64, turnaround: f64, tolerance: Option<f64>) -> Result<Mandrel> {
    let length = positive("length", length)?;
    let turnaround = not_negative("turnaround", turnaround)?;
    let accuracy = checked_accuracy(tolerance, first.max(second))?;
    let slope = (second - first) / length;
    let ends = if turnaround > 1e-6 * length {
        [turnaround_zone(first, -slope, turnaround)?, turnaround_zone(second, slope, turnaround)?]
    } else {
        Default::default()
    };
    let pieces = join_ends(ends, Some(line([0.0, first], [length, second])?), length);
    revolve_pieces(&pieces, Vec::new(), accuracy, 1.0)
}

/// A parabola that leaves a cone's end along its `slope`, and ends parallel to the axis after `length`.
///
/// At a narrow end it loses at most half the `radius`, and a cylinder makes up the rest of the length.
fn turnaround_zone(radius: f64, slope: f64, length: f64) -> Result<Vec<Curve>> {
    let parabola_length = if slope < 0.0 { length.min(radius / -slope) } else { length };
    let mut pieces =
        vec![from_formula([0.0, parabola_length], |x| [x, radius + slope * x * (1.0 - x / (2.0 * parabola_length))])?];
    let end_radius = radius + slope * parabola_length / 2.0;
    pieces.extend(
        (length > 1.001 * parabola_length)
            .then(|| line([parabola_length, end_radius], [length, end_radius]))
            .transpose()?,
    );
    Ok(pieces)
}

/// A cylinder with two domes.
pub fn vessel(vessel: &Vessel, tables: &Tables, tolerance: Option<f64>) -> Result<Mandrel> {
    let length = not_negative("length", vessel.length)?;
    let domes = [&vessel.dome, vessel.end_dome.as_ref().unwrap_or(&vessel.dome)];
    let [start_table, end_table] = [dome::read_table(domes[0], tables)?, dome::read_table(domes[1], tables)?];
    let Some(radius) =
        vessel.radius.or_else(|| dome::equator_radius(&start_table)).or_else(|| dome::equator_radius(&end_table))
    else {
        return Err(Error::new("the vessel has no radius", "Add `radius`, or give a dome as `Contour(\"file\")`."));
    };
    let is_tabulated = !start_table.is_empty() || !end_table.is_empty();
    let mut accuracy = checked_accuracy(tolerance, positive("radius", radius)?)?;
    if is_tabulated && !accuracy.is_stated {
        accuracy.tolerance *= TABULATED_TOLERANCE_FACTOR;
    }

    let mut findings = Vec::new();
    let limits = |opening_radius| DomeLimits { radius, cylinder_length: length, opening_radius };
    let end_opening = vessel.end_opening_radius.or(vessel.opening_radius);
    let start = dome::meridian(domes[0], start_table, limits(vessel.opening_radius), accuracy, &mut findings)?;
    let end = dome::meridian(domes[1], end_table, limits(end_opening), accuracy, &mut findings)?;
    findings.dedup();

    let mirrored = start.points.iter().rev().map(|point| Point::new(-point.x, point.y, 0.0));
    let points = mirrored.chain(end.points.iter().map(|point| point + Vector::x() * length)).collect();
    let [from, to] = [-start.pieces[0].point(0.0).x, length + end.pieces[0].point(0.0).x];
    let cylinder = (length > 1e-6 * radius).then(|| line([from, radius], [to, radius])).transpose()?;
    let blend_fraction = if is_tabulated { 1.0 - Accuracy::FIT } else { 1.0 };
    let pieces = join_ends([start.pieces, end.pieces], cylinder, length);
    Ok(Mandrel { findings, ..revolve_pieces(&pieces, points, accuracy, blend_fraction)? })
}

/// The pieces of a whole meridian. Both ends are given outward from x = 0: `start` is mirrored, and `end` is moved to
/// `length`.
fn join_ends([start, end]: [Vec<Curve>; 2], middle: Option<Curve>, length: f64) -> Vec<Curve> {
    let mirrored = start.iter().rev().map(|piece| piece.reversed().mapped(|point| Point::new(-point.x, point.y, 0.0)));
    mirrored.chain(middle).chain(end.iter().map(|piece| piece.mapped(|point| point + Vector::x() * length))).collect()
}

/// The body whose meridian is fitted to `contour`, or with `is_straight` is the polyline through it.
pub fn revolved_contour(
    contour: &PlanePoints,
    is_straight: bool,
    tables: &Tables,
    tolerance: Option<f64>,
) -> Result<Mandrel> {
    let (mut points, place) = contour.distinct(tables, 2)?;
    make_radii_positive(&mut points).map_err(|error| Error { place, ..error })?;
    // The area under the meridian must be positive for the normals to point outward.
    if points.windows(2).map(|segment| (segment[1].x - segment[0].x) * (segment[0].y + segment[1].y)).sum::<f64>() < 0.0
    {
        points.reverse();
    }
    let accuracy = checked_accuracy(tolerance, points.iter().map(|point| point.y).fold(0.0, f64::max))?;
    let pieces = if is_straight {
        points.windows(2).map(pieces::through).collect()
    } else {
        pieces::fitted(&points, accuracy, false, None)
    };
    revolve_pieces(&pieces?, points, accuracy, 1.0)
}

/// Makes an end that meets the axis at nearly a right angle meet it at exactly one. Even the flattest cone has no
/// defined curvature at its tip.
fn with_round_poles(meridian: &Curve) -> Result<Curve> {
    let mut control = meridian.control().to_vec();
    for (tip, next) in [(0, 1), (control.len() - 1, control.len() - 2)] {
        let leg = control[next] - control[tip];
        // The tip lies on the axis, and its tangent is within 0.3° of a right angle to it.
        if control[tip].y.abs() < 1e-6 * leg.y && leg.x.abs() < 5e-3 * leg.y {
            (control[tip].y, control[next].x) = (0.0, control[tip].x);
        }
    }
    Ok(Curve::new(meridian.knots().clone(), control)?)
}

/// Blends the `pieces` into one C2 meridian, and turns it about z.
///
/// `points` are the input that the pieces were fitted to. The blending may use `blend_fraction` of the tolerance.
fn revolve_pieces(pieces: &[Curve], points: Vec<Point>, accuracy: Accuracy, blend_fraction: f64) -> Result<Mandrel> {
    let meridian = with_round_poles(&blend_pieces(pieces, blend_fraction * accuracy.tolerance)?)?;
    let search_radius = 2.0 * accuracy.for_points(&points);
    let deviation = meridian
        .max_distance(&pieces::samples(pieces), search_radius)
        .max(meridian.max_distance(&points, search_radius));
    let vs = meridian.knots().subdivided(4, 1);
    let stations = AxialStations { axial: vs.iter().map(|&v| meridian.point(v).x).collect(), vs };
    let points = points.iter().map(|point| Point::new(point.y, 0.0, point.x)).collect();
    Ok(Mandrel {
        surface: revolve(&meridian, Axis::Z)?,
        stations,
        axis: Axis::Z,
        points,
        section_vs: None,
        deviation,
        accuracy,
        findings: Vec::new(),
    })
}
