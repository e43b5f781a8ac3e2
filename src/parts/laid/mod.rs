//! Automated lay-up: plies of parallel tape courses, on a mandrel or an open surface.

mod builder;
mod courses;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::common::substrate::{Form, Substrate, extent, filled};
use super::common::{Band, BuildContext, Tables, TapeLayer, TapeSpec, checked, finite, place_of, tape, tube};
use super::layered::{Angles, of_layer};
use super::mandrel::{Mandrel, MandrelShape};
use crate::error::{Error, Result};
use crate::geometry::{Interpolation, Scheme, Surface};
use crate::model::{AxialStations, Details, Fibres, Finding, Part, Tape};
use crate::text::{is_default, significant};

/// A gap or an overlap within this share of the width of what was asked for is not reported.
const EVEN: f64 = 0.25;

/// It has either a mandrel or a surface.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LaidSpec {
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    #[serde(skip_serializing_if = "is_default")]
    pub mandrel: Option<MandrelShape>,
    /// How far the mandrel may leave its shape.
    #[serde(skip_serializing_if = "is_default")]
    pub tolerance: Option<f64>,
    /// A table of open sections, or a Plot3D net.
    #[serde(skip_serializing_if = "is_default")]
    pub surface: Option<String>,
    /// The plies lie on the surface's other side.
    #[serde(skip_serializing_if = "is_default")]
    pub other_side: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub tape: TapeSpec,
    #[serde(skip_serializing_if = "is_default")]
    pub plies: Vec<PlySpec>,
}

/// One ply, or several alike.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PlySpec {
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    /// In degrees from the direction along the surface.
    #[serde(skip_serializing_if = "is_default")]
    pub angle: Option<Angles>,
    #[serde(skip_serializing_if = "is_default")]
    pub path: Steering,
    /// Between courses where they start; negative for an overlap.
    #[serde(skip_serializing_if = "is_default")]
    pub gap: f64,
    /// Without it, one for each angle.
    #[serde(skip_serializing_if = "is_default")]
    pub count: Option<usize>,
    #[serde(skip_serializing_if = "is_default")]
    pub tape: TapeSpec,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Steering {
    /// The angle is the same everywhere, and the tape is steered.
    #[default]
    Fixed,
    /// The tape is not steered, and has the angle where it starts.
    Geodesic,
}

impl PlySpec {
    pub fn angles(&self) -> &[f64] {
        self.angle.as_ref().map_or(&[], Angles::all)
    }

    pub fn layer_count(&self) -> usize {
        self.count.unwrap_or(self.angles().len().max(1))
    }
}

/// What decides where the courses of one ply run.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Ply {
    fibres: Fibres,
    path: Steering,
    gap: f64,
    band: Band,
}

#[derive(Debug)]
struct Tool {
    part: Part,
    stations: AxialStations,
    substrate: Substrate,
    extent: [f64; 2],
}

pub fn build(name: &str, spec: &LaidSpec, tables: &Tables, context: &BuildContext) -> Result<Part> {
    tape::check_count(
        spec.plies.iter().map(PlySpec::layer_count).fold(0, usize::saturating_add),
        "plies: [(angle: [0, 45, -45, 90])]",
    )?;
    let (mut layers, mut plies) = (Vec::new(), Vec::new());
    for (own, k) in spec.plies.iter().flat_map(|own| (0..own.layer_count()).map(move |k| (own, k))) {
        let (number, tape) = (layers.len() + 1, own.tape.or(&spec.tape));
        let described = || {
            let angle = own
                .angles()
                .iter()
                .cycle()
                .nth(k)
                .ok_or_else(|| Error::new("it has no angle", "Add one, such as `angle: 45`."))?;
            let band = tape.band()?;
            let gap = checked(
                "gap",
                own.gap,
                (-0.75..=10.0).contains(&(own.gap / band.width)),
                "Give from −0.75 to 10 times the tape's width.",
            )?;
            let ply = Ply { fibres: Fibres::new(finite("angle", *angle)?, false), path: own.path, gap, band };
            Ok((tape.layer(&own.name, number, [k, own.layer_count()])?, ply))
        };
        let (layer, ply) = described().map_err(|error| of_layer(number, error))?;
        layers.push(layer);
        plies.push(ply);
    }
    let width = spec.tape.width.unwrap_or(plies[0].band.width);
    let bare = LaidSpec { name: String::new(), tape: TapeSpec::default(), plies: Vec::new(), ..spec.clone() };
    let (tool, coats) = context.layers(
        (bare, tables.clone(), width),
        || Tool::new(spec, tables, width),
        &plies,
        |tool: &Tool, index, before: Option<&TapeLayer>| {
            tool.lay(&plies[index], index + 1, before).map_err(|error| of_layer(index + 1, error))
        },
    )?;
    let base = Part { name: name.to_owned(), details: Details::Laid, ..tool.part.clone() };
    tape::assemble(
        base,
        &tool.substrate,
        tool.stations.clone(),
        layers.into_iter().zip(coats.iter().map(|coat| &**coat)).collect(),
        None,
    )
}

impl Tool {
    fn new(spec: &LaidSpec, tables: &Tables, width: f64) -> Result<Self> {
        let (part, stations, form) = match (&spec.mandrel, &spec.surface) {
            (Some(shape), None) if !spec.other_side => {
                let mandrel = Mandrel::new(shape, tables, spec.tolerance)?;
                let stations = mandrel.stations.clone();
                (mandrel.into_part(""), stations, if shape.is_revolved() { Form::Revolved } else { Form::Tube })
            }
            (None, Some(file)) if spec.tolerance.is_none() => {
                let (part, stations) = sheet(file, tables, spec.other_side, width)?;
                (part, stations, Form::Sheet)
            }
            _ => {
                return Err(Error::new(
                    "a laid part needs either `mandrel` or `surface`",
                    "Give one of them: `tolerance` goes with a mandrel, and `other_side` with a surface.",
                ));
            }
        };
        let (surface, extent) = (&part.faces[0].surface, extent(&part.faces[0].surface));
        tape::check_width(width, extent)?;
        Ok(Self { substrate: Substrate::new(surface, form, width)?, part, stations, extent })
    }

    fn lay(&self, ply: &Ply, number: usize, before: Option<&TapeLayer>) -> Result<TapeLayer> {
        tape::check_width(ply.band.width, self.extent)?;
        let below = before.map_or_else(|| self.substrate.bare(), |before| before.top.clone());
        let tape = courses::tape(Arc::new(self.substrate.ground(&below)?), ply, self.extent)?;
        let findings = self.findings(ply, number, &tape);
        Ok(TapeLayer::new(&self.substrate, &below, tape, ply.fibres, findings))
    }

    fn findings(&self, ply: &Ply, number: usize, tape: &Tape) -> Vec<Finding> {
        let finding = |point, what: String, remedy: &str| {
            let (at, words) =
                place_of(tape, Some(&self.stations).filter(|_| self.substrate.form != Form::Sheet), point);
            Finding::defect(format!("layer {number} {what} {words}; {remedy}"), at)
        };
        let (mut findings, (bend, worst)) = (Vec::new(), tape.max_of(|point| point.geodesic_curvature.abs()));
        if let Some(least) = ply.band.steering_radius.filter(|least| bend * least > 1.0) {
            let what = format!(
                "is steered to a radius of {}, below the tape's {least}, and will wrinkle",
                significant(1.0 / bend, 3)
            );
            findings.push(finding(worst, what, "lay it with `path: Geodesic`, or use a narrower tape"));
        }
        for (way, word, remedy) in [
            (1.0, "leaves gaps", "a lower `gap` closes them"),
            (-1.0, "overlaps itself by", "a greater `gap` lessens that"),
        ] {
            let (most, worst) = tape.max_of(|point| tape.gap(point).map_or(0.0, |gap| way * gap));
            if most - (way * ply.gap).max(0.0) > EVEN * tape.width {
                findings.push(finding(
                    worst,
                    format!("{word}{} up to {}", if way > 0.0 { " of" } else { "" }, significant(most, 2)),
                    remedy,
                ));
            }
        }
        findings
    }
}

/// An open surface, with knots close enough across it for the courses' thickness.
fn sheet(file: &str, tables: &Tables, is_reversed: bool, width: f64) -> Result<(Part, AxialStations)> {
    let mut findings = Vec::new();
    let found = tube::in_table(file, tables, &mut findings)?;
    let Some(sheet) = found.first().filter(|sheet| found.len() == 1 && !sheet.is_closed) else {
        return Err(Error::new(
            format!("{file} does not hold one open surface"),
            "Give one net of points. Closed sections open as `mandrel: Points(...)`.",
        ));
    };
    let given = sheet.surface()?;
    let us = filled(given.u().breaks(), given.u(), (extent(&given)[0] / width).clamp(24.0, 160.0).ceil());
    let vs = given.v().subdivided(1, 8);
    let mirrored = |u: &f64| given.u().start() + given.u().end() - u;
    let nodes: Vec<f64> = if is_reversed { us.iter().rev().map(mirrored).collect() } else { us.clone() };
    let mut rows: Vec<Vec<_>> =
        given.shapes(&us, &vs).chunks(us.len()).map(|row| row.iter().map(|shape| shape.point).collect()).collect();
    rows.iter_mut().filter(|_| is_reversed).for_each(|row| row.reverse());
    let surface: Surface =
        Interpolation::open(Scheme::Cubic, nodes).surface(&Interpolation::open(Scheme::Cubic, vs), &rows)?;
    let stations = sheet.stations(&surface);
    let part =
        Part { points: sheet.points.clone(), findings, ..Part::new("", Details::Laid, vec![Arc::new(surface.into())]) };
    Ok((tube::lying_along(sheet.axis(), part), stations))
}
