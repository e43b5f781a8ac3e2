//! A layered body's GPU buffers: its nodes, and the bare grids that layers.wgsl fills from them.

use bevy::asset::RenderAssetUsages;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;
use bevy::render::storage::ShaderBuffer;

use super::buffers::{FIELDS, single};
use crate::analysis::CutSurface;
use crate::geometry::{Point, polygon};
use crate::mesh::{BandSection, LayerMesh, Node, Slice, chords, fill};

/// Lines of fibre are drawn no steeper than this, except those of a hoop layer.
const STEEPEST_DEG: f32 = 80.0;
/// The bands of layers further in are left out beyond so many rungs.
const MAX_RUNGS: usize = 500_000;

pub fn nodes(mesh: &LayerMesh) -> ShaderBuffer {
    let entry = |first: f64, second: f64| Node { offset: [first as f32, second as f32, 0.0], ..default() };
    let mut in_girths = 0.0;
    let least = 1e-3 * mesh.size;
    let rows = (0..mesh.vs.len()).map(|row| {
        let before = row.saturating_sub(1);
        in_girths += (mesh.along[row] - mesh.along[before])
            / ((mesh.circumferences[row] + mesh.circumferences[before]) / 2.0).max(least);
        entry(mesh.along[row], in_girths)
    });
    let mut tables: Vec<Node> = mesh.around.iter().map(|&fraction| entry(fraction, 0.0)).chain(rows).collect();
    let in_girths: Vec<f32> = tables[mesh.us.len()..].iter().map(|row| row.offset[1]).collect();
    for (map, layer) in mesh.tape_maps.iter().zip(&mesh.body.layers) {
        // Rows are stretched so that lines at the layer's stated angle follow its true one.
        let (stated, mut stretched) = (layer.fibres.map_or(0.0, |fibres| fibres.angle_deg.abs() as f32), 0.0);
        let slope = |angle_deg: f32| angle_deg.min(STEEPEST_DEG).to_radians().tan();
        for (row, lies) in map.samples.chunks(map.width).enumerate() {
            let own = lies.iter().map(|sample| slope(sample.angle_deg)).sum::<f32>() / map.width as f32;
            stretched += (in_girths[row] - in_girths[row.saturating_sub(1)])
                * if (1.0..STEEPEST_DEG).contains(&stated) { own / slope(stated) } else { 1.0 };
            tables.extend(lies.iter().map(|sample| Node {
                offset: [sample.slippage, sample.lift, sample.angle_deg],
                k1: sample.gap,
                normal: [sample.geodesic_curvature, stretched, 0.0],
                k2: 0.0,
            }));
        }
    }
    if let Some(laminate) = &mesh.body.laminate {
        let widest = mesh.circumferences.iter().copied().fold(least, f64::max);
        tables.extend(mesh.plies.iter().map(|own| Node {
            normal: [own.flat.x / widest, own.flat.y / widest, 0.0].map(|fraction| fraction as f32),
            ..entry(own.depth / laminate.ply_thickness, own.half_thickness / laminate.ply_thickness)
        }));
    }
    let mut bytes = Vec::with_capacity(size_of::<Node>() * (mesh.nodes.len() + tables.len()));
    for &Node { offset: [x, y, z], k1, normal: [a, b, c], k2 } in mesh.nodes.iter().chain(&tables) {
        bytes.extend_from_slice([x, y, z, k1, a, b, c, k2].map(f32::to_le_bytes).as_flattened());
    }
    ShaderBuffer { data: Some(bytes), asset_usage: RenderAssetUsages::RENDER_WORLD, ..default() }
}

#[derive(Default)]
struct Builder {
    positions: Vec<Vec3>,
    normals: Vec<Vec3>,
    places: Vec<Vec4>,
    indices: Vec<u32>,
}

impl Builder {
    fn vertex(&mut self, position: Vec3, normal: Vec3, place: Vec4) {
        self.positions.push(position);
        self.normals.push(normal);
        self.places.push(place);
    }

    /// Every cell is parted from its first corner, as a slice expects.
    fn grid(&mut self, [width, height]: [usize; 2], which: f32, is_reversed: bool) {
        let (first, stride) = (self.positions.len() as u32, width as u32 + 1);
        for (i, j) in (0..=height).flat_map(|j| (0..=width).map(move |i| (i, j))) {
            self.vertex(Vec3::new(i as f32, j as f32, which), Vec3::ZERO, Vec4::ZERO);
        }
        for corner in (0..height as u32).flat_map(|j| (0..width as u32).map(move |i| first + j * stride + i)) {
            let steps = if is_reversed {
                [0, stride + 1, 1, 0, stride, stride + 1]
            } else {
                [0, 1, stride + 1, 0, stride + 1, stride]
            };
            self.indices.extend(steps.map(|step| corner + step));
        }
    }

    fn two_sided(&mut self, first: u32, triangles: &[[u32; 3]]) {
        self.indices.extend(triangles.iter().flat_map(|&[a, b, c]| [a, b, c, a, c, b]).map(|k| first + k));
    }

    fn finish(self) -> Mesh {
        Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, self.positions)
            .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, self.normals)
            .with_inserted_attribute(FIELDS, self.places)
            .with_inserted_indices(Indices::U32(self.indices))
    }
}

/// So many columns and rows of cells, facing outward or inward.
pub fn side(cells: [usize; 2], is_reversed: bool) -> Mesh {
    let mut builder = Builder::default();
    builder.grid(cells, 0.0, is_reversed);
    builder.finish()
}

pub fn walls(mesh: &LayerMesh) -> Mesh {
    let mut builder = Builder::default();
    for (which, (steps, is_reversed)) in
        [(mesh.last_column(), false), (mesh.last_column(), true), (mesh.last_row(), true), (mesh.last_row(), false)]
            .into_iter()
            .enumerate()
    {
        builder.grid([steps, 1], which as f32, is_reversed);
    }
    builder.finish()
}

/// `None` if there is no mandrel, or both its ends come to a point.
pub fn caps(mesh: &LayerMesh) -> Option<Mesh> {
    let mut builder = Builder::default();
    for row in [0, mesh.last_row()].into_iter().filter(|&row| mesh.body.has_mandrel && !mesh.is_pole(row)) {
        let rim: Vec<Point> = (0..mesh.last_column()).map(|column| mesh.point(0, column, row, 1.0)).collect();
        let (first, normal) = (
            builder.positions.len() as u32,
            polygon::area_vector(&rim).normalize() * if row == 0 { -1.0 } else { 1.0 },
        );
        (0..rim.len())
            .for_each(|column| builder.vertex(Vec3::new(column as f32, row as f32, 0.0), single(normal), Vec4::ZERO));
        let facing = |[a, b, c]: [usize; 3]| if row == 0 { [a, c, b] } else { [a, b, c] };
        builder.indices.extend(fill::cap(&rim).into_iter().flat_map(facing).map(|k| first + k as u32));
    }
    (!builder.indices.is_empty()).then(|| builder.finish())
}

/// The faces of a cut through the layers, and `mandrel`, that through the mandrel. `None` if it meets neither.
pub fn cut_faces(mesh: &LayerMesh, slice: &Slice, mandrel: &crate::mesh::Mesh, level: &CutSurface) -> Option<Mesh> {
    let mut builder = Builder::default();
    for corner in &slice.corners {
        builder.vertex(
            single(corner.point - mesh.origin),
            single(level.normal(corner.point)),
            single(corner.place).extend(corner.layer as f32),
        );
    }
    // A corner may lie on the column at which an exploded view parts the halves, but the middle of its triangle does not.
    for triangle in &slice.triangles {
        let column =
            triangle.iter().map(|&k| slice.corners[k as usize].place.x / 3.0).sum::<f64>().floor() as f32 + 0.5;
        triangle.iter().for_each(|&k| builder.places[k as usize].x = column);
    }
    builder.two_sided(0, &slice.triangles);
    mandrel.vertices.iter().for_each(|vertex| {
        builder.vertex(single(vertex.shape.point - mesh.origin), single(vertex.shape.normal), Vec4::ZERO)
    });
    builder.two_sided(slice.corners.len() as u32, &mandrel.triangles);
    (!builder.indices.is_empty()).then(|| builder.finish())
}

/// The bands of some layers, which are listed from the inside out, in the order of laying.
pub fn tape(mesh: &LayerMesh, numbers: &[usize], is_draft: bool) -> Option<Mesh> {
    let (mut layers, mut count): (Vec<(usize, Vec<BandSection>)>, usize) = Default::default();
    for (number, tape) in mesh.body.tapes().rev().filter(|(number, _)| numbers.contains(number)) {
        let own = chords(mesh, tape, if is_draft || tape.count() > 2000 { 0.3 } else { 0.1 });
        count += own.len();
        if count > MAX_RUNGS * if layers.is_empty() { 8 } else { 1 } {
            break;
        }
        layers.push((number, own));
    }
    let mut builder = Builder::default();
    for (number, chord) in
        layers.iter().rev().flat_map(|(number, chords)| chords.iter().map(move |chord| (number, chord)))
    {
        let (first, sample) = (builder.positions.len() as u32, chord.sample);
        for ([column, row], across) in chord.places.into_iter().zip([-1.0, 0.0, 1.0]) {
            let place = Vec4::new(
                sample.gap,
                sample.geodesic_curvature,
                chord.laid,
                *number as f32 + 0.25 * (1.0 + chord.direction),
            );
            builder.vertex(
                Vec3::new(column, row, across),
                Vec3::new(sample.slippage, sample.lift, sample.angle_deg),
                place,
            );
        }
        if !chord.starts {
            builder.indices.extend([0, 1, 4, 0, 4, 3, 1, 2, 5, 1, 5, 4].map(|k| first + k - 3));
        }
    }
    (!builder.indices.is_empty()).then(|| builder.finish())
}
