//! What every kind of part becomes. Meshes, figures and writers know only this.

use std::sync::Arc;

use nalgebra::Rotation3;
use serde::Serialize;

use super::axis::{Axis, Radial};
use super::comparison::Comparison;
use super::details::{BladeFit, Passage, Profile};
use super::facets::TriangleMesh;
use super::finding::Finding;
use super::layers::{Laminate, LayerSet, LayeredBody};
use super::units::Units;
use crate::error::Error;
use crate::geometry::densify::Polyline;
use crate::geometry::{BladeEdges, Border, Bounds, Point, Surface, Vector};

#[derive(Debug, Clone)]
pub struct Model {
    pub units: Units,
    pub parts: Vec<Arc<Part>>,
    /// Those that concern no single part.
    pub findings: Vec<Finding>,
}

impl Model {
    /// Those of the part that has most.
    pub fn layer_count(&self) -> usize {
        self.parts.iter().flat_map(|part| &part.body).map(|body| body.layers.len()).max().unwrap_or(0)
    }

    /// Checks that some part has the layers, and the surface, that the user names.
    pub fn check_layers<'a>(
        &self,
        sets: impl IntoIterator<Item = &'a LayerSet>,
        surface: Option<f64>,
    ) -> Result<(), Error> {
        let (count, highest) = (self.layer_count(), sets.into_iter().map(LayerSet::highest).max().unwrap_or(0));
        match surface {
            _ if count == 0 && (highest > 0 || surface.is_some()) => Err(Error::new(
                "the model has no layers",
                "Leave out the choice of layers or surface, or open a layered part.",
            )),
            _ if highest > count => Err(Error::new(
                format!("there is no layer {highest}"),
                format!("Choose from 1 to {count}, counted from the inside."),
            )),
            Some(w) if !(0.0..=count as f64).contains(&w) => Err(Error::new(
                format!("there is no surface at {w}"),
                format!("Choose from 0, the innermost, to {count}, the outermost."),
            )),
            _ => Ok(()),
        }
    }

    /// Every finding as a sentence, each once, with its part's name where there are several parts.
    pub fn all_findings(&self) -> Vec<Finding> {
        let mut all = self.findings.clone();
        for part in &self.parts {
            for finding in &part.findings {
                let is_common = self.parts.iter().all(|other| other.findings.contains(finding));
                let text = if is_common { finding.text.clone() } else { format!("{}: {}", part.name, finding.text) };
                let finding = Finding { text, ..finding.clone() };
                if !all.contains(&finding) {
                    all.push(finding);
                }
            }
        }
        all
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum PartKind {
    Blade,
    Net,
    Mandrel,
    Layered,
    Wound,
    Laid,
    Profile,
    FittedBlade,
    Mesh,
    Curve,
    Duct,
    Volute,
}

#[derive(Debug, Clone)]
pub struct Part {
    pub name: String,
    pub kind: PartKind,
    /// The part's own surface, with normals that point out of the material. Of a layered part, its innermost.
    pub faces: Vec<Arc<Face>>,
    /// A mesh has these, and no faces.
    pub facets: Option<Arc<TriangleMesh>>,
    /// The faces and their caps enclose a volume.
    pub is_solid: bool,
    /// The input that the surface should pass through.
    pub points: Vec<Point>,
    /// Present where the first face runs through sections.
    pub sections: Option<SectionStack>,
    pub radial: Radial,
    /// The axis that axonometric views draw upright.
    pub upright: Axis,
    pub row: Option<BladeRow>,
    pub body: Option<Arc<LayeredBody>>,
    /// The fit that its section comes from.
    pub profile: Option<Arc<Profile>>,
    /// The densified curve that it shows.
    pub curve: Option<Arc<Polyline>>,
    pub passage: Option<Passage>,
    /// Of a blade from noisy points.
    pub fitting: Option<Arc<BladeFit>>,
    /// With the scene's scan.
    pub comparison: Option<Arc<Comparison>>,
    /// The greatest distance between a mandrel and the shape that was asked for.
    pub deviation: Option<f64>,
    pub findings: Vec<Finding>,
}

impl Part {
    /// An open surface about z, with nothing else.
    pub fn new(name: &str, kind: PartKind, faces: Vec<Arc<Face>>) -> Self {
        Self {
            name: name.to_owned(),
            kind,
            faces,
            is_solid: false,
            points: Vec::new(),
            sections: None,
            radial: Radial::About(Axis::Z),
            upright: Axis::Z,
            row: None,
            body: None,
            profile: None,
            fitting: None,
            curve: None,
            passage: None,
            facets: None,
            comparison: None,
            deviation: None,
            findings: Vec::new(),
        }
    }

    /// Those of its faces, and its outermost layer's if that lies outside them.
    pub fn surfaces(&self) -> impl Iterator<Item = &Surface> {
        self.faces
            .iter()
            .map(|face| &face.surface)
            .chain(self.body.iter().filter(|body| body.laminate.is_none()).map(|body| body.volume.outermost()))
    }

    pub fn hull(&self) -> Bounds {
        self.surfaces().map(Surface::hull).chain(self.facets.iter().map(|facets| facets.bounds)).collect()
    }

    /// Whether its faces bound its material. A mandrel's bound a tool.
    pub fn has_wall(&self) -> bool {
        self.is_solid
            && matches!(self.kind, PartKind::Blade | PartKind::Net | PartKind::Profile | PartKind::FittedBlade)
    }

    /// The surface at `w` of a layered part, as a part of its own. `None` if it has no such surface.
    pub fn surface_at(&self, w: f64) -> Option<Self> {
        let body = self.body.as_ref().filter(|body| (0.0..=body.layers.len() as f64).contains(&w))?;
        let face = Arc::new(body.volume.surface(w).ok()?.into());
        let points = body.input_points.get(w as usize).filter(|_| w.fract() == 0.0).cloned().unwrap_or_default();
        Some(Self {
            points,
            sections: self.sections.as_ref().map(|stack| SectionStack::new(stack.given.clone())),
            radial: self.radial,
            upright: self.upright,
            ..Self::new(&self.name, self.kind, vec![face])
        })
    }

    /// A blade's surface, and where its edges are on it.
    pub fn blade(&self) -> Option<(&Surface, BladeEdges)> {
        Some((&self.faces.first()?.surface, self.sections.as_ref()?.edges?))
    }

    pub fn laminate(&self) -> Option<&Laminate> {
        self.body.as_ref()?.laminate.as_ref()
    }

    pub fn size(&self) -> f64 {
        self.hull().diagonal()
    }

    /// The turns that place it: none but the identity, or with `whole_row` one for each blade of its row.
    pub fn turns(&self, whole_row: bool) -> Vec<Rotation3<f64>> {
        let Some(row) = self.row.as_ref().filter(|_| whole_row) else { return vec![Rotation3::identity()] };
        let pitch_rad = std::f64::consts::TAU / row.count as f64;
        (0..row.count).map(|k| Rotation3::new(row.axis.direction() * (pitch_rad * k as f64))).collect()
    }
}

/// A surface, and how it meets what is around it.
#[derive(Debug, Clone, PartialEq)]
pub struct Face {
    pub surface: Surface,
    /// The surface is a tube round u, and both its ends are closed by caps.
    pub capped: bool,
    /// Borders that another face has too. They are meshed from the border curve alone, so the two meshes meet.
    pub shared: Vec<Border>,
    /// Those of them that are drawn as edges.
    pub sharp: Vec<Border>,
}

impl From<Surface> for Face {
    fn from(surface: Surface) -> Self {
        Self { surface, capped: false, shared: Vec::new(), sharp: Vec::new() }
    }
}

/// Where the given sections lie on a part's first face.
#[derive(Debug, Clone, PartialEq)]
pub struct SectionStack {
    /// The v of each section, rising.
    pub given: Vec<f64>,
    /// Of a blade.
    pub edges: Option<BladeEdges>,
    /// Twist runs from the first toward the second, if not as the axes do.
    pub twist_axes: Option<[Vector; 2]>,
}

impl SectionStack {
    pub fn new(given: Vec<f64>) -> Self {
        Self { given, edges: None, twist_axes: None }
    }
}

/// The wheel that a blade stands in.
#[derive(Debug, Clone)]
pub struct BladeRow {
    pub axis: Axis,
    pub count: usize,
    pub hub: Option<Arc<Face>>,
    pub shroud: Option<Arc<Face>>,
}
