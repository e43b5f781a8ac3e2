//! A vessel's dome, from its equator at x = 0 out to its opening. y is the radius.

use rayon::prelude::*;

use super::pieces::{self, Closeness, line, traced};
use super::shape::{Dome, PlanePoints};
use crate::error::{Error, Result};
use crate::geometry::{Approximation, Curve, Point, Vector, chord_lengths};
use crate::model::Finding;
use crate::parts::common::{Tables, checked, not_negative, positive};
use crate::text::significant;

/// A tabulated dome that leaves its equator within this angle of the axis is tangent to the cylinder.
const TANGENT_RAD: f64 = 0.15;

/// Tables often begin a degree or two past the true equator. Forcing the tangent there would raise a ridge of
/// curvature, so the dome may begin this far within the cylinder, as shares of the radius.
const LEADS: [f64; 6] = [0.0, 0.005, 0.01, 0.015, 0.02, 0.03];

pub struct Head {
    pub pieces: Vec<Curve>,
    /// Those of its table.
    pub points: Vec<Point>,
}

/// A tabulated dome's points, from the equator outward. Empty for any other.
pub fn table(dome: &Dome, tables: &Tables) -> Result<Vec<Point>> {
    let Dome::Contour(file) = dome else { return Ok(Vec::new()) };
    let (mut points, place) = PlanePoints::File(file.clone()).read(tables, 3)?;
    super::meridian::lift_radii(&mut points).map_err(|error| Error { place: place.clone(), ..error })?;
    if points[0].y < points[points.len() - 1].y {
        points.reverse();
    }
    let (equator, pole) = (points[0], points[points.len() - 1]);
    if points.iter().any(|point| point.y > 1.01 * equator.y) || pole.y > 0.99 * equator.y {
        let remedy = "Give one dome as rows of x and radius, from the cylinder to the pole. A whole contour opens as `Revolved(contour: ...)`.";
        return Err(Error { place, ..Error::new("the contour is not a dome", remedy) });
    }
    Ok(points
        .iter()
        .map(|point| Point::new((point.x - equator.x) * (pole.x - equator.x).signum(), point.y, 0.0))
        .collect())
}

/// The radius at which a dome's table begins. That of a measured one is fitted, so that its noise does not count.
pub fn equator(table: &[Point]) -> Option<f64> {
    let (first, tolerance) = (table.first()?.y, 4.0 * crate::geometry::estimate_noise(table));
    let fit = || Approximation { tolerance, pinned: [false; 2], start: Some(Vector::x()) }.curve(table).ok();
    let is_measured = tolerance > 1e-4 * first && start_angle_rad(table, first) < TANGENT_RAD;
    Some(is_measured.then(fit).flatten().map_or(first, |curve| curve.point(0.0).y))
}

/// A tabulated dome may begin a little within the cylinder's `length`.
pub fn build(
    dome: &Dome,
    table: Vec<Point>,
    [radius, length]: [f64; 2],
    opening: Option<f64>,
    closeness: Closeness,
    findings: &mut Vec<Finding>,
) -> Result<Head> {
    let hole = not_negative("opening_radius", opening.unwrap_or(0.0))?;
    checked(
        "opening_radius",
        hole,
        hole < 0.999 * radius,
        &format!("Give less than the radius, {}.", significant(radius, 6)),
    )?;
    let ellipse =
        |depth: f64| traced([0.0, (hole / radius).acos()], |angle| [depth * angle.sin(), radius * angle.cos()]);
    let pieces = match *dome {
        Dome::Spherical => vec![ellipse(radius)?],
        Dome::Elliptical { depth } => vec![ellipse(checked(
            "depth",
            depth,
            (0.05..=20.0).contains(&(depth / radius)),
            "Give from a twentieth of the radius to twenty times it.",
        )?)?],
        Dome::Torispherical { crown_radius, knuckle_radius } => {
            torispherical(radius, crown_radius, knuckle_radius, hole)?
        }
        Dome::Isotensoid => isotensoid(radius, hole)?,
        Dome::Contour(_) => return tabulated(table, [radius, length / 3.0], opening, closeness, findings),
    };
    Ok(Head { pieces, points: Vec::new() })
}

fn torispherical(radius: f64, crown: f64, knuckle: f64, hole: f64) -> Result<Vec<Curve>> {
    checked(
        "knuckle_radius",
        positive("knuckle_radius", knuckle)?,
        knuckle < radius,
        "Give less than the vessel's radius.",
    )?;
    checked("crown_radius", positive("crown_radius", crown)?, crown >= radius, "Give the vessel's radius or more.")?;
    let joint_rad = ((radius - knuckle) / (crown - knuckle)).acos();
    let knuckle_end_rad = joint_rad.min(((hole - radius + knuckle) / knuckle).max(-1.0).acos());
    let (centre, crown_end_rad) = (-(crown - knuckle) * joint_rad.sin(), (hole / crown).acos());
    let arcs = [
        ([0.0, knuckle_end_rad], [0.0, radius - knuckle], knuckle),
        ([joint_rad, crown_end_rad], [centre, 0.0], crown),
    ];
    let kept = arcs.into_iter().filter(|([from, to], _, own)| (to - from) * own > 1e-5 * radius);
    kept.map(|(angles, [x, y], own)| traced(angles, |angle| [x + own * angle.sin(), y + own * angle.cos()])).collect()
}

/// cos θ = ρ³ √(1 − ρ₀²) / √(ρ² − ρ₀²), traced by its length up to the inflection, and then its tangent.
fn isotensoid(radius: f64, hole: f64) -> Result<Vec<Curve>> {
    const STEP: f64 = 0.004;
    let own = checked(
        "opening_radius",
        hole,
        hole < 0.8 * radius,
        "An isotensoid dome needs an opening below 0.8 of the radius.",
    )? / radius;
    // The state is x, ρ and θ, and the last component of the slope is the meridian's curvature.
    let slope = |state: Vector| {
        let (squared, gap) = (state.y * state.y, (state.y * state.y - own * own).max(1e-30));
        Vector::new(
            state.z.cos(),
            -state.z.sin(),
            (1.0 - own * own).sqrt() * squared * (2.0 * squared - 3.0 * own * own) / gap.powf(1.5),
        )
    };
    let inflection = 1.5f64.sqrt() * own;
    let mut states = vec![Vector::y()];
    while let Some(&state) = states.last().filter(|state| state.y - inflection > 1e-9) {
        let left = (state.y - inflection) / state.z.sin().max(1e-9);
        let step = if left < 1.5 * STEP { left } else { STEP };
        let first = slope(state);
        let second = slope(state + first * (step / 2.0));
        let third = slope(state + second * (step / 2.0));
        states.push(state + (first + second * 2.0 + third * 2.0 + slope(state + third * step)) * (step / 6.0));
        if step != STEP {
            break;
        }
    }
    let end = states[states.len() - 1];
    let mut points: Vec<Point> = states.iter().map(|state| Point::new(state.x, state.y, 0.0) * radius).collect();
    if own < 1e-4 {
        points[states.len() - 1].y = hole;
        return Ok(vec![pieces::through(&points)?]);
    }
    let tangent = line([end.x * radius, end.y * radius], [(end.x + (end.y - own) / end.z.tan()) * radius, hole])?;
    Ok(vec![pieces::through(&points)?, tangent])
}

fn tabulated(
    mut points: Vec<Point>,
    [radius, room]: [f64; 2],
    opening: Option<f64>,
    closeness: Closeness,
    findings: &mut Vec<Finding>,
) -> Result<Head> {
    if (points[0].y - radius).abs() > closeness.for_points(&points) {
        let [own, wanted] = [points[0].y, radius].map(|value| significant(value, 6));
        findings.push(Finding::repair(format!(
            "scaled a dome's contour from its radius of {own} to the vessel's, {wanted}"
        )));
        let factor = radius / points[0].y;
        points.iter_mut().for_each(|point| *point *= factor);
    }
    if let Some(hole) = opening {
        let least = points[points.len() - 1].y;
        let remedy =
            format!("The dome's contour ends at {}. Give that or more, or leave it out.", significant(least, 6));
        checked("opening_radius", hole, hole > least - closeness.tolerance, &remedy)?;
        if let Some(inside) = points.iter().position(|point| point.y < hole - closeness.tolerance) {
            let [before, after] = [points[inside - 1], points[inside]];
            points.truncate(inside);
            points.extend(
                (before.y > hole + closeness.tolerance)
                    .then(|| before.lerp(&after, (before.y - hole) / (before.y - after.y))),
            );
        }
    }
    let start = (start_angle_rad(&points, radius) < TANGENT_RAD).then(Vector::x);
    let from = |lead: f64| {
        let equator = Point::new(-lead, radius, 0.0);
        let led = [&[equator], &points[usize::from(lead == 0.0)..]].concat();
        pieces::fitted(&led, closeness, true, start)
    };
    let leads: Vec<f64> = LEADS
        .iter()
        .map(|fraction| fraction * radius)
        .filter(|&lead| lead == 0.0 || (start.is_some() && lead < room))
        .collect();
    let fits = leads.into_par_iter().map(from).collect::<Result<Vec<_>>>()?;
    // The margin keeps a dome that needs no lead where it was drawn.
    let pieces = fits
        .into_iter()
        .reduce(|best, next| if unrest(&next[0]) < 0.9 * unrest(&best[0]) { next } else { best })
        .unwrap_or_default();
    Ok(Head { pieces, points })
}

/// The total variation of the curvature, from the cylinder on.
fn unrest(piece: &Curve) -> f64 {
    let bends: Vec<f64> =
        piece.knots().breaks().into_iter().map(|t| piece.jet(t)).map(|jet| jet.dt.cross(&jet.dtt).z).collect();
    bends[0].abs() + bends.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum::<f64>()
}

/// From two chords, whose angles grow in step with their lengths on an arc.
fn start_angle_rad(points: &[Point], radius: f64) -> f64 {
    let lengths = chord_lengths(points);
    let near = lengths.partition_point(|&length| length < 0.04 * radius).clamp(1, points.len() - 1);
    let far = lengths.partition_point(|&length| length < 1.9 * lengths[near]).min(points.len() - 1);
    let [first, second] = [near, far].map(|i| (points[0].y - points[i].y).atan2(points[i].x));
    if far == near {
        first
    } else {
        (first - (second - first) * lengths[near] / (lengths[far] - lengths[near])).abs().min(first)
    }
}
