//! A part as it is shown: with the meshes that are drawn for it.

use std::sync::Arc;

use rayon::prelude::*;

use crate::analysis::Prober;
use crate::geometry::cloud::subsample;
use crate::geometry::{Point, Shape, Uv};
use crate::mesh::{LayerMesh, Mesh, Quality, Vertex, tessellate};
use crate::model::{Face, Model, Part};
use crate::scene::{Overlay, View};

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
            Self::Deviation => part?.part().comparison()?.map.at(shape),
            Self::Fairness => Some(face?.surface.curvature_rate(uv)),
        }
    }
}

/// A face's display mesh, with what overlays need at each vertex.
#[derive(Debug, Clone)]
pub struct DisplayMesh {
    pub mesh: Mesh,
    /// What `values` hold.
    pub gauge: Option<Gauge>,
    /// Empty until it is [gauged](Self::gauged). `None` on caps.
    pub values: Vec<Option<f64>>,
    /// Each vertex's share of the spline's area; zero on caps.
    pub areas: Vec<f64>,
}

impl From<Mesh> for DisplayMesh {
    fn from(mesh: Mesh) -> Self {
        let mut areas = vec![0.0; mesh.vertices.len()];
        for triangle in mesh.triangles.iter().filter(|triangle| mesh.corners(**triangle)[0].uv.is_some()) {
            let third = mesh.triangle(*triangle).area_vector().norm() / 3.0;
            triangle.iter().for_each(|&index| areas[index as usize] += third);
        }
        Self { mesh, gauge: None, values: Vec::new(), areas }
    }
}

impl DisplayMesh {
    /// `share` is the tolerance as a share of the size.
    pub fn new(face: &Face, part: Option<&Prober>, fraction: f64) -> Self {
        let alone = || Quality::for_display(fraction * face.surface.hull().diagonal());
        tessellate(face, part.map_or_else(alone, |own| Quality::for_fields(own.part(), fraction * own.size()))).into()
    }

    /// For a view that moves. The more blades a row has, the smaller and the coarser each is.
    pub fn draft(face: &Face, part: Option<&Prober>) -> Self {
        let count = part.and_then(|own| own.part().placement.row.as_ref()).map_or(1, |row| row.count);
        let size = part.map_or_else(|| face.surface.hull().diagonal(), Prober::size);
        tessellate(face, Quality::draft(size * (count as f64 / 6.0).clamp(1.0, 10.0))).into()
    }

    pub fn gauged(self, gauge: Gauge, part: Option<&Prober>, face: Option<&Face>) -> Self {
        let read = |vertex: &Vertex| gauge.read(part, face, &vertex.shape, vertex.uv?);
        Self { gauge: Some(gauge), values: self.mesh.vertices.par_iter().map(read).collect(), ..self }
    }
}

/// What is shown in place of a layered part.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Substitute {
    /// At this w.
    Surface(f64),
    /// In a row, a laminate's blade.
    BareBlade,
}

impl Substitute {
    pub fn wanted(part: &Part, view: &View) -> Option<Self> {
        match view.surface {
            Some(w) if part.layers().is_some() && !w.is_nan() => Some(Self::Surface(w)),
            _ => (view.row && part.placement.row.is_some() && part.laminate().is_some()).then_some(Self::BareBlade),
        }
    }

    pub fn of(self, part: &Part) -> Option<Part> {
        match self {
            Self::Surface(w) => part.surface_at(w),
            Self::BareBlade => Some(part.without_layers()),
        }
    }
}

#[derive(Debug, Clone)]
pub struct ShownPart {
    /// Its place among the model's parts, from 0.
    pub index: usize,
    pub part: Arc<Part>,
    /// One for each of the part's faces, or its facets.
    pub faces: Vec<Arc<DisplayMesh>>,
    /// Its hub and shroud, unless another part draws them.
    pub walls: Vec<Arc<DisplayMesh>>,
    /// A layered part has these in place of faces.
    pub layers: Option<Arc<LayerMesh>>,
}

impl ShownPart {
    /// As the stage makes it for this view, but at once.
    pub fn new(index: usize, part: &Arc<Part>, view: &View) -> Self {
        let part = Substitute::wanted(part, view).and_then(|own| own.of(part)).map_or_else(|| part.clone(), Arc::new);
        let prober = Prober::new(part.clone());
        let gauged = |sampled: DisplayMesh, face: Option<&Face>| match Gauge::of(view.overlay) {
            Some(gauge) => Arc::new(sampled.gauged(gauge, Some(&prober), face)),
            None => Arc::new(sampled),
        };
        let faces = part
            .faces
            .iter()
            .filter(|_| part.layers().is_none())
            .map(|face| gauged(DisplayMesh::new(face, Some(&prober), Quality::USUAL), Some(face)));
        let faces = faces.chain(part.mesh().map(|facets| gauged(Mesh::from(facets).into(), None))).collect();
        let walls = part.placement.row.iter().filter(|_| view.row).flat_map(|row| [&row.hub, &row.shroud]).flatten();
        let walls = walls.map(|wall| Arc::new(DisplayMesh::new(wall, None, Quality::USUAL))).collect();
        let layers = part.layers().cloned().map(|body| Arc::new(LayerMesh::new(body, Quality::USUAL * part.size())));
        Self { index, part, faces, walls, layers }
    }

    /// Those of a model's parts that the view shows.
    pub fn all(model: &Model, view: &View) -> Vec<Self> {
        model
            .parts
            .par_iter()
            .enumerate()
            .filter(|(index, _)| view.shows(*index))
            .map(|(index, part)| Self::new(index, part, view))
            .collect()
    }

    /// Every vertex that is drawn, or of a row enough to frame it.
    pub(super) fn for_each_point(&self, whole_row: bool, mut visit: impl FnMut(Point)) {
        let turns = self.part.turns(whole_row);
        for mesh in self.faces.iter().map(|face| &face.mesh) {
            let mut points: Vec<Point> = mesh.points().collect();
            if turns.len() > 1 {
                points = subsample(&points, FRAMING / turns.len());
                points.extend(mesh.feature_edges.iter().map(|edge| mesh.vertices[edge[0] as usize].shape.point));
            }
            turns.iter().for_each(|turn| points.iter().for_each(|point| visit(turn * point)));
        }
        self.walls.iter().filter(|_| whole_row).flat_map(|wall| wall.mesh.points()).for_each(visit);
    }
}
