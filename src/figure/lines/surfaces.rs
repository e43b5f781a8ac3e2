//! The lines of a part that is drawn by its faces: with its row, its walls, and the faces of a cut.

use nalgebra::Rotation3;
use rayon::prelude::*;

use super::scenery::{Kind, Scenery, contour};
use crate::figure::{CutFace, Removal, Subject};
use crate::mesh::{Mesh, PartMesh, Quality};
use crate::model::{Face, Part};
use crate::scene::View;
use crate::spline::{Locator, Point};

impl Scenery<'_> {
    pub fn add_faces(&mut self, subject: &Subject, view: &View) {
        let hub = subject.part.row.iter().filter(|_| view.row).find_map(|row| row.hub.as_deref());
        for mesh in subject.faces.iter().map(|face| &face.mesh) {
            let roots = hub.map(|hub| crossings(mesh, hub)).unwrap_or_default();
            for turn in subject.part.turns(view.row) {
                self.add_mesh(mesh, &turn, true);
                roots.iter().for_each(|ends| self.add_line(Kind::Edge, ends.map(|end| turn * end)));
            }
        }
    }

    /// The shroud is seen through.
    pub fn add_walls(&mut self, subject: &Subject, view: &View) {
        let has_hub = subject.part.row.as_ref().is_some_and(|row| row.hub.is_some());
        for (wall, is_hub) in
            subject.walls.iter().zip([has_hub, false]).filter(|(_, is_hub)| *is_hub || !view.no_shroud)
        {
            self.add_mesh(&wall.mesh, &Rotation3::identity(), is_hub);
        }
    }

    fn add_mesh(&mut self, mesh: &Mesh, turn: &Rotation3<f64>, is_opaque: bool) {
        let [silhouette, edge] = if is_opaque { [Kind::Silhouette, Kind::Edge] } else { [Kind::Fine; 2] };
        for &triangle in &mesh.triangles {
            let shapes = mesh.corners(triangle).map(|vertex| vertex.shape);
            let corners = shapes.map(|shape| turn * shape.point);
            self.add_silhouette(silhouette, corners, shapes.map(|shape| turn * shape.normal));
            if is_opaque {
                self.add_triangle(corners);
            }
        }
        for ends in &mesh.feature_edges {
            self.add_line(edge, ends.map(|k| turn * mesh.vertices[k as usize].shape.point));
        }
    }

    /// Where `cut` meets the part's own faces.
    pub fn add_cut(&mut self, part: &Part, view: &View, cut: &Removal) {
        if cut.walls.is_empty() {
            return;
        }
        let (traced, removal) = (
            PartMesh::new(part, Quality::for_display(Quality::USUAL * part.size())),
            std::mem::take(&mut self.removal),
        );
        for wall in 0..cut.walls.len() {
            let face = CutFace::new(part, &traced, view, cut, wall);
            face.mesh.flat_triangles().for_each(|triangle| self.add_hatched(triangle.0, wall == 0));
            face.strokes.iter().for_each(|stroke| {
                self.add_line(if view.whole { Kind::Detail(stroke.pen) } else { Kind::Edge }, stroke.ends)
            });
        }
        self.removal = removal;
    }
}

/// Where a blade's sides enter its hub.
fn crossings(mesh: &Mesh, hub: &Face) -> Vec<[Point; 2]> {
    let locator = Locator::new(&hub.surface);
    let height = |point: Point| {
        let foot = locator.closest(point);
        let height = (point - foot.point).dot(&hub.surface.shape(foot.uv).normal);
        // Beyond the hub's ends there is nothing to enter.
        (height.abs() >= 0.9 * foot.distance).then_some(height)
    };
    let heights: Vec<Option<f64>> =
        mesh.vertices.par_iter().map(|vertex| vertex.uv.and_then(|_| height(vertex.shape.point))).collect();
    let crossing = |&[a, b, c]: &[u32; 3]| {
        contour(mesh.triangle([a, b, c]).0, [heights[a as usize]?, heights[b as usize]?, heights[c as usize]?])
    };
    mesh.triangles.iter().filter_map(crossing).collect()
}
