//! A part's description with its data read: all that building it needs, and no file.

use std::sync::Arc;

use rayon::prelude::*;

use super::scan::Scanned;
use crate::analysis;
use crate::error::{Place, Result};
use crate::geometry::Scheme;
use crate::model::{Finding, FindingKind, Model, Part, Units};
use crate::parts::curve::{self, CurveSpec};
use crate::parts::designed::{self, DesignedSpec};
use crate::parts::duct::{self, DuctSpec};
use crate::parts::fitted::{self, FittedSpec};
use crate::parts::laid::{self, LaidSpec};
use crate::parts::laminate::{self, LaminateSpec};
use crate::parts::layered::{self, LayerSpec};
use crate::parts::mandrel::{Mandrel, MandrelShape};
use crate::parts::profile::{self, ProfileSpec};
use crate::parts::volute::{self, VoluteSpec};
use crate::parts::wound::{self, WoundSpec};
use crate::parts::{BuildContext, Tables, blade, mesh, net};
use crate::read::{BladeData, Net, PointSets, Scan};

/// Equal sources build equal parts.
#[derive(Debug, Clone, PartialEq)]
pub struct Source {
    pub name: String,
    pub(super) place: Place,
    pub(super) recipe: Recipe,
    pub(super) scanned: Option<Scanned>,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Recipe {
    Blade { data: BladeData, neighbours: Vec<BladeData>, options: Box<blade::Options>, laminate: Option<LaminateSpec> },
    Net { nets: Vec<Net>, spline: Scheme },
    Mandrel { shape: MandrelShape, tolerance: Option<f64>, tables: Tables },
    OnMandrel { shape: MandrelShape, tolerance: Option<f64>, tables: Tables, layers: Vec<LayerSpec> },
    Between { files: Vec<String>, tables: Tables, layers: Vec<LayerSpec> },
    Wound { spec: Box<WoundSpec>, tables: Tables },
    Laid { spec: Box<LaidSpec>, tables: Tables },
    Profile { spec: ProfileSpec, tables: Tables },
    Designed { spec: DesignedSpec, tables: Tables },
    Mesh(Arc<Scan>),
    Curve { spec: CurveSpec, tables: Tables },
    Duct { spec: DuctSpec, tables: Tables },
    Volute { spec: Box<VoluteSpec>, tables: Tables },
    Fitted { spec: FittedSpec, sets: PointSets },
}

impl Source {
    /// The part, checked for places where it crosses itself.
    pub fn build(&self) -> Result<Part> {
        self.build_with(&BuildContext::default())
    }

    /// A wound part's description, with the layers of its lay-up file written out.
    pub fn wound(&self) -> Option<&WoundSpec> {
        if let Recipe::Wound { spec, .. } = &self.recipe { Some(spec) } else { None }
    }

    /// What the files of its curves and sections hold.
    pub fn tables(&self) -> Option<&Tables> {
        match &self.recipe {
            Recipe::Curve { tables, .. }
            | Recipe::Duct { tables, .. }
            | Recipe::Volute { tables, .. }
            | Recipe::Mandrel { tables, .. }
            | Recipe::OnMandrel { tables, .. }
            | Recipe::Wound { tables, .. }
            | Recipe::Laid { tables, .. } => Some(tables),
            _ => None,
        }
    }

    /// How many points the scan has that it is compared with.
    pub fn scan_points(&self) -> Option<usize> {
        self.scanned.as_ref().map(|scanned| scanned.scan.points.len())
    }

    /// The same as [`Self::build`]. Scans and layers of tape show their progress in `effort`, and layers reuse what it has kept.
    pub fn build_with(&self, context: &BuildContext) -> Result<Part> {
        let filled = |part: Part, spec: &Option<LaminateSpec>| spec.iter().try_fold(part, laminate::fill);
        let built = match &self.recipe {
            Recipe::Blade { data, neighbours, options, laminate } => {
                blade::build(&self.name, data, neighbours, options).and_then(|part| filled(part, laminate))
            }
            Recipe::Designed { spec, tables } => {
                designed::build(&self.name, spec, tables).and_then(|part| filled(part, &spec.laminate))
            }
            Recipe::Curve { spec, tables } => curve::build(&self.name, spec, tables),
            Recipe::Duct { spec, tables } => duct::build(&self.name, spec, tables),
            Recipe::Volute { spec, tables } => volute::build(&self.name, spec, tables),
            Recipe::Mesh(mesh) => mesh::build(&self.name, mesh),
            Recipe::Fitted { spec, sets } => fitted::build(&self.name, sets, spec),
            Recipe::Net { nets, spline } => net::build(&self.name, nets, *spline),
            Recipe::Mandrel { shape, tolerance, tables } => {
                Mandrel::new(shape, tables, *tolerance).map(|mandrel| mandrel.into_part(&self.name))
            }
            Recipe::OnMandrel { shape, tolerance, tables, layers } => Mandrel::new(shape, tables, *tolerance)
                .and_then(|mandrel| layered::on_mandrel(&self.name, mandrel, layers)),
            Recipe::Between { files, tables, layers } => layered::between(&self.name, files, tables, layers),
            Recipe::Wound { spec, tables } => wound::build(&self.name, spec, tables, context),
            Recipe::Profile { spec, tables } => profile::build(&self.name, spec, tables),
            Recipe::Laid { spec, tables } => laid::build(&self.name, spec, tables, context),
        };
        let mut part = built.map_err(|error| error.or_at(&self.place))?;
        // Layers that fold have their finding already.
        let is_sound = part.findings.iter().all(|finding| finding.kind != FindingKind::Defect);
        let outermost = part
            .layers()
            .filter(|body| is_sound && !body.fills_faces())
            .and_then(|body| part.surface_at(body.layers.len() as f64));
        let (own, outer) = rayon::join(
            || analysis::self_intersections(&part),
            || outermost.iter().flat_map(analysis::self_intersections).collect(),
        );
        part.findings.extend(if own.is_empty() { outer } else { own });
        self.scanned.iter().try_fold(part, |part, scanned| scanned.compared(part, context))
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
        self.build_with(&BuildContext::default())
    }

    /// The index of the part whose progress is worth showing: the one with a scan, or else the first.
    pub fn watched(&self) -> usize {
        self.parts.iter().position(|source| source.scanned.is_some()).unwrap_or(0)
    }

    /// `effort` is that of the [watched](Self::watched) part.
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
