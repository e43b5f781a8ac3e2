//! A part as it is shown: with the meshes that are drawn for it.

use std::sync::Arc;

use rayon::prelude::*;

use crate::inspect::Prober;
use crate::mesh::{LayerMesh, Mesh, Quality, Vertex, tessellate};
use crate::model::{Face, Part};
use crate::scene::Overlay;
use crate::spline::cloud::some_of;
use crate::spline::{Point, Shape, Uv};

/// A row of blades is framed by about so many of its vertices, beside those on its edges.
const FRAMING: usize = 30_000;

/// What takes longer to find than a mesh does, and so waits to be asked for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Gauge {
    Thickness,
    Deviation,
    Fairness,
}

impl Gauge {
    pub fn of(overlay: Overlay) -> Option<Self> {
        match overlay {
            Overlay::Thickness => Some(Self::Thickness),
            Overlay::Deviation => Some(Self::Deviation),
            Overlay::Fairness => Some(Self::Fairness),
            _ => None,
        }
    }

    /// At a place on a face, or on a mesh, of the part. `None` where the part has no such value.
    pub fn read(self, part: Option<&Prober>, face: Option<&Face>, shape: &Shape, uv: Uv) -> Option<f64> {
        match self {
            Self::Thickness => part?.thickness(shape),
            Self::Deviation => part?.part().comparison.as_ref()?.map.at(shape),
            Self::Fairness => Some(face?.surface.curvature_rate(uv)),
        }
    }
}

/// A face's display mesh, with what overlays need at each vertex.
#[derive(Debug, Clone)]
pub struct Sampled {
    pub mesh: Mesh,
    /// What `values` hold.
    pub gauge: Option<Gauge>,
    /// Empty until it is [gauged](Self::gauged). `None` on caps.
    pub values: Vec<Option<f64>>,
    /// Each vertex's share of the spline's area; zero on caps.
    pub areas: Vec<f64>,
}

impl From<Mesh> for Sampled {
    fn from(mesh: Mesh) -> Self {
        let mut areas = vec![0.0; mesh.vertices.len()];
        for triangle in mesh.triangles.iter().filter(|triangle| mesh.corners(**triangle)[0].uv.is_some()) {
            let third = mesh.triangle(*triangle).area_vector().norm() / 3.0;
            triangle.iter().for_each(|&index| areas[index as usize] += third);
        }
        Self { mesh, gauge: None, values: Vec::new(), areas }
    }
}

impl Sampled {
    /// `share` is the tolerance as a share of the size. A part with a scan gets vertices where it is flat too, for its map.
    pub fn new(face: &Face, part: Option<&Prober>, share: f64) -> Self {
        let size = part.map_or_else(|| face.surface.hull().diagonal(), Prober::size);
        let longest =
            if part.is_some_and(|part| part.part().comparison.is_some()) { 0.005 * size } else { f64::INFINITY };
        tessellate(face, Quality { longest, ..Quality::for_display(share * size) }).into()
    }

    pub fn gauged(self, gauge: Gauge, part: Option<&Prober>, face: Option<&Face>) -> Self {
        let read = |vertex: &Vertex| gauge.read(part, face, &vertex.shape, vertex.uv?);
        Self { gauge: Some(gauge), values: self.mesh.vertices.par_iter().map(read).collect(), ..self }
    }
}

#[derive(Debug, Clone)]
pub struct Subject {
    /// Its place among the model's parts, from 0.
    pub index: usize,
    pub part: Arc<Part>,
    /// One for each of the part's faces, or its facets.
    pub faces: Vec<Arc<Sampled>>,
    /// Its hub and shroud, unless another part draws them.
    pub walls: Vec<Arc<Sampled>>,
    /// A layered part has these in place of faces.
    pub layers: Option<Arc<LayerMesh>>,
}

impl Subject {
    /// Every vertex that is drawn, or of a row enough to frame it.
    pub(super) fn for_each_point(&self, whole_row: bool, mut visit: impl FnMut(Point)) {
        let turns = self.part.turns(whole_row);
        for mesh in self.faces.iter().map(|face| &face.mesh) {
            let mut points: Vec<Point> = mesh.points().collect();
            if turns.len() > 1 {
                points = some_of(&points, FRAMING / turns.len());
                points.extend(mesh.feature_edges.iter().map(|edge| mesh.vertices[edge[0] as usize].shape.point));
            }
            turns.iter().for_each(|turn| points.iter().for_each(|point| visit(turn * point)));
        }
        self.walls.iter().filter(|_| whole_row).flat_map(|wall| wall.mesh.points()).for_each(visit);
    }
}
