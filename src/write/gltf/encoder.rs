//! The glTF 2.0 format as one binary file. Lengths become metres, and the model's z becomes glTF's up axis, which is y.

use nalgebra::{Rotation3, UnitQuaternion};
use serde_json::{Value, json};

use crate::error::{Error, Result};
use crate::figure::Rgb;
use crate::geometry::Shape;
use crate::model::Units;

// The OpenGL constants by which glTF names types of component and kinds of buffer.
const UNSIGNED_SHORT: u32 = 5123;
const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;
const VERTEX_BUFFER: u32 = 34962;
const INDEX_BUFFER: u32 = 34963;

/// The mesh of a part, a layer or a mandrel.
#[derive(Debug, Clone)]
pub struct NamedMesh {
    pub name: String,
    pub colouring: Colouring,
    /// Whether it encloses a volume. An open mesh is marked to be drawn from both sides.
    pub is_closed: bool,
    /// The vertices. Any that no triangle uses are left out of the file.
    pub vertices: Vec<Shape>,
    pub triangles: Vec<[u32; 3]>,
}

/// The colours of a mesh.
#[derive(Debug, Clone)]
pub enum Colouring {
    Plain(Rgb),
    /// One colour for each vertex.
    PerVertex(Vec<Rgb>),
}

/// A glTF file that is being put together. Add meshes first, and then nodes from the leaves up.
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

/// A mesh that has been added to a file.
#[derive(Debug, Clone, Copy)]
pub struct MeshId(usize);

/// A node that has been added to a file.
#[derive(Debug, Clone, Copy)]
pub struct NodeId(usize);

/// What a node holds.
pub enum NodeContent {
    Mesh(MeshId),
    Children(Vec<NodeId>),
}

/// Appends to one of the file's lists, and returns the index by which other entries refer to the value.
fn push(list: &mut Vec<Value>, value: Value) -> usize {
    list.push(value);
    list.len() - 1
}

impl Gltf {
    /// An empty file for a model in these units.
    pub fn new(units: Units) -> Self {
        Self { units, ..Self::default() }
    }

    /// Appends bytes to the binary chunk, and returns the index of an accessor for them with this description.
    fn accessor(&mut self, mut description: Value, target: u32, bytes: impl Iterator<Item = u8>) -> usize {
        let start = self.binary.len();
        self.binary.extend(bytes);
        description["bufferView"] = push(
            &mut self.views,
            json!({"buffer": 0, "byteOffset": start, "byteLength": self.binary.len() - start, "target": target}),
        )
        .into();
        push(&mut self.accessors, description)
    }

    /// Adds a mesh with a material of its own. `None` if it has no triangle.
    pub fn add_mesh(&mut self, mesh_data: &NamedMesh) -> Option<MeshId> {
        let positions: Vec<_> = mesh_data
            .vertices
            .iter()
            .map(|shape| (shape.point.coords * self.units.in_metres()).cast::<f32>())
            .collect();
        // A triangle that single precision collapses would count as a leak in the next tool.
        let has_area = |triangle: &&[u32; 3]| {
            (0..3).all(|k| positions[triangle[k] as usize] != positions[triangle[(k + 1) % 3] as usize])
        };
        let mut indices: Vec<u32> = mesh_data.triangles.iter().filter(has_area).flatten().copied().collect();
        let used = crate::geometry::compact(&mut indices, positions.len());
        let (min, max) =
            used.iter().map(|&k| (positions[k], positions[k])).reduce(|a, b| (a.0.inf(&b.0), a.1.sup(&b.1)))?;
        let vectors = json!({"componentType": FLOAT, "type": "VEC3", "count": used.len()});
        let mut bounded = vectors.clone();
        (bounded["min"], bounded["max"]) = (min.as_slice().into(), max.as_slice().into());
        let bytes = |vector: nalgebra::Vector3<f32>| <[f32; 3]>::from(vector).into_iter().flat_map(f32::to_le_bytes);
        let mut attributes = json!({
            "POSITION": self.accessor(bounded, VERTEX_BUFFER, used.iter().flat_map(|&k| bytes(positions[k]))),
            "NORMAL": self.accessor(vectors, VERTEX_BUFFER, used.iter().flat_map(|&k| bytes(mesh_data.vertices[k].normal.cast()))),
        });
        let [red, green, blue] = match &mesh_data.colouring {
            Colouring::Plain(colour) => colour.linear(),
            Colouring::PerVertex(colours) => {
                let channels = used.iter().flat_map(|&k| colours[k].linear().into_iter().chain([1.0]));
                let description =
                    json!({"componentType": UNSIGNED_SHORT, "normalized": true, "type": "VEC4", "count": used.len()});
                attributes["COLOR_0"] = self
                    .accessor(
                        description,
                        VERTEX_BUFFER,
                        channels.flat_map(|channel| ((65535.0 * channel).round() as u16).to_le_bytes()),
                    )
                    .into();
                [1.0; 3]
            }
        };
        let appearance =
            json!({"baseColorFactor": [red, green, blue, 1.0], "metallicFactor": 0.0, "roughnessFactor": 0.6});
        let material = push(
            &mut self.materials,
            json!({"name": mesh_data.name, "pbrMetallicRoughness": appearance, "doubleSided": !mesh_data.is_closed}),
        );
        let description = json!({"componentType": UNSIGNED_INT, "type": "SCALAR", "count": indices.len()});
        let indices = self.accessor(description, INDEX_BUFFER, indices.into_iter().flat_map(u32::to_le_bytes));
        let primitive = json!({"attributes": attributes, "indices": indices, "material": material});
        Some(MeshId(push(&mut self.meshes, json!({"name": mesh_data.name, "primitives": [primitive]}))))
    }

    /// Adds a node that is rotated about the origin.
    pub fn add_node(&mut self, name: &str, rotation: Rotation3<f64>, content: NodeContent) -> NodeId {
        let mut node = match content {
            NodeContent::Mesh(mesh) => json!({"name": name, "mesh": mesh.0}),
            NodeContent::Children(children) => {
                json!({"name": name, "children": children.iter().map(|child| child.0).collect::<Vec<_>>()})
            }
        };
        if rotation != Rotation3::identity() {
            node["rotation"] = UnitQuaternion::from(rotation).coords.as_slice().into();
        }
        NodeId(push(&mut self.nodes, node))
    }

    /// The bytes of the file, whose scene holds `parts` and `extras`. It is an error if they exceed the format's 4 GB.
    pub fn finish(mut self, parts: Vec<NodeId>, extras: Value) -> Result<Vec<u8>> {
        let y_up = Rotation3::from_euler_angles(-std::f64::consts::FRAC_PI_2, 0.0, 0.0);
        let root = self.add_node("model", y_up, NodeContent::Children(parts));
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
        // The file's header takes 12 bytes, and that of each of its two chunks 8.
        let total_length = u32::try_from(28 + text.len() + self.binary.len()).map_err(|_| {
            Error::new(
                "the mesh is larger than the 4 GB that a .glb can hold",
                "Give a larger --tolerance, or fewer --layers.",
            )
        })?;
        let [version, total_length, json_length, binary_length] =
            [2, total_length, text.len() as u32, self.binary.len() as u32].map(u32::to_le_bytes);
        Ok([b"glTF", &version[..], &total_length, &json_length, b"JSON", &text, &binary_length, b"BIN\0", &self.binary]
            .concat())
    }
}
