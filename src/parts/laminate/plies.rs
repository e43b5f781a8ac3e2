//! Fills a blade with plies: measures its thickness, counts the plies that fit, and names them.

use std::sync::Arc;

use rayon::prelude::*;

use super::interfaces::interfaces;
use super::spec::LaminateSpec;
use crate::error::{Error, Result};
use crate::geometry::spacing::cosine_spaced;
use crate::geometry::{CamberLine, Knots, ThicknessChord, Volume};
use crate::model::{AxialStations, Fibres, Geometry, Laminate, Layer, LayeredBody, MAX_LAYERS, Part};
use crate::parts::common::layers::suspect_density;
use crate::parts::common::{checked, finite, positive};
use crate::text::significant;

/// The number of knot spans of an interface from edge to edge.
const CHORDWISE_SPANS: usize = 128;
/// The smallest number of knot spans of an interface from root to tip.
const MIN_SPANWISE_SPANS: usize = 64;
/// Both faces and the core must fit within the limit on layers.
const MAX_PLIES_PER_SIDE: usize = (MAX_LAYERS - 1) / 2;

/// The blade `part`, with the layers that `spec` describes. Fails if it is no blade, or if no ply or too many would
/// fit.
pub fn fill(mut part: Part, spec: &LaminateSpec) -> Result<Part> {
    let (surface, edges) =
        part.blade().ok_or_else(|| Error::new("only a blade takes a laminate", "Remove `laminate`."))?;
    let thickness = positive("ply_thickness", spec.ply_thickness)?;
    // Cosine spacing is applied twice to crowd the knots toward the edges, whose radii may be a thousandth of the
    // chord.
    let fractions: Vec<f64> = cosine_spaced(CHORDWISE_SPANS, 1.0)
        .into_iter()
        .map(|fraction| (fraction + (1.0 - (std::f64::consts::PI * fraction).cos()) / 2.0) / 2.0)
        .collect();
    let u = Knots::at_nodes(3, &fractions, &[])?;
    let v = Knots::at_nodes(3, &surface.v().subdivided(1, MIN_SPANWISE_SPANS), &[])?;
    let (us, vs) = (u.greville_abscissae(), v.greville_abscissae());
    let chords = thickness_chords(&CamberLine::new(surface, edges), &us, &vs);
    let max_depth = chords.iter().map(|chord| chord.depth).fold(0.0, f64::max);
    let plies_per_side = plies_per_side(spec, max_depth, thickness)?;
    let laminate = Laminate { ply_thickness: thickness, plies_per_side, us, vs, chords };
    let layers = layers(&laminate, spec)?;
    let span_position = |row: &[ThicknessChord]| {
        row.iter().map(|chord| part.placement.radial.of(chord.point(0.5))).sum::<f64>() / row.len() as f64
    };
    let positions: Vec<f64> = laminate.chords.chunks(laminate.us.len()).map(span_position).collect();
    let axial = if positions.is_sorted_by(|a, b| a < b) { positions } else { laminate.vs.clone() };
    let stations = AxialStations { vs: laminate.vs.clone(), axial };
    let volume = Volume::through(interfaces(&laminate, u, v)?)?;
    part.findings.extend(suspect_density(&layers[..1]));
    let body = LayeredBody {
        volume,
        layers,
        is_tube: false,
        has_mandrel: false,
        stations,
        input_points: Vec::new(),
        machine: None,
        laminate: Some(laminate),
    };
    Ok(Part { geometry: Geometry::Layers(Arc::new(body)), ..part })
}

/// The chord across the blade's thickness at each point of a grid, row by row, from the pressure to the suction side.
fn thickness_chords(camber_line: &CamberLine, us: &[f64], vs: &[f64]) -> Vec<ThicknessChord> {
    let is_first_suction = camber_line.longer_side() == 0;
    let row = |&v: &f64| {
        let chords = camber_line.chords(v, us);
        // u runs as it does on the suction side, so that normals point there.
        if is_first_suction { chords.into_iter().rev().map(ThicknessChord::reversed).collect() } else { chords }
    };
    vs.par_iter().flat_map_iter(row).collect()
}

/// The number of plies on each face. A ply exists if the mid-surface, at most `max_depth` under the face, lies deeper
/// than the ply's middle.
fn plies_per_side(spec: &LaminateSpec, max_depth: f64, thickness: f64) -> Result<usize> {
    let limit = spec.plies.map_or(Ok(f64::MAX), |plies| {
        checked("plies", plies as f64, plies > 0, "Give 1 or more, or leave it out to fill the blade.")
    })?;
    let count = (max_depth / thickness + 0.5 - 1e-6).floor().min(limit);
    let blade_thickness = significant(2.0 * max_depth, 4);
    checked(
        "ply_thickness",
        thickness,
        count > 0.0,
        &format!("The blade is only {blade_thickness} thick. Give thinner plies, in the units of the scene."),
    )?;
    if count > MAX_PLIES_PER_SIDE as f64 {
        let cause = format!(
            "the blade is {blade_thickness} thick, and would take {} plies on each face; the limit is {MAX_PLIES_PER_SIDE}",
            significant(count, 9)
        );
        return Err(Error::new(cause, "Give `plies`, to lay only so many round a core, or a larger `ply_thickness`."));
    }
    Ok(count as usize)
}

/// The layers from the pressure face, through the core, to the suction face.
fn layers(laminate: &Laminate, spec: &LaminateSpec) -> Result<Vec<Layer>> {
    let material = |name: &str| Some(name.trim().to_owned()).filter(|name| !name.is_empty());
    let density = spec.density.map(|density| positive("density", density)).transpose()?;
    let core_density = spec.core_density.map(|density| positive("core_density", density)).transpose()?.or(density);
    let angles = spec.angles.iter().map(|&angle| finite("angles", angle)).collect::<Result<Vec<_>>>()?;
    let layer = |number: usize| match laminate.ply(number) {
        Some(ply) => Layer {
            name: format!("{} {}", ply.side.name(), ply.number),
            material: material(&spec.material),
            density,
            fibres: angles.iter().cycle().nth(ply.number - 1).map(|&angle| Fibres::new(angle, false)),
            tape: None,
        },
        None => Layer {
            name: "core".into(),
            material: material(&spec.core_material),
            density: core_density,
            ..Layer::default()
        },
    };
    Ok((1..2 * laminate.core()).map(layer).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ply_counts_once_more_than_half_of_it_fits() {
        let count = |plies, depth| plies_per_side(&LaminateSpec { plies, ..LaminateSpec::default() }, depth, 0.2).ok();
        assert_eq!([0.05, 0.49, 0.5, 0.51].map(|depth| count(None, depth)), [None, Some(2), Some(2), Some(3)]);
        assert_eq!(count(Some(4), 10.0), Some(4));
    }
}
