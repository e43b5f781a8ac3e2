//! The primitives of a part that is drawn by its faces: with the blades of its row, hub and shroud, and cut faces.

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
    /// Adds the faces of a part, for every blade if the view shows the row.
    pub fn add_faces(&mut self, shown_part: &ShownPart, view: &View) {
        let hub = shown_part.part.placement.row.iter().filter(|_| view.row).find_map(|row| row.hub.as_deref());
        for mesh in shown_part.faces.iter().map(|face| &face.mesh) {
            let over_hub = hub.map(|hub| heights_over_hub(mesh, hub)).unwrap_or_default();
            shown_part.part.turns(view.row).iter().for_each(|rotation| self.add_mesh(mesh, rotation, true, &over_hub));
        }
    }

    /// Adds the hub, which is opaque, and the shroud, which is seen through.
    pub fn add_walls(&mut self, shown_part: &ShownPart, view: &View) {
        let has_hub = shown_part.part.placement.row.as_ref().is_some_and(|row| row.hub.is_some());
        for (wall, is_hub) in shown_part.walls.iter().zip([has_hub, false]) {
            if is_hub || !view.no_shroud {
                self.add_mesh(&wall.mesh, &Rotation3::identity(), is_hub, &[]);
            }
        }
    }

    /// Adds a mesh with its silhouette and edges. `over_hub` has an entry for each vertex if the mesh stands on a hub.
    ///
    /// A blade gets a line where it enters the hub. The hub is one thin surface, so the lines of a root that reaches
    /// through it would show from inside, and are left out.
    fn add_mesh(&mut self, mesh: &Mesh, rotation: &Rotation3<f64>, is_opaque: bool, over_hub: &[Option<OverHub>]) {
        let [silhouette, edge] = if is_opaque { [LineKind::Silhouette, LineKind::Edge] } else { [LineKind::Fine; 2] };
        let toward = self.camera.frame.toward;
        let tolerance = 2.0 * self.length_per_unit();
        let over_hub = |vertex: u32| *over_hub.get(vertex as usize)?;
        let is_seen_from_inside_hub = |vertex: &u32| {
            over_hub(*vertex).is_some_and(|at| at.height < tolerance && (rotation * at.hub_normal).dot(&toward) < 0.0)
        };
        for &triangle in &mesh.triangles {
            let shapes = mesh.corners(triangle).map(|vertex| vertex.shape);
            let corners = shapes.map(|shape| rotation * shape.point);
            if is_opaque {
                self.add_triangle(corners);
            }
            if triangle.iter().any(is_seen_from_inside_hub) {
                continue;
            }
            self.add_silhouette(silhouette, corners, shapes.map(|shape| rotation * shape.normal));
            let off_caps =
                triangle.map(|vertex| over_hub(vertex).filter(|_| mesh.vertices[vertex as usize].uv.is_some()));
            if let [Some(a), Some(b), Some(c)] = off_caps
                && let Some(ends) = contour(corners, [a.height, b.height, c.height])
            {
                self.add_line(LineKind::Edge, ends);
            }
        }
        for ends in mesh.feature_edges.iter().filter(|ends| !ends.iter().any(is_seen_from_inside_hub)) {
            self.add_line(edge, ends.map(|vertex| rotation * mesh.vertices[vertex as usize].shape.point));
        }
    }

    /// Adds the outline and the hatched faces where `cut` meets the part's own faces.
    pub fn add_cut(&mut self, part: &Part, view: &View, cut: &Clipping) {
        if cut.surfaces.is_empty() {
            return;
        }
        let part_mesh = PartMesh::new(part, Quality::for_display(Quality::DEFAULT_TOLERANCE * part.size()));
        // The faces lie in the cut itself, and must not be clipped by it.
        let clipping = std::mem::take(&mut self.clipping);
        for index in 0..cut.surfaces.len() {
            let face = CutFace::new(part, &part_mesh, view, cut, index);
            face.mesh.flat_triangles().for_each(|triangle| self.add_hatched(triangle.0, index == 0));
            for stroke in &face.strokes {
                self.add_line(if view.whole { LineKind::Detail(stroke.style) } else { LineKind::Edge }, stroke.ends);
            }
        }
        self.clipping = clipping;
    }
}

/// Where a vertex of a blade lies relative to the hub.
#[derive(Clone, Copy)]
struct OverHub {
    /// The signed distance from the hub, which is positive in the flow path.
    height: f64,
    /// The hub's normal at the nearest point, which points into the flow path.
    hub_normal: Vector,
}

/// The position of each vertex over the hub. It is `None` beyond the hub's ends, where the blade cannot enter it.
fn heights_over_hub(mesh: &Mesh, hub: &Face) -> Vec<Option<OverHub>> {
    let locator = SurfaceLocator::new(&hub.surface);
    let over_hub = |point: Point| {
        let nearest = locator.closest(point);
        let hub_normal = hub.surface.shape(nearest.uv).normal;
        let height = (point - nearest.point).dot(&hub_normal);
        let is_along_normal = nearest.distance - height.abs() <= 0.1 * nearest.distance + 1e-6 * point.coords.norm();
        is_along_normal.then_some(OverHub { height, hub_normal })
    };
    mesh.vertices.par_iter().map(|vertex| over_hub(vertex.shape.point)).collect()
}
