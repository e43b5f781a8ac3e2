//! Each layer's angle and thickness along the axis, as a table for a finite-element model.

use std::fmt::Write;

use crate::mesh::{LayerMesh, Quality};
use crate::model::Part;
use crate::text::significant;

/// CSV with a row for each layer at each station where it is. The values are means round the body, and
/// `tolerance` sets how close the stations are.
pub fn layers_csv(part: &Part, tolerance: f64, is_chosen: impl Fn(usize) -> bool) -> Option<String> {
    let (body, axis) = (part.layers()?, part.placement.radial.axis());
    let mesh = LayerMesh::new(body.clone(), tolerance.max(Quality::FINEST * part.size()));
    let mut text = format!("layer,{},meridian,mandrel_radius,radius,angle,thickness\n", axis.letter());
    for (number, row) in body
        .numbers()
        .filter(|&number| is_chosen(number))
        .flat_map(|number| (0..=mesh.last_row()).map(move |row| (number, row)))
    {
        if !mesh.coverage[number - 1].rows[row.saturating_sub(1)..(row + 2).min(mesh.vs.len())]
            .iter()
            .any(|&(is_there, _)| is_there)
        {
            continue;
        }
        let angle = mean_angle_deg(&mesh, number, row);
        let [inner, own] = [0, number - 1].map(|interface| {
            significant(mean_round(&mesh, |column| axis.radius(mesh.point(interface, column, row, 1.0))), 6)
        });
        let [at, along] = [body.stations.at(mesh.vs[row]), mesh.along[row]]
            .map(|length| significant((length / mesh.size * 1e9).round() * mesh.size / 1e9, 7));
        let thickness = significant(mean_thickness(&mesh, number, row), 4);
        // Writing to a string cannot fail.
        let _ = writeln!(
            text,
            "{number},{at},{along},{inner},{own},{},{thickness}",
            angle.map(|angle| significant(angle, 5)).unwrap_or_default()
        );
    }
    Some(text)
}

fn mean_round(mesh: &LayerMesh, value: impl Fn(usize) -> f64) -> f64 {
    (0..mesh.last_column())
        .map(|column| (value(column) + value(column + 1)) / 2.0 * (mesh.around[column + 1] - mesh.around[column]))
        .sum()
}

/// Of a layer, round the body at one row of its mesh.
pub fn mean_thickness(mesh: &LayerMesh, number: usize, row: usize) -> f64 {
    mean_round(mesh, |column| mesh.thickness([number - 1, number], column, row))
}

/// The same of its fibres, if it has any.
pub fn mean_angle_deg(mesh: &LayerMesh, number: usize, row: usize) -> Option<f64> {
    let stated = mesh.body.layers[number - 1].fibres?.angle_deg;
    let at = |column: usize| mesh.sample(number, column, row).unwrap_or_default().angle_deg.into();
    Some(mesh.sample(number, 0, row).map_or(stated, |_| mean_round(mesh, at).copysign(stated)))
}
