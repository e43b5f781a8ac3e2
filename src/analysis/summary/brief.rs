//! A part's measurements with one short value to a label, for a narrow panel.

use super::facts::{Fact, applicable, with_unit};
use super::part_summary::PartSummary;
use crate::model::{BladeFit, Comparison, Profile, Units};
use crate::text::counted;

/// Facts that stand together under a heading.
#[derive(Debug, Clone, PartialEq)]
pub struct FactGroup {
    /// The heading.
    pub title: &'static str,
    /// The facts, in the order in which to show them.
    pub facts: Vec<Fact>,
}

/// The facts about a part, in groups.
pub fn brief_facts(summary: &PartSummary) -> Vec<FactGroup> {
    let (details, units) = (&summary.part.details, summary.units);
    // A profile is shown as a straight wing of arbitrary length, whose area and volume would mean nothing.
    if let Some(profile) = details.profile() {
        return vec![FactGroup { title: "Fit", facts: profile_facts(profile, units) }];
    }
    let blade_fit = details.blade_fit().map(|fit| FactGroup { title: "Fit", facts: blade_fit_facts(fit, units) });
    let geometry = FactGroup { title: "Geometry", facts: geometry_facts(summary) };
    let fit_error = summary.fit.map(|fit| FactGroup {
        title: "Fit error",
        facts: distance_facts(fit.points, [fit.max, fit.mean, fit.rms], 2, units),
    });
    [blade_fit, Some(geometry), fit_error].into_iter().flatten().collect()
}

/// How a scan deviates from its part.
pub fn brief_scan_facts(comparison: &Comparison, units: Units) -> Vec<Fact> {
    let summary = &comparison.summary;
    let mut facts = distance_facts(comparison.deviations.len(), [summary.max, summary.mean, summary.rms], 3, units);
    facts.push(("In tolerance", summary.within_text()));
    facts
}

/// The statistics of some points' distances from a surface.
fn distance_facts(points: usize, max_mean_rms: [f64; 3], digits: usize, units: Units) -> Vec<Fact> {
    let [max, mean, rms] = max_mean_rms.map(|distance| with_unit(distance, digits, units));
    vec![("Points", points.to_string()), ("Max", max), ("Mean", mean), ("RMS", rms)]
}

fn geometry_facts(summary: &PartSummary) -> Vec<Fact> {
    let units = summary.units;
    let extent = |axis: usize| Some(with_unit(summary.bounds.max[axis] - summary.bounds.min[axis], 5, units));
    let row = summary.part.placement.row.as_ref();
    applicable([
        ("Sections", summary.sections.map(|count| count.to_string())),
        ("Triangles", summary.triangles.map(|count| count.to_string())),
        ("Blade row", row.map(|row| format!("{} about {}", counted(row.count, "blade"), row.axis.letter()))),
        ("Area", Some(with_unit(summary.area, 5, format!("{units}²")))),
        ("Volume", summary.volume.map(|volume| with_unit(volume, 5, format!("{units}³")))),
        ("A/R", summary.throat.map(|throat| with_unit(throat.a_over_r, 4, units))),
        ("Mass", summary.mass_kg.map(|mass| with_unit(mass, 4, "kg"))),
        ("Extent in x", extent(0)),
        ("Extent in y", extent(1)),
        ("Extent in z", extent(2)),
    ])
}

fn blade_fit_facts(fit: &BladeFit, units: Units) -> Vec<Fact> {
    let model = |side: usize| {
        fit.sides[side].effective_parameters.map_or("nine vectors".into(), |count| format!("{count:.0} parameters"))
    };
    vec![
        ("Noise", with_unit(fit.noise, 2, units)),
        ("Outliers", fit.outliers.len().to_string()),
        ("Suction side", model(0)),
        ("Pressure side", model(1)),
    ]
}

fn profile_facts(profile: &Profile, units: Units) -> Vec<Fact> {
    let edge = |end: usize| match profile.curves.circles[end] {
        Some(circle) => format!("r {}, {:.1}°", with_unit(circle.radius, 3, units), profile.angles_deg(0)[end]),
        None => "blunt".into(),
    };
    let side = |index: usize| {
        let curve = profile.curves.sides.get(index)?;
        Some(format!("{} of degree {}", counted(curve.bezier_segments().len(), "piece"), curve.knots().degree()))
    };
    applicable([
        (if profile.is_symmetric() { "Side" } else { "Upper" }, side(0)),
        ("Lower", side(1)),
        ("Max residual", Some(with_unit(profile.max(), 3, units))),
        ("Mean residual", Some(with_unit(profile.mean(), 3, units))),
        ("Inflections", Some(profile.inflections().to_string())),
        ("Iterations", (profile.iterations > 0).then(|| profile.iterations.to_string())),
        ("Chord", Some(with_unit(profile.chord(), 5, units))),
        ("Leading edge", Some(edge(0))),
        ("Trailing edge", Some(edge(1))),
    ])
}
