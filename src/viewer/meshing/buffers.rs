//! From the library's meshes and strokes to Bevy's meshes, whose numbers have single precision.

use bevy::asset::RenderAssetUsages;
use bevy::mesh::{Indices, MeshVertexAttribute, PrimitiveTopology, VertexFormat};
use bevy::prelude::*;

use crate::figure::{Rgb, Stroke};
use crate::geometry::{Point, Vector};

/// The one channel that takes a field to the shaders: its interpolant at the vertex.
pub const INTERPOLANT: MeshVertexAttribute = attribute("Interpolant", 1, VertexFormat::Float32);
/// The second end of the stroke that the vertex belongs to.
pub const STROKE_END: MeshVertexAttribute = attribute("StrokeEnd", 2, VertexFormat::Float32x3);
/// Which corner of its stroke's quad the vertex is, and the stroke's width.
pub const STROKE_CORNER: MeshVertexAttribute = attribute("StrokeCorner", 3, VertexFormat::Float32x3);
/// It is 1 on a cap, and 0 on the spline.
pub const IS_CAP: MeshVertexAttribute = attribute("IsCap", 4, VertexFormat::Float32);
/// Where a vertex of a slice or of a band lies in its layer. `Vertex` in layers.wgsl has the details.
pub const IN_LAYER: MeshVertexAttribute = attribute("InLayer", 5, VertexFormat::Float32x4);

/// The interpolant where a field has no value. It is far below any value, and shading.wgsl has the same constant.
const NO_VALUE: f32 = -1e30;

/// Attribute ids must be unique within an app, so ours all start with "Loft" in ASCII.
const fn attribute(name: &'static str, number: u64, format: VertexFormat) -> MeshVertexAttribute {
    MeshVertexAttribute::new(name, 0x4c6f_6674_0000 + number, format)
}

/// A vector in single precision.
pub fn to_vec3(vector: Vector) -> Vec3 {
    Vec3::from_array(vector.cast::<f32>().into())
}

/// An opaque colour as the shaders take it, which is still in sRGB.
pub fn srgb(Rgb(colour): Rgb) -> Vec4 {
    Vec3::from_array(colour.map(|channel| f32::from(channel) / 255.0)).extend(1.0)
}

/// An interpolant as the shaders take it: finite, and with a number that stands for `None`.
pub fn packed_interpolant(interpolant: Option<f64>) -> f32 {
    interpolant.filter(|value| !value.is_nan()).map_or(NO_VALUE, |value| value.clamp(-1e19, 1e30) as f32)
}

/// A mesh for `SurfaceMaterial`, with its positions relative to `origin` and as yet no values of a field.
pub fn surface(mesh: &crate::mesh::Mesh, origin: Point) -> Mesh {
    let vertices = || mesh.vertices.iter();
    let positions: Vec<Vec3> = vertices().map(|vertex| to_vec3(vertex.shape.point - origin)).collect();
    let normals: Vec<Vec3> = vertices().map(|vertex| to_vec3(vertex.shape.normal)).collect();
    let uvs: Vec<[f32; 2]> =
        vertices().map(|vertex| vertex.uv.map_or([0.0; 2], |uv| [uv.x as f32, uv.y as f32])).collect();
    let is_cap: Vec<f32> = vertices().map(|vertex| f32::from(vertex.uv.is_none())).collect();
    Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
        .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, normals)
        .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, uvs)
        .with_inserted_attribute(INTERPOLANT, vec![NO_VALUE; mesh.vertices.len()])
        .with_inserted_attribute(IS_CAP, is_cap)
        .with_inserted_indices(Indices::U32(mesh.triangles.as_flattened().to_vec()))
}

/// A mesh for `StrokeMaterial`. Each stroke has four equal vertices, which the shader spreads into a quad.
pub fn strokes(strokes: &[Stroke], origin: Point) -> Mesh {
    fn fourfold<T: Copy>(strokes: &[Stroke], value: impl Fn(&Stroke) -> T) -> Vec<T> {
        strokes.iter().flat_map(|stroke| [value(stroke); 4]).collect()
    }
    let corners = strokes.iter().flat_map(|stroke| {
        [[0.0, -1.0], [1.0, -1.0], [1.0, 1.0], [0.0, 1.0]].map(|[end, side]| [end, side, stroke.style.width])
    });
    let colour = |stroke: &Stroke| srgb(stroke.style.colour).with_w(stroke.style.opacity);
    let indices = (0..strokes.len() as u32).flat_map(|k| [0, 1, 2, 0, 2, 3].map(|corner| 4 * k + corner));
    Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, fourfold(strokes, |stroke| to_vec3(stroke.ends[0] - origin)))
        .with_inserted_attribute(STROKE_END, fourfold(strokes, |stroke| to_vec3(stroke.ends[1] - origin)))
        .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, fourfold(strokes, |stroke| to_vec3(stroke.normal)))
        .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, fourfold(strokes, colour))
        .with_inserted_attribute(STROKE_CORNER, corners.collect::<Vec<_>>())
        .with_inserted_indices(Indices::U32(indices.collect()))
}
