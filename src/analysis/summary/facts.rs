//! A part's measurements as labelled lines of text, for a terminal or a page.

use super::blade_fit::SIDE_NAMES;
use super::part_summary::PartSummary;
use crate::model::{BladeFit, Comparison, FindingKind, Passage, Profile, Units};
use crate::text::{coordinates, counted, significant};

/// A short label, and a value in words and numbers with its unit.
pub type Fact = (&'static str, String);

/// The word that introduces a finding of this kind.
pub fn finding_label(kind: FindingKind) -> &'static str {
    match kind {
        FindingKind::Assumption => "Assumed",
        FindingKind::Repair => "Repaired",
        FindingKind::Defect => "Defect",
    }
}

/// Every fact about a part: those that `loftwind info` prints, and those of its profile fit and its scan.
///
/// `is_scan_aligned` says whether the scan, if there is one, was moved onto the part before it was compared.
pub fn part_facts(summary: &PartSummary, is_scan_aligned: bool) -> Vec<Fact> {
    let (part, units) = (&summary.part, summary.units);
    let mut facts = measured_facts(summary);
    facts.extend(part.details.profile().into_iter().flat_map(|profile| profile_facts(profile, units)));
    facts.extend(part.comparison().into_iter().flat_map(|scan| scan_facts(scan, is_scan_aligned, units)));
    facts
}

/// How a scan deviates from its part. `is_aligned` says whether the scan was first moved onto the part.
pub fn scan_facts(comparison: &Comparison, is_aligned: bool, units: Units) -> [Fact; 6] {
    let summary = &comparison.summary;
    let length = |value: f64| with_unit(value, 3, units);
    let motion = comparison.placement.isometry;
    let moved = format!(
        "turned by {}° about the origin, then moved by {}",
        significant(motion.rotation.angle().to_degrees(), 4),
        length(motion.translation.vector.norm())
    );
    let [lowest, highest] = summary.extremes.map(|value| significant(value, 3));
    [
        ("scan", counted(comparison.deviations.len(), "point")),
        ("position", if is_aligned { moved } else { "as given".into() }),
        ("max", format!("{}, from {lowest} to {highest}", length(summary.max))),
        ("mean", format!("{}, and {} with signs", length(summary.mean), significant(summary.bias, 2))),
        ("rms", length(summary.rms)),
        ("within", format!("{} of the points within ±{}", summary.within_text(), length(summary.tolerance))),
    ]
}

/// A value to so many significant digits, followed by its unit.
pub(super) fn with_unit(value: f64, digits: usize, unit: impl std::fmt::Display) -> String {
    format!("{} {unit}", significant(value, digits))
}

/// Keeps the facts that have a value.
pub(super) fn applicable(facts: impl IntoIterator<Item = (&'static str, Option<String>)>) -> Vec<Fact> {
    facts.into_iter().filter_map(|(label, value)| Some((label, value?))).collect()
}

/// The facts that `loftwind info` prints.
pub(super) fn measured_facts(summary: &PartSummary) -> Vec<Fact> {
    let (part, units) = (&summary.part, summary.units);
    let area = |value: f64, digits: usize| with_unit(value, digits, format!("{units}²"));
    let caps = summary.cap_area.map(|caps| format!(", and {} of caps", area(caps, 6))).unwrap_or_default();
    let [min, max] = [summary.bounds.min, summary.bounds.max].map(|corner| coordinates(corner.into()));
    let throat = summary
        .throat
        .map(|throat| format!("{}, A/R {}", area(throat.throat_area, 5), with_unit(throat.a_over_r, 4, units)));
    let fit = summary.fit.map(|fit| {
        format!(
            "{} within {} (rms {})",
            counted(fit.points, "point"),
            with_unit(fit.max, 2, units),
            significant(fit.rms, 2)
        )
    });
    let deviating = if matches!(part.details.passage(), Some(Passage::Duct)) { "duct" } else { "mandrel" };
    let mut facts = applicable([
        ("sections", summary.sections.map(|count| count.to_string())),
        ("triangles", summary.triangles.map(|count| count.to_string())),
        ("axis", summary.axis.map(str::to_owned)),
        ("row", summary.blade_count.map(|count| counted(count, "blade"))),
        ("area", Some(area(summary.area, 6) + &caps)),
        ("volume", summary.volume.map(|volume| with_unit(volume, 6, format!("{units}³")))),
        ("bounds", Some(format!("{min} to {max} {units}"))),
        ("throat", throat),
        ("tongue", summary.throat.map(|throat| format!("the law holds from {}°", throat.tongue_angle))),
        ("fit", fit),
        (deviating, summary.deviation.map(|distance| format!("within {} of its shape", with_unit(distance, 2, units)))),
        ("mass", summary.mass_kg.map(|mass| with_unit(mass, 5, "kg"))),
    ]);
    facts.extend(part.details.blade_fit().into_iter().flat_map(|fit| blade_fit_facts(fit, units)));
    for seam in &summary.seams {
        let [gap, angle] = seam.figures(part.size());
        let label = if seam.is_corner { "corner" } else { "seam" };
        facts.push((label, format!("{}: gap {gap} {units}, turns by {angle}°", seam.name)));
    }
    facts
}

fn blade_fit_facts(fit: &BladeFit, units: Units) -> [Fact; 3] {
    let side = |index: usize| {
        let pieces = fit.sides[index].pieces.map(|count| count.to_string()).join(", ");
        (SIDE_NAMES[index], format!("arcs of {pieces} pieces; {}", fit.sides[index].description()))
    };
    [("noise", format!("{}, estimated without the outliers", with_unit(fit.noise, 2, units))), side(0), side(1)]
}

fn profile_facts(profile: &Profile, units: Units) -> [Fact; 3] {
    let fit = format!(
        "{} within {} (mean {}), {}",
        counted(profile.residuals.len(), "point"),
        with_unit(profile.max(), 2, units),
        significant(profile.mean(), 2),
        counted(profile.inflections(), "inflection")
    );
    let [leading, trailing] =
        profile.curves.circles.map(|circle| circle.map_or("none".into(), |circle| with_unit(circle.radius, 4, units)));
    [
        ("profile", fit),
        ("chord", with_unit(profile.chord(), 5, units)),
        ("edge radii", format!("leading {leading}, trailing {trailing}")),
    ]
}
