//! Which files the description of a fitted profile reads, and how it is built.

use std::sync::Arc;

use super::fit::fit;
use super::spec::ProfileSpec;
use crate::error::{Error, Result};
use crate::model::{Details, Finding, Part};
use crate::parts::blade;
use crate::parts::common::{BuildContext, Inputs, PartBuilder, ReadAs, Tables};
use crate::read::{BladeData, Content, Section};

/// The wing is lofted through this many points on each side of the profile.
const SIDE_POINTS: usize = 120;
/// The spacing of the wing's points on the edge circles.
const CIRCLE_STEP_RAD: f64 = 0.1;

impl PartBuilder for ProfileSpec {
    fn name_mut(&mut self) -> &mut String {
        &mut self.name
    }

    fn files_mut(&mut self) -> Vec<(&mut String, ReadAs)> {
        vec![(&mut self.points, ReadAs::AsProfile)]
    }

    fn default_name(&self, inputs: &Inputs) -> String {
        inputs.name_or("profile")
    }

    fn build(&self, name: &str, inputs: &Inputs, _: &BuildContext) -> Result<Part> {
        build(name, self, &inputs.tables)
    }
}

/// The one section that `file` holds among `tables`. Fails if it holds several.
pub fn section_of<'a>(file: &str, tables: &'a Tables) -> Result<&'a Section> {
    match tables.get(file) {
        Some(Content::Blades(blades)) if blades.len() == 1 && blades[0].sections.len() == 1 => {
            Ok(&blades[0].sections[0])
        }
        _ => Err(Error::new(format!("{file} holds more than one profile"), "Give each its own file.")),
    }
}

/// Fits the profile, and makes it a short straight wing so that it can be shown.
pub fn build(name: &str, spec: &ProfileSpec, tables: &Tables) -> Result<Part> {
    let measured = section_of(&spec.points, tables)?;
    let mut findings = Vec::new();
    let profile = fit(measured, spec, &mut findings)?;
    if profile.is_symmetric() {
        findings.insert(0, Finding::assumption("took the points as the upper half of a symmetric profile"));
    }
    let [upper, lower] = [0, 1].map(|side| profile.half(side, SIDE_POINTS, CIRCLE_STEP_RAD));
    let is_blunt = profile.curves.circles[1].is_none();
    let cut_off = if is_blunt { vec![upper[upper.len() - 1], lower[lower.len() - 1]] } else { Vec::new() };
    let mut outline: Vec<_> = upper.into_iter().rev().chain(lower).collect();
    outline.dedup_by(|a, b| (*a - *b).norm() < 3e-5 * profile.chord());
    let section = Section {
        place: measured.place.clone(),
        curves: vec![outline],
        leading_edge: Some(profile.tips()[0]),
        blunt_corners: cut_off,
        edge_circles: None,
    };
    let options = blade::BladeOptions { smoothing: Some(0.0), ..Default::default() };
    let wing = blade::build(name, &BladeData { sections: vec![section], ..BladeData::default() }, &[], &options)?;
    let points = profile.residuals.iter().map(|residual| residual.point()).collect();
    Ok(Part { points, findings, details: Details::Profile(Arc::new(profile)), ..wing })
}
