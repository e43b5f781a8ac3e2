//! A profile fitted to its points: each side is one cubic Bezier tangent to the edge circles, or the least more that
//! meets a tolerance.
//!
//! The points are sorted (`survey`), a first curve is guessed (`draft`), its numbers (`chart`) are moved to the points
//! (`optimise`), and control points are added while it is too far off (`ladder`).

mod builder;
mod candidate;
mod drawn;
mod input;
mod optimise;
mod refinement;
mod variables;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::blade::{self, EdgeRadii};
use super::common::{Tables, checked, not_negative, positive};
use crate::error::{Error, Result};
use crate::geometry::{Circle, Vector};
use crate::model::{Details, Finding, Part, Profile, ProfileCurves};
use crate::read::{BladeData, Content, Section};
use crate::text::{counted, is_default, significant};
use candidate::{Draft, Given, STEEPEST_RAD};
use input::{Anchor, Survey};
use optimise::{Problem, Trial};

pub use drawn::Drawn;
pub use optimise::Optimiser;

/// As a share of the chord.
pub const TOLERANCE: f64 = 1.5e-4;
/// The mean distance at which a fit stops, as a share of the tolerance.
const GOAL: f64 = 0.01;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ProfileSpec {
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    /// The upper half of a symmetric profile, or an airfoil.
    pub points: String,
    /// How far the worst point may lie from the curve.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tolerance: Option<f64>,
    /// Of a symmetric profile that has no point at its tail.
    #[serde(default, skip_serializing_if = "is_default")]
    pub chord: Option<f64>,
    /// Those that are not given are fitted.
    #[serde(default, skip_serializing_if = "is_default")]
    pub edge_radii: EdgeRadii,
    #[serde(default, skip_serializing_if = "is_default")]
    pub edge_angles: EdgeAngles,
    #[serde(default, skip_serializing_if = "is_default")]
    pub optimiser: Optimiser,
    /// The mean distance at which the optimiser stops.
    #[serde(default, skip_serializing_if = "is_default")]
    pub goal: Option<f64>,
    /// Stands in place of the fit.
    #[serde(default, skip_serializing_if = "is_default")]
    pub drawn: Option<Drawn>,
}

/// Between the side of a symmetric profile and its chord, in degrees, where the side meets each circle.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct EdgeAngles {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub leading: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trailing: Option<f64>,
}

/// The one section that a file of `tables` holds.
pub fn section_of<'a>(file: &str, tables: &'a Tables) -> Result<&'a Section> {
    match tables.get(file) {
        Some(Content::Blades(blades)) if blades.len() == 1 && blades[0].sections.len() == 1 => {
            Ok(&blades[0].sections[0])
        }
        _ => Err(Error::new(format!("{file} holds more than one profile"), "Give each its own file.")),
    }
}

pub fn fit(section: &Section, spec: &ProfileSpec, findings: &mut Vec<Finding>) -> Result<Profile> {
    let survey = Survey::new(section, spec.chord, findings).map_err(|error| error.or_at(&section.place))?;
    let (frame, chord) = (survey.frame, survey.frame.scaling());
    let tolerance = spec.tolerance.map_or(Ok(TOLERANCE * chord), |own| positive("tolerance", own))?;
    let (curves, iterations) = match &spec.drawn {
        Some(drawn) if drawn.sides.len() != survey.sides.len() => {
            let cause = format!(
                "`drawn` has {}, and the points have {}",
                counted(drawn.sides.len(), "side"),
                survey.sides.len()
            );
            return Err(Error::new(cause, "Remove `drawn` to fit the points again."));
        }
        Some(drawn) => (drawn.curves()?, 0),
        None => {
            let goal =
                spec.goal.map_or(Ok(GOAL * tolerance.min(TOLERANCE * chord)), |own| not_negative("goal", own))?;
            let (given, count) = (given(spec, &survey)?, survey.sides.iter().map(Vec::len).sum());
            let start = Draft::start(&survey, &given).ok_or_else(|| {
                Error::new(
                    "no convex side joins these edges",
                    "Give smaller radii or larger angles, or leave them to be fitted.",
                )
            })?;
            let mut problem = Problem {
                survey: &survey,
                given,
                allowed: vec![0; survey.sides.len()],
                optimiser: spec.optimiser,
                tolerance: tolerance / chord,
                goal: goal / chord,
                evenness: 0.0,
                weights: vec![1.0; count],
                iterations: 0,
            };
            let ProfileCurves { sides, circles } =
                refinement::climb(&mut problem, Trial::new(start, &survey, None))?.draft.curves;
            let circles = circles
                .map(|circle| circle.map(|own| Circle { centre: frame * own.centre, radius: own.radius * chord }));
            (
                ProfileCurves { sides: sides.iter().map(|side| side.mapped(|point| frame * point)).collect(), circles },
                problem.iterations,
            )
        }
    };
    // Two sides share the point at the nose, and that at a closed tail.
    let is_own = |side: usize, point| side == 0 || !survey.sides[0].contains(point);
    let points =
        survey.sides.iter().enumerate().flat_map(|(side, points)| points.iter().map(move |point| (side, point)));
    let residuals = points
        .filter(|&(side, point)| is_own(side, point))
        .map(|(side, point)| curves.residual(side, frame * point, None))
        .collect();
    let profile = Profile { curves, residuals, method: frame.isometry.rotation * Vector::x(), iterations, tolerance };
    if let Some(worst) =
        profile.residuals.iter().find(|own| own.distance.abs() == profile.max() && own.distance.abs() > tolerance)
    {
        let [distance, tolerance, x] = [(profile.max(), 2), (tolerance, 2), (worst.point().x, 4)]
            .map(|(value, digits)| significant(value, digits));
        let reason = if spec.drawn.is_some() {
            ""
        } else {
            "; more control points brought no real gain, as when points scatter or turn a corner"
        };
        findings.push(Finding::defect(
            format!("the point at x = {x} lies {distance} from the curve, over the tolerance of {tolerance}{reason}"),
            worst.point(),
        ));
    }
    Ok(profile)
}

fn given(spec: &ProfileSpec, survey: &Survey) -> Result<Given> {
    let (chord, mut given) = (survey.frame.scaling(), Given::default());
    let (radii, angles) =
        ([spec.edge_radii.leading, spec.edge_radii.trailing], [spec.edge_angles.leading, spec.edge_angles.trailing]);
    for (end, edge) in ["leading", "trailing"].into_iter().enumerate() {
        if let Some(radius) = radii[end] {
            let name = format!("edge_radii.{edge}");
            checked(
                &name,
                radius,
                !matches!(survey.anchors[end], Anchor::Blunt(_)),
                "That edge is blunt, and has no circle. Leave the radius out.",
            )?;
            given.radii[end] = Some(
                checked(
                    &name,
                    not_negative(&name, radius)?,
                    radius < 0.45 * chord,
                    "Give a radius well under half the chord, in the units of the points.",
                )? / chord,
            );
        }
        if let Some(angle) = angles[end] {
            let name = format!("edge_angles.{edge}");
            checked(
                &name,
                angle,
                survey.sides.len() == 1,
                "The two sides of an airfoil have angles of their own. Leave them to be fitted.",
            )?;
            given.angles_rad[end] = Some(
                checked(
                    &name,
                    angle,
                    angle.to_radians().abs() <= STEEPEST_RAD,
                    "Give an angle to the chord of at most 80 degrees.",
                )?
                .to_radians(),
            );
        }
    }
    Ok(given)
}

/// The fitted profile as a short straight wing.
pub fn build(name: &str, spec: &ProfileSpec, tables: &Tables) -> Result<Part> {
    let (given, mut findings) = (section_of(&spec.points, tables)?, Vec::new());
    let profile = fit(given, spec, &mut findings)?;
    if profile.is_symmetric() {
        findings.insert(0, Finding::assumption("took the points as the upper half of a symmetric profile"));
    }
    let [upper, lower] = [0, 1].map(|side| profile.half(side, 120, 0.1));
    let cut_off = if profile.curves.circles[1].is_none() {
        vec![upper[upper.len() - 1], lower[lower.len() - 1]]
    } else {
        Vec::new()
    };
    let mut round: Vec<_> = upper.into_iter().rev().chain(lower).collect();
    round.dedup_by(|a, b| (*a - *b).norm() < 3e-5 * profile.chord());
    let section = Section {
        place: given.place.clone(),
        curves: vec![round],
        leading: Some(profile.tips()[0]),
        cut_off,
        circles: None,
    };
    let options = blade::Options { smoothing: Some(0.0), ..Default::default() };
    let wing = blade::build(name, &BladeData { sections: vec![section], ..BladeData::default() }, &[], &options)?;
    let points = profile.residuals.iter().map(|own| own.point()).collect();
    Ok(Part { points, findings, details: Details::Profile(Arc::new(profile)), ..wing })
}
