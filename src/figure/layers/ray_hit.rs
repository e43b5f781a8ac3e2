//! What a line of sight meets first in a layered body, as it is drawn.

use rayon::prelude::*;

use super::arrangement::{Arrangement, Placement, Sector};
use crate::geometry::{Point, Triangle, Vector};
use crate::mesh::Slice;
use crate::model::perpendicular_to;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RayHit {
    /// Where along the line.
    pub depth: f64,
    /// 0 for the mandrel.
    pub layer: usize,
    /// The column, the row and w.
    pub place: Vector,
    /// It lies on an end or on the face of a cut.
    pub is_flat: bool,
}

impl Arrangement {
    /// The line is `origin + depth direction`. `cut` holds the faces of a cut, and tells what that cut keeps.
    pub fn ray_hit(
        &self,
        origin: Point,
        direction: Vector,
        cut: Option<(&Slice, &(dyn Fn(Point) -> bool + Sync))>,
    ) -> Option<RayHit> {
        let in_layer = |(layer, own): (usize, Placement)| {
            let mut found: Vec<RayHit> = Vec::new();
            for sector in self.sectors_of(layer) {
                let origin = origin - sector.direction * own.lift;
                let mut try_quad = |quad: [Vector; 4], is_flat| {
                    let points = quad.map(|place| self.point(place.z as usize, place.x as usize, place.y));
                    for half in [[0, 1, 2], [0, 2, 3]] {
                        let Some((depth, weights)) = Triangle(half.map(|k| points[k])).meet_line(origin, direction)
                        else {
                            continue;
                        };
                        let place: Vector = (0..3).map(|k| quad[half[k]] * weights[k]).sum();
                        if self.is_there(layer, place.x, place.y)
                            && cut.is_none_or(|(_, is_kept)| is_kept(origin + direction * depth))
                        {
                            found.push(RayHit { depth, layer, place, is_flat });
                        }
                    }
                };
                self.for_each_side_near((origin, direction), layer, &own, &sector, |quad| try_quad(quad, false));
                self.for_each_end(layer, &own, &sector, |quad| try_quad(quad, true));
            }
            found
        };
        let on_face = |slice: &Slice, triangle: &[u32; 3]| {
            let corners = triangle.map(|k| slice.corners[k as usize]);
            let (layer, column) = (corners[0].layer, corners.iter().map(|corner| corner.place.x / 3.0).sum());
            let own = self.placements[layer]?;
            let shift = if own.lift > 0.0 { self.direction_at(column) * own.lift } else { Vector::zeros() };
            let (depth, weights) = Triangle(corners.map(|corner| corner.point)).meet_line(origin - shift, direction)?;
            let place =
                (0..3).map(|k| corners[k].place * weights[k]).sum::<Vector>() + Vector::z() * (layer - 1) as f64;
            (place.y <= own.end).then_some(RayHit { depth, layer, place, is_flat: true })
        };
        let mut all = self.shown().collect::<Vec<_>>().into_par_iter().map(in_layer).collect::<Vec<_>>().concat();
        all.extend(
            cut.iter().flat_map(|(slice, _)| slice.triangles.iter().filter_map(|triangle| on_face(slice, triangle))),
        );
        all.into_iter().min_by(|a, b| a.depth.total_cmp(&b.depth))
    }

    /// The sides and ends of a layer that can be seen, by the places of their corners, and whether they are ends.
    pub(crate) fn for_each_quad(
        &self,
        layer: usize,
        own: &Placement,
        sector: &Sector,
        mut visit: impl FnMut([Vector; 4], bool),
    ) {
        for (w, rows) in strips(layer, own) {
            (sector.columns[0]..sector.columns[1]).for_each(|column| visit(side_quad(w, rows, column), false));
        }
        self.for_each_end(layer, own, sector, |quad| visit(quad, true));
    }

    /// Leaves out each quad whose corners all lie on one side of a plane through the line.
    fn for_each_side_near(
        &self,
        (origin, direction): (Point, Vector),
        layer: usize,
        own: &Placement,
        sector: &Sector,
        mut visit: impl FnMut([Vector; 4]),
    ) {
        let first = perpendicular_to(direction);
        let across = [first, first.cross(&direction)];
        // A bit for each side of two such planes.
        let sides = |point: Point| {
            let [a, b] = across.map(|way| way.dot(&(point - origin)));
            u8::from(a > 0.0) | u8::from(a < 0.0) << 1 | u8::from(b > 0.0) << 2 | u8::from(b < 0.0) << 3
        };
        let sides_of = |w: usize, row: f64| -> Vec<u8> {
            (sector.columns[0]..=sector.columns[1]).map(|column| sides(self.point(w, column, row))).collect()
        };
        let mut latest: Option<((usize, f64), Vec<u8>)> = None;
        for (w, rows) in strips(layer, own) {
            let low = match latest.take() {
                Some((place, known)) if place == (w, rows[0]) => known,
                _ => sides_of(w, rows[0]),
            };
            let high = sides_of(w, rows[1]);
            for k in (1..low.len()).filter(|&k| low[k - 1] & low[k] & high[k - 1] & high[k] == 0) {
                visit(side_quad(w, rows, sector.columns[0] + k - 1));
            }
            latest = Some(((w, rows[1]), high));
        }
    }

    fn for_each_end(&self, layer: usize, own: &Placement, sector: &Sector, mut visit: impl FnMut([Vector; 4])) {
        let (Some(below), [first, last]) = (layer.checked_sub(1), sector.columns) else { return };
        for (row, i) in [0.0, own.end].into_iter().flat_map(|row| (first..last).map(move |i| (row, i))) {
            visit([at(i, row, below), at(i + 1, row, below), at(i + 1, row, layer), at(i, row, layer)]);
        }
        let edges = [first, last].into_iter().filter(|_| !self.is_whole());
        for (i, [low, high]) in edges.flat_map(|i| cells([0.0, own.end]).map(move |cell| (i, cell))) {
            visit([at(i, low, below), at(i, high, below), at(i, high, layer), at(i, low, layer)]);
        }
    }
}

fn at(column: usize, row: f64, w: usize) -> Vector {
    Vector::new(column as f64, row, w as f64)
}

fn cells([from, to]: [f64; 2]) -> impl Iterator<Item = [f64; 2]> {
    (from as usize..to.ceil() as usize).map(move |j| [from.max(j as f64), to.min(j as f64 + 1.0)])
}

/// Each row of cells of a layer's sides that can be seen, with its interface.
fn strips(layer: usize, own: &Placement) -> impl Iterator<Item = (usize, [f64; 2])> {
    let sides = [(layer, own.outer), (layer.saturating_sub(1), own.inner)];
    sides.into_iter().flat_map(|(w, rows)| rows.into_iter().flat_map(cells).map(move |cell| (w, cell)))
}

fn side_quad(w: usize, [low, high]: [f64; 2], column: usize) -> [Vector; 4] {
    [at(column, low, w), at(column + 1, low, w), at(column + 1, high, w), at(column, high, w)]
}
