//! Plies stacked from both faces of a blade to its mid-surface, and the core that they leave.
//!
//! Every interface has its control points on the same rungs across the blade, in order, so no two can cross.

use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::common::{checked, finite, positive};
use super::layered::odd_density;
use crate::error::{Error, Result};
use crate::geometry::spacing::crowded;
use crate::geometry::{CamberLine, Knots, Surface, ThicknessChord, Volume};
use crate::model::{AxialStations, Fibres, Geometry, Laminate, Layer, LayeredBody, MAX_LAYERS, Part};
use crate::text::{is_default, significant};

/// Cells across the chord, and at least along the span.
const COLUMNS: usize = 128;
const ROWS: usize = 64;
const MAX_RANKS: usize = (MAX_LAYERS - 1) / 2;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LaminateSpec {
    pub ply_thickness: f64,
    /// In degrees from the span, taken in turn from each face inward.
    #[serde(default, skip_serializing_if = "is_default")]
    pub angles: Vec<f64>,
    /// The most on each face. Without it, they fill the blade.
    #[serde(default, skip_serializing_if = "is_default")]
    pub plies: Option<usize>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub material: String,
    /// In kg/m³.
    #[serde(default, skip_serializing_if = "is_default")]
    pub density: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub core_material: String,
    /// Without it, that of the plies.
    #[serde(default, skip_serializing_if = "is_default")]
    pub core_density: Option<f64>,
}

/// The blade with its layers.
pub fn fill(mut part: Part, spec: &LaminateSpec) -> Result<Part> {
    let (surface, edges) =
        part.blade().ok_or_else(|| Error::new("only a blade takes a laminate", "Remove `laminate`."))?;
    let thickness = positive("ply_thickness", spec.ply_thickness)?;
    // Twice crowded toward the edges, whose radii may be a thousandth of the chord.
    let fractions: Vec<f64> = crowded(COLUMNS, 1.0)
        .into_iter()
        .map(|fraction| (fraction + (1.0 - (std::f64::consts::PI * fraction).cos()) / 2.0) / 2.0)
        .collect();
    let (u, v) = (Knots::at_nodes(3, &fractions, &[])?, Knots::at_nodes(3, &surface.v().subdivided(1, ROWS), &[])?);
    let (camber_line, us, vs) = (CamberLine::new(surface, edges), u.sites(), v.sites());
    let is_first_suction = camber_line.longer_side() == 0;
    let row = |&v: &f64| {
        let chords = camber_line.chords(v, &us);
        // u runs as it does on the suction side, so that normals point there.
        if is_first_suction { chords.into_iter().rev().map(ThicknessChord::reversed).collect() } else { chords }
    };
    let chords: Vec<ThicknessChord> = vs.par_iter().flat_map_iter(row).collect();
    let deepest = chords.iter().map(|chord| chord.depth).fold(0.0, f64::max);
    let ranks = ranks(spec, deepest, thickness)?;
    let laminate = Laminate { ply_thickness: thickness, plies_per_side: ranks, us, vs, chords };
    let layers = layers(&laminate, spec)?;
    let level = |row: &[ThicknessChord]| {
        row.iter().map(|chord| part.placement.radial.of(chord.point(0.5))).sum::<f64>() / row.len() as f64
    };
    let levels: Vec<f64> = laminate.chords.chunks(laminate.us.len()).map(level).collect();
    let axial = if levels.is_sorted_by(|a, b| a < b) { levels } else { laminate.vs.clone() };
    let (stations, volume) =
        (AxialStations { vs: laminate.vs.clone(), axial }, Volume::through(interfaces(&laminate, u, v)?)?);
    part.findings.extend(odd_density(&layers[..1]));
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

fn ranks(spec: &LaminateSpec, deepest: f64, thickness: f64) -> Result<usize> {
    let most = spec.plies.map_or(Ok(f64::MAX), |plies| {
        checked("plies", plies as f64, plies > 0, "Give 1 or more, or leave it out to fill the blade.")
    })?;
    let ranks = (deepest / thickness + 0.5 - 1e-6).floor().min(most);
    let whole = significant(2.0 * deepest, 4);
    checked(
        "ply_thickness",
        thickness,
        ranks > 0.0,
        &format!("The blade is only {whole} thick. Give thinner plies, in the units of the scene."),
    )?;
    if ranks > MAX_RANKS as f64 {
        let cause = format!(
            "the blade is {whole} thick, and would take {} plies on each face; the limit is {MAX_RANKS}",
            significant(ranks, 9)
        );
        return Err(Error::new(cause, "Give `plies`, to lay only so many round a core, or a larger `ply_thickness`."));
    }
    Ok(ranks as usize)
}

fn layers(laminate: &Laminate, spec: &LaminateSpec) -> Result<Vec<Layer>> {
    let named = |name: &str| Some(name.trim().to_owned()).filter(|name| !name.is_empty());
    let density = spec.density.map(|own| positive("density", own)).transpose()?;
    let core_density = spec.core_density.map(|own| positive("core_density", own)).transpose()?.or(density);
    let angles = spec.angles.iter().map(|&angle| finite("angles", angle)).collect::<Result<Vec<_>>>()?;
    let layer = |number: usize| match laminate.ply(number) {
        Some(ply) => Layer {
            name: format!("{} {}", ply.side.name(), ply.number),
            material: named(&spec.material),
            density,
            fibres: angles.iter().cycle().nth(ply.number - 1).map(|&angle| Fibres::new(angle, false)),
            tape: None,
        },
        None => Layer {
            name: "core".into(),
            material: named(&spec.core_material),
            density: core_density,
            ..Layer::default()
        },
    };
    Ok((1..2 * laminate.core()).map(layer).collect())
}

/// From the pressure face to the suction face.
fn interfaces(laminate: &Laminate, u: Knots, v: Knots) -> Result<Vec<Surface>> {
    let (chords, width, thickness) = (&laminate.chords, laminate.us.len(), laminate.ply_thickness);
    let face = |side: usize| -> Result<Surface> {
        let mut face = Surface::new(u.clone(), v.clone(), chords.iter().map(|chord| chord.ends[side]).collect())?;
        for _ in 0..3 {
            let mut control = Vec::new();
            face.for_each_jet(&laminate.us, &laminate.vs, |_, jet| {
                control.push(face.control()[control.len()] + (chords[control.len()].ends[side] - jet.point))
            });
            face = face.with_control(control)?;
        }
        Ok(face)
    };
    let faces = [face(0)?, face(1)?];
    // A ply ends over about a cell, so that its outline does not follow the grid. That is half the ramp, in plies.
    let ramp = |k: usize| {
        let beside = [
            k.saturating_sub(width),
            k + width,
            k - usize::from(!k.is_multiple_of(width)),
            k + usize::from(!(k + 1).is_multiple_of(width)),
        ];
        let rise = beside
            .iter()
            .filter_map(|&other| chords.get(other))
            .map(|other| (other.half_thickness - chords[k].half_thickness).abs())
            .fold(0.0, f64::max);
        (rise / (2.0 * thickness)).clamp(1e-6, 0.25)
    };
    let ramps: Vec<f64> = (0..chords.len()).map(ramp).collect();
    let depth = |k: usize, rank: usize| {
        let plies = chords[k].half_thickness / thickness;
        if plies >= rank as f64 {
            return rank as f64 * thickness;
        }
        // The ramp is centred so that the last ply has the volume that an abrupt end gives it.
        let there =
            ((plies.fract() - (0.25 - ramps[k] * ramps[k] / 3.0).sqrt()) / (2.0 * ramps[k]) + 0.5).clamp(0.0, 1.0);
        (plies.floor() + there * plies.fract()) * thickness
    };
    let interface = |index: usize| {
        let (side, rank) =
            if index <= laminate.plies_per_side { (0, index) } else { (1, 2 * laminate.plies_per_side + 1 - index) };
        let control = (0..chords.len())
            .map(|k| faces[0].control()[k].lerp(&faces[1].control()[k], chords[k].fraction(side, depth(k, rank))));
        Ok(faces[0].with_control(control.collect())?)
    };
    (0..2 * laminate.core()).into_par_iter().map(interface).collect()
}
