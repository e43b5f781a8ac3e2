//! One finished layer of tape, the limits on such layers, and the part that they make.

use std::sync::Arc;

use super::build_up::heights_after;
use super::substrate::{Heights, Substrate, Topology};
use crate::error::{Error, Result};
use crate::geometry::{Point, Volume, WindingSurface};
use crate::model::{
    AxialStations, Face, Fibres, Finding, Geometry, Layer, LayeredBody, MAX_LAYERS, Machine, Part, Tape, TapePoint,
};
use crate::parts::common::checks::checked;
use crate::parts::common::layers::{first_fold, suspect_density};
use crate::text::{coordinates, counted, significant};

/// The largest number of points on the courses of one layer. It bounds time and memory.
pub const MAX_POINTS: f64 = 3e6;
/// A surface may be at most this many tape widths long or round. That bounds the number of courses.
const MAX_WIDTHS: f64 = 2e4;

/// Refuses a part with no layers, for which the error suggests `example`, and one with too many.
pub fn check_layer_count(count: usize, example: &str) -> Result<()> {
    match count {
        0 => Err(Error::new("the part has no layers", format!("Add some, such as `{example}`."))),
        1..=MAX_LAYERS => Ok(()),
        _ => Err(Error::new(
            format!("the part has {}, and the limit is {MAX_LAYERS}", counted(count, "layer")),
            "Use fewer layers of thicker tape.",
        )),
    }
}

/// Refuses a tape that is too narrow or too wide for a surface of this [`extent`](super::extent).
pub fn check_width(width: f64, [across, along]: [f64; 2]) -> Result<()> {
    let range = [across.max(along) / MAX_WIDTHS, across.min(along) / 2.0];
    // The limits are quoted with a margin, so that they are still valid when rounded.
    let [min, max] = [1.05 * range[0], 0.95 * range[1]].map(|value| significant(value, 2));
    checked(
        "width",
        width,
        (range[0]..=range[1]).contains(&width),
        &format!("For this surface, give from {min} to {max}."),
    )
    .map(drop)
}

/// One layer of tape, and the surface that it leaves.
#[derive(Debug)]
pub struct TapeLayer {
    /// The courses of the tape.
    pub tape: Arc<Tape>,
    /// The nominal fibre angle.
    pub fibres: Fibres,
    /// The heights of the layer's outer surface over the mandrel.
    pub top: Heights,
    /// Where the layer slips, bridges or leaves gaps.
    pub findings: Vec<Finding>,
}

impl TapeLayer {
    /// The layer that `tape` makes on the surface at the heights `below`.
    pub fn new(substrate: &Substrate, below: &[f64], tape: Tape, fibres: Fibres, findings: Vec<Finding>) -> Self {
        Self { top: heights_after(substrate, below, &tape), tape: Arc::new(tape), fibres, findings }
    }
}

/// Where a point of a course lies: in space, and as a phrase for a finding such as "at 120 along the axis".
pub fn locate(tape: &Tape, stations: Option<&AxialStations>, point: &TapePoint) -> (Point, String) {
    let position = tape.surface.jet(point.heading.uv).point;
    let format_length = |value: f64| significant((value / tape.width * 100.0).round() * tape.width / 100.0, 4);
    let phrase = match stations {
        Some(_) if matches!(*tape.surface, WindingSurface::Revolved(_)) => {
            format!("at z = {}, radius {}", format_length(position.z), format_length(position.coords.xy().norm()))
        }
        Some(stations) => format!("at {} along the axis", format_length(stations.at(point.heading.uv.y))),
        None => format!("near {}", coordinates(position)),
    };
    (position, phrase)
}

/// Puts the layers on `base`, which is the mandrel or surface that `substrate` was made from.
pub fn assemble(
    base: Part,
    substrate: &Substrate,
    stations: AxialStations,
    layers: Vec<(Layer, &TapeLayer)>,
    machine: Option<Machine>,
) -> Result<Part> {
    let thinnest = layers.iter().map(|(_, built)| built.tape.thickness).fold(f64::INFINITY, f64::min);
    let surfaces = substrate.interfaces(&layers.iter().map(|(_, built)| &built.top).collect::<Vec<_>>(), thinnest)?;
    let mut findings = base.findings.clone();
    findings.extend(layers.iter().flat_map(|(_, built)| built.findings.clone()));
    let layers: Vec<Layer> = layers
        .into_iter()
        .map(|(layer, built)| Layer { fibres: Some(built.fibres), tape: Some(built.tape.clone()), ..layer })
        .collect();
    findings.extend(first_fold(&surfaces).into_iter().chain(suspect_density(&layers)));
    let is_tube = substrate.topology != Topology::Panel;
    let faces = vec![Arc::new(Face { capped: is_tube, ..surfaces[0].clone().into() })];
    let input_points = vec![base.points.clone()];
    let body = LayeredBody {
        volume: Volume::through(surfaces)?,
        layers,
        is_tube,
        has_mandrel: is_tube,
        stations,
        input_points,
        machine,
        laminate: None,
    };
    Ok(Part { faces, findings, geometry: Geometry::Layers(Arc::new(body)), ..base })
}
