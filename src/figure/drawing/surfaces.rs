//! The lines of a part that is drawn by its faces: with its row, its walls, and the faces of a cut.

use nalgebra::Rotation3;
use rayon::prelude::*;

use super::primitives::{LineKind, Primitives, contour};
use crate::figure::clipping::Clipping;
use crate::figure::shown_part::ShownPart;
use crate::figure::strokes::CutFace;
use crate::geometry::{Point, SurfaceLocator, Vector};
use crate::mesh::{Mesh, PartMesh, Quality};
use crate::model::{Face, Part};
use crate::scene::View;

impl Primitives<'_> {
    pub fn add_faces(&mut self, shown_part: &ShownPart, view: &View) {
        let hub = shown_part.part.placement.row.iter().filter(|_| view.row).find_map(|row| row.hub.as_deref());
        for mesh in shown_part.faces.iter().map(|face| &face.mesh) {
            let roots = hub.map(|hub| over_hub(mesh, hub)).unwrap_or_default();
            shown_part.part.turns(view.row).iter().for_each(|turn| self.add_mesh(mesh, turn, true, &roots));
        }
    }

    /// The shroud is seen through.
    pub fn add_walls(&mut self, shown_part: &ShownPart, view: &View) {
        let has_hub = shown_part.part.placement.row.as_ref().is_some_and(|row| row.hub.is_some());
        for (wall, is_hub) in
            shown_part.walls.iter().zip([has_hub, false]).filter(|(_, is_hub)| *is_hub || !view.no_shroud)
        {
            self.add_mesh(&wall.mesh, &Rotation3::identity(), is_hub, &[]);
        }
    }

    /// `roots` is empty unless it stands on a hub. That is one sheet, from within which no root must show.
    fn add_mesh(&mut self, mesh: &Mesh, turn: &Rotation3<f64>, is_opaque: bool, roots: &[Option<Root>]) {
        let [silhouette, edge] = if is_opaque { [LineKind::Silhouette, LineKind::Edge] } else { [LineKind::Fine; 2] };
        let (root, toward, tolerance) = (|k: u32| *roots.get(k as usize)?, self.camera.frame.toward, 2.0 * self.unit());
        let is_within =
            |k: &u32| root(*k).is_some_and(|own| own.height < tolerance && (turn * own.normal).dot(&toward) < 0.0);
        for &triangle in &mesh.triangles {
            let shapes = mesh.corners(triangle).map(|vertex| vertex.shape);
            let corners = shapes.map(|shape| turn * shape.point);
            if is_opaque {
                self.add_triangle(corners);
            }
            if !triangle.iter().any(is_within) {
                self.add_silhouette(silhouette, corners, shapes.map(|shape| turn * shape.normal));
                let heights = triangle.map(|k| root(k).filter(|_| mesh.vertices[k as usize].uv.is_some()));
                if let [Some(a), Some(b), Some(c)] = heights
                    && let Some(ends) = contour(corners, [a.height, b.height, c.height])
                {
                    self.add_line(LineKind::Edge, ends);
                }
            }
        }
        for ends in mesh.feature_edges.iter().filter(|ends| !ends.iter().any(is_within)) {
            self.add_line(edge, ends.map(|k| turn * mesh.vertices[k as usize].shape.point));
        }
    }

    /// Where `cut` meets the part's own faces.
    pub fn add_cut(&mut self, part: &Part, view: &View, cut: &Clipping) {
        if cut.surfaces.is_empty() {
            return;
        }
        let (traced, clipping) = (
            PartMesh::new(part, Quality::for_display(Quality::USUAL * part.size())),
            std::mem::take(&mut self.clipping),
        );
        for wall in 0..cut.surfaces.len() {
            let face = CutFace::new(part, &traced, view, cut, wall);
            face.mesh.flat_triangles().for_each(|triangle| self.add_hatched(triangle.0, wall == 0));
            face.strokes.iter().for_each(|stroke| {
                self.add_line(if view.whole { LineKind::Detail(stroke.style) } else { LineKind::Edge }, stroke.ends)
            });
        }
        self.clipping = clipping;
    }
}

/// A vertex of a blade against its hub.
#[derive(Clone, Copy)]
struct Root {
    height: f64,
    /// The hub's, toward the blades.
    normal: Vector,
}

/// `None` beyond the hub's ends, where there is nothing to enter.
fn over_hub(mesh: &Mesh, hub: &Face) -> Vec<Option<Root>> {
    let locator = SurfaceLocator::new(&hub.surface);
    let root = |point: Point| {
        let foot = locator.closest(point);
        let normal = hub.surface.shape(foot.uv).normal;
        let height = (point - foot.point).dot(&normal);
        (foot.distance - height.abs() <= 0.1 * foot.distance + 1e-6 * point.coords.norm())
            .then_some(Root { height, normal })
    };
    mesh.vertices.par_iter().map(|vertex| root(vertex.shape.point)).collect()
}
