//! A part as a view shows it, with the meshes that are drawn for it.

use std::sync::Arc;

use rayon::prelude::*;

use super::display_mesh::{DisplayMesh, VertexValues};
use crate::analysis::Prober;
use crate::geometry::Point;
use crate::geometry::cloud::subsample;
use crate::mesh::{LayerMesh, Mesh, Quality};
use crate::model::{Face, Model, Part};
use crate::scene::View;

/// The camera is fitted to about this many vertices of a row of blades, and to those on its edges.
const FRAMING_POINTS: usize = 30_000;

/// Simpler geometry that a view shows in place of a layered part.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Substitute {
    /// The surface within the layers at this w, where 1 is the outside of layer 1.
    Surface(f64),
    /// The solid that the layers fill. A row is drawn from copies of one mesh, which layers do not have.
    Solid,
}

impl Substitute {
    /// What the view shows in place of this part, if not the part itself.
    pub fn wanted(part: &Part, view: &View) -> Option<Self> {
        let body = part.layers()?;
        match view.surface {
            Some(w) if !w.is_nan() => Some(Self::Surface(w)),
            _ => (view.row && part.placement.row.is_some() && body.fills_faces()).then_some(Self::Solid),
        }
    }

    /// Builds the substitute as a part of its own. `None` if the part has no such surface.
    pub fn build(self, part: &Part) -> Option<Part> {
        match self {
            Self::Surface(w) => part.surface_at(w),
            Self::Solid => Some(part.without_layers()),
        }
    }
}

/// A part, or its [`Substitute`], with the meshes that are drawn for it.
#[derive(Debug, Clone)]
pub struct ShownPart {
    /// The part's index in the model, from 0.
    pub index: usize,
    pub part: Arc<Part>,
    /// One mesh for each of the part's faces, or one for a part that is a triangle mesh.
    pub faces: Vec<Arc<DisplayMesh>>,
    /// For each of `faces`, the field that was last sampled on it, if any.
    pub values: Vec<Option<Arc<VertexValues>>>,
    /// The meshes of the hub and the shroud, unless another part of the same row draws them.
    pub walls: Vec<Arc<DisplayMesh>>,
    /// The layers, which a layered part has in place of `faces`.
    pub layers: Option<Arc<LayerMesh>>,
}

impl ShownPart {
    /// Meshes a part for a view, and waits for the result. The window makes the same meshes in the background.
    pub fn new(index: usize, part: &Arc<Part>, view: &View) -> Self {
        let substitute = Substitute::wanted(part, view).and_then(|substitute| substitute.build(part));
        let part = substitute.map_or_else(|| part.clone(), Arc::new);
        let prober = Prober::new(part.clone());
        let sampler = view.sampler(&part).filter(|sampler| sampler.field().domain.covers_faces());
        let with_values = |display: DisplayMesh, face: Option<&Face>| {
            let values = sampler.clone().map(|sampler| VertexValues::new(sampler, &display.mesh, &prober, face));
            (Arc::new(display), values.map(Arc::new))
        };
        let drawn_faces = part.faces.iter().filter(|_| part.layers().is_none());
        let (faces, values) = drawn_faces
            .map(|face| with_values(DisplayMesh::new(face, Some(&prober), Quality::DEFAULT_TOLERANCE), Some(face)))
            .chain(part.mesh().map(|triangles| with_values(Mesh::from(triangles).into(), None)))
            .unzip();
        let walls = part.placement.row.iter().filter(|_| view.row).flat_map(|row| [&row.hub, &row.shroud]).flatten();
        let walls = walls.map(|wall| Arc::new(DisplayMesh::new(wall, None, Quality::DEFAULT_TOLERANCE))).collect();
        let layers =
            part.layers().cloned().map(|body| Arc::new(LayerMesh::new(body, Quality::DEFAULT_TOLERANCE * part.size())));
        Self { index, part, faces, values, walls, layers }
    }

    /// Meshes every part of the model that the view does not hide.
    pub fn all(model: &Model, view: &View) -> Vec<Self> {
        let shown = model.parts.par_iter().enumerate().filter(|(index, _)| view.shows(*index));
        shown.map(|(index, part)| Self::new(index, part, view)).collect()
    }

    /// Whether every face has been sampled for the view's overlay, so that its colours can be drawn.
    pub fn has_values_for(&self, view: &View) -> bool {
        let is_sampled = |values: &Option<Arc<VertexValues>>| {
            values.as_ref().map(|values| values.sampler.field()) == view.overlay.scalar_field()
        };
        self.values.iter().all(is_sampled)
    }

    /// Visits every vertex of the faces and walls, or in a whole row enough of them to fit the camera to.
    pub(super) fn for_each_point(&self, whole_row: bool, mut visit: impl FnMut(Point)) {
        let rotations = self.part.turns(whole_row);
        for mesh in self.faces.iter().map(|face| &face.mesh) {
            let mut points: Vec<Point> = mesh.points().collect();
            if rotations.len() > 1 {
                points = subsample(&points, FRAMING_POINTS / rotations.len());
                points.extend(mesh.feature_edges.iter().map(|edge| mesh.vertices[edge[0] as usize].shape.point));
            }
            rotations.iter().for_each(|rotation| points.iter().for_each(|point| visit(rotation * point)));
        }
        self.walls.iter().filter(|_| whole_row).flat_map(|wall| wall.mesh.points()).for_each(visit);
    }
}
