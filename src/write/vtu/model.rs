//! Meshing the parts of a model for a VTU file, and sampling every field on them.

use nalgebra::Rotation3;
use rayon::prelude::*;

use super::encoder::UnstructuredGrid;
use crate::analysis::Prober;
use crate::analysis::fields::{Domain, FIELDS, LayerSample, ParameterValues, Sample, Sampler};
use crate::error::{Error, Result};
use crate::geometry::{Shape, compact};
use crate::mesh::{Cell, Cells, LayerGrid, PartMesh, Quality};
use crate::model::{LayeredBody, Units};
use crate::scene::View;
use crate::write::item::{Encoded, ExportItem, no_material, open_notes};

/// The limit on the cells of one part. More would not fit the memory of most machines.
const MAX_CELLS: usize = 20_000_000;

/// Encodes the items as a .vtu file. Each field's array is named by its id, and takes its parameters from the view.
pub fn vtu(items: &[ExportItem], units: Units, view: &View) -> Result<Encoded> {
    let mut grid = UnstructuredGrid::default();
    for (item, number) in items.iter().zip(1..) {
        let fields = FIELDS.iter().filter(|field| field.is_scalar());
        let samplers: Vec<Sampler> = fields.map(|field| Sampler::new(field, &view.parameters, &item.part)).collect();
        let first_cell = grid.cell_count();
        if item.part.layers().is_none_or(|body| body.has_mandrel && item.scope.mandrel) {
            add_faces(&mut grid, item, &samplers);
        }
        if let Some(body) = item.part.layers() {
            add_layers(&mut grid, item, body, &samplers)?;
        }
        let count = grid.cell_count() - first_cell;
        grid.cell_data.add_labels("part", first_cell, std::iter::repeat_n(number, count));
    }
    if grid.cell_count() == 0 {
        return Err(no_material());
    }
    let layers = items.iter().flat_map(|item| item.part.layers()).flat_map(|body| &body.layers);
    grid.texts = vec![
        ("units", vec![units.to_string()]),
        ("part_names", items.iter().map(|item| item.part.name.clone()).collect()),
        ("layer_names", layers.map(|layer| layer.name.clone()).collect()),
    ];
    // Each parameter is recorded with the value that it has for each part.
    for parameter in ParameterValues::declared() {
        let value =
            |item: &ExportItem| view.parameters.get(parameter).unwrap_or_else(|| parameter.default_for(&item.part));
        grid.texts.push((parameter.id, items.iter().map(|item| value(item).to_string()).collect()));
    }
    Ok(Encoded { bytes: grid.encode().into_bytes(), notes: open_notes(items) })
}

/// A field's id with its value at each point or cell of one blade. Every blade of a row gets the same values.
type FieldArray = (&'static str, Vec<Option<[f64; 1]>>);

/// Evaluates, at each of `count` indices, the fields whose domain `is_wanted`.
fn sample_fields(
    samplers: &[Sampler],
    is_wanted: impl Fn(Domain) -> bool,
    count: usize,
    value: impl Fn(&Sampler, usize) -> Option<f64> + Sync,
) -> Vec<FieldArray> {
    let array = |sampler: &Sampler| {
        (sampler.field().id, (0..count).into_par_iter().map(|k| Some([value(sampler, k)?])).collect())
    };
    samplers.iter().filter(|sampler| is_wanted(sampler.field().domain)).map(array).collect()
}

/// The fields of the local shape, which every point has.
fn sample_shapes(samplers: &[Sampler], shapes: &[Shape]) -> Vec<FieldArray> {
    let value = |sampler: &Sampler, k: usize| sampler.value(&Sample::of_shape(shapes[k]));
    sample_fields(samplers, |domain| domain == Domain::Shape, shapes.len(), value)
}

/// Adds the points of one blade with their normals and fields, and returns the index of the first.
fn add_points(grid: &mut UnstructuredGrid, shapes: &[Shape], fields: &[FieldArray], rotation: Rotation3<f64>) -> u32 {
    let first = grid.points.len();
    grid.points.extend(shapes.iter().map(|shape| rotation * shape.point));
    grid.point_data.add_field("normal", first, shapes.iter().map(|shape| Some((rotation * shape.normal).into())));
    for (id, values) in fields {
        grid.point_data.add_field(id, first, values.iter().copied());
    }
    first as u32
}

/// Adds a part's faces as triangles. A point on a crease or on the edge of a cap is there once, with one side's values.
fn add_faces(grid: &mut UnstructuredGrid, item: &ExportItem, samplers: &[Sampler]) {
    let part = &item.part;
    let PartMesh { mesh, faces, welded } = PartMesh::new(part, Quality::for_fields(part, item.tolerance));
    // Caps come after the faces that they close, so the first vertex at each position lies on the spline.
    let mut first_at = vec![usize::MAX; welded.len()];
    for (index, &representative) in welded.iter().enumerate() {
        first_at[representative] = first_at[representative].min(index);
    }
    let mut triangles: Vec<[u32; 3]> =
        mesh.triangles.iter().map(|triangle| triangle.map(|k| first_at[welded[k as usize]] as u32)).collect();
    let used = compact(triangles.as_flattened_mut(), welded.len());
    let shapes: Vec<Shape> = used.iter().map(|&k| mesh.vertices[k].shape).collect();

    let prober = Prober::new(part.clone());
    let on_surface = |sampler: &Sampler, k: usize| {
        let face = part.faces.get(faces[used[k]]).map(|face| &**face);
        sampler.value(&Sample::on_surface(shapes[k], &prober, face, mesh.vertices[used[k]].uv?))
    };
    let mut fields = sample_shapes(samplers, &shapes);
    fields.extend(sample_fields(
        samplers,
        |domain| domain != Domain::Shape && domain.covers_faces(),
        used.len(),
        on_surface,
    ));

    for rotation in part.turns(item.scope.whole_row) {
        let first_point = add_points(grid, &shapes, &fields, rotation);
        let first_cell = grid.cell_count();
        triangles.iter().for_each(|triangle| grid.add_triangle(triangle.map(|k| first_point + k)));
        let is_cap = mesh.triangles.iter().map(|&triangle| usize::from(mesh.corners(triangle)[0].uv.is_none()));
        grid.cell_data.add_labels("cap", first_cell, is_cap);
    }
}

/// Adds a body as solid cells, one through each layer. It is an error if they would be too many.
fn add_layers(grid: &mut UnstructuredGrid, item: &ExportItem, body: &LayeredBody, samplers: &[Sampler]) -> Result<()> {
    let layer_grid = LayerGrid::of_all(body, Quality::within(item.tolerance));
    let rotations = item.part.turns(item.scope.whole_row);
    let max_count = layer_grid.node_count() * body.layers.len() * rotations.len();
    if max_count > MAX_CELLS {
        return Err(Error::new(
            format!("{} would have up to {max_count} cells, and the limit is {MAX_CELLS}", item.part.name),
            "Give a larger --tolerance, or write one blade of the row.",
        ));
    }
    let Cells { nodes, cells } = layer_grid.cells(|number| item.has(number));
    let mut corners: Vec<[u32; 8]> = cells.iter().map(|cell| cell.corners).collect();
    let shapes: Vec<Shape> = compact(corners.as_flattened_mut(), nodes.len()).into_iter().map(|k| nodes[k]).collect();
    let point_fields = sample_shapes(samplers, &shapes);

    let layer_of = |cell: &Cell| &body.layers[cell.layer - 1];
    let in_cell = |sampler: &Sampler, cell: &Cell| {
        let Cell { thickness: wall_thickness, tape, thickness_in_plies, .. } = *cell;
        let data = LayerSample { layer: layer_of(cell), wall_thickness, tape, thickness_in_plies };
        let sample = Sample::on_layer(nodes[cell.corners[4] as usize], Some(data));
        sampler.field().cell_value.map_or_else(|| sampler.value(&sample), |cell_value| cell_value(&sample))
    };
    let belongs_to_cells = |sampler: &&Sampler| matches!(sampler.field().domain, Domain::Layer | Domain::Wall);

    for rotation in rotations {
        let first_point = add_points(grid, &shapes, &point_fields, rotation);
        let first_cell = grid.cell_count();
        corners.iter().for_each(|cell| grid.add_brick(cell.map(|k| first_point + k)));
        let data = &mut grid.cell_data;
        data.add_labels("layer", first_cell, cells.iter().map(|cell| cell.layer));
        let is_balanced = |cell: &Cell| usize::from(layer_of(cell).fibres.is_some_and(|fibres| fibres.is_balanced));
        data.add_labels("balanced", first_cell, cells.iter().map(is_balanced));
        data.add_field("fibre_direction", first_cell, cells.iter().map(|cell| Some((rotation * cell.fibre?).into())));
        for sampler in samplers.iter().filter(belongs_to_cells) {
            data.add_field(sampler.field().id, first_cell, cells.iter().map(|cell| Some([in_cell(sampler, cell)?])));
        }
    }
    Ok(())
}
