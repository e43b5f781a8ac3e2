//! A part: what every kind of blade, mandrel or layered body becomes once it is built.

use std::sync::Arc;

use nalgebra::Rotation3;

use super::comparison::Comparison;
use super::details::Details;
use super::face::Face;
use super::finding::Finding;
use super::layers::{Laminate, LayeredBody};
use super::placement::Placement;
use super::triangle_mesh::TriangleMesh;
use crate::geometry::{BladeEdges, Bounds, Point, Surface, Vector};

/// One built part of a [`Model`](crate::Model).
///
/// Meshing, figures and writers use its geometry alone, so they work for every kind. What only one kind has is in
/// [`details`](Self::details).
#[derive(Debug, Clone)]
pub struct Part {
    /// The name from the scene, or else from the data file.
    pub name: String,
    /// How the part stands in its machine.
    pub placement: Placement,
    /// The spline faces, with normals that point out of the material.
    ///
    /// For layers on a mandrel or between interfaces this is the innermost surface. A triangle mesh has none.
    pub faces: Vec<Arc<Face>>,
    /// Whether the faces and their caps, or the triangle mesh, enclose a volume.
    pub is_solid: bool,
    /// Whether the shape is the faces alone, a triangle mesh, or layers.
    pub geometry: Geometry,
    /// Where the given sections lie on the first face, if it was lofted through sections.
    pub sections: Option<SectionStack>,
    /// The input points that the surface should pass through.
    pub points: Vec<Point>,
    /// For a mandrel or a duct, the largest distance between the surface and the shape that was asked for.
    pub deviation: Option<f64>,
    /// The values that were measured on the part, and cannot be computed from its geometry.
    pub fields: MeasuredFields,
    /// What was assumed, repaired or found faulty while the part was built.
    pub findings: Vec<Finding>,
    /// The kind of part, with the data that only this kind has.
    pub details: Details,
}

/// What holds a part's shape.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Geometry {
    /// The part is its [`faces`](Part::faces).
    Faces,
    /// The part is known only as triangles.
    Mesh(Arc<TriangleMesh>),
    /// The part is made of layers, which lie on its faces or, in a laminated blade, fill them.
    Layers(Arc<LayeredBody>),
}

/// The fields that a part stores, because they come from measurements and not from its geometry.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct MeasuredFields {
    /// How the scene's scan deviates from this part.
    pub scan: Option<Arc<Comparison>>,
}

impl Part {
    /// An open part about the z axis, made of `faces` alone.
    pub fn new(name: &str, details: Details, faces: Vec<Arc<Face>>) -> Self {
        Self {
            name: name.to_owned(),
            placement: Placement::default(),
            faces,
            is_solid: false,
            geometry: Geometry::Faces,
            sections: None,
            points: Vec::new(),
            deviation: None,
            fields: MeasuredFields::default(),
            findings: Vec::new(),
            details,
        }
    }

    /// The layers, if the part is made of layers.
    pub fn layers(&self) -> Option<&Arc<LayeredBody>> {
        if let Geometry::Layers(body) = &self.geometry { Some(body) } else { None }
    }

    /// The triangles, if the part is a triangle mesh.
    pub fn mesh(&self) -> Option<&TriangleMesh> {
        if let Geometry::Mesh(mesh) = &self.geometry { Some(mesh) } else { None }
    }

    /// How the scene's scan deviates from this part, if it was compared with one.
    pub fn comparison(&self) -> Option<&Arc<Comparison>> {
        self.fields.scan.as_ref()
    }

    /// The layers, if they are stacked outside the faces as on a mandrel. The plies of a laminated blade are not.
    pub fn outer_layers(&self) -> Option<&Arc<LayeredBody>> {
        self.layers().filter(|body| !body.fills_faces())
    }

    /// The surfaces that bound the part: its faces, and the outside of any layers that are stacked on them.
    pub fn surfaces(&self) -> impl Iterator<Item = &Surface> {
        self.faces.iter().map(|face| &face.surface).chain(self.outer_layers().map(|body| body.volume.outermost()))
    }

    /// A box that contains the part. It is that of the control points, so it may be a little larger than the part.
    pub fn hull(&self) -> Bounds {
        self.surfaces().map(Surface::hull).chain(self.mesh().map(|mesh| mesh.bounds)).collect()
    }

    /// The diagonal of the [`hull`](Self::hull). Default tolerances are fractions of it.
    pub fn size(&self) -> f64 {
        self.hull().diagonal()
    }

    /// Whether the faces enclose the part's material, so that it has a wall thickness. A mandrel's enclose a tool.
    pub fn has_wall(&self) -> bool {
        self.is_solid && self.details.faces_bound_material()
    }

    /// A surface within the layers, as a part of its own.
    ///
    /// `w` is 0 on the innermost surface, 1 on the outside of layer 1, and 1.5 halfway through layer 2. Returns `None`
    /// if the part has no layers, or none that reach `w`.
    pub fn surface_at(&self, w: f64) -> Option<Self> {
        let body = self.layers().filter(|body| (0.0..=body.layers.len() as f64).contains(&w))?;
        let face = Arc::new(body.volume.surface(w).ok()?.into());
        let points = body.input_points.get(w as usize).filter(|_| w.fract() == 0.0).cloned().unwrap_or_default();
        Some(Self {
            points,
            sections: self.sections.as_ref().map(|sections| SectionStack::new(sections.given.clone())),
            placement: Placement { row: None, ..self.placement },
            ..Self::new(&self.name, self.details.clone(), vec![face])
        })
    }

    /// The part with its layers left out: a laminated blade as one solid, or the mandrel of a wound part.
    pub fn without_layers(&self) -> Self {
        let geometry = if self.layers().is_some() { Geometry::Faces } else { self.geometry.clone() };
        Self { geometry, ..self.clone() }
    }

    /// The first face with the places of its leading and trailing edge, if it has such edges.
    pub fn blade(&self) -> Option<(&Surface, BladeEdges)> {
        Some((&self.faces.first()?.surface, self.sections.as_ref()?.edges?))
    }

    /// The plies, if the layers are those of a laminated blade.
    pub fn laminate(&self) -> Option<&Laminate> {
        self.layers()?.laminate.as_ref()
    }

    /// The rotation of each copy of the part: the identity alone, or with `whole_row` one for each blade of its row.
    pub fn turns(&self, whole_row: bool) -> Vec<Rotation3<f64>> {
        let Some(row) = self.placement.row.as_ref().filter(|_| whole_row) else { return vec![Rotation3::identity()] };
        let pitch_rad = std::f64::consts::TAU / row.count as f64;
        (0..row.count).map(|k| Rotation3::new(row.axis.direction() * (pitch_rad * k as f64))).collect()
    }
}

/// Where the given sections lie on a part's first face.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct SectionStack {
    /// The parameter v of each given section, in increasing order. It is empty for a blade fitted to a point cloud.
    pub given: Vec<f64>,
    /// Where the leading and the trailing edge lie in u, if the sections are those of a blade.
    pub edges: Option<BladeEdges>,
    /// Two directions such that twist is measured from the first toward the second, if the input has its own rule.
    pub twist_axes: Option<[Vector; 2]>,
}

impl SectionStack {
    /// Sections at these values of v, with no leading or trailing edge.
    pub fn new(given: Vec<f64>) -> Self {
        Self { given, edges: None, twist_axes: None }
    }
}
