//! The meridian of a vessel's dome, from its equator at x = 0 to its polar opening. y is the radius.

use rayon::prelude::*;

use super::pieces::{self, Accuracy, from_formula, line};
use super::spec::Dome;
use crate::error::{Error, Result};
use crate::geometry::{Approximation, Curve, Point, Vector, chord_lengths, estimate_noise};
use crate::model::Finding;
use crate::parts::common::{Tables, checked, not_negative, positive};
use crate::parts::curve::PlanePoints;
use crate::text::significant;

/// A tabulated dome that leaves its equator within this angle of the axis is tangent to the cylinder.
const TANGENT_RAD: f64 = 0.15;

/// The distances, as fractions of the radius, by which a tabulated dome's equator may be moved into the cylinder.
///
/// Tables often begin a degree or two past the true equator, and forcing the tangent there would raise a ridge of
/// curvature.
const EQUATOR_SHIFTS: [f64; 6] = [0.0, 0.005, 0.01, 0.015, 0.02, 0.03];

/// The sizes of the vessel that a dome must fit.
#[derive(Debug, Clone, Copy)]
pub struct DomeLimits {
    pub radius: f64,
    pub cylinder_length: f64,
    /// Without one the dome is closed, or ends where its table does.
    pub opening_radius: Option<f64>,
}

/// The meridian of one dome.
pub struct DomeMeridian {
    /// The smooth pieces, from the equator to the opening.
    pub pieces: Vec<Curve>,
    /// The points that the pieces were fitted to, if the dome is tabulated.
    pub points: Vec<Point>,
}

/// The points of a tabulated dome, from its equator at x = 0 to its pole. Any other dome has none.
pub fn read_table(dome: &Dome, tables: &Tables) -> Result<Vec<Point>> {
    let Dome::Contour(file) = dome else { return Ok(Vec::new()) };
    let (mut points, place) = PlanePoints::File(file.clone()).distinct(tables, 3)?;
    make_radii_positive(&mut points).map_err(|error| Error { place: place.clone(), ..error })?;
    if points[0].y < points[points.len() - 1].y {
        points.reverse();
    }
    let (equator, pole) = (points[0], points[points.len() - 1]);
    // A dome is widest at its equator and narrows toward its pole, with 1 % allowed for noise.
    if points.iter().any(|point| point.y > 1.01 * equator.y) || pole.y > 0.99 * equator.y {
        let remedy = "Give one dome as rows of x and radius, from the cylinder to the pole. A whole contour opens as `Revolved(contour: ...)`.";
        return Err(Error { place, ..Error::new("the contour is not a dome", remedy) });
    }
    Ok(points
        .iter()
        .map(|point| Point::new((point.x - equator.x) * (pole.x - equator.x).signum(), point.y, 0.0))
        .collect())
}

/// Mirrors a contour that is drawn below its axis, since that is the same body. Fails if it crosses the axis.
pub fn make_radii_positive(points: &mut [Point]) -> Result<()> {
    let (min, max) = points.iter().fold((0.0, 0.0), |(min, max), point| (point.y.min(min), point.y.max(max)));
    let length = points.iter().map(|point| (point.x - points[0].x).abs()).fold(0.0, f64::max);
    // A tip may cross the axis by 0.1 % of the radius, as a rounded or measured one does.
    if max.min(-min) > 1e-3 * (max - min) || max - min == 0.0 || length == 0.0 {
        return Err(Error::new(
            "the contour does not run along one side of its axis",
            "Give rows of the distance along the axis and the radius.",
        ));
    }
    points.iter_mut().for_each(|point| point.y = point.y.abs());
    Ok(())
}

/// The radius at which a dome's table begins, or `None` for an empty table. For noisy points it is that of a fitted
/// curve.
pub fn equator_radius(table: &[Point]) -> Option<f64> {
    let first = table.first()?.y;
    let tolerance = 4.0 * estimate_noise(table);
    let fit = || Approximation { tolerance, pinned: [false; 2], start: Some(Vector::x()) }.curve(table).ok();
    // Noise below the default tolerance, 1e-4 of the radius, needs no fit.
    let is_measured = tolerance > 1e-4 * first && start_angle_rad(table, first) < TANGENT_RAD;
    Some(is_measured.then(fit).flatten().map_or(first, |curve| curve.point(0.0).y))
}

/// The meridian of a `dome`, whose points from [`read_table`] are `table`.
pub fn meridian(
    dome: &Dome,
    table: Vec<Point>,
    limits: DomeLimits,
    accuracy: Accuracy,
    findings: &mut Vec<Finding>,
) -> Result<DomeMeridian> {
    let radius = limits.radius;
    let opening = not_negative("opening_radius", limits.opening_radius.unwrap_or(0.0))?;
    let remedy = format!("Give less than the radius, {}.", significant(radius, 6));
    checked("opening_radius", opening, opening < 0.999 * radius, &remedy)?;
    let ellipse = |depth: f64| {
        from_formula([0.0, (opening / radius).acos()], |angle| [depth * angle.sin(), radius * angle.cos()])
    };
    let pieces = match *dome {
        Dome::Spherical => vec![ellipse(radius)?],
        Dome::Elliptical { depth } => {
            let remedy = "Give from a twentieth of the radius to twenty times it.";
            vec![ellipse(checked("depth", depth, (0.05..=20.0).contains(&(depth / radius)), remedy)?)?]
        }
        Dome::Torispherical { crown_radius, knuckle_radius } => {
            torispherical(radius, crown_radius, knuckle_radius, opening)?
        }
        Dome::Isotensoid => isotensoid(radius, opening)?,
        Dome::Contour(_) => return tabulated(table, limits, accuracy, findings),
    };
    Ok(DomeMeridian { pieces, points: Vec::new() })
}

/// The arcs of the knuckle and the crown, as far as the opening leaves them. Angles count from the equator's plane.
fn torispherical(radius: f64, crown: f64, knuckle: f64, opening: f64) -> Result<Vec<Curve>> {
    checked(
        "knuckle_radius",
        positive("knuckle_radius", knuckle)?,
        knuckle < radius,
        "Give less than the vessel's radius.",
    )?;
    checked("crown_radius", positive("crown_radius", crown)?, crown >= radius, "Give the vessel's radius or more.")?;
    let joint_rad = ((radius - knuckle) / (crown - knuckle)).acos();
    let knuckle_end_rad = joint_rad.min(((opening - radius + knuckle) / knuckle).max(-1.0).acos());
    let crown_centre = -(crown - knuckle) * joint_rad.sin();
    let crown_end_rad = (opening / crown).acos();
    // Each arc is its range of angles, its centre and its radius.
    let arcs = [
        ([0.0, knuckle_end_rad], [0.0, radius - knuckle], knuckle),
        ([joint_rad, crown_end_rad], [crown_centre, 0.0], crown),
    ];
    // An arc that the opening has cut off, or has left negligibly short, is dropped.
    let kept = arcs.into_iter().filter(|([from, to], _, size)| (to - from) * size > 1e-5 * radius);
    kept.map(|(angles, [x, y], size)| from_formula(angles, |angle| [x + size * angle.sin(), y + size * angle.cos()]))
        .collect()
}

/// The geodesic isotensoid dome of netting theory.
///
/// With ρ the radius over the vessel's, and θ the meridian's angle to the axis, cos θ = ρ³ √(1 − ρ₀²) / √(ρ² − ρ₀²).
/// The classical Runge-Kutta method integrates this by arc length, in which it has no singularity. The curve inflects
/// at ρ = √1.5 ρ₀, and from there its tangent runs on to the opening.
fn isotensoid(radius: f64, opening: f64) -> Result<Vec<Curve>> {
    /// The step of arc length, in radii of the vessel.
    const STEP: f64 = 0.004;
    let remedy = "An isotensoid dome needs an opening below 0.8 of the radius.";
    let rho_0 = checked("opening_radius", opening, opening < 0.8 * radius, remedy)? / radius;
    // The state is x, ρ and θ. The derivative of θ is the meridian's curvature.
    let slope = |state: Vector| {
        let rho_squared = state.y * state.y;
        let gap = (rho_squared - rho_0 * rho_0).max(1e-30);
        Vector::new(
            state.z.cos(),
            -state.z.sin(),
            (1.0 - rho_0 * rho_0).sqrt() * rho_squared * (2.0 * rho_squared - 3.0 * rho_0 * rho_0) / gap.powf(1.5),
        )
    };
    let inflection = 1.5f64.sqrt() * rho_0;
    let mut states = vec![Vector::y()];
    while let Some(&state) = states.last().filter(|state| state.y - inflection > 1e-9) {
        let remaining = (state.y - inflection) / state.z.sin().max(1e-9);
        let step = if remaining < 1.5 * STEP { remaining } else { STEP };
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
    // A closed dome inflects at its pole, and so has no tangent piece.
    if rho_0 < 1e-4 {
        points[states.len() - 1].y = opening;
        return Ok(vec![pieces::through(&points)?]);
    }
    let tangent = line([end.x * radius, end.y * radius], [(end.x + (end.y - rho_0) / end.z.tan()) * radius, opening])?;
    Ok(vec![pieces::through(&points)?, tangent])
}

/// Fits a dome to its table, which is first scaled to the vessel's radius and cut off at the opening.
fn tabulated(
    mut points: Vec<Point>,
    limits: DomeLimits,
    accuracy: Accuracy,
    findings: &mut Vec<Finding>,
) -> Result<DomeMeridian> {
    let radius = limits.radius;
    if (points[0].y - radius).abs() > accuracy.for_points(&points) {
        let [tabled, wanted] = [points[0].y, radius].map(|value| significant(value, 6));
        findings.push(Finding::repair(format!(
            "scaled a dome's contour from its radius of {tabled} to the vessel's, {wanted}"
        )));
        let factor = radius / points[0].y;
        points.iter_mut().for_each(|point| *point *= factor);
    }
    if let Some(opening) = limits.opening_radius {
        cut_at_opening(&mut points, opening, accuracy.tolerance)?;
    }
    let tangent = (start_angle_rad(&points, radius) < TANGENT_RAD).then(Vector::x);
    let fit_with_shift = |shift: f64| {
        let equator = Point::new(-shift, radius, 0.0);
        let shifted = [&[equator], &points[usize::from(shift == 0.0)..]].concat();
        pieces::fitted(&shifted, accuracy, true, tangent)
    };
    let shifts: Vec<f64> = EQUATOR_SHIFTS
        .iter()
        .map(|fraction| fraction * radius)
        .filter(|&shift| shift == 0.0 || (tangent.is_some() && shift < limits.cylinder_length / 3.0))
        .collect();
    let fits = shifts.into_par_iter().map(fit_with_shift).collect::<Result<Vec<_>>>()?;
    // The fairest fit wins. A larger shift must be fairer by a tenth, so a dome that needs none stays as it was drawn.
    let pieces = fits
        .into_iter()
        .reduce(
            |best, next| if curvature_variation(&next[0]) < 0.9 * curvature_variation(&best[0]) { next } else { best },
        )
        .unwrap_or_default();
    Ok(DomeMeridian { pieces, points })
}

/// Ends a dome's points at the radius `opening`. Fails if they do not come so near the axis, or if too few are left.
fn cut_at_opening(points: &mut Vec<Point>, opening: f64, tolerance: f64) -> Result<()> {
    const NO_DOME_LEFT: &str = "It leaves nothing of the dome. Give less.";
    let last_radius = points[points.len() - 1].y;
    let remedy =
        format!("The dome's contour ends at {}. Give that or more, or leave it out.", significant(last_radius, 6));
    checked("opening_radius", opening, opening > last_radius - tolerance, &remedy)?;
    if let Some(inside) = points.iter().position(|point| point.y < opening - tolerance) {
        checked("opening_radius", opening, inside > 0, NO_DOME_LEFT)?;
        let [before, after] = [points[inside - 1], points[inside]];
        points.truncate(inside);
        points.extend(
            (before.y > opening + tolerance).then(|| before.lerp(&after, (before.y - opening) / (before.y - after.y))),
        );
    }
    checked("opening_radius", opening, points.len() > 1, NO_DOME_LEFT).map(drop)
}

/// The total variation of a piece's curvature, counting the jump from the straight cylinder. Less is fairer.
fn curvature_variation(piece: &Curve) -> f64 {
    let curvatures: Vec<f64> =
        piece.knots().breaks().into_iter().map(|t| piece.jet(t)).map(|jet| jet.dt.cross(&jet.dtt).z).collect();
    curvatures[0].abs() + curvatures.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum::<f64>()
}

/// The angle to the axis at which a dome's points leave the equator.
///
/// On an arc, the angle of a chord from the start grows in step with its length, so two chords extrapolate to the
/// tangent.
fn start_angle_rad(points: &[Point], radius: f64) -> f64 {
    let lengths = chord_lengths(points);
    // The chords are about 4 % and 8 % of the radius long: long enough to outweigh the rounding of the points.
    let near = lengths.partition_point(|&length| length < 0.04 * radius).clamp(1, points.len() - 1);
    let far = lengths.partition_point(|&length| length < 1.9 * lengths[near]).min(points.len() - 1);
    let [first, second] = [near, far].map(|i| (points[0].y - points[i].y).atan2(points[i].x));
    if far == near {
        first
    } else {
        (first - (second - first) * lengths[near] / (lengths[far] - lengths[near])).abs().min(first)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn points_of(pieces: &[Curve]) -> impl Iterator<Item = Point> {
        pieces::samples(pieces).into_iter()
    }

    #[test]
    fn the_isotensoid_dome_has_the_published_depths_and_obeys_its_equation() {
        for (rho_0, depth) in [(0.2f64, 0.611), (0.3, 0.618), (0.4, 0.619)] {
            let pieces = isotensoid(1.0, rho_0).unwrap();
            let (curved, knots) = (&pieces[0], pieces[0].knots());
            let inflection = curved.point(knots.end());
            assert!((inflection.x - depth).abs() < 1e-3 && (inflection.y - 1.5f64.sqrt() * rho_0).abs() < 1e-4);
            for jet in [0.2, 0.5, 0.8].map(|fraction| curved.jet(knots.at_fraction(fraction))) {
                let rho = jet.point.y;
                let cosine = rho.powi(3) * ((1.0 - rho_0 * rho_0) / (rho * rho - rho_0 * rho_0)).sqrt();
                assert!((jet.dt.normalize().x - cosine).abs() < 1e-6);
            }
            assert!((points_of(&pieces).last().unwrap().y - rho_0).abs() < 1e-12);
        }
    }

    #[test]
    fn the_knuckle_and_the_crown_meet_tangentially() {
        let pieces = torispherical(100.0, 200.0, 20.0, 0.0).unwrap();
        let [knuckle, crown] = [pieces[0].jet(pieces[0].knots().end()), pieces[1].jet(0.0)];
        assert!((knuckle.point - crown.point).norm() < 1e-9 && knuckle.dt.angle(&crown.dt) < 1e-5);
        let depth = 200.0 - (180.0f64.powi(2) - 80.0f64.powi(2)).sqrt();
        assert!((points_of(&pieces).last().unwrap().x - depth).abs() < 1e-9);
    }

    #[test]
    fn an_opening_that_cuts_off_the_whole_table_is_refused() {
        let table = vec![Point::new(0.0, 100.0, 0.0), Point::new(50.0, 80.0, 0.0), Point::new(70.0, 20.0, 0.0)];
        let limits = DomeLimits { radius: 100.0, cylinder_length: 100.0, opening_radius: Some(99.5) };
        let error = tabulated(table, limits, Accuracy { tolerance: 1.0, is_stated: true }, &mut Vec::new()).err();
        assert!(error.unwrap().cause.contains("opening_radius"));
    }

    #[test]
    fn the_start_angle_of_an_arc_is_that_of_its_tangent() {
        let point = |k: u32| {
            let angle = 0.1 + 0.02 * f64::from(k);
            Point::new(angle.sin() - 0.1f64.sin(), angle.cos(), 0.0)
        };
        assert!((start_angle_rad(&(0..40).map(point).collect::<Vec<_>>(), 1.0) - 0.1).abs() < 1e-9);
    }
}
