//! The three storage buffers from which layers.wgsl draws a layered body: its nodes, its tables and a field's values.

use bevy::asset::RenderAssetUsages;
use bevy::prelude::*;
use bevy::render::storage::ShaderBuffer;
use rayon::prelude::*;

use super::buffers::packed_interpolant;
use crate::analysis::fields::{Domain, Sample, Sampler};
use crate::mesh::{LayerMesh, TapeMap};
use crate::model::Layer;

/// Lines of fibre are drawn no steeper than this, except those of a hoop layer, since their slope grows without bound.
const MAX_FIBRE_ANGLE_DEG: f32 = 80.0;

fn storage_buffer(bytes: Vec<u8>) -> ShaderBuffer {
    ShaderBuffer { data: Some(bytes), asset_usage: RenderAssetUsages::RENDER_WORLD, ..default() }
}

/// A buffer of `count` grids of `N` numbers for each node. `at` takes the grid, the column and the row.
fn grids<const N: usize>(
    mesh: &LayerMesh,
    count: usize,
    at: impl Fn(usize, usize, usize) -> [f32; N] + Sync,
) -> ShaderBuffer {
    let row_count = mesh.vs.len();
    let bytes_per_node = size_of::<[f32; N]>();
    let bytes_per_row = bytes_per_node * mesh.us.len();
    let mut bytes = vec![0; bytes_per_row * row_count * count];
    bytes.par_chunks_mut(bytes_per_row).enumerate().for_each(|(index, row_bytes)| {
        let (grid, row) = (index / row_count, index % row_count);
        for (column, node_bytes) in row_bytes.chunks_exact_mut(bytes_per_node).enumerate() {
            node_bytes.copy_from_slice(at(grid, column, row).map(f32::to_le_bytes).as_flattened());
        }
    });
    storage_buffer(bytes)
}

/// The nodes of every interface, laid out as `Node` in layers.wgsl. The last number of each is padding.
pub fn nodes(mesh: &LayerMesh) -> ShaderBuffer {
    grids(mesh, mesh.body.layers.len() + 1, |interface, column, row| {
        let node = mesh.node(interface, column, row);
        let ([x, y, z], [normal_x, normal_y, normal_z]) = (node.offset, node.normal);
        [x, y, z, mesh.presence(interface, column, row) as f32, normal_x, normal_y, normal_z, 0.0]
    })
}

/// A field's interpolants, and the shift from the grid of a layer's outer side to that of its inner side.
///
/// Grid n always belongs to the outer side of layer n. `None` if the field has no values on these layers, or is the
/// thickness of the wall, which the shader measures itself.
pub fn values(mesh: &LayerMesh, sampler: &Sampler) -> Option<(ShaderBuffer, i32)> {
    let interfaces = mesh.body.layers.len() + 1;
    let packed = |sample: Sample| [packed_interpolant(sampler.interpolant(&sample))];
    match sampler.field().domain {
        // Both sides of a laminate are outsides, so its interfaces follow a second time, seen from within.
        Domain::Shape if mesh.body.fills_faces() => {
            let buffer = grids(mesh, 2 * interfaces - 1, |grid, column, row| {
                let shape = mesh.shape(grid % interfaces, column, row);
                packed(Sample::of_shape(if grid < interfaces { shape } else { shape.flipped() }))
            });
            Some((buffer, interfaces as i32 - 1))
        }
        // A layer's inner side is the interface under it.
        Domain::Shape => Some((
            grids(mesh, interfaces, |grid, column, row| packed(Sample::of_shape(mesh.shape(grid, column, row)))),
            -1,
        )),
        // Both sides of a layer show its own data.
        Domain::Layer if sampler.has_values_on(mesh) => Some((
            grids(mesh, interfaces, |grid, column, row| packed(Sample::at_node(mesh, [0, grid], column, row))),
            0,
        )),
        _ => None,
    }
}

/// The tables of pairs by which the shader draws edges and fibres, one after another.
///
/// First comes each column's fraction of the way round. Then comes each row's distance along the body, as a length and
/// in local circumferences. Last come either the stretched rows of each layer of tape, or a laminate's flat pattern.
pub fn tables(mesh: &LayerMesh) -> ShaderBuffer {
    // Near a pole the circumference shrinks to nothing, and distances are measured in this length instead.
    let min_circumference = 1e-3 * mesh.size;
    let mut in_circumferences = vec![0.0; mesh.vs.len()];
    for row in 1..mesh.vs.len() {
        let circumference = ((mesh.circumferences[row] + mesh.circumferences[row - 1]) / 2.0).max(min_circumference);
        in_circumferences[row] = in_circumferences[row - 1] + (mesh.along[row] - mesh.along[row - 1]) / circumference;
    }
    let mut pairs: Vec<[f64; 2]> = mesh.around.iter().map(|&fraction| [fraction, 0.0]).collect();
    pairs.extend(mesh.along.iter().zip(&in_circumferences).map(|(&length, &relative)| [length, relative]));
    for (map, layer) in mesh.tape_maps.iter().zip(&mesh.body.layers) {
        pairs.extend(stretched_rows(map, layer, &in_circumferences).into_iter().map(|along| [0.0, along]));
    }
    let widest = mesh.circumferences.iter().copied().fold(min_circumference, f64::max);
    pairs.extend(mesh.plies.iter().map(|node| [node.flat.x / widest, node.flat.y / widest]));
    storage_buffer(pairs.as_flattened().iter().flat_map(|&number| (number as f32).to_le_bytes()).collect())
}

/// The distance of each row, stretched so that straight lines at the layer's stated angle follow the tape's true angle.
fn stretched_rows(map: &TapeMap, layer: &Layer, distances: &[f64]) -> Vec<f64> {
    let stated_deg = layer.fibres.map_or(0.0, |fibres| fibres.angle_deg.abs() as f32);
    if !(1.0..MAX_FIBRE_ANGLE_DEG).contains(&stated_deg) {
        return distances.to_vec();
    }
    let slope = |angle_deg: f32| angle_deg.min(MAX_FIBRE_ANGLE_DEG).to_radians().tan();
    let mut stretched = vec![0.0; distances.len()];
    for (row, samples) in map.samples.chunks(map.width).enumerate().skip(1) {
        let mean_slope = samples.iter().map(|sample| slope(sample.angle_deg)).sum::<f32>() / map.width as f32;
        let stretch = f64::from(mean_slope / slope(stated_deg));
        stretched[row] = stretched[row - 1] + (distances[row] - distances[row - 1]) * stretch;
    }
    stretched
}
