//! The face that a cut leaves in a solid, and its outline.

use nalgebra::Rotation3;

use super::stroke::{LineStyle, Stroke};
use crate::analysis::{self, CutSurface, SectionCurve};
use crate::figure::clipping::Clipping;
use crate::geometry::{Point, polygon};
use crate::mesh::{Mesh, PartMesh, Vertex, fill};
use crate::model::Part;
use crate::scene::View;

/// What is drawn where one surface of a cut meets a part, for all the blades of its row.
#[derive(Debug, Default)]
pub struct CutFace {
    /// The outline of the section.
    pub strokes: Vec<Stroke>,
    /// The triangles that fill the outline. There are none on an open surface, or if the cut is only drawn as a line.
    pub mesh: Mesh,
}

impl CutFace {
    /// The face in the clipping's surface with this `index`. The section is traced on `part_mesh`.
    pub fn new(part: &Part, part_mesh: &PartMesh, view: &View, clipping: &Clipping, index: usize) -> Self {
        let mut face = Self::default();
        for rotation in part.turns(view.row) {
            let surface = clipping.surfaces[index].0.seen_from(&rotation);
            face.add(&analysis::section(part, part_mesh, surface), &surface, &rotation, part.is_solid && !view.whole);
        }
        // Each face of a quarter cut ends at the other.
        if let Some((other, side)) = clipping.surfaces.get(1 - index) {
            face.trim(|point| side * other.height(point));
        }
        face
    }

    /// Keeps only what lies where `height`, which must be linear, is positive.
    fn trim(&mut self, height: impl Fn(Point) -> f64) {
        let crossing = |a: Point, b: Point| a.lerp(&b, height(a) / (height(a) - height(b)));
        self.strokes.retain(|stroke| stroke.ends.iter().any(|&end| height(end) > 0.0));
        for Stroke { ends, .. } in &mut self.strokes {
            *ends = ends.map(|end| if height(end) > 0.0 { end } else { crossing(ends[0], ends[1]) });
        }
        let untrimmed = std::mem::take(&mut self.mesh);
        for &triangle in &untrimmed.triangles {
            let first = self.mesh.vertices.len() as u32;
            let normal = untrimmed.corners(triangle)[0].shape.normal;
            let corners = polygon::clipped(&untrimmed.triangle(triangle).0, &height);
            self.mesh.vertices.extend(corners.into_iter().map(|point| Vertex::flat(point, normal)));
            self.mesh.triangles.extend((first + 2..self.mesh.vertices.len() as u32).map(|k| [first, k - 1, k]));
        }
    }

    /// Adds the section of one blade. `curves` and `surface` are in its coordinates, and `rotation` puts it in its row.
    pub fn add(&mut self, curves: &[SectionCurve], surface: &CutSurface, rotation: &Rotation3<f64>, is_filled: bool) {
        let style = if is_filled { LineStyle::EDGE } else { LineStyle::CUT };
        for curve in curves {
            let points: Vec<Point> = curve.polyline().iter().map(|point| rotation * point).collect();
            self.strokes.extend(points.windows(2).map(|ends| Stroke::two_sided([ends[0], ends[1]], style)));
        }
        let closed = curves.iter().filter(|curve| is_filled && curve.is_closed);
        let loops: Vec<Vec<Point>> = closed.map(|curve| curve.points.iter().map(|at| at.point).collect()).collect();
        let flattened: Vec<Vec<[f64; 2]>> =
            loops.iter().map(|points| points.iter().map(|&point| surface.flat(point)).collect()).collect();
        let points = loops.concat();
        // A single loop can still be filled if it crosses itself.
        let triangles =
            fill::inside(&flattened).unwrap_or_else(|| if loops.len() == 1 { fill::cap(&points) } else { Vec::new() });
        let first = self.mesh.vertices.len() as u32;
        let vertex = |point: &Point| Vertex::flat(rotation * point, rotation * surface.normal(*point));
        self.mesh.vertices.extend(points.iter().map(vertex));
        self.mesh.triangles.extend(triangles.iter().map(|triangle| triangle.map(|index| first + index as u32)));
    }
}
