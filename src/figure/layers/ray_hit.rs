//! Picking: the first thing that a ray meets in a layered body, by the same rules as the body is drawn.
//!
//! As on the GPU, only triangles that face the ray count, and a layer's presence and the depth within a cut are both
//! interpolated from the corners of a triangle. Bands of tape are not picked, but the layer under them is.

use rayon::prelude::*;

use super::arrangement::{Arrangement, LayerPlacement};
use super::cutaway::Sector;
use super::quads::{Quad, Strip};
use crate::figure::clipping::Clipping;
use crate::geometry::{Point, Triangle, Vector};
use crate::mesh::{Slice, fill};
use crate::model::perpendicular_to;

/// Where a ray meets a layered body.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RayHit {
    /// The distance along the ray, which is negative behind its origin.
    pub depth: f64,
    /// The number of the layer, or 0 for the mandrel.
    pub layer: usize,
    /// The fractional column, row and interface. `None` on an end or a cut face of the mandrel, which are off the grid.
    pub coordinates: Option<Vector>,
    /// Whether the point lies on a wall or a cut face, and not on an interface.
    pub is_flat: bool,
}

/// The whole line `origin + depth * direction`, since an orthographic camera also sees what is behind its focus.
#[derive(Clone, Copy)]
struct Ray {
    origin: Point,
    direction: Vector,
}

impl Ray {
    /// The ray as an object that is moved by `shift` sees it.
    fn relative_to(self, shift: Vector) -> Self {
        Self { origin: self.origin - shift, ..self }
    }

    fn at(self, depth: f64) -> Point {
        self.origin + self.direction * depth
    }

    /// The depth and the barycentric weights where it meets a triangle, and whether it sees the corners anticlockwise.
    fn meet(self, corners: [Point; 3]) -> Option<(f64, [f64; 3], bool)> {
        let triangle = Triangle(corners);
        let (depth, weights) = triangle.intersect_line(self.origin, self.direction)?;
        Some((depth, weights, triangle.area_vector().dot(&self.direction) < 0.0))
    }
}

impl Arrangement {
    /// The nearest point on the line through `origin`, for an eye that looks along `direction`.
    ///
    /// `slice` holds the faces that the clipping leaves in the layers, if it has a surface.
    pub fn ray_hit(
        &self,
        origin: Point,
        direction: Vector,
        clipping: &Clipping,
        slice: Option<&Slice>,
    ) -> Option<RayHit> {
        let ray = Ray { origin, direction };
        let shown: Vec<_> = self.shown().collect();
        let mut hits: Vec<RayHit> = shown
            .par_iter()
            .flat_map_iter(|(number, placement)| self.hits_on_layer(ray, *number, placement, clipping))
            .collect();
        if let Some(slice) = slice {
            hits.extend(slice.triangles.iter().filter_map(|triangle| self.hit_on_slice(ray, slice, triangle)));
        }
        if self.is_mandrel_solid {
            hits.extend(self.hit_on_mandrel_face(ray, clipping));
        }
        hits.into_iter().min_by(|a, b| a.depth.total_cmp(&b.depth))
    }

    fn hits_on_layer(&self, ray: Ray, number: usize, placement: &LayerPlacement, clipping: &Clipping) -> Vec<RayHit> {
        let mut hits = Vec::new();
        for sector in self.sectors_of(number) {
            let ray = ray.relative_to(sector.direction * placement.lift);
            let mut test = |quad: Quad| hits.extend(self.hit_on_quad(ray, number, &quad, clipping));
            self.for_each_side_near(ray, Strip::exposed(number, placement), &sector, &mut test);
            self.for_each_wall(number, placement, &sector, test);
        }
        hits
    }

    fn hit_on_quad(&self, ray: Ray, number: usize, quad: &Quad, clipping: &Clipping) -> Option<RayHit> {
        let points = self.corner_points(quad);
        Quad::TRIANGLES.into_iter().find_map(|triangle| {
            let (depth, weights, is_anticlockwise) = ray.meet(triangle.map(|k| points[k]))?;
            let interpolated = |at: &dyn Fn(usize) -> f64| (0..3).map(|k| weights[k] * at(triangle[k])).sum::<f64>();
            let presence =
                |k: usize| self.mesh.presence_on_column(number, quad.corners[k].x as usize, quad.corners[k].y);
            // A wall needs no test of presence, since it shrinks to a line where its layer ends.
            let is_drawn = is_anticlockwise != quad.is_reversed
                && (quad.is_wall || self.mesh.is_present(number, interpolated(&presence)))
                && interpolated(&|k| clipping.depth(points[k])) < 0.0;
            let coordinates = Vector::from_fn(|axis, _| interpolated(&|k| quad.corners[k][axis]));
            is_drawn.then_some(RayHit { depth, layer: number, coordinates: Some(coordinates), is_flat: quad.is_wall })
        })
    }

    fn hit_on_slice(&self, ray: Ray, slice: &Slice, triangle: &[u32; 3]) -> Option<RayHit> {
        let corners = triangle.map(|k| slice.corners[k as usize]);
        let layer = corners[0].layer;
        let placement = self.placements[layer]?;
        let column = corners.iter().map(|corner| corner.coordinates.x / 3.0).sum();
        let shift = if placement.lift > 0.0 { self.direction_at(column) * placement.lift } else { Vector::zeros() };
        let (depth, weights, _) = ray.relative_to(shift).meet(corners.map(|corner| corner.point))?;
        let within_layer: Vector = (0..3).map(|k| corners[k].coordinates * weights[k]).sum();
        let coordinates = within_layer + Vector::z() * (layer - 1) as f64;
        (coordinates.y <= placement.end).then_some(RayHit {
            depth,
            layer,
            coordinates: Some(coordinates),
            is_flat: true,
        })
    }

    /// The nearest hit on a cap that closes an end of the solid mandrel, or on the face that the cut leaves in it.
    fn hit_on_mandrel_face(&self, ray: Ray, clipping: &Clipping) -> Option<RayHit> {
        let caps = self.mandrel_cap_crossings(ray);
        let on_caps = caps.iter().filter(|&&(depth, enters)| enters && !clipping.removes(ray.at(depth)));
        let mut depths: Vec<f64> = on_caps.map(|(depth, _)| *depth).collect();
        if !clipping.surfaces.is_empty() {
            let mut crossings = [caps, self.mandrel_side_crossings(ray)].concat();
            crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
            let inside = crossings.windows(2).filter(|pair| pair[0].1 && !pair[1].1);
            depths.extend(inside.filter_map(|pair| exit_from_cut(ray, clipping, [pair[0].0, pair[1].0])));
        }
        let depth = depths.into_iter().reduce(f64::min)?;
        Some(RayHit { depth, layer: 0, coordinates: None, is_flat: true })
    }

    /// Each depth at which the ray crosses a cap of the mandrel, and whether it enters the mandrel there.
    fn mandrel_cap_crossings(&self, ray: Ray) -> Vec<(f64, bool)> {
        let mut crossings = Vec::new();
        for row in [0, self.mesh.last_row()].into_iter().filter(|&row| !self.mesh.is_pole(row)) {
            let boundary = self.mesh.innermost_ring(row);
            let hits = fill::cap(&boundary).into_iter().filter_map(|triangle| ray.meet(triangle.map(|k| boundary[k])));
            // The ring runs anticlockwise as seen from the far end, and so clockwise from outside the first cap.
            crossings.extend(hits.map(|(depth, _, is_anticlockwise)| (depth, is_anticlockwise == (row > 0))));
        }
        crossings
    }

    /// Each depth at which the ray crosses the mandrel's side, buried or not, and whether it enters the mandrel there.
    fn mandrel_side_crossings(&self, ray: Ray) -> Vec<(f64, bool)> {
        let end = self.mesh.last_row() as f64;
        let bare = LayerPlacement { end, lift: 0.0, run: [0; 2], outer: Some([0.0, end]), inner: None };
        let mut crossings = Vec::new();
        self.for_each_side_near(ray, Strip::exposed(0, &bare), &self.sectors_of(0)[0], |quad| {
            let points = self.corner_points(&quad);
            let hits = Quad::TRIANGLES.into_iter().filter_map(|triangle| ray.meet(triangle.map(|k| points[k])));
            crossings.extend(hits.map(|(depth, _, is_anticlockwise)| (depth, is_anticlockwise)));
        });
        crossings
    }

    /// Visits the cells of some strips that the ray may meet.
    ///
    /// Each node gets an outcode, as in Cohen and Sutherland's clipping, for its side of two planes through the ray. A
    /// cell is skipped if all its corners lie on one side of either plane.
    fn for_each_side_near(
        &self,
        ray: Ray,
        strips: impl Iterator<Item = Strip>,
        sector: &Sector,
        mut visit: impl FnMut(Quad),
    ) {
        let first_normal = perpendicular_to(ray.direction);
        let normals = [first_normal, first_normal.cross(&ray.direction)];
        let outcode = |point: Point| {
            let [a, b] = normals.map(|normal| normal.dot(&(point - ray.origin)));
            u8::from(a > 0.0) | u8::from(a < 0.0) << 1 | u8::from(b > 0.0) << 2 | u8::from(b < 0.0) << 3
        };
        let outcodes = |interface: usize, row: f64| -> Vec<u8> {
            (sector.columns[0]..=sector.columns[1]).map(|column| outcode(self.point(interface, column, row))).collect()
        };
        // The upper row of one strip is the lower row of the next, so its outcodes are used again.
        let mut previous: Option<((usize, f64), Vec<u8>)> = None;
        for strip in strips {
            let low = match previous.take() {
                Some((key, known)) if key == (strip.interface, strip.rows[0]) => known,
                _ => outcodes(strip.interface, strip.rows[0]),
            };
            let high = outcodes(strip.interface, strip.rows[1]);
            for k in (1..low.len()).filter(|&k| low[k - 1] & low[k] & high[k - 1] & high[k] == 0) {
                visit(strip.quad(sector.columns[0] + k - 1));
            }
            previous = Some(((strip.interface, strip.rows[1]), high));
        }
    }
}

/// The first depth between two others at which a ray passes from what a cut removes into what stays.
///
/// The interval is scanned, since a ray may leave a cylinder again, and the crossing is interpolated linearly. That is
/// exact for a plane. A cylinder is missed if the ray runs inside it for less than one step.
fn exit_from_cut(ray: Ray, clipping: &Clipping, [from, to]: [f64; 2]) -> Option<f64> {
    const STEPS: u32 = 64;
    (0..STEPS).find_map(|step| {
        let [near, far] = [step, step + 1].map(|k| from + (to - from) * f64::from(k) / f64::from(STEPS));
        let [before, after] = [near, far].map(|depth| clipping.depth(ray.at(depth)));
        (before > 0.0 && after <= 0.0).then(|| near + (far - near) * before / (before - after))
    })
}
