//! Fits a profile's curves to a section's points, and reports how well they fit.

use super::candidate::{Candidate, MAX_EDGE_ANGLE_RAD, StatedEdges};
use super::input::{Anchor, ProfilePoints};
use super::optimise::{Problem, Trial};
use super::refinement;
use super::spec::{DEFAULT_TOLERANCE, ProfileSpec};
use crate::error::{Error, Result};
use crate::geometry::{Circle, Vector};
use crate::model::{Finding, Profile, ProfileCurves};
use crate::parts::common::{checked, not_negative, positive};
use crate::read::Section;
use crate::text::{counted, significant};

/// The default for the mean distance at which a fit stops, as a fraction of the tolerance.
const GOAL: f64 = 0.01;

/// Fits a profile to the points of `section`, in their coordinates.
///
/// A fit that misses the tolerance is still returned, with a defect in `findings`. It fails if the points are too few
/// or have no thickness, or if `spec` states values that do not suit them.
pub fn fit(section: &Section, spec: &ProfileSpec, findings: &mut Vec<Finding>) -> Result<Profile> {
    let input = ProfilePoints::new(section, spec.chord, findings).map_err(|error| error.or_at(&section.place))?;
    let to_file = input.to_file;
    let tolerance =
        spec.tolerance.map_or(Ok(DEFAULT_TOLERANCE * to_file.scaling()), |stated| positive("tolerance", stated))?;
    let (curves, iterations) = match &spec.drawn {
        Some(drawn) if drawn.sides.len() != input.sides.len() => {
            let cause = format!(
                "`drawn` has {}, and the points have {}",
                counted(drawn.sides.len(), "side"),
                input.sides.len()
            );
            return Err(Error::new(cause, "Remove `drawn` to fit the points again."));
        }
        Some(drawn) => (drawn.curves()?, 0),
        None => optimised_curves(&input, spec, tolerance)?,
    };
    let mut residuals = Vec::new();
    for (side, points) in input.sides.iter().enumerate() {
        // The two sides share the point at the leading edge, and that at a closed trailing edge.
        let unshared = points.iter().filter(|point| side == 0 || !input.sides[0].contains(point));
        residuals.extend(unshared.map(|point| curves.residual(side, to_file * point, None)));
    }
    let profile =
        Profile { curves, residuals, chord_direction: to_file.isometry.rotation * Vector::x(), iterations, tolerance };
    findings.extend(tolerance_defect(&profile, spec.drawn.is_some()));
    Ok(profile)
}

/// The simplest curves that meet `tolerance`, in the file's coordinates, and the number of steps that they took.
fn optimised_curves(input: &ProfilePoints, spec: &ProfileSpec, tolerance: f64) -> Result<(ProfileCurves, usize)> {
    let chord = input.to_file.scaling();
    let goal =
        spec.goal.map_or(Ok(GOAL * tolerance.min(DEFAULT_TOLERANCE * chord)), |stated| not_negative("goal", stated))?;
    let stated = stated_edges(spec, input)?;
    let start = Candidate::start(input, &stated).ok_or_else(|| {
        Error::new(
            "no convex side joins these edges",
            "Give smaller radii or larger angles, or leave them to be fitted.",
        )
    })?;
    let mut problem = Problem {
        input,
        stated,
        max_inflections: vec![0; input.sides.len()],
        optimiser: spec.optimiser,
        tolerance: tolerance / chord,
        goal: goal / chord,
        evenness: 0.0,
        weights: vec![1.0; input.sides.iter().map(Vec::len).sum()],
        iterations: 0,
    };
    let best = refinement::refine_to_tolerance(&mut problem, Trial::new(start, input, None))?;
    let ProfileCurves { sides, circles } = best.candidate.curves;
    let in_file = |circle: Circle| Circle { centre: input.to_file * circle.centre, radius: circle.radius * chord };
    let sides = sides.iter().map(|side| side.mapped(|point| input.to_file * point)).collect();
    Ok((ProfileCurves { sides, circles: circles.map(|circle| circle.map(in_file)) }, problem.iterations))
}

/// The finding that names the worst point, if that lies beyond the tolerance.
fn tolerance_defect(profile: &Profile, is_drawn: bool) -> Option<Finding> {
    let max_distance = Some(profile.max()).filter(|&distance| distance > profile.tolerance)?;
    let worst = profile.residuals.iter().find(|residual| residual.distance.abs() == max_distance)?.point();
    let distance = significant(max_distance, 2);
    let tolerance = significant(profile.tolerance, 2);
    let x = significant(worst.x, 4);
    let reason = if is_drawn {
        ""
    } else {
        "; more control points brought no real gain, as when points scatter or turn a corner"
    };
    let text =
        format!("the point at x = {x} lies {distance} from the curve, over the tolerance of {tolerance}{reason}");
    Some(Finding::defect(text, worst))
}

/// The radii and angles that `spec` states, checked against the points and scaled to a chord of 1.
fn stated_edges(spec: &ProfileSpec, input: &ProfilePoints) -> Result<StatedEdges> {
    let chord = input.to_file.scaling();
    let radii = [spec.edge_radii.leading, spec.edge_radii.trailing];
    let angles = [spec.edge_angles.leading, spec.edge_angles.trailing];
    let mut stated = StatedEdges::default();
    for (end, edge) in ["leading", "trailing"].into_iter().enumerate() {
        if let Some(radius) = radii[end] {
            let name = format!("edge_radii.{edge}");
            let has_circle = !matches!(input.anchors[end], Anchor::Blunt(_));
            checked(&name, radius, has_circle, "That edge is blunt, and has no circle. Leave the radius out.")?;
            not_negative(&name, radius)?;
            let remedy = "Give a radius well under half the chord, in the units of the points.";
            stated.radii[end] = Some(checked(&name, radius, radius < 0.45 * chord, remedy)? / chord);
        }
        if let Some(angle) = angles[end] {
            let name = format!("edge_angles.{edge}");
            let remedy = "The two sides of an airfoil have angles of their own. Leave them to be fitted.";
            checked(&name, angle, input.sides.len() == 1, remedy)?;
            let is_in_range = angle.to_radians().abs() <= MAX_EDGE_ANGLE_RAD;
            checked(&name, angle, is_in_range, "Give an angle to the chord of at most 80 degrees.")?;
            stated.angles_rad[end] = Some(angle.to_radians());
        }
    }
    Ok(stated)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_near, assert_same_point, steps_of, xy};
    use crate::geometry::{Curve, Point};

    /// Fits the half profile of chord 100 whose side has these inner control points, between circles of radius 0.8 and
    /// 0.4.
    fn fitted(inner_control: [Point; 2], spec: ProfileSpec) -> Profile {
        let side =
            Curve::bezier(vec![xy(0.579490, 0.769009), inner_control[0], inner_control[1], xy(99.648748, 0.397018)])
                .unwrap();
        let points = [vec![xy(0.0, 0.0)], steps_of(40).map(|t| side.point(t)).collect(), vec![xy(100.0, 0.0)]].concat();
        fit(&Section { curves: vec![points], ..Section::default() }, &spec, &mut Vec::new()).unwrap()
    }

    /// The inner control points of a convex cubic that is tangent to both circles.
    const CONVEX: [Point; 2] = [Point::new(20.735596, 6.548680, 0.0), Point::new(60.997597, 5.142783, 0.0)];

    #[test]
    fn gauss_newton_recovers_a_convex_cubic_in_few_steps() {
        let profile = fitted(CONVEX, ProfileSpec { goal: Some(1e-6), ..ProfileSpec::default() });
        assert_same_point(profile.curves.sides[0].control()[1], CONVEX[0], 1e-2);
        assert_near(profile.curves.circles[0].unwrap().radius, 0.8, 1e-3);
        assert!(profile.iterations < 60);
    }

    #[test]
    fn a_concave_tail_gains_one_inflection_and_meets_the_tolerance() {
        let profile = fitted([xy(41.0, 12.36), xy(70.0, 1.0)], ProfileSpec::default());
        assert!(profile.max() <= profile.tolerance);
        assert_eq!(profile.inflections(), 1);
    }
}
