//! Mandrels that are bodies of revolution. In a meridian, x is along the axis and y is the radius.

use super::pieces::{self, Closeness, line, traced};
use super::shape::{PlanePoints, Vessel};
use super::{Mandrel, closeness, dome};
use crate::error::{Error, Result};
use crate::geometry::{Curve, Point, Vector, blend_pieces};
use crate::model::{AxialStations, Axis};
use crate::parts::common::{Tables, not_negative, positive};
use crate::parts::net::revolved;

/// The usual tolerance is this many times greater for a tabulated dome, whose points are rounded or measured.
const TABULATED: f64 = 2.2;

pub fn cone([first, second]: [f64; 2], length: f64, turnaround: f64, tolerance: Option<f64>) -> Result<Mandrel> {
    let (length, turnaround) = (positive("length", length)?, not_negative("turnaround", turnaround)?);
    let closeness = closeness(tolerance, first.max(second))?;
    let slope = (second - first) / length;
    // A parabola that leaves the cone along it, and ends along the axis. At a narrow end it loses at most half the radius.
    let end = |radius: f64, slope: f64| {
        let eased = if slope < 0.0 { turnaround.min(radius / -slope) } else { turnaround };
        let mut pieces = vec![traced([0.0, eased], |x| [x, radius + slope * x * (1.0 - x / (2.0 * eased))])?];
        let last = radius + slope * eased / 2.0;
        pieces.extend((turnaround > 1.001 * eased).then(|| line([eased, last], [turnaround, last])).transpose()?);
        Ok::<_, Error>(pieces)
    };
    let ends = if turnaround > 1e-6 * length { [end(first, -slope)?, end(second, slope)?] } else { Default::default() };
    let pieces = between(ends, Some(line([0.0, first], [length, second])?), length);
    Mandrel::revolved(&pieces, Vec::new(), closeness, 1.0)
}

pub fn vessel(vessel: &Vessel, tables: &Tables, tolerance: Option<f64>) -> Result<Mandrel> {
    let length = not_negative("length", vessel.length)?;
    let domes = [&vessel.dome, vessel.end_dome.as_ref().unwrap_or(&vessel.dome)];
    let [first, second] = [dome::table(domes[0], tables)?, dome::table(domes[1], tables)?];
    let Some(radius) = vessel.radius.or_else(|| dome::equator(&first)).or_else(|| dome::equator(&second)) else {
        return Err(Error::new("the vessel has no radius", "Add `radius`, or give a dome as `Contour(\"file\")`."));
    };
    let is_tabulated = !first.is_empty() || !second.is_empty();
    let (mut closeness, mut findings) = (closeness(tolerance, positive("radius", radius)?)?, Vec::new());
    if is_tabulated && !closeness.is_stated {
        closeness.tolerance *= TABULATED;
    }
    let start = dome::build(domes[0], first, [radius, length], vessel.opening_radius, closeness, &mut findings)?;
    let end = dome::build(
        domes[1],
        second,
        [radius, length],
        vessel.end_opening_radius.or(vessel.opening_radius),
        closeness,
        &mut findings,
    )?;
    findings.dedup();
    let mirrored = start.points.iter().rev().map(|point| Point::new(-point.x, point.y, 0.0));
    let points = mirrored.chain(end.points.iter().map(|point| point + Vector::x() * length)).collect();
    let [from, to] = [-start.pieces[0].point(0.0).x, length + end.pieces[0].point(0.0).x];
    let cylinder = (length > 1e-6 * radius).then(|| line([from, radius], [to, radius])).transpose()?;
    let joints = if is_tabulated { 1.0 - Closeness::FIT } else { 1.0 };
    Ok(Mandrel {
        findings,
        ..Mandrel::revolved(&between([start.pieces, end.pieces], cylinder, length), points, closeness, joints)?
    })
}

/// Both ends are given outward from x = 0.
fn between([start, end]: [Vec<Curve>; 2], middle: Option<Curve>, length: f64) -> Vec<Curve> {
    let mirrored = start.iter().rev().map(|piece| piece.reversed().mapped(|point| Point::new(-point.x, point.y, 0.0)));
    mirrored.chain(middle).chain(end.iter().map(|piece| piece.mapped(|point| point + Vector::x() * length))).collect()
}

pub fn contour(contour: &PlanePoints, is_straight: bool, tables: &Tables, tolerance: Option<f64>) -> Result<Mandrel> {
    let (mut points, place) = contour.read(tables, 2)?;
    lift_radii(&mut points).map_err(|error| Error { place, ..error })?;
    if points.windows(2).map(|link| (link[1].x - link[0].x) * (link[0].y + link[1].y)).sum::<f64>() < 0.0 {
        points.reverse();
    }
    let closeness = closeness(tolerance, points.iter().map(|point| point.y).fold(0.0, f64::max))?;
    let pieces = if is_straight {
        points.windows(2).map(pieces::through).collect()
    } else {
        pieces::fitted(&points, closeness, false, None)
    };
    Mandrel::revolved(&pieces?, points, closeness, 1.0)
}

/// A contour drawn below its axis is the same body.
pub fn lift_radii(points: &mut [Point]) -> Result<()> {
    let (least, most) = points.iter().fold((0.0, 0.0), |(least, most), point| (point.y.min(least), point.y.max(most)));
    let length = points.iter().map(|point| (point.x - points[0].x).abs()).fold(0.0, f64::max);
    if most.min(-least) > 1e-3 * (most - least) || most - least == 0.0 || length == 0.0 {
        return Err(Error::new(
            "the contour does not run along one side of its axis",
            "Give rows of the distance along the axis and the radius.",
        ));
    }
    points.iter_mut().for_each(|point| point.y = point.y.abs());
    Ok(())
}

/// An end that meets the axis nearly square is made to meet it exactly so. The least cone has no curvature at its tip.
fn with_round_poles(meridian: &Curve) -> Result<Curve> {
    let mut control = meridian.control().to_vec();
    for (tip, next) in [(0, 1), (control.len() - 1, control.len() - 2)] {
        let lead = control[next] - control[tip];
        if control[tip].y.abs() < 1e-6 * lead.y && lead.x.abs() < 5e-3 * lead.y {
            (control[tip].y, control[next].x) = (0.0, control[tip].x);
        }
    }
    Ok(Curve::new(meridian.knots().clone(), control)?)
}

impl Mandrel {
    /// `joints` is the share of the tolerance that is left for them.
    fn revolved(pieces: &[Curve], points: Vec<Point>, closeness: Closeness, joints: f64) -> Result<Self> {
        let meridian = with_round_poles(&blend_pieces(pieces, joints * closeness.tolerance)?)?;
        let near = 2.0 * closeness.for_points(&points);
        let deviation = meridian.farthest(&pieces::samples(pieces), near).max(meridian.farthest(&points, near));
        let vs = meridian.knots().subdivided(4, 1);
        let stations = AxialStations { axial: vs.iter().map(|&v| meridian.point(v).x).collect(), vs };
        let points = points.iter().map(|point| Point::new(point.y, 0.0, point.x)).collect();
        Ok(Self {
            surface: revolved(&meridian, Axis::Z)?,
            stations,
            axis: Axis::Z,
            points,
            given: None,
            deviation,
            closeness,
            findings: Vec::new(),
        })
    }
}
