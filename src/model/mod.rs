//! What every kind of part becomes. Meshes, figures and writers know only this.

mod axis;
mod finding;
mod units;

use std::sync::Arc;

use nalgebra::Rotation3;
use serde::Serialize;

use crate::spline::{Border, Bounds, Point, Surface};

pub use axis::{Axis, Radial};
pub use finding::{Finding, FindingKind};
pub use units::Units;

#[derive(Debug, Clone)]
pub struct Model {
    pub units: Units,
    pub parts: Vec<Arc<Part>>,
    /// Those that concern no single part.
    pub findings: Vec<Finding>,
}

impl Model {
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
}

#[derive(Debug, Clone)]
pub struct Part {
    pub name: String,
    pub kind: PartKind,
    /// The part's own surface, with normals that point out of the material.
    pub faces: Vec<Arc<Face>>,
    /// The faces and their caps enclose a volume.
    pub is_solid: bool,
    /// The input that the surface should pass through.
    pub points: Vec<Point>,
    /// Present where the first face runs through sections.
    pub stack: Option<Stack>,
    pub radial: Radial,
    /// The axis that axonometric views draw upright.
    pub upright: Axis,
    pub row: Option<Row>,
    pub findings: Vec<Finding>,
}

impl Part {
    pub fn hull(&self) -> Bounds {
        self.faces.iter().map(|face| face.surface.hull()).collect()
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
}

impl From<Surface> for Face {
    fn from(surface: Surface) -> Self {
        Self { surface, capped: false, shared: Vec::new() }
    }
}

/// Where the given sections lie on a part's first face.
#[derive(Debug, Clone, PartialEq)]
pub struct Stack {
    /// The v of each section, rising.
    pub given: Vec<f64>,
}

/// The wheel that a blade stands in.
#[derive(Debug, Clone)]
pub struct Row {
    pub axis: Axis,
    pub count: usize,
    pub hub: Option<Arc<Face>>,
    pub shroud: Option<Arc<Face>>,
}
