//! The meshes of a layered body. Most are bare grids of columns and rows, which layers.wgsl fills from the body's nodes.

use bevy::asset::RenderAssetUsages;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;

use super::buffers::{IN_LAYER, INTERPOLANT, to_vec3};
use crate::analysis::CutSurface;
use crate::geometry::polygon;
use crate::mesh::{LayerMesh, Slice, fill};

/// Collects a mesh for `LayerMaterial`. `Vertex` in layers.wgsl says what each attribute means for each piece.
#[derive(Default)]
pub(super) struct MeshBuilder {
    positions: Vec<Vec3>,
    normals: Vec<Vec3>,
    in_layer: Vec<Vec4>,
    pub indices: Vec<u32>,
}

impl MeshBuilder {
    pub fn vertex_count(&self) -> u32 {
        self.positions.len() as u32
    }

    pub fn add_vertex(&mut self, position: Vec3, normal: Vec3, in_layer: Vec4) {
        self.positions.push(position);
        self.normals.push(normal);
        self.in_layer.push(in_layer);
    }

    /// Adds a grid of cells whose vertices are their column, their row and `z`.
    ///
    /// Every cell is split from its first corner, as slices and picking assume.
    fn add_grid(&mut self, [width, height]: [usize; 2], z: f32, is_reversed: bool) {
        let first = self.vertex_count();
        let stride = width as u32 + 1;
        for (i, j) in (0..=height).flat_map(|j| (0..=width).map(move |i| (i, j))) {
            self.add_vertex(Vec3::new(i as f32, j as f32, z), Vec3::ZERO, Vec4::ZERO);
        }
        let offsets = if is_reversed {
            [0, stride + 1, 1, 0, stride, stride + 1]
        } else {
            [0, 1, stride + 1, 0, stride + 1, stride]
        };
        for corner in (0..height as u32).flat_map(|j| (0..width as u32).map(move |i| first + j * stride + i)) {
            self.indices.extend(offsets.map(|offset| corner + offset));
        }
    }

    /// Adds each triangle both ways round, with its indices counted from the vertex `first`.
    fn add_two_sided(&mut self, first: u32, triangles: &[[u32; 3]]) {
        self.indices.extend(triangles.iter().flat_map(|&[a, b, c]| [a, b, c, a, c, b]).map(|k| first + k));
    }

    pub fn finish(self) -> Mesh {
        Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
            .with_inserted_attribute(INTERPOLANT, vec![0f32; self.positions.len()])
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, self.positions)
            .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, self.normals)
            .with_inserted_attribute(IN_LAYER, self.in_layer)
            .with_inserted_indices(Indices::U32(self.indices))
    }

    /// The mesh, or `None` if it has no triangle.
    pub fn finish_unless_empty(self) -> Option<Mesh> {
        (!self.indices.is_empty()).then(|| self.finish())
    }
}

/// A grid of this many columns and rows of cells for the side of a layer. It faces inward if it is reversed.
pub fn side(cells: [usize; 2], is_reversed: bool) -> Mesh {
    let mut builder = MeshBuilder::default();
    builder.add_grid(cells, 0.0, is_reversed);
    builder.finish()
}

/// The four walls through a layer: at its start, at its end, and along the first and the last edge of its sector.
pub fn walls(mesh: &LayerMesh) -> Mesh {
    let walls =
        [(mesh.last_column(), false), (mesh.last_column(), true), (mesh.last_row(), true), (mesh.last_row(), false)];
    let mut builder = MeshBuilder::default();
    for (index, (cells, is_reversed)) in walls.into_iter().enumerate() {
        builder.add_grid([cells, 1], index as f32, is_reversed);
    }
    builder.finish()
}

/// The flat ends of the mandrel. `None` if there is no mandrel, or both its ends come to a point.
pub fn caps(mesh: &LayerMesh) -> Option<Mesh> {
    let mut builder = MeshBuilder::default();
    for row in [0, mesh.last_row()].into_iter().filter(|&row| mesh.body.has_mandrel && !mesh.is_pole(row)) {
        let boundary = mesh.innermost_ring(row);
        let normal = polygon::area_vector(&boundary).normalize() * if row == 0 { -1.0 } else { 1.0 };
        let first = builder.vertex_count();
        for column in 0..boundary.len() {
            builder.add_vertex(Vec3::new(column as f32, row as f32, 0.0), to_vec3(normal), Vec4::ZERO);
        }
        let facing_out = |[a, b, c]: [usize; 3]| if row == 0 { [a, c, b] } else { [a, b, c] };
        builder.indices.extend(fill::cap(&boundary).into_iter().flat_map(facing_out).map(|k| first + k as u32));
    }
    builder.finish_unless_empty()
}

/// One mesh of the faces that a cut leaves in the layers and in the mandrel. `None` if the cut meets neither.
pub fn cut_faces(
    mesh: &LayerMesh,
    slice: &Slice,
    mandrel_face: &crate::mesh::Mesh,
    surface: &CutSurface,
) -> Option<Mesh> {
    let mut builder = MeshBuilder::default();
    for corner in &slice.corners {
        let in_layer = to_vec3(corner.coordinates).extend(corner.layer as f32);
        builder.add_vertex(to_vec3(corner.point - mesh.origin), to_vec3(surface.normal(corner.point)), in_layer);
    }
    // A corner may lie on the very column at which an exploded view parts the halves, so it takes its cell's middle.
    for triangle in &slice.triangles {
        let mean_column: f64 = triangle.iter().map(|&k| slice.corners[k as usize].coordinates.x / 3.0).sum();
        triangle.iter().for_each(|&k| builder.in_layer[k as usize].x = mean_column.floor() as f32 + 0.5);
    }
    builder.add_two_sided(0, &slice.triangles);
    for vertex in &mandrel_face.vertices {
        builder.add_vertex(to_vec3(vertex.shape.point - mesh.origin), to_vec3(vertex.shape.normal), Vec4::ZERO);
    }
    builder.add_two_sided(slice.corners.len() as u32, &mandrel_face.triangles);
    builder.finish_unless_empty()
}
