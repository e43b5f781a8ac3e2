//! A part's description with its data read: all that building it needs, and no file.

use std::sync::Arc;

use rayon::prelude::*;

use crate::error::{Place, Result};
use crate::formats::{BladeData, Net};
use crate::inspect;
use crate::model::{Finding, Model, Part, Units};
use crate::parts::{blade, net};
use crate::spline::Scheme;

/// Equal sources build equal parts.
#[derive(Debug, Clone, PartialEq)]
pub struct Source {
    pub name: String,
    pub(super) place: Place,
    pub(super) recipe: Recipe,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Recipe {
    Blade { data: BladeData, neighbours: Vec<BladeData>, options: blade::Options },
    Net { nets: Vec<Net>, spline: Scheme },
}

impl Source {
    /// The part, checked for places where it crosses itself.
    pub fn build(&self) -> Result<Part> {
        let built = match &self.recipe {
            Recipe::Blade { data, neighbours, options } => blade::build(&self.name, data, neighbours, options),
            Recipe::Net { nets, spline } => net::build(&self.name, nets, *spline),
        };
        let mut part = built.map_err(|error| error.or_at(&self.place))?;
        part.findings.extend(inspect::self_crossings(&part));
        Ok(part)
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Sources {
    pub units: Units,
    /// One for each part of the scene.
    pub parts: Vec<Source>,
    pub findings: Vec<Finding>,
}

impl Sources {
    pub fn build(&self) -> Result<Model> {
        // Collected in order first, so that the error reported does not depend on timing.
        let built: Vec<Result<Part>> = self.parts.par_iter().map(Source::build).collect();
        let parts = built.into_iter().map(|part| part.map(Arc::new)).collect::<Result<_>>()?;
        Ok(Model { units: self.units, parts, findings: self.findings.clone() })
    }
}
