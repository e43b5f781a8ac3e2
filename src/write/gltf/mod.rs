//! A closed mesh for each part and layer, in the colours that a figure gives them.

mod encoder;

use nalgebra::Rotation3;
use rayon::prelude::*;
use serde_json::json;

use super::item::{Encoded, ExportItem, no_material, open_notes};
use crate::analysis::Prober;
use crate::error::Result;
use crate::figure::{Canvas, Composition, Field, Gauge, Palette, Rgb, Sample, ShownPart};
use crate::geometry::Shape;
use crate::mesh::{LayerGrid, PartMesh, PlyNode, Quality, TapeMap, Vertex};
use crate::model::Units;
use crate::scene::{Overlay, View};
use encoder::{Content, Gltf, MeshId, Paint, Piece};

struct Painter {
    overlay: Overlay,
    composition: Composition,
}

pub fn gltf(items: &[ExportItem], units: Units, view: &View) -> Result<Encoded> {
    // The legend is that of a figure of the same layers, whole.
    let layers = items.iter().find_map(|item| item.scope.layers.clone());
    let view = View { overlay: view.overlay, range: view.range, colours: view.colours, layers, ..View::default() };
    let shown_parts: Vec<ShownPart> = items.iter().map(|item| ShownPart::new(item.index, &item.part, &view)).collect();
    let painter = Painter {
        overlay: view.overlay,
        composition: Composition::new(&shown_parts, units, &view, Canvas::figure([800, 600])),
    };
    let (mut file, mut parts) = (Gltf::new(units), Vec::new());
    for item in items {
        let meshes: Vec<(String, MeshId)> = painter
            .pieces(item)
            .into_iter()
            .filter_map(|piece| Some((piece.name.clone(), file.mesh(&piece)?)))
            .collect();
        let turns = item.part.turns(item.scope.whole_row);
        for (turn, number) in turns.iter().zip(1..).filter(|_| !meshes.is_empty()) {
            let content = match item.part.layers() {
                None => Content::Mesh(meshes[0].1),
                Some(_) => Content::Children(
                    meshes
                        .iter()
                        .map(|(name, mesh)| file.node(name, Rotation3::identity(), Content::Mesh(*mesh)))
                        .collect(),
                ),
            };
            let name = if turns.len() > 1 { format!("{} {number}", item.part.name) } else { item.part.name.clone() };
            parts.push(file.node(&name, *turn, content));
        }
    }
    if parts.is_empty() {
        return Err(no_material());
    }
    let mut notes = open_notes(items);
    notes.extend(
        (view.overlay == Overlay::Zebra)
            .then(|| "zebra stripes move with the eye, so the file has plain colours".into()),
    );
    let legend = Field::of(view.overlay).zip(painter.composition.scale).map(|(field, scale)| {
        json!({"legend": {"name": field.name, "unit": field.unit(units), "min": scale.range.min, "max": scale.range.max, "logarithmic": scale.is_logarithmic}})
    });
    Ok(Encoded { bytes: file.finish(parts, legend.unwrap_or_else(|| json!({})))?, notes })
}

impl Painter {
    fn pieces(&self, item: &ExportItem) -> Vec<Piece> {
        let Some(body) = item.part.layers() else {
            return vec![self.of_faces(item, &item.part.name, Palette::part(item.index))];
        };
        let lattice = LayerGrid::of_all(body, Quality::within(item.tolerance));
        let plies = body
            .laminate
            .as_ref()
            .filter(|_| self.overlay == Overlay::Plies)
            .map(|laminate| (laminate, PlyNode::all(laminate, &lattice.us, &lattice.vs)));
        let runs = body.runs(|number| item.has(number));
        let of_layer = |&(number, first): &(usize, usize)| {
            let (layer, shell, count) =
                (&body.layers[number - 1], lattice.shell([number - 1, number]), lattice.node_count());
            let map = layer
                .tape
                .as_ref()
                .filter(|_| self.composition.scale.is_some())
                .map(|tape| TapeMap::new(tape, &lattice.us, &lattice.vs));
            let wall = (self.overlay == Overlay::Thickness).then(|| lattice.shell([first, number]).thickness);
            let sample = |index: usize, vertex: &Vertex| {
                let (node, own) = (index % count, vertex.shape);
                // The inner side is coloured as the interface is, but a laminate has two outsides.
                let shape = if index < count || body.fills_faces() { own } else { own.turned_over() };
                let lie = map.as_ref().map(|map| map.at(node % lattice.us.len(), node / lattice.us.len()));
                let plies = plies.as_ref().map(|(laminate, nodes)| laminate.count(nodes[node].half_thickness));
                Sample { shape, gauged: wall.as_ref().map(|own| own[node]), sample: lie, plies }
            };
            let paint = self.paint(&shell.mesh.vertices, self.composition.layer_colours.of(body, number), sample);
            let vertices = shell.mesh.vertices.iter().map(|vertex| vertex.shape).collect();
            Piece { name: layer.name.clone(), paint, is_closed: true, vertices, triangles: shell.mesh.triangles }
        };
        let chosen: Vec<(usize, usize)> =
            runs.into_iter().flat_map(|[first, last]| (first + 1..=last).map(move |number| (number, first))).collect();
        let mut pieces = Vec::from_iter(
            (body.has_mandrel && item.scope.mandrel).then(|| self.of_faces(item, "mandrel", Palette::MANDREL)),
        );
        pieces.par_extend(chosen.par_iter().map(of_layer));
        pieces
    }

    fn of_faces(&self, item: &ExportItem, name: &str, plain: Rgb) -> Piece {
        let (part, prober) = (&item.part, Prober::new(item.part.clone()));
        let quality = if self.composition.scale.is_some() {
            Quality::for_fields(part, item.tolerance)
        } else {
            Quality::within(item.tolerance)
        };
        let PartMesh { mesh, faces, welded } = PartMesh::new(part, quality);
        let sample = |index: usize, vertex: &Vertex| {
            let read = |gauge: Gauge| {
                gauge.read(Some(&prober), part.faces.get(faces[index]).map(|face| &**face), &vertex.shape, vertex.uv?)
            };
            Sample { shape: vertex.shape, gauged: Gauge::of(self.overlay).and_then(read), sample: None, plies: None }
        };
        let paint = self.paint(&mesh.vertices, plain, sample);
        let vertices = mesh
            .vertices
            .iter()
            .zip(welded)
            .map(|(own, twin)| Shape { point: mesh.vertices[twin].shape.point, ..own.shape })
            .collect();
        Piece { name: name.to_owned(), paint, is_closed: part.is_solid, vertices, triangles: mesh.triangles }
    }

    fn paint(&self, vertices: &[Vertex], plain: Rgb, sample: impl Fn(usize, &Vertex) -> Sample + Sync) -> Paint {
        if self.overlay == Overlay::Normals {
            return Paint::Mapped(vertices.iter().map(|vertex| Rgb::of_normal(vertex.shape.normal.into())).collect());
        }
        let Some((field, scale)) = Field::of(self.overlay).zip(self.composition.scale) else {
            return Paint::Plain(plain);
        };
        let colour = |(index, vertex): (usize, &Vertex)| {
            let value = vertex.uv.and_then(|_| field.value(&sample(index, vertex)));
            value.map_or(Palette::NO_VALUE, |value| scale.colour(value))
        };
        Paint::Mapped(vertices.par_iter().enumerate().map(colour).collect())
    }
}
