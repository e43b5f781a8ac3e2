//! The primitives of a layered body as it is arranged: silhouettes, the ends of layers, and the layers in each cut.
//!
//! A point of a layer is given by its grid coordinates: x is the column, y the row and z the interface.

use std::cmp::Ordering;

use super::primitives::{LineKind, Primitives, contour};
use crate::analysis::CutSurface;
use crate::figure::layers::{Arrangement, LayerPlacement, Quad, Sector};
use crate::geometry::Vector;
use crate::mesh::fill;

/// An interface gets a line only if it is drawn this many nominal units from the last one that did.
const MIN_LINE_SPACING: f64 = 1.6;
/// Layers that are drawn thinner than this many nominal units are all hatched the same way, as one wall.
const MIN_HATCHED_THICKNESS: f64 = 4.0;

/// A layer that is shown, or with the number 0 the mandrel.
struct DrawnLayer<'a> {
    body: &'a Arrangement,
    number: usize,
    placement: LayerPlacement,
    /// Whether its outer interface is far enough from the last line to get one of its own.
    has_own_line: bool,
    hatch_rises_to_right: bool,
}

/// The shown layers from the inside out, in a picture where one nominal unit is `length_per_unit` long.
fn drawn_layers<'a>(body: &'a Arrangement, length_per_unit: f64) -> impl Iterator<Item = DrawnLayer<'a>> {
    let mut since_last_line = 0.0;
    body.shown().map(move |(number, placement)| {
        let true_thickness = number.checked_sub(1).map_or(0.0, |index| body.mesh.coverage[index].max_thickness);
        let thickness = true_thickness * body.exaggeration / length_per_unit;
        let has_own_line = since_last_line + thickness >= MIN_LINE_SPACING;
        since_last_line = if has_own_line { 0.0 } else { since_last_line + thickness };
        let hatch_rises_to_right = thickness < MIN_HATCHED_THICKNESS || number % 2 == 0;
        DrawnLayer { body, number, placement, has_own_line, hatch_rises_to_right }
    })
}

impl Primitives<'_> {
    /// Adds the sides and the walls of every shown layer, and the mandrel.
    pub fn add_layers(&mut self, body: &Arrangement) {
        for layer in drawn_layers(body, self.length_per_unit()) {
            let is_opaque = layer.number > 0 || body.is_mandrel_solid;
            for sector in body.sectors_of(layer.number) {
                self.shift = sector.direction * layer.placement.lift;
                body.for_each_quad(layer.number, &layer.placement, &sector, |quad| {
                    if quad.is_wall { self.add_wall(&layer, &quad) } else { self.add_side(&layer, &quad, is_opaque) }
                });
                if layer.number == 0 { self.add_mandrel_ends(body) } else { self.add_corners(&layer, &sector) }
            }
        }
        self.shift = Vector::zeros();
    }

    /// Adds one cell of a side, with any silhouette that crosses it and the line along which the layer runs out.
    fn add_side(&mut self, layer: &DrawnLayer, quad: &Quad, is_opaque: bool) {
        let presences = quad.corners.map(|corner| layer.presence(corner));
        if presences.iter().all(|presence| *presence <= 0.0) {
            return;
        }
        let points = layer.body.corner_points(quad);
        let normals = quad.corners.map(|corner| layer.normal(corner));
        let centre = quad.corners.iter().sum::<Vector>() / 4.0;
        let side = layer.side_of(centre);
        let is_exposed = || !layer.body.is_buried(layer.number, side, centre.x, centre.y);
        let facings = normals.map(|normal| normal.dot(&self.camera.frame.toward));
        // The small positive bound takes in the bias with which `add_silhouette` places the line.
        let has_silhouette = facings.iter().any(|facing| *facing > 0.0) && facings.iter().any(|facing| *facing < 1e-4);
        for triangle in Quad::TRIANGLES {
            let corners = triangle.map(|k| points[k]);
            if has_silhouette && is_exposed() {
                let kind = if is_opaque { LineKind::Silhouette } else { LineKind::Fine };
                self.add_silhouette(kind, corners, triangle.map(|k| normals[k]));
            }
            if let Some(run_out) = contour(corners, triangle.map(|k| presences[k]))
                && layer.shows_run_out(side)
                && is_exposed()
            {
                self.add_line(LineKind::Fine, run_out);
            }
            if is_opaque {
                self.add_triangle(corners);
            }
        }
    }

    /// Adds one cell of a wall, with the lines on its two interfaces. It is hatched if it is a cut along a tube.
    fn add_wall(&mut self, layer: &DrawnLayer, quad: &Quad) {
        let points = layer.body.corner_points(quad);
        let [from, to, ..] = quad.corners;
        let is_hatched = from.x == to.x && layer.body.mesh.body.is_tube;
        if layer.has_material(layer.number, from) || layer.has_material(layer.number, to) {
            for corners in Quad::TRIANGLES.map(|triangle| triangle.map(|k| points[k])) {
                if is_hatched {
                    self.add_hatched(corners, layer.hatch_rises_to_right)
                } else {
                    self.add_triangle(corners)
                }
            }
        }
        for edge in [[0, 1], [3, 2]] {
            if let Some(kind) = layer.line_on_wall(edge.map(|k| quad.corners[k])) {
                self.add_line(kind, edge.map(|k| points[k]));
            }
        }
    }

    /// Adds the lines through the thickness, where the ends of a layer meet the edges of its sector.
    fn add_corners(&mut self, layer: &DrawnLayer, sector: &Sector) {
        for column in sector.columns.into_iter().filter(|_| !layer.body.is_whole()) {
            for row in [0.0, layer.placement.end] {
                let ends = [layer.number - 1, layer.number].map(|interface| layer.body.point(interface, column, row));
                self.add_line(LineKind::Edge, ends);
            }
        }
    }

    fn add_mandrel_ends(&mut self, body: &Arrangement) {
        let mesh = &body.mesh;
        let kind = if body.is_mandrel_solid { LineKind::Edge } else { LineKind::Fine };
        for row in [0, mesh.last_row()].into_iter().filter(|&row| !mesh.is_pole(row)) {
            let ring: Vec<_> = (0..=mesh.last_column()).map(|column| mesh.point(0, column, row, 1.0)).collect();
            ring.windows(2).for_each(|ends| self.add_line(kind, [ends[0], ends[1]]));
            if body.is_mandrel_solid {
                let boundary = &ring[1..];
                fill::cap(boundary).into_iter().for_each(|triangle| self.add_triangle(triangle.map(|k| boundary[k])));
            }
        }
    }

    /// Adds the hatched faces that a plane or a cylinder leaves in the layers, with their outlines.
    pub fn add_slice(&mut self, body: &Arrangement, surface: CutSurface) {
        let slice = body.mesh.slice(|point| surface.height(point), body.exaggeration);
        let layers: Vec<DrawnLayer> = drawn_layers(body, self.length_per_unit()).collect();
        // The faces lie in the cut itself, and must not be clipped by it.
        let clipping = std::mem::take(&mut self.clipping);
        for triangle in &slice.triangles {
            let corners = triangle.map(|k| slice.corners[k as usize]);
            let coordinates = corners.map(|corner| corner.coordinates + Vector::z() * (corner.layer - 1) as f64);
            let centre = coordinates.iter().sum::<Vector>() / 3.0;
            let layer = layers.binary_search_by_key(&corners[0].layer, |layer| layer.number).ok().map(|k| &layers[k]);
            let Some(layer) = layer.filter(|layer| centre.y <= layer.placement.end) else { continue };
            self.shift = body.direction_at(centre.x) * layer.placement.lift;
            self.add_hatched(corners.map(|corner| corner.point), layer.hatch_rises_to_right);
            for edge in [[0, 1], [1, 2], [2, 0]] {
                if let Some(kind) = layer.line_in_slice(edge.map(|k| coordinates[k])) {
                    self.add_line(kind, edge.map(|k| corners[k].point));
                }
            }
        }
        self.clipping = clipping;
        self.shift = Vector::zeros();
    }
}

impl DrawnLayer<'_> {
    /// `Greater` for a point on the layer's outer interface, and `Less` for one on its inner.
    fn side_of(&self, at: Vector) -> Ordering {
        if at.z as usize == self.number { Ordering::Greater } else { Ordering::Less }
    }

    /// The normal of the exaggerated interface at a point on a column. It is not of unit length.
    fn normal(&self, at: Vector) -> Vector {
        let mesh = &self.body.mesh;
        let below = (at.y as usize).min(mesh.last_row() - 1);
        let [base, normal] = [0, at.z as usize].map(|interface| {
            let [low, high] = [below, below + 1].map(|row| mesh.shape(interface, at.x as usize, row).normal);
            low + (high - low) * (at.y - below as f64)
        });
        base + (normal - base) * self.body.exaggeration
    }

    /// A number that is positive where the layer is, at a point on a column.
    ///
    /// The plies on the faces of a laminate reach right to its edges, where they get no line beside the edge's own.
    fn presence(&self, at: Vector) -> f64 {
        let mesh = &self.body.mesh;
        let ply = mesh.body.laminate.as_ref().and_then(|laminate| laminate.ply(self.number));
        let is_on_face = ply.is_some_and(|ply| ply.number == 1);
        if is_on_face { 1.0 } else { mesh.presence_on_column(self.number, at.x as usize, at.y) }
    }

    /// Whether a line is drawn on one side where the layer runs out. A laminate's core only fills what the plies leave.
    fn shows_run_out(&self, side: Ordering) -> bool {
        match &self.body.mesh.body.laminate {
            Some(laminate) => laminate.core() != self.number,
            None => side == Ordering::Greater || self.placement.run[0] + 1 == self.number,
        }
    }

    fn has_material(&self, number: usize, at: Vector) -> bool {
        self.body.mesh.has_layer_at(number, at.x, at.y)
    }

    /// Whether the layer with this number belongs to the same run as this one, and is not cut back before `row`.
    fn adjoins(&self, number: usize, row: f64) -> bool {
        let [first, last] = self.placement.run;
        (first + 1..=last).contains(&number) && self.body.placements[number].is_some_and(|other| other.end >= row)
    }

    /// The line, if any, for an edge of a wall that lies on one of the layer's two interfaces.
    fn line_on_wall(&self, [from, to]: [Vector; 2]) -> Option<LineKind> {
        let middle = (from + to) / 2.0;
        let is_outer = self.side_of(middle) == Ordering::Greater;
        let is_step = from.y == to.y && middle.y > 0.0 && middle.y < self.body.mesh.last_row() as f64;
        let [first, last] = self.placement.run;
        let mut in_wall = if is_step { self.number..=self.number } else { first + 1..=last };
        if !in_wall.any(|number| self.has_material(number, from) || self.has_material(number, to)) {
            None
        } else if is_step && !self.has_own_line {
            // The two edges of a fine step would merge into one thick line.
            is_outer.then_some(LineKind::Fine)
        } else if !is_step && self.adjoins(if is_outer { self.number + 1 } else { self.number - 1 }, middle.y) {
            (is_outer && self.has_own_line).then_some(LineKind::Fine)
        } else {
            Some(LineKind::Edge)
        }
    }

    /// The line, if any, for an edge of a triangle of a slice: on an interface, or on a border of the body.
    fn line_in_slice(&self, [from, to]: [Vector; 2]) -> Option<LineKind> {
        let mesh = &self.body.mesh;
        if from.z != to.z || from.z.fract() != 0.0 {
            let is_on_end = from.y == to.y && [0.0, mesh.last_row() as f64].contains(&from.y);
            let is_on_edge = !mesh.body.is_tube && from.x == to.x && [0.0, mesh.last_column() as f64].contains(&from.x);
            return (is_on_end || is_on_edge).then_some(LineKind::Edge);
        }
        // A slice has no face where a layer has ended, so the neighbour may be any later layer on that side.
        let middle = (from + to) / 2.0;
        let side = self.side_of(middle);
        let [first, last] = self.placement.run;
        let mut on_that_side = (first + 1..=last).filter(|other| other.cmp(&self.number) == side);
        if on_that_side.any(|other| self.adjoins(other, middle.y) && self.has_material(other, middle)) {
            (side == Ordering::Greater && self.has_own_line).then_some(LineKind::Fine)
        } else {
            Some(LineKind::Edge)
        }
    }
}
