//! glTF 2.0 as one binary file: in metres, with the model's z turned to its upright y.

use nalgebra::{Rotation3, UnitQuaternion};
use serde_json::{Value, json};

use crate::error::{Error, Result};
use crate::figure::Rgb;
use crate::geometry::Shape;
use crate::model::Units;

const UNSIGNED_SHORT: u32 = 5123;
const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;
const VERTEX_BUFFER: u32 = 34962;
const INDEX_BUFFER: u32 = 34963;

/// A part, a layer or a mandrel.
#[derive(Debug, Clone)]
pub struct Piece {
    pub name: String,
    pub paint: Paint,
    pub is_closed: bool,
    /// Those that no triangle uses are left out.
    pub vertices: Vec<Shape>,
    pub triangles: Vec<[u32; 3]>,
}

#[derive(Debug, Clone)]
pub enum Paint {
    Plain(Rgb),
    /// For each vertex.
    Mapped(Vec<Rgb>),
}

/// Nodes are added from the leaves up, and each gets its index.
#[derive(Debug, Default)]
pub struct Gltf {
    units: Units,
    binary: Vec<u8>,
    views: Vec<Value>,
    accessors: Vec<Value>,
    materials: Vec<Value>,
    meshes: Vec<Value>,
    nodes: Vec<Value>,
}

#[derive(Debug, Clone, Copy)]
pub struct MeshId(usize);

#[derive(Debug, Clone, Copy)]
pub struct NodeId(usize);

pub enum Content {
    Mesh(MeshId),
    Children(Vec<NodeId>),
}

fn push(list: &mut Vec<Value>, value: Value) -> usize {
    list.push(value);
    list.len() - 1
}

impl Gltf {
    pub fn new(units: Units) -> Self {
        Self { units, ..Self::default() }
    }

    fn accessor(&mut self, mut about: Value, target: u32, bytes: impl Iterator<Item = u8>) -> usize {
        let start = self.binary.len();
        self.binary.extend(bytes);
        about["bufferView"] = push(
            &mut self.views,
            json!({"buffer": 0, "byteOffset": start, "byteLength": self.binary.len() - start, "target": target}),
        )
        .into();
        push(&mut self.accessors, about)
    }

    /// `None` if it has no triangle.
    pub fn mesh(&mut self, piece: &Piece) -> Option<MeshId> {
        let places: Vec<_> =
            piece.vertices.iter().map(|own| (own.point.coords * self.units.in_metres()).cast::<f32>()).collect();
        // A triangle that single precision collapses would count as a leak in the next tool.
        let is_open = |triangle: &&[u32; 3]| {
            (0..3).all(|k| places[triangle[k] as usize] != places[triangle[(k + 1) % 3] as usize])
        };
        let mut indices: Vec<u32> = piece.triangles.iter().filter(is_open).flatten().copied().collect();
        let used = crate::geometry::compact(&mut indices, places.len());
        let (least, most) =
            used.iter().map(|&k| (places[k], places[k])).reduce(|all, own| (all.0.inf(&own.0), all.1.sup(&own.1)))?;
        let vectors = json!({"componentType": FLOAT, "type": "VEC3", "count": used.len()});
        let mut bounded = vectors.clone();
        (bounded["min"], bounded["max"]) = (least.as_slice().into(), most.as_slice().into());
        let bytes = |vector: nalgebra::Vector3<f32>| <[f32; 3]>::from(vector).into_iter().flat_map(f32::to_le_bytes);
        let mut attributes = json!({
            "POSITION": self.accessor(bounded, VERTEX_BUFFER, used.iter().flat_map(|&k| bytes(places[k]))),
            "NORMAL": self.accessor(vectors, VERTEX_BUFFER, used.iter().flat_map(|&k| bytes(piece.vertices[k].normal.cast()))),
        });
        let [red, green, blue] = match &piece.paint {
            Paint::Plain(colour) => colour.linear(),
            Paint::Mapped(colours) => {
                let channels = used.iter().flat_map(|&k| colours[k].linear().into_iter().chain([1.0]));
                let about =
                    json!({"componentType": UNSIGNED_SHORT, "normalized": true, "type": "VEC4", "count": used.len()});
                attributes["COLOR_0"] = self
                    .accessor(
                        about,
                        VERTEX_BUFFER,
                        channels.flat_map(|own| ((65535.0 * own).round() as u16).to_le_bytes()),
                    )
                    .into();
                [1.0; 3]
            }
        };
        let look = json!({"baseColorFactor": [red, green, blue, 1.0], "metallicFactor": 0.0, "roughnessFactor": 0.6});
        let material = push(
            &mut self.materials,
            json!({"name": piece.name, "pbrMetallicRoughness": look, "doubleSided": !piece.is_closed}),
        );
        let about = json!({"componentType": UNSIGNED_INT, "type": "SCALAR", "count": indices.len()});
        let indices = self.accessor(about, INDEX_BUFFER, indices.into_iter().flat_map(u32::to_le_bytes));
        let primitive = json!({"attributes": attributes, "indices": indices, "material": material});
        Some(MeshId(push(&mut self.meshes, json!({"name": piece.name, "primitives": [primitive]}))))
    }

    pub fn node(&mut self, name: &str, turn: Rotation3<f64>, content: Content) -> NodeId {
        let mut node = match content {
            Content::Mesh(mesh) => json!({"name": name, "mesh": mesh.0}),
            Content::Children(children) => {
                json!({"name": name, "children": children.iter().map(|own| own.0).collect::<Vec<_>>()})
            }
        };
        if turn != Rotation3::identity() {
            node["rotation"] = UnitQuaternion::from(turn).coords.as_slice().into();
        }
        NodeId(push(&mut self.nodes, node))
    }

    /// `extras` go with the scene.
    pub fn finish(mut self, parts: Vec<NodeId>, extras: Value) -> Result<Vec<u8>> {
        let upright = Rotation3::from_euler_angles(-std::f64::consts::FRAC_PI_2, 0.0, 0.0);
        let root = self.node("model", upright, Content::Children(parts));
        let document = json!({
            "asset": {"version": "2.0", "generator": concat!("Loftwind ", env!("CARGO_PKG_VERSION"))},
            "scene": 0,
            "scenes": [{"nodes": [root.0], "extras": extras}],
            "nodes": self.nodes,
            "meshes": self.meshes,
            "materials": self.materials,
            "accessors": self.accessors,
            "bufferViews": self.views,
            "buffers": [{"byteLength": self.binary.len()}],
        });
        let mut text = document.to_string().into_bytes();
        text.resize(text.len().next_multiple_of(4), b' ');
        let whole = u32::try_from(28 + text.len() + self.binary.len()).map_err(|_| {
            Error::new(
                "the mesh is larger than the 4 GB that a .glb can hold",
                "Give a larger --tolerance, or fewer --layers.",
            )
        })?;
        let [version, whole, first, second] =
            [2, whole, text.len() as u32, self.binary.len() as u32].map(u32::to_le_bytes);
        Ok([b"glTF", &version[..], &whole, &first, b"JSON", &text, &second, b"BIN\0", &self.binary].concat())
    }
}
