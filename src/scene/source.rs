//! A part's description together with the data of its files: all that building it needs.

use std::sync::Arc;

use rayon::prelude::*;

use super::part_spec::PartSpec;
use super::scan::Scanned;
use crate::analysis::self_intersections;
use crate::error::{Place, Result};
use crate::model::{Finding, FindingKind, Model, Part, Units};
use crate::parts::{BuildContext, Inputs, PartBuilder, Tables};

/// One part, ready to be built without reading any file. Equal sources build equal parts.
#[derive(Debug, Clone, PartialEq)]
pub struct Source {
    /// The name that the part will have.
    pub name: String,
    /// The file that an error names if it has no closer place.
    place: Place,
    spec: PartSpec,
    inputs: Inputs,
    /// The scan that the part is compared with once it is built.
    pub(super) scanned: Option<Scanned>,
}

impl Source {
    /// Checks `spec` against its `inputs`. Choices that they leave open are added to `findings`.
    pub(super) fn new(
        mut spec: PartSpec,
        mut inputs: Inputs,
        place: Place,
        findings: &mut Vec<Finding>,
    ) -> Result<Self> {
        spec.prepare(&mut inputs, findings).map_err(|error| error.or_at(&place))?;
        let given_name = spec.name_mut().clone();
        let name = if given_name.trim().is_empty() { spec.default_name(&inputs) } else { given_name };
        Ok(Self { name, place, spec, inputs, scanned: None })
    }

    /// The description as it was completed from its files: a wound part's has the layers of its lay-up file.
    pub fn spec(&self) -> &PartSpec {
        &self.spec
    }

    /// What the part's files hold.
    pub fn tables(&self) -> &Tables {
        &self.inputs.tables
    }

    /// The number of points in the scan that the part is compared with, if there is one.
    pub fn scan_points(&self) -> Option<usize> {
        self.scanned.as_ref().map(|scanned| scanned.scan.points.len())
    }

    /// Builds the part, checks it for self-intersections, and compares it with its scan.
    pub fn build(&self) -> Result<Part> {
        self.build_with(&BuildContext::default())
    }

    /// Works like [`build`](Self::build), but reports progress to `context` and reuses the tape layers cached there.
    pub fn build_with(&self, context: &BuildContext) -> Result<Part> {
        let mut part = self.spec.build(&self.name, &self.inputs, context).map_err(|error| error.or_at(&self.place))?;
        part.findings.extend(self_intersections_inside_or_outside(&part));
        self.scanned.iter().try_fold(part, |part, scanned| scanned.compared(part, context))
    }
}

/// The self-intersections of the part's faces or, if those have none, of the outside of the layers on them.
fn self_intersections_inside_or_outside(part: &Part) -> Vec<Finding> {
    // Layers that fold over have a finding already, and their outside would only repeat it.
    let is_sound = part.findings.iter().all(|finding| finding.kind != FindingKind::Defect);
    let outside = part.outer_layers().filter(|_| is_sound).and_then(|body| part.surface_at(body.layers.len() as f64));
    let (of_faces, of_outside) =
        rayon::join(|| self_intersections(part), || outside.iter().flat_map(self_intersections).collect());
    if of_faces.is_empty() { of_outside } else { of_faces }
}

/// The parts of a scene, ready to be built into a [`Model`].
#[derive(Debug, Clone, PartialEq)]
pub struct Sources {
    /// The unit to which all the data were converted.
    pub units: Units,
    /// One source for each part of the scene.
    pub parts: Vec<Source>,
    /// What was assumed or repaired while the files were read.
    pub findings: Vec<Finding>,
}

impl Sources {
    /// Builds all the parts, in parallel.
    pub fn build(&self) -> Result<Model> {
        self.build_with(&BuildContext::default())
    }

    /// The index of the part whose progress is worth showing: the one with a scan, or else the first.
    pub fn watched(&self) -> usize {
        self.parts.iter().position(|source| source.scanned.is_some()).unwrap_or(0)
    }

    /// Builds all the parts, and reports the progress of the [watched](Self::watched) one to `context`.
    pub fn build_with(&self, context: &BuildContext) -> Result<Model> {
        let build = |(index, source): (usize, &Source)| {
            if index == self.watched() { source.build_with(context) } else { source.build() }
        };
        // Collected in order first, so that the error reported does not depend on timing.
        let built: Vec<Result<Part>> = self.parts.par_iter().enumerate().map(build).collect();
        let parts = built.into_iter().map(|part| part.map(Arc::new)).collect::<Result<_>>()?;
        Ok(Model { units: self.units, parts, findings: self.findings.clone() })
    }
}
