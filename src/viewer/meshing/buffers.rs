//! From the library's meshes and strokes to GPU buffers. Only here do lengths become single precision.

use bevy::asset::RenderAssetUsages;
use bevy::mesh::{Indices, MeshVertexAttribute, PrimitiveTopology, VertexFormat};
use bevy::prelude::*;

use crate::figure::Rgb;
use crate::figure::details::Stroke;
use crate::geometry::{Point, Vector};

/// k1, k2, a gauge's value, and 1 on a cap.
pub const FIELDS: MeshVertexAttribute = MeshVertexAttribute::new("Fields", 0x4c6f_6674_0001, VertexFormat::Float32x4);
pub const STROKE_END: MeshVertexAttribute =
    MeshVertexAttribute::new("StrokeEnd", 0x4c6f_6674_0002, VertexFormat::Float32x3);
pub const STROKE_CORNER: MeshVertexAttribute =
    MeshVertexAttribute::new("StrokeCorner", 0x4c6f_6674_0003, VertexFormat::Float32x3);

/// Far below any value, even blended over a triangle. surface.wgsl looks for it.
const NO_VALUE: f64 = -1e30;

pub fn single(vector: Vector) -> Vec3 {
    Vec3::from_array(vector.cast::<f32>().into())
}

fn empty() -> Mesh {
    Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
}

/// `values` are those of a gauge, or empty.
pub fn surface(mesh: &crate::mesh::Mesh, values: &[Option<f64>], anchor: Point) -> Mesh {
    let vertices = || mesh.vertices.iter();
    let fields = vertices().enumerate().map(|(k, vertex)| {
        [
            vertex.shape.k1,
            vertex.shape.k2,
            values.get(k).copied().flatten().unwrap_or(NO_VALUE),
            f64::from(vertex.uv.is_none()),
        ]
        .map(|value| value as f32)
    });
    let uvs = vertices().map(|vertex| vertex.uv.map_or([0.0; 2], |uv| [uv.x as f32, uv.y as f32]));
    empty()
        .with_inserted_attribute(
            Mesh::ATTRIBUTE_POSITION,
            vertices().map(|vertex| single(vertex.shape.point - anchor)).collect::<Vec<_>>(),
        )
        .with_inserted_attribute(
            Mesh::ATTRIBUTE_NORMAL,
            vertices().map(|vertex| single(vertex.shape.normal)).collect::<Vec<_>>(),
        )
        .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, uvs.collect::<Vec<_>>())
        .with_inserted_attribute(FIELDS, fields.collect::<Vec<_>>())
        .with_inserted_indices(Indices::U32(mesh.triangles.as_flattened().to_vec()))
}

/// Four vertices for each stroke, which the shader spreads into a quad.
pub fn strokes(strokes: &[Stroke], anchor: Point) -> Mesh {
    fn fourfold<T: Copy>(strokes: &[Stroke], value: impl Fn(&Stroke) -> T) -> Vec<T> {
        strokes.iter().flat_map(|stroke| [value(stroke); 4]).collect()
    }
    let corners = strokes.iter().flat_map(|stroke| {
        [[0.0, -1.0], [1.0, -1.0], [1.0, 1.0], [0.0, 1.0]].map(|[end, side]| [end, side, stroke.style.width])
    });
    let colour = |stroke: &Stroke| srgb(stroke.style.colour).with_w(stroke.style.opacity);
    empty()
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, fourfold(strokes, |stroke| single(stroke.ends[0] - anchor)))
        .with_inserted_attribute(STROKE_END, fourfold(strokes, |stroke| single(stroke.ends[1] - anchor)))
        .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, fourfold(strokes, |stroke| single(stroke.normal)))
        .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, fourfold(strokes, colour))
        .with_inserted_attribute(STROKE_CORNER, corners.collect::<Vec<_>>())
        .with_inserted_indices(Indices::U32(
            (0..strokes.len() as u32).flat_map(|k| [0, 1, 2, 0, 2, 3].map(|corner| 4 * k + corner)).collect(),
        ))
}

/// As the shaders take colours: still in sRGB, and opaque.
pub fn srgb(Rgb(colour): Rgb) -> Vec4 {
    Vec3::from_array(colour.map(|channel| f32::from(channel) / 255.0)).extend(1.0)
}
