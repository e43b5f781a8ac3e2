//! Meshing and colouring the parts of a model for a glTF file.

use nalgebra::Rotation3;
use rayon::prelude::*;
use serde_json::{Value, json};

use super::encoder::{Colouring, Gltf, MeshId, NamedMesh, NodeContent, NodeId};
use crate::analysis::Prober;
use crate::analysis::fields::{Domain, LayerSample, Sample};
use crate::error::Result;
use crate::figure::{Canvas, Composition, Palette, Rgb, ShownPart, parameter_notes};
use crate::geometry::Shape;
use crate::mesh::{LayerGrid, PartMesh, PlyNode, Quality, TapeMap, Vertex};
use crate::model::{LayeredBody, Part, Units};
use crate::scene::{Overlay, View};
use crate::write::item::{Encoded, ExportItem, no_material, open_notes};

/// Encodes the items as a .glb file, coloured by the view's overlay. The blades of a row share one mesh.
pub fn gltf(items: &[ExportItem], units: Units, view: &View) -> Result<Encoded> {
    let colourer = Colourer::new(items, units, view);
    let mut file = Gltf::new(units);
    let mut part_nodes = Vec::new();
    for item in items {
        let meshes: Vec<(String, MeshId)> = colourer
            .meshes(item)
            .into_iter()
            .filter_map(|mesh| Some((mesh.name.clone(), file.add_mesh(&mesh)?)))
            .collect();
        if !meshes.is_empty() {
            part_nodes.extend(add_blades(&mut file, item, &meshes));
        }
    }
    if part_nodes.is_empty() {
        return Err(no_material());
    }
    let mut notes = open_notes(items);
    if view.overlay == Overlay::Zebra {
        notes.push("zebra stripes move with the eye, so the file has plain colours".into());
    }
    Ok(Encoded { bytes: file.finish(part_nodes, colourer.extras(items, units))?, notes })
}

/// Adds a node for each blade of the item's row, or for the one part. Layers are children of that node.
fn add_blades(file: &mut Gltf, item: &ExportItem, meshes: &[(String, MeshId)]) -> Vec<NodeId> {
    let rotations = item.part.turns(item.scope.whole_row);
    let add_blade = |(rotation, number): (&Rotation3<f64>, usize)| {
        let add_layer =
            |(name, mesh): &(String, MeshId)| file.add_node(name, Rotation3::identity(), NodeContent::Mesh(*mesh));
        let content = match item.part.layers() {
            None => NodeContent::Mesh(meshes[0].1),
            Some(_) => NodeContent::Children(meshes.iter().map(add_layer).collect()),
        };
        let name = if rotations.len() > 1 { format!("{} {number}", item.part.name) } else { item.part.name.clone() };
        file.add_node(&name, *rotation, content)
    };
    rotations.iter().zip(1..).map(add_blade).collect()
}

/// Colours meshes as a figure of the same parts and layers would, if nothing were cut away or peeled off.
struct Colourer {
    view: View,
    composition: Composition,
}

impl Colourer {
    fn new(items: &[ExportItem], units: Units, view: &View) -> Self {
        let view = View {
            overlay: view.overlay,
            parameters: view.parameters.clone(),
            range: view.range,
            colours: view.colours,
            layers: items.iter().find_map(|item| item.scope.layers.clone()),
            ..View::default()
        };
        let shown_parts: Vec<ShownPart> =
            items.iter().map(|item| ShownPart::new(item.index, &item.part, &view)).collect();
        Self { composition: Composition::new(&shown_parts, units, &view, Canvas::figure([800, 600])), view }
    }

    /// The legend as the scene's `extras`, so that a reader can tell what the colours mean.
    fn extras(&self, items: &[ExportItem], units: Units) -> Value {
        let Some(scale) = self.composition.scale else { return json!({}) };
        let mut legend = json!({
            "name": scale.field.name,
            "unit": scale.field.unit(units),
            "min": scale.range.min,
            "max": scale.range.max,
            "logarithmic": scale.is_logarithmic,
        });
        let parts: Vec<&Part> = items.iter().map(|item| &*item.part).collect();
        let row = items.iter().any(|item| item.scope.whole_row);
        let notes = parameter_notes(&parts, &View { row, ..self.view.clone() });
        if !notes.is_empty() {
            legend["parameters"] = notes.into();
        }
        json!({"legend": legend})
    }

    /// One mesh for a part that has no layers, and else one for its mandrel and one for each layer that is written.
    fn meshes(&self, item: &ExportItem) -> Vec<NamedMesh> {
        let Some(body) = item.part.layers() else {
            return vec![self.faces_mesh(item, &item.part.name, Palette::part(item.index))];
        };
        let has_mandrel = body.has_mandrel && item.scope.mandrel;
        let mandrel = has_mandrel.then(|| self.faces_mesh(item, "mandrel", Palette::MANDREL));
        mandrel.into_iter().chain(self.layer_meshes(item, body)).collect()
    }

    fn faces_mesh(&self, item: &ExportItem, name: &str, plain: Rgb) -> NamedMesh {
        let part = &item.part;
        let prober = Prober::new(part.clone());
        let quality = match self.composition.scale {
            Some(_) => Quality::for_fields(part, item.tolerance),
            None => Quality::within(item.tolerance),
        };
        let PartMesh { mesh, faces, welded } = PartMesh::new(part, quality);
        let sample = |index: usize, vertex: &Vertex| {
            Some(Sample::on_surface(
                vertex.shape,
                &prober,
                part.faces.get(faces[index]).map(|face| &**face),
                vertex.uv?,
            ))
        };
        let colouring = self.colouring(part, &mesh.vertices, plain, sample);
        let welded_shape =
            |(vertex, first): (&Vertex, usize)| Shape { point: mesh.vertices[first].shape.point, ..vertex.shape };
        let vertices = mesh.vertices.iter().zip(welded).map(welded_shape).collect();
        NamedMesh { name: name.to_owned(), colouring, is_closed: part.is_solid, vertices, triangles: mesh.triangles }
    }

    fn layer_meshes(&self, item: &ExportItem, body: &LayeredBody) -> Vec<NamedMesh> {
        let grid = LayerGrid::of_all(body, Quality::within(item.tolerance));
        let (width, node_count) = (grid.us.len(), grid.node_count());
        // The data that a field may read take time to map, so only those of its domain are.
        let domain = self.composition.scale.map(|scale| scale.field.domain);
        let reads_layers = domain == Some(Domain::Layer);
        let laminate = body.laminate.as_ref().filter(|_| reads_layers);
        let plies = laminate.map(|laminate| (laminate, PlyNode::all(laminate, &grid.us, &grid.vs)));
        let layer_mesh = |&(run_start, number): &(usize, usize)| {
            let layer = &body.layers[number - 1];
            let shell = grid.shell([number - 1, number]);
            let tape_map =
                layer.tape.as_ref().filter(|_| reads_layers).map(|tape| TapeMap::new(tape, &grid.us, &grid.vs));
            let wall = (domain == Some(Domain::Wall)).then(|| grid.shell([run_start, number]).thickness);
            let sample = |index: usize, vertex: &Vertex| {
                let node = vertex.uv.map(|_| index % node_count)?;
                // The inner side is coloured as the interface under it is, unless the layers have two outsides.
                let is_outside = index < node_count || body.fills_faces();
                let data = LayerSample {
                    layer,
                    wall_thickness: wall.as_ref().unwrap_or(&shell.thickness)[node],
                    tape: tape_map.as_ref().map(|map| map.at(node % width, node / width)),
                    thickness_in_plies: plies
                        .as_ref()
                        .map(|(laminate, nodes)| nodes[node].thickness_in_plies(laminate)),
                };
                Some(Sample::on_layer(if is_outside { vertex.shape } else { vertex.shape.flipped() }, Some(data)))
            };
            let plain = self.composition.layer_colours.of(body, number);
            let colouring = self.colouring(&item.part, &shell.mesh.vertices, plain, sample);
            let vertices = shell.mesh.vertices.iter().map(|vertex| vertex.shape).collect();
            NamedMesh {
                name: layer.name.clone(),
                colouring,
                is_closed: true,
                vertices,
                triangles: shell.mesh.triangles,
            }
        };
        let runs = body.runs(|number| item.has(number));
        let layers = runs.into_iter().flat_map(|[start, end]| (start + 1..=end).map(move |number| (start, number)));
        layers.collect::<Vec<_>>().par_iter().map(layer_mesh).collect()
    }

    /// The colours of some vertices. `sample` takes a vertex with its index, and gives `None` on caps and walls.
    fn colouring<'a>(
        &self,
        part: &Part,
        vertices: &[Vertex],
        plain: Rgb,
        sample: impl Fn(usize, &Vertex) -> Option<Sample<'a>> + Sync,
    ) -> Colouring {
        if self.view.overlay == Overlay::Normals {
            return Colouring::PerVertex(
                vertices.iter().map(|vertex| Rgb::of_normal(vertex.shape.normal.into())).collect(),
            );
        }
        let Some((sampler, scale)) = self.view.sampler(part).zip(self.composition.scale) else {
            return Colouring::Plain(plain);
        };
        let colour = |(index, vertex): (usize, &Vertex)| {
            let value = sample(index, vertex).and_then(|sample| sampler.value(&sample));
            value.map_or(Palette::NO_VALUE, |value| scale.colour(value))
        };
        Colouring::PerVertex(vertices.par_iter().enumerate().map(colour).collect())
    }
}
