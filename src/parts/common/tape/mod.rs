//! What wound and laid parts have in common: the tape, the surface under it (`bed`), its thickness (`build_up`) and
//! how it lies (`survey`).

mod build_up;
pub mod stability;
pub mod substrate;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::values::{checked, not_negative, positive};
use crate::error::{Error, Result};
use crate::geometry::{Point, Volume, WindingSurface};
use crate::model::{
    AxialStations, Face, Fibres, Finding, Geometry, Layer, LayeredBody, MAX_LAYERS, Machine, Part, Tape, TapePoint,
};
use crate::parts::layered::{crossing, layup};
use crate::text::{coordinates, counted, is_default, significant};
use substrate::{Form, Heights, Substrate};

/// Of wet tape on the layer under it.
const FRICTION: f64 = 0.15;
/// The points of one layer's courses. It bounds time and memory.
pub const MAX_POINTS: f64 = 3e6;

/// A layer's own tape needs only what differs from the part's.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct TapeSpec {
    #[serde(skip_serializing_if = "is_default")]
    pub width: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub thickness: Option<f64>,
    /// In kg/m³.
    #[serde(skip_serializing_if = "is_default")]
    pub density: Option<f64>,
    /// The greatest slippage at which wound tape stays put.
    #[serde(skip_serializing_if = "is_default")]
    pub friction: Option<f64>,
    /// The least radius to which laid tape can be steered.
    #[serde(skip_serializing_if = "is_default")]
    pub steering_radius: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub material: Option<String>,
}

/// The numbers of a tape that decide where it lies, all checked.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Band {
    pub width: f64,
    pub thickness: f64,
    pub friction: f64,
    pub steering_radius: Option<f64>,
}

impl TapeSpec {
    /// With the values of `usual` where it has none.
    pub fn or(&self, usual: &Self) -> Self {
        Self {
            width: self.width.or(usual.width),
            thickness: self.thickness.or(usual.thickness),
            density: self.density.or(usual.density),
            friction: self.friction.or(usual.friction),
            steering_radius: self.steering_radius.or(usual.steering_radius),
            material: self.material.clone().or_else(|| usual.material.clone()),
        }
    }

    pub(crate) fn band(&self) -> Result<Band> {
        let needed = |name: &str, value: Option<f64>| {
            let missing = || {
                Error::new(format!("the tape has no {name}"), "Give both, as in `tape: (width: 6, thickness: 0.25)`.")
            };
            positive(name, value.ok_or_else(missing)?)
        };
        let (width, thickness) = (needed("width", self.width)?, needed("thickness", self.thickness)?);
        let friction = not_negative("friction", self.friction.unwrap_or(FRICTION))?;
        Ok(Band {
            width,
            thickness: checked(
                "thickness",
                thickness,
                thickness <= 2.0 * width,
                "Give no more than twice the tape's width.",
            )?,
            friction: checked("friction", friction, friction <= 2.0, "Give 2 or less; wet tape has about 0.15.")?,
            steering_radius: self.steering_radius.map(|radius| positive("steering_radius", radius)).transpose()?,
        })
    }

    /// The layer with this number, which is the `k`th from 0 of `count` that share a name.
    pub(crate) fn layer(&self, name: &str, number: usize, [k, count]: [usize; 2]) -> Result<Layer> {
        Ok(Layer {
            name: layup::name_of(name, number, [k, count]),
            material: self.material.as_deref().map(str::trim).filter(|name| !name.is_empty()).map(str::to_owned),
            density: self.density.map(|density| positive("density", density)).transpose()?,
            ..Layer::default()
        })
    }
}

pub fn check_count(count: usize, example: &str) -> Result<()> {
    match count {
        0 => Err(Error::new("the part has no layers", format!("Add some, such as `{example}`."))),
        1..=MAX_LAYERS => Ok(()),
        _ => Err(Error::new(
            format!("the part has {}, and the limit is {MAX_LAYERS}", counted(count, "layer")),
            "Use fewer layers of thicker tape.",
        )),
    }
}

/// The tape must be neither lost on the surface nor wider than it.
pub fn check_width(width: f64, [across, along]: [f64; 2]) -> Result<()> {
    let range = [across.max(along) / 2e4, across.min(along) / 2.0];
    let [least, most] = [1.05 * range[0], 0.95 * range[1]].map(|value| significant(value, 2));
    checked(
        "width",
        width,
        (range[0]..=range[1]).contains(&width),
        &format!("For this surface, give from {least} to {most}."),
    )
    .map(drop)
}

/// One layer of tape, and the surface that it leaves.
#[derive(Debug)]
pub struct TapeLayer {
    pub tape: Arc<Tape>,
    pub fibres: Fibres,
    pub top: Heights,
    pub findings: Vec<Finding>,
}

impl TapeLayer {
    pub fn new(substrate: &Substrate, below: &[f64], tape: Tape, fibres: Fibres, findings: Vec<Finding>) -> Self {
        Self { top: build_up::raised(substrate, below, &tape), tape: Arc::new(tape), fibres, findings }
    }
}

/// A point of a course in space, and in words.
pub fn place_of(tape: &Tape, stations: Option<&AxialStations>, point: &TapePoint) -> (Point, String) {
    let at = tape.surface.jet(point.heading.uv).point;
    let tidy = |value: f64| significant((value / tape.width * 100.0).round() * tape.width / 100.0, 4);
    let words = match stations {
        Some(_) if matches!(*tape.surface, WindingSurface::Revolved(_)) => {
            format!("at z = {}, radius {}", tidy(at.z), tidy(at.coords.xy().norm()))
        }
        Some(stations) => format!("at {} along the axis", tidy(stations.at(point.heading.uv.y))),
        None => format!("near {}", coordinates(at)),
    };
    (at, words)
}

/// `base` is the part that the bed was made from.
pub fn assemble(
    base: Part,
    substrate: &Substrate,
    stations: AxialStations,
    layers: Vec<(Layer, &TapeLayer)>,
    machine: Option<Machine>,
) -> Result<Part> {
    let thinnest = layers.iter().map(|(_, coat)| coat.tape.thickness).fold(f64::INFINITY, f64::min);
    let surfaces = substrate.interfaces(&layers.iter().map(|(_, coat)| &coat.top).collect::<Vec<_>>(), thinnest)?;
    let mut findings = base.findings.clone();
    findings.extend(layers.iter().flat_map(|(_, coat)| coat.findings.clone()));
    let layers: Vec<Layer> = layers
        .into_iter()
        .map(|(layer, coat)| Layer { fibres: Some(coat.fibres), tape: Some(coat.tape.clone()), ..layer })
        .collect();
    findings.extend(crossing::first_fold(&surfaces).into_iter().chain(layup::odd_density(&layers)));
    let is_tube = substrate.form != Form::Sheet;
    let faces = vec![Arc::new(Face { capped: is_tube, ..surfaces[0].clone().into() })];
    let given = vec![base.points.clone()];
    let body = LayeredBody {
        volume: Volume::through(surfaces)?,
        layers,
        is_tube,
        has_mandrel: is_tube,
        stations,
        input_points: given,
        machine,
        laminate: None,
    };
    Ok(Part { faces, findings, geometry: Geometry::Layers(Arc::new(body)), ..base })
}
