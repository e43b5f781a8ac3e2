//! The tool of a laid part: the mandrel or open surface that plies are laid on.

use std::sync::Arc;

use super::courses::{PlyLayout, lay_courses};
use super::findings::ply_findings;
use super::spec::LaidSpec;
use crate::error::{Error, Result};
use crate::geometry::{Interpolation, Scheme, Surface};
use crate::model::{AxialStations, Details, Part};
use crate::parts::common::Tables;
use crate::parts::common::surfaces::{horizontal_placement, lofts_in_file};
use crate::parts::common::tape::{self, Substrate, TapeLayer, Topology, extent, with_even_nodes};
use crate::parts::mandrel::Mandrel;

/// A surface that is ready for plies.
#[derive(Debug)]
pub struct Tool {
    /// The bare tool, as a part with no name.
    pub part: Part,
    /// The position along the tool at each v.
    pub stations: AxialStations,
    /// The grid on which the plies' thickness is counted.
    pub substrate: Substrate,
    /// The lengths across and along the surface.
    extent: [f64; 2],
}

impl Tool {
    /// Builds the tool of `spec`, with a grid that resolves a tape of this `width`.
    pub fn new(spec: &LaidSpec, tables: &Tables, width: f64) -> Result<Self> {
        let (part, stations, topology) = match (&spec.mandrel, &spec.surface) {
            (Some(shape), None) if !spec.other_side => {
                let mandrel = Mandrel::new(shape, tables, spec.tolerance)?;
                let stations = mandrel.stations.clone();
                (mandrel.into_part(""), stations, if shape.is_revolved() { Topology::Revolved } else { Topology::Tube })
            }
            (None, Some(file)) if spec.tolerance.is_none() => {
                let (part, stations) = panel(file, tables, spec.other_side, width)?;
                (part, stations, Topology::Panel)
            }
            _ => {
                return Err(Error::new(
                    "a laid part needs either `mandrel` or `surface`",
                    "Give one of them: `tolerance` goes with a mandrel, and `other_side` with a surface.",
                ));
            }
        };
        let surface = &part.faces[0].surface;
        let extent = extent(surface);
        tape::check_width(width, extent)?;
        Ok(Self { substrate: Substrate::new(surface, topology, width)?, part, stations, extent })
    }

    /// Lays ply `number`, counted from 1, on the `previous` one.
    pub fn lay(&self, ply: &PlyLayout, number: usize, previous: Option<&TapeLayer>) -> Result<TapeLayer> {
        tape::check_width(ply.band.width, self.extent)?;
        let below = previous.map_or_else(|| self.substrate.zero_heights(), |previous| previous.top.clone());
        let tape = lay_courses(Arc::new(self.substrate.winding_surface(&below)?), ply, self.extent)?;
        let stations = Some(&self.stations).filter(|_| self.substrate.topology != Topology::Panel);
        let findings = ply_findings(ply, number, &tape, stations);
        Ok(TapeLayer::new(&self.substrate, &below, tape, ply.fibres, findings))
    }
}

/// The open surface in `file`, resampled on knots that are close enough to show the thickness of single courses. With
/// `is_reversed` it faces the other way.
fn panel(file: &str, tables: &Tables, is_reversed: bool, width: f64) -> Result<(Part, AxialStations)> {
    let mut findings = Vec::new();
    let lofts = lofts_in_file(file, tables, &mut findings)?;
    let Some(loft) = lofts.first().filter(|loft| lofts.len() == 1 && !loft.is_closed) else {
        return Err(Error::new(
            format!("{file} does not hold one open surface"),
            "Give one net of points. Closed sections open as `mandrel: Points(...)`.",
        ));
    };
    let original = loft.surface()?;
    let us =
        with_even_nodes(original.u().breaks(), original.u(), (extent(&original)[0] / width).clamp(24.0, 160.0).ceil());
    let vs = original.v().subdivided(1, 8);
    let mirrored = |u: &f64| original.u().start() + original.u().end() - u;
    let nodes: Vec<f64> = if is_reversed { us.iter().rev().map(mirrored).collect() } else { us.clone() };
    let mut rows: Vec<Vec<_>> =
        original.shapes(&us, &vs).chunks(us.len()).map(|row| row.iter().map(|shape| shape.point).collect()).collect();
    rows.iter_mut().filter(|_| is_reversed).for_each(|row| row.reverse());
    let surface: Surface =
        Interpolation::open(Scheme::Cubic, nodes).surface(&Interpolation::open(Scheme::Cubic, vs), &rows)?;
    let stations = loft.stations(&surface);
    let bare = Part::new("", Details::Laid, vec![Arc::new(surface.into())]);
    let placement = horizontal_placement(loft.axis());
    Ok((Part { points: loft.input_points.clone(), findings, placement, ..bare }, stations))
}
