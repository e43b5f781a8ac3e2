//! The face that a cut leaves in a solid, and its outline.

use nalgebra::Rotation3;

use super::clipping::Clipping;
use super::details::{CUT_LINE, EDGE, Stroke, along};
use crate::analysis::{self, CutSurface, SectionCurve};
use crate::geometry::{Point, Shape, polygon};
use crate::mesh::{Mesh, PartMesh, Vertex, fill};
use crate::model::Part;
use crate::scene::View;

/// What a cut leaves to draw, gathered over the blades of a row.
#[derive(Debug, Default)]
pub struct CutFace {
    pub strokes: Vec<Stroke>,
    /// Empty if nothing is taken away.
    pub mesh: Mesh,
}

impl CutFace {
    /// In one of the removal's walls. `traced` is the part's mesh.
    pub fn new(part: &Part, traced: &PartMesh, view: &View, clipping: &Clipping, wall: usize) -> Self {
        let mut face = Self::default();
        for turn in part.turns(view.row) {
            let own = clipping.surfaces[wall].0.seen_from(&turn);
            face.add(&analysis::section(part, traced, own), &own, &turn, part.is_solid && !view.whole);
        }
        if let Some((other, side)) = clipping.surfaces.get(1 - wall) {
            face.trim(|point| side * other.height(point));
        }
        face
    }

    /// Keeps only what lies where `height`, which is linear, is positive.
    fn trim(&mut self, height: impl Fn(Point) -> f64) {
        let crossing = |a: Point, b: Point| a.lerp(&b, height(a) / (height(a) - height(b)));
        self.strokes.retain(|stroke| stroke.ends.iter().any(|&end| height(end) > 0.0));
        for Stroke { ends, .. } in &mut self.strokes {
            *ends = ends.map(|end| if height(end) > 0.0 { end } else { crossing(ends[0], ends[1]) });
        }
        let whole = std::mem::take(&mut self.mesh);
        for &triangle in &whole.triangles {
            let (first, shape) = (self.mesh.vertices.len() as u32, whole.corners(triangle)[0].shape);
            let kept = polygon::clipped(&whole.triangle(triangle).0, &height);
            self.mesh
                .vertices
                .extend(kept.into_iter().map(|point| Vertex { shape: Shape { point, ..shape }, uv: None }));
            self.mesh.triangles.extend((first + 2..self.mesh.vertices.len() as u32).map(|k| [first, k - 1, k]));
        }
    }

    /// Adds one blade's `curves` in `level`, both as that blade sees them from its `turn`.
    pub fn add(&mut self, curves: &[SectionCurve], level: &CutSurface, turn: &Rotation3<f64>, is_filled: bool) {
        for curve in curves {
            let points: Vec<Point> = curve.polyline().iter().map(|point| turn * point).collect();
            self.strokes.extend(along(&points, if is_filled { EDGE } else { CUT_LINE }));
        }
        let loops = || {
            curves
                .iter()
                .filter(|curve| is_filled && curve.is_closed)
                .map(|curve| curve.points.iter().map(|at| at.point))
        };
        let flat: Vec<Vec<[f64; 2]>> = loops().map(|points| points.map(|point| level.flat(point)).collect()).collect();
        let points: Vec<Point> = loops().flatten().collect();
        let triangles =
            fill::inside(&flat).unwrap_or_else(|| if flat.len() == 1 { fill::cap(&points) } else { Vec::new() });
        let first = self.mesh.vertices.len() as u32;
        let vertex = |point: &Point| Vertex {
            shape: Shape { point: turn * point, normal: turn * level.normal(*point), k1: 0.0, k2: 0.0 },
            uv: None,
        };
        self.mesh.vertices.extend(points.iter().map(vertex));
        self.mesh.triangles.extend(triangles.iter().map(|triangle| triangle.map(|index| first + index as u32)));
    }
}
