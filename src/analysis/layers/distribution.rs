//! Each layer's angle and thickness along the axis, as a table for a finite-element model.

use crate::mesh::{LayerMesh, Quality};
use crate::model::{Axis, Part};
use crate::text::significant;

/// A CSV table with a row for each chosen layer at each station along the axis where that layer is. Returns `None` if the
/// part has no layers.
///
/// The values are means round the body. `tolerance` is that of the mesh whose rows are the stations.
pub fn layers_csv(part: &Part, tolerance: f64, is_chosen: impl Fn(usize) -> bool) -> Option<String> {
    let (body, axis) = (part.layers()?, part.placement.radial.axis());
    let mesh = LayerMesh::new(body.clone(), tolerance.max(Quality::FINEST * part.size()));
    let mut text = format!("layer,{},meridian,mandrel_radius,radius,angle,thickness\n", axis.letter());
    for number in body.numbers().filter(|&number| is_chosen(number)) {
        let rows = (0..=mesh.last_row()).filter(|&row| is_at_or_beside(&mesh, number, row));
        text.extend(rows.map(|row| csv_row(&mesh, axis, number, row)));
    }
    Some(text)
}

/// Whether a layer covers a row or a neighbouring one. The neighbours show where its thickness has fallen to zero.
fn is_at_or_beside(mesh: &LayerMesh, number: usize, row: usize) -> bool {
    let rows = row.saturating_sub(1)..(row + 2).min(mesh.vs.len());
    mesh.coverage[number - 1].rows[rows].iter().any(|&(is_covered, _)| is_covered)
}

fn csv_row(mesh: &LayerMesh, axis: Axis, number: usize, row: usize) -> String {
    // Rounding to a billionth of the size writes a position that is zero but for noise as 0.
    let [axial, meridian] = [mesh.body.stations.at(mesh.vs[row]), mesh.along[row]]
        .map(|length| significant((length / mesh.size * 1e9).round() * mesh.size / 1e9, 7));
    let [mandrel_radius, inner_radius] = [0, number - 1].map(|interface| {
        significant(mean_round(mesh, |column| axis.radius(mesh.point(interface, column, row, 1.0))), 6)
    });
    let angle = mean_angle_deg(mesh, number, row).map(|angle| significant(angle, 5)).unwrap_or_default();
    let thickness = significant(mean_thickness(mesh, number, row), 4);
    format!("{number},{axial},{meridian},{mandrel_radius},{inner_radius},{angle},{thickness}\n")
}

/// The mean round the body of a value that is known at each column of the mesh, by the trapezoidal rule.
fn mean_round(mesh: &LayerMesh, value: impl Fn(usize) -> f64) -> f64 {
    (0..mesh.last_column())
        .map(|column| (value(column) + value(column + 1)) / 2.0 * (mesh.around[column + 1] - mesh.around[column]))
        .sum()
}

/// The mean thickness of a layer round the body, at one row of its mesh.
pub fn mean_thickness(mesh: &LayerMesh, number: usize, row: usize) -> f64 {
    mean_round(mesh, |column| mesh.thickness([number - 1, number], column, row))
}

/// The mean fibre angle of a layer round the body, at one row of its mesh. It is `None` if the layer has no fibres.
pub fn mean_angle_deg(mesh: &LayerMesh, number: usize, row: usize) -> Option<f64> {
    let stated = mesh.body.layers[number - 1].fibres?.angle_deg;
    let at = |column: usize| mesh.tape_sample(number, column, row).unwrap_or_default().angle_deg.into();
    Some(mesh.tape_sample(number, 0, row).map_or(stated, |_| mean_round(mesh, at).copysign(stated)))
}
