//! The lines of a layered body as it is arranged: silhouettes, the ends of layers, and the layers in each cut.

use std::cmp::Ordering;

use super::primitives::{LineKind, Primitives, contour};
use crate::analysis::CutSurface;
use crate::figure::layers::{Arrangement, LayerPlacement, Quad, Sector};
use crate::geometry::{Point, Value, Vector};
use crate::mesh::fill;

/// In nominal units: the least distance between the lines of two interfaces, and the least thickness that is hatched on its own.
const APART: f64 = 1.6;
const HATCHED: f64 = 4.0;

/// A layer that is shown. A place on it is its column, its row and w.
struct Shown<'a> {
    body: &'a Arrangement,
    number: usize,
    own: LayerPlacement,
    /// Its outer interface is far enough from the last that was drawn.
    is_parted: bool,
    is_rising: bool,
}

fn shown<'a>(body: &'a Arrangement, unit: f64) -> impl Iterator<Item = Shown<'a>> {
    let mut since = 0.0;
    body.shown().map(move |(number, own)| {
        let drawn = number
            .checked_sub(1)
            .map_or(0.0, |index| body.mesh.coverage[index].max_thickness * body.exaggeration / unit);
        let is_parted = since + drawn >= APART;
        since = if is_parted { 0.0 } else { since + drawn };
        Shown { body, number, own, is_parted, is_rising: drawn < HATCHED || number % 2 == 0 }
    })
}

impl Primitives<'_> {
    pub fn add_layers(&mut self, body: &Arrangement, is_mandrel_solid: bool) {
        for layer in shown(body, self.unit()) {
            for sector in body.sectors_of(layer.number) {
                self.shift = sector.direction * layer.own.lift;
                let is_opaque = layer.number > 0 || is_mandrel_solid;
                body.for_each_quad(layer.number, &layer.own, &sector, |Quad { corners, is_wall, .. }| {
                    if is_wall { self.add_wall(&layer, corners) } else { self.add_side(&layer, corners, is_opaque) }
                });
                if layer.number == 0 {
                    self.add_mandrel_ends(body, is_opaque)
                } else {
                    self.add_corners(&layer, &sector)
                }
            }
        }
        self.shift = Vector::zeros();
    }

    fn add_side(&mut self, layer: &Shown, quad: [Vector; 4], is_opaque: bool) {
        let (points, margins) = (quad.map(|place| layer.point(place)), quad.map(|place| layer.margin(place)));
        if margins.iter().all(|margin| *margin <= 0.0) {
            return;
        }
        let (normals, middle) = (quad.map(|place| layer.normal(place)), quad.iter().sum::<Vector>() / 4.0);
        let side = if quad[0].z as usize == layer.number { Ordering::Greater } else { Ordering::Less };
        let is_bare = || !layer.body.is_buried(layer.number, side, middle.x, middle.y);
        let is_turning = normals.iter().any(|own| own.dot(&self.camera.frame.toward) > 0.0)
            && normals.iter().any(|own| own.dot(&self.camera.frame.toward) < 1e-4);
        for half in [[0, 1, 2], [0, 2, 3]] {
            let corners = half.map(|k| points[k]);
            if is_turning && is_bare() {
                self.add_silhouette(
                    if is_opaque { LineKind::Silhouette } else { LineKind::Fine },
                    corners,
                    half.map(|k| normals[k]),
                );
            }
            if let Some(toe) = contour(corners, half.map(|k| margins[k])).filter(|_| layer.has_toe(side) && is_bare()) {
                self.add_line(LineKind::Fine, toe);
            }
            if is_opaque {
                self.add_triangle(corners);
            }
        }
    }

    /// Its first two corners lie on the inner interface.
    fn add_wall(&mut self, layer: &Shown, quad: [Vector; 4]) {
        let (points, is_cut) = (quad.map(|place| layer.point(place)), quad[0].x == quad[1].x);
        for corners in [[0, 1, 2], [0, 2, 3]]
            .map(|half| half.map(|k| points[k]))
            .into_iter()
            .filter(|_| layer.is_there(quad[0]) || layer.is_there(quad[1]))
        {
            if is_cut && layer.body.mesh.body.is_tube {
                self.add_hatched(corners, layer.is_rising)
            } else {
                self.add_triangle(corners)
            }
        }
        for [from, to] in [[0, 1], [3, 2]] {
            layer
                .kind_between([quad[from], quad[to]])
                .into_iter()
                .for_each(|kind| self.add_line(kind, [points[from], points[to]]));
        }
    }

    /// Through the thickness, where an end meets an edge.
    fn add_corners(&mut self, layer: &Shown, sector: &Sector) {
        for (column, row) in sector
            .columns
            .into_iter()
            .filter(|_| !layer.body.is_whole())
            .flat_map(|column| [(column, 0.0), (column, layer.own.end)])
        {
            self.add_line(
                LineKind::Edge,
                [layer.number - 1, layer.number].map(|interface| layer.body.point(interface, column, row)),
            );
        }
    }

    fn add_mandrel_ends(&mut self, body: &Arrangement, is_opaque: bool) {
        let mesh = &body.mesh;
        for row in [0, mesh.last_row()].into_iter().filter(|&row| !mesh.is_pole(row)) {
            let rim: Vec<Point> = (0..=mesh.last_column()).map(|column| mesh.point(0, column, row, 1.0)).collect();
            rim.windows(2).for_each(|link| {
                self.add_line(if is_opaque { LineKind::Edge } else { LineKind::Fine }, [link[0], link[1]])
            });
            fill::cap(&rim[1..])
                .into_iter()
                .filter(|_| is_opaque)
                .for_each(|corners| self.add_triangle(corners.map(|k| rim[k + 1])));
        }
    }

    /// The faces that a plane or a cylinder leaves in the layers.
    pub fn add_slice(&mut self, body: &Arrangement, level: CutSurface) {
        let (slice, clipping) =
            (body.mesh.slice(|point| level.height(point), body.exaggeration), std::mem::take(&mut self.clipping));
        let layers: Vec<Shown> = shown(body, self.unit()).collect();
        for triangle in &slice.triangles {
            let corners = triangle.map(|k| slice.corners[k as usize]);
            let (places, number) =
                (corners.map(|corner| corner.place + Vector::z() * (corner.layer - 1) as f64), corners[0].layer);
            let middle = places.iter().sum::<Vector>() / 3.0;
            let Some(layer) = layers
                .binary_search_by_key(&number, |own| own.number)
                .ok()
                .map(|at| &layers[at])
                .filter(|own| middle.y <= own.own.end)
            else {
                continue;
            };
            self.shift = body.direction_at(middle.x) * layer.own.lift;
            self.add_hatched(corners.map(|corner| corner.point), layer.is_rising);
            for link in [[0, 1], [1, 2], [2, 0]] {
                let [from, to] = link.map(|k| places[k]);
                let is_end = from.y == to.y && [0.0, body.mesh.last_row() as f64].contains(&from.y);
                let is_edge = !body.mesh.body.is_tube
                    && from.x == to.x
                    && [0.0, body.mesh.last_column() as f64].contains(&from.x);
                let kind = if from.z == to.z && from.z.fract() == 0.0 {
                    layer.kind_in_slice([from, to])
                } else {
                    (is_end || is_edge).then_some(LineKind::Edge)
                };
                kind.into_iter().for_each(|kind| self.add_line(kind, link.map(|k| corners[k].point)));
            }
        }
        (self.clipping, self.shift) = (clipping, Vector::zeros());
    }
}

impl Shown<'_> {
    fn point(&self, place: Vector) -> Point {
        self.body.point(place.z as usize, place.x as usize, place.y)
    }

    fn between_rows<T: Value>(&self, row: f64, at: impl Fn(usize) -> T) -> T {
        let below = (row as usize).min(self.body.mesh.last_row() - 1);
        at(below) + (at(below + 1) - at(below)) * (row - below as f64)
    }

    fn normal(&self, place: Vector) -> Vector {
        let [base, own] = [0, place.z as usize].map(|interface| {
            self.between_rows(place.y, |row| self.body.mesh.shape(interface, place.x as usize, row).normal)
        });
        base + (own - base) * self.body.exaggeration
    }

    /// Positive where the layer is. A ply's is smooth, as its outline is.
    fn margin(&self, place: Vector) -> f64 {
        let (mesh, column) = (&self.body.mesh, place.x as usize);
        let ply = mesh
            .body
            .laminate
            .as_ref()
            .and_then(|laminate| Some((laminate.ply(self.number)?.number, laminate.ply_thickness)));
        self.between_rows(place.y, |row| match (self.number, ply) {
            (0, _) | (_, Some((1, _))) => 1.0,
            (_, Some((rank, thickness))) => {
                mesh.plies[row * mesh.us.len() + column].half_thickness / thickness + 0.5 - rank as f64
            }
            (number, None) => {
                mesh.thickness([number - 1, number], column, row) - mesh.coverage[number - 1].min_thickness
            }
        })
    }

    /// A laminate has two outsides, and its core only fills what the plies leave.
    fn has_toe(&self, side: Ordering) -> bool {
        self.body
            .mesh
            .body
            .laminate
            .as_ref()
            .map_or(side == Ordering::Greater || self.own.run[0] + 1 == self.number, |laminate| {
                laminate.core() != self.number
            })
    }

    fn is_there(&self, place: Vector) -> bool {
        self.body.mesh.has_layer_at(self.number, place.x, place.y)
    }

    /// Of a link on one of its two interfaces, in an end or a wall.
    fn kind_between(&self, link: [Vector; 2]) -> Option<LineKind> {
        let (middle, [first, last]) = ((link[0] + link[1]) / 2.0, self.own.run);
        let is_outer = middle.z as usize == self.number;
        let beside = if is_outer { self.number + 1 } else { self.number - 1 };
        let is_joined = (first + 1..=last).contains(&beside)
            && self.body.placements[beside].is_some_and(|other| other.end >= middle.y);
        let is_step = link[0].y == link[1].y && middle.y > 0.0 && middle.y < self.body.mesh.last_row() as f64;
        let among = if is_step { self.number..=self.number } else { first + 1..=last };
        let has_material = among
            .into_iter()
            .any(|number| link.iter().any(|place| self.body.mesh.has_layer_at(number, place.x, place.y)));
        match (is_joined && !is_step, is_outer) {
            _ if !has_material => None,
            // The two rims of a fine step would be one thick line.
            (false, _) if is_step && !self.is_parted => is_outer.then_some(LineKind::Fine),
            (false, _) => Some(LineKind::Edge),
            (true, _) => (is_outer && self.is_parted).then_some(LineKind::Fine),
        }
    }

    /// The same in a slice, which has no faces where a layer has ended.
    fn kind_in_slice(&self, link: [Vector; 2]) -> Option<LineKind> {
        let middle = (link[0] + link[1]) / 2.0;
        let side = if middle.z as usize == self.number { Ordering::Greater } else { Ordering::Less };
        let beside = (self.own.run[0] + 1..=self.own.run[1]).filter(|other| other.cmp(&self.number) == side);
        let is_joined = beside.into_iter().any(|other| {
            self.body.placements[other].is_some_and(|own| own.end >= middle.y)
                && self.body.mesh.has_layer_at(other, middle.x, middle.y)
        });
        if is_joined {
            (side == Ordering::Greater && self.is_parted).then_some(LineKind::Fine)
        } else {
            Some(LineKind::Edge)
        }
    }
}
