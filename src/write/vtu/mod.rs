//! Every field on one grid: at the vertices of a surface, and in the cells of layers.

mod encoder;

use clap::ValueEnum;
use rayon::prelude::*;

use super::item::{Encoded, ExportItem, no_material, open_notes};
use crate::analysis::Prober;
use crate::error::{Error, Result};
use crate::figure::{Field, Gauge, Sample};
use crate::geometry::{Shape, compact};
use crate::mesh::{Cell, Cells, LayerGrid, PartMesh, Quality};
use crate::model::{LayeredBody, Units};
use crate::scene::Overlay;
use encoder::Grid;

/// Of one part. More would not fit the memory of most machines.
const MAX_CELLS: usize = 20_000_000;

/// Those that belong to a point of a surface. The others belong to a layer.
const CURVATURES: [Overlay; 5] = [Overlay::Gaussian, Overlay::Mean, Overlay::K1, Overlay::K2, Overlay::Radius];

/// Each is named as `--overlay` names it.
fn fields() -> impl Iterator<Item = (Overlay, String, Field)> {
    Overlay::value_variants()
        .iter()
        .filter_map(|&own| Some((own, own.to_possible_value()?.get_name().to_owned(), Field::of(own)?)))
}

pub fn vtu(items: &[ExportItem], units: Units) -> Result<Encoded> {
    let mut grid = Grid::default();
    for (item, number) in items.iter().zip(1..) {
        let first = grid.cell_count();
        if item.part.layers().is_none_or(|body| body.has_mandrel && item.scope.mandrel) {
            add_surface(&mut grid, item);
        }
        if let Some(body) = item.part.layers() {
            add_layers(&mut grid, item, body)?;
        }
        let count = grid.cell_count() - first;
        grid.at_cells.add_label("part", first, std::iter::repeat_n(number, count));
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
    Ok(Encoded { bytes: grid.encode().into_bytes(), notes: open_notes(items) })
}

/// Gives the index of the first.
fn add_points(grid: &mut Grid, shapes: &[Shape], turn: nalgebra::Rotation3<f64>) -> usize {
    let first = grid.points.len();
    grid.points.extend(shapes.iter().map(|shape| turn * shape.point));
    grid.at_points.add_field("normal", first, shapes.iter().map(|shape| Some((turn * shape.normal).into())));
    for (_, name, field) in fields().filter(|(overlay, ..)| CURVATURES.contains(overlay)) {
        grid.at_points.add_field(
            &name,
            first,
            shapes
                .iter()
                .map(|&shape| Some([field.value(&Sample { shape, gauged: None, sample: None, plies: None })?])),
        );
    }
    first
}

/// A point on a crease or a rim is there once, with the values of one side.
fn add_surface(grid: &mut Grid, ExportItem { part, scope: extent, tolerance, .. }: &ExportItem) {
    let (PartMesh { mesh, faces, welded }, prober) =
        (PartMesh::new(part, Quality::for_fields(part, *tolerance)), Prober::new(part.clone()));
    // Caps come after the faces that they close, so the first at each place lies on the spline.
    let mut first_at = vec![usize::MAX; welded.len()];
    welded.iter().enumerate().for_each(|(index, &twin)| first_at[twin] = first_at[twin].min(index));
    let mut triangles: Vec<[u32; 3]> =
        mesh.triangles.iter().map(|own| own.map(|k| first_at[welded[k as usize]] as u32)).collect();
    let used = compact(triangles.as_flattened_mut(), welded.len());
    let shapes: Vec<Shape> = used.iter().map(|&k| mesh.vertices[k].shape).collect();
    let read = |gauge: Gauge, k: usize| {
        gauge.read(
            Some(&prober),
            part.faces.get(faces[k]).map(|face| &**face),
            &mesh.vertices[k].shape,
            mesh.vertices[k].uv?,
        )
    };
    let gauged = |(overlay, name, _)| {
        Gauge::of(overlay).map(|gauge| (name, used.par_iter().map(|&k| Some([read(gauge, k)?])).collect()))
    };
    let gauged: Vec<(String, Vec<Option<[f64; 1]>>)> = fields().filter_map(gauged).collect();
    for turn in part.turns(extent.whole_row) {
        let (first, first_cell) = (add_points(grid, &shapes, turn), grid.cell_count());
        gauged.iter().for_each(|(name, values)| grid.at_points.add_field(name, first, values.iter().copied()));
        triangles.iter().for_each(|triangle| grid.add_triangle(triangle.map(|k| first as u32 + k)));
        grid.at_cells.add_label(
            "cap",
            first_cell,
            mesh.triangles.iter().map(|&own| usize::from(mesh.corners(own)[0].uv.is_none())),
        );
    }
}

fn add_layers(grid: &mut Grid, item: &ExportItem, body: &LayeredBody) -> Result<()> {
    let (lattice, turns) =
        (LayerGrid::of_all(body, Quality::within(item.tolerance)), item.part.turns(item.scope.whole_row));
    let most = lattice.node_count() * body.layers.len() * turns.len();
    if most > MAX_CELLS {
        return Err(Error::new(
            format!("{} would have up to {most} cells, and the limit is {MAX_CELLS}", item.part.name),
            "Give a larger --tolerance, or write one blade of the row.",
        ));
    }
    let Cells { nodes, cells } = lattice.cells(|number| item.has(number));
    let mut corners: Vec<[u32; 8]> = cells.iter().map(|cell| cell.corners).collect();
    let shapes: Vec<Shape> = compact(corners.as_flattened_mut(), nodes.len()).into_iter().map(|k| nodes[k]).collect();
    let sample = |cell: &Cell| Sample {
        shape: nodes[cell.corners[4] as usize],
        gauged: Some(cell.thickness),
        sample: cell.sample,
        plies: cell.plies,
    };
    let fibres = |cell: &Cell| body.layers[cell.layer - 1].fibres;
    for turn in turns {
        let (first_point, first) = (add_points(grid, &shapes, turn) as u32, grid.cell_count());
        corners.iter().for_each(|own| grid.add_brick(own.map(|k| first_point + k)));
        let data = &mut grid.at_cells;
        data.add_label("layer", first, cells.iter().map(|cell| cell.layer));
        data.add_label(
            "balanced",
            first,
            cells.iter().map(|cell| usize::from(fibres(cell).is_some_and(|own| own.is_balanced))),
        );
        data.add_field("fibre_direction", first, cells.iter().map(|cell| Some((turn * cell.fibre?).into())));
        for (overlay, name, field) in fields().filter(|(overlay, ..)| !CURVATURES.contains(overlay)) {
            let value = |cell: &Cell| match overlay {
                Overlay::Angle => {
                    fibres(cell).map(|own| cell.sample.map_or(own.angle_deg, |lie| lie.signed_angle_deg(own)))
                }
                Overlay::Deviation | Overlay::Fairness => None,
                _ => field.value(&sample(cell)),
            };
            data.add_field(&name, first, cells.iter().map(|cell| Some([value(cell)?])));
        }
    }
    Ok(())
}
