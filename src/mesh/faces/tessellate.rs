//! Triangles for a face, to a tolerance.
//!
//! Guaranteed: every vertex lies on the spline and carries the spline's own normal and curvatures;
//! nothing is NaN; the faces of a solid part meet without cracks. The tolerance is checked at nine
//! points of every cell. Not guaranteed: well-shaped triangles. They are long where the surface is straight.

use nalgebra::Rotation3;
use rayon::prelude::*;

use super::fill;
use super::grid::ParameterGrid;
use crate::geometry::{Point, Shape, Triangle, Uv, Vector, weld};
use crate::mesh::layers::LayerGrid;
use crate::model::{Face, LayerSet, Part, TriangleMesh};

/// Vertices closer than this share of the size are one vertex.
pub(crate) const SAME_VERTEX: f64 = 1e-9;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Quality {
    /// The greatest distance between mesh and surface.
    pub tolerance: f64,
    /// About the greatest angle between the normals of neighbouring vertices.
    pub max_turn_rad: f64,
    /// Puts vertices on every knot, where a spline's curvature peaks.
    pub every_knot: bool,
    /// About the longest link, however straight the surface is.
    pub longest: f64,
}

impl Quality {
    /// The least tolerance, as a share of the size. Single precision resolves no less.
    pub const FINEST: f64 = 1e-6;
    /// The tolerance when none is asked for, as a share of the size.
    pub const USUAL: f64 = 1e-4;

    pub fn within(tolerance: f64) -> Self {
        Self { tolerance, max_turn_rad: 25f64.to_radians(), every_knot: false, longest: f64::INFINITY }
    }

    /// Enough to tell what a moving part of this size is.
    pub fn draft(size: f64) -> Self {
        Self { max_turn_rad: 0.7, ..Self::within(1e-3 * size) }
    }

    /// Fine enough for smooth shading and curvature maps too.
    pub fn for_display(tolerance: f64) -> Self {
        Self { max_turn_rad: 8f64.to_radians(), every_knot: true, ..Self::within(tolerance) }
    }

    /// The same, but a part with a scan gets vertices where it is flat too, for its map.
    pub fn for_fields(part: &Part, tolerance: f64) -> Self {
        let longest = if part.comparison().is_some() { 0.005 * part.size() } else { f64::INFINITY };
        Self { longest, ..Self::for_display(tolerance) }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Vertex {
    pub shape: Shape,
    /// `None` on a cap, which is not part of the spline. The origin on facets, which have no parameters.
    pub uv: Option<Uv>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Mesh {
    pub vertices: Vec<Vertex>,
    /// Anticlockwise seen from outside.
    pub triangles: Vec<[u32; 3]>,
    /// The links along free borders, rims and creases.
    pub feature_edges: Vec<[u32; 2]>,
}

impl From<&TriangleMesh> for Mesh {
    fn from(facets: &TriangleMesh) -> Self {
        let vertices = facets.shapes.iter().map(|&shape| Vertex { shape, uv: Some(Uv::origin()) }).collect();
        Self { vertices, triangles: facets.triangles.clone(), feature_edges: facets.feature_edges.clone() }
    }
}

impl Mesh {
    pub fn corners(&self, triangle: [u32; 3]) -> [&Vertex; 3] {
        triangle.map(|index| &self.vertices[index as usize])
    }

    pub fn triangle(&self, triangle: [u32; 3]) -> Triangle {
        Triangle(self.corners(triangle).map(|vertex| vertex.shape.point))
    }

    pub fn flat_triangles(&self) -> impl Iterator<Item = Triangle> {
        self.triangles.iter().map(|&triangle| self.triangle(triangle))
    }

    pub fn points(&self) -> impl Iterator<Item = Point> {
        self.vertices.iter().map(|vertex| vertex.shape.point)
    }

    /// Closes a rim that runs anticlockwise about the way out.
    fn add_cap(&mut self, rim: &[Point]) {
        let (first, triangles) = (self.vertices.len() as u32, fill::cap(rim));
        let mut normals = vec![Vector::zeros(); rim.len()];
        for triangle in &triangles {
            let area = Triangle(triangle.map(|i| rim[i])).area_vector();
            triangle.iter().for_each(|&i| normals[i] += area);
        }
        let vertex = |(&point, normal): (&Point, Vector)| {
            let normal = normal.try_normalize(0.0).unwrap_or_else(Vector::z);
            Vertex { shape: Shape { point, normal, k1: 0.0, k2: 0.0 }, uv: None }
        };
        self.vertices.extend(rim.iter().zip(normals).map(vertex));
        self.triangles.extend(triangles.into_iter().map(|triangle| triangle.map(|i| first + i as u32)));
    }
}

pub fn tessellate(face: &Face, quality: Quality) -> Mesh {
    let size = face.surface.hull().diagonal();
    let grid =
        ParameterGrid::fit(face, Quality { tolerance: quality.tolerance.max(0.5 * Quality::FINEST * size), ..quality });
    let mut mesh = grid.mesh(SAME_VERTEX * size);
    if face.capped {
        let ends = grid.end_rows().map(|row| mesh.vertices[row].iter().map(|vertex| vertex.shape.point).collect());
        for rim in fill::wires(ends, SAME_VERTEX * size) {
            mesh.add_cap(&rim);
        }
    }
    mesh
}

/// The meshes of all a part's faces, and which of their vertices are the same point.
#[derive(Debug, Clone)]
pub struct PartMesh {
    /// The faces' vertices and triangles, one face after another.
    pub mesh: Mesh,
    /// For each vertex, the index of its face.
    pub faces: Vec<usize>,
    /// For each vertex, the one that stands for all at its place.
    pub welded: Vec<usize>,
}

impl PartMesh {
    pub fn new(part: &Part, quality: Quality) -> Self {
        let mut meshes: Vec<Mesh> = part.faces.par_iter().map(|face| tessellate(face, quality)).collect();
        meshes.extend(part.mesh().map(Mesh::from));
        let (mut mesh, mut faces) = (Mesh::default(), Vec::new());
        for (face, own) in meshes.into_iter().enumerate() {
            let first = mesh.vertices.len() as u32;
            mesh.triangles.extend(own.triangles.iter().map(|triangle| triangle.map(|i| first + i)));
            mesh.vertices.extend(own.vertices);
            faces.resize(mesh.vertices.len(), face);
        }
        let welded = weld(&mesh.points().collect::<Vec<_>>(), SAME_VERTEX * part.size());
        Self { mesh, faces, welded }
    }

    /// Triangles whose shared corners are equal to the last bit.
    pub fn watertight_triangles(&self) -> Vec<Triangle> {
        self.mesh
            .triangles
            .iter()
            .map(|triangle| self.mesh.triangle(triangle.map(|i| self.welded[i as usize] as u32)))
            .collect()
    }
}

/// What of a part is written.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct ExportScope {
    /// Every blade of a row, and not one.
    pub whole_row: bool,
    /// Without it, all.
    pub layers: Option<LayerSet>,
    /// The mandrel under the layers too.
    pub mandrel: bool,
}

impl ExportScope {
    pub fn has(&self, number: usize) -> bool {
        self.layers.as_ref().is_none_or(|chosen| chosen.contains(number))
    }
}

/// A part's material as triangles. Each unbroken run of layers is one closed shell.
pub fn for_export(part: &Part, tolerance: f64, extent: &ExportScope) -> Vec<Triangle> {
    shells_for_export(part, tolerance, extent).concat()
}

/// The same, shell by shell and blade by blade.
pub fn shells_for_export(part: &Part, tolerance: f64, extent: &ExportScope) -> Vec<Vec<Triangle>> {
    let (mut shells, quality) = (Vec::new(), Quality::within(tolerance));
    // All the layers of a laminate are its blade.
    let body = part.layers().filter(|body| !body.fills_faces() || !body.numbers().all(|number| extent.has(number)));
    if body.is_none_or(|body| body.has_mandrel && extent.mandrel) {
        shells.push(PartMesh::new(part, quality).watertight_triangles());
    }
    if let Some(body) = body {
        let of_run = |run: [usize; 2]| LayerGrid::new(body, run, quality).shell(run).mesh.flat_triangles().collect();
        shells.par_extend(body.runs(|number| extent.has(number)).into_par_iter().map(of_run));
    }
    shells.retain(|shell: &Vec<Triangle>| !shell.is_empty());
    let turned = |turn: Rotation3<f64>| {
        shells
            .iter()
            .map(move |shell| shell.iter().map(|triangle| Triangle(triangle.0.map(|corner| turn * corner))).collect())
    };
    part.turns(extent.whole_row).into_iter().flat_map(turned).collect()
}
