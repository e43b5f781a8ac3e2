//! The interfaces of layers on a mandrel, from the thickness of each layer.
//!
//! All are offsets along the mandrel's normals. No control point ever moves inward, so no layer can cross the one
//! below.

use rayon::prelude::*;

use super::spec::{LayerSpec, Thickness};
use crate::error::{Error, Result};
use crate::geometry::Surface;
use crate::geometry::spacing::{insert, look_up};
use crate::model::AxialStations;
use crate::parts::common::layers::{NormalField, in_layer, offset_nodes};
use crate::parts::common::{finite, not_negative, positive};
use crate::parts::mandrel::Mandrel;
use crate::text::significant;

/// By default, a layer tapers out over this many times its thickness.
const DEFAULT_TAPER: f64 = 10.0;
/// The ends of layers add at most about this many knots to all interfaces together. That bounds their memory.
const KNOT_BUDGET: f64 = 60_000.0;
/// The ends of layers add at most about this many knots to one interface.
const MAX_KNOTS: f64 = 4000.0;

/// One layer's thickness along the mandrel.
struct ThicknessDistribution {
    /// Increasing positions along the axis. The first and the last only keep the thickness constant beyond the others.
    positions: Vec<f64>,
    /// The thickness at each position.
    thicknesses: Vec<f64>,
    /// The v of the middle of each taper, where the layer ends within the mandrel.
    ends: [Option<f64>; 2],
    /// The length of a taper, in v.
    taper: f64,
}

impl ThicknessDistribution {
    /// `min_step` is the smallest knot span, which limits how short a taper can be.
    fn new(spec: &LayerSpec, stations: &AxialStations, min_step: f64) -> Result<Self> {
        let missing = || Error::new("it has no thickness", "Add one, such as `thickness: 0.25`.");
        let (positions, thicknesses) = thickness_table(spec.thickness.as_ref().ok_or_else(missing)?)?;
        let [min, max] = stations.range();
        let from = finite("from", spec.from.unwrap_or(min))?;
        let to = finite("to", spec.to.unwrap_or(max))?;
        if from.max(min) >= to.min(max) {
            let [min, max] = [min, max].map(|at| significant(at, 6));
            return Err(Error::new(
                "it covers none of the mandrel",
                format!("Give `from` below `to`, within {min} to {max}."),
            ));
        }
        let tolerance = 1e-6 * (max - min);
        let ends =
            [(from > min + tolerance).then(|| stations.v_at(from)), (to < max - tolerance).then(|| stations.v_at(to))];
        let default_taper = DEFAULT_TAPER * thicknesses.iter().copied().fold(0.0, f64::max);
        let taper = spec.taper.map_or(Ok(default_taper), |taper| positive("taper", taper))?;
        let length = ends[1].unwrap_or(stations.vs[stations.vs.len() - 1]) - ends[0].unwrap_or(stations.vs[0]);
        Ok(Self { positions, thicknesses, ends, taper: taper.min(length).max(3.0 * min_step) })
    }

    /// The thickness to give a control point whose Greville abscissa is `v`.
    fn at(&self, v: f64, stations: &AxialStations) -> f64 {
        // The ramp is a third of the taper long, since a cubic spline spreads it over three times its length.
        let ramp = |end: Option<f64>, inward: f64| {
            end.map_or(1.0, |end| (0.5 + 3.0 * inward * (v - end) / self.taper).clamp(0.0, 1.0))
        };
        look_up(&self.positions, &self.thicknesses, stations.at(v)).max(0.0)
            * ramp(self.ends[0], 1.0)
            * ramp(self.ends[1], -1.0)
    }
}

/// A checked thickness as increasing positions and the value at each, with one more row at each end.
fn thickness_table(thickness: &Thickness) -> Result<(Vec<f64>, Vec<f64>)> {
    let mut rows = match thickness {
        Thickness::Constant(thickness) => vec![(0.0, positive("thickness", *thickness)?)],
        Thickness::Along(rows) => rows
            .iter()
            .map(|&(at, value)| Ok((finite("a place", at)?, not_negative("thickness", value)?)))
            .collect::<Result<_>>()?,
    };
    if rows.iter().all(|&(_, value)| value == 0.0) {
        return Err(Error::new("its thickness is nowhere above 0", "List places along the axis with their thickness."));
    }
    rows.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (first, last) = (rows[0], rows[rows.len() - 1]);
    Ok([(first.0 - 1.0, first.1)].into_iter().chain(rows).chain([(last.0 + 1.0, last.1)]).unzip())
}

/// The mandrel's surface and the outside of each layer, all on the same knots. There is one of `specs` for each layer.
pub fn interfaces(mandrel: &Mandrel, specs: &[&LayerSpec]) -> Result<Vec<Surface>> {
    let stations = &mandrel.stations;
    let knots = mandrel.surface.v();
    let min_step = (knots.end() - knots.start()) / (KNOT_BUDGET / specs.len() as f64).min(MAX_KNOTS);
    let distribution = |(spec, number): (&&LayerSpec, usize)| {
        ThicknessDistribution::new(spec, stations, min_step).map_err(|error| in_layer(number, error))
    };
    let distributions = specs.iter().zip(1..).map(distribution).collect::<Result<Vec<_>>>()?;
    let base = mandrel.surface.resampled(&nodes(mandrel, &distributions, min_step))?;
    let control_vs = base.v().greville_abscissae();
    let normals = NormalField::new(base, true)?;
    let mut heights = vec![vec![0.0; control_vs.len()]];
    for distribution in &distributions {
        heights.push(
            heights[heights.len() - 1]
                .iter()
                .zip(&control_vs)
                .map(|(below, &v)| below + distribution.at(v, stations))
                .collect(),
        );
    }
    heights.par_iter().map(|heights| normals.offset(heights)).collect()
}

/// The nodes of v: those that any offset of the mandrel needs, and more round each taper and each kink of a thickness.
fn nodes(mandrel: &Mandrel, distributions: &[ThicknessDistribution], min_step: f64) -> Vec<f64> {
    let surface = &mandrel.surface;
    let stations = &mandrel.stations;
    let mut nodes = offset_nodes(surface);
    let length = surface.v().end() - surface.v().start();
    for distribution in distributions {
        let round_tapers =
            distribution.ends.iter().flatten().flat_map(|end| {
                [-5.0, -3.0, -1.0, 1.0, 3.0, 5.0].map(|sixths| end + sixths * distribution.taper / 6.0)
            });
        insert(&mut nodes, round_tapers, (0.05 * distribution.taper).min(min_step).max(0.5 * min_step));
        let step = min_step.max(length / 600.0);
        let stated = &distribution.positions[1..distribution.positions.len() - 1];
        let kinks = stated.iter().filter(|_| stated.len() > 1);
        insert(
            &mut nodes,
            kinks.flat_map(|&at| [0.0, -1.0, 1.0, -3.0, 3.0].map(|steps| stations.v_at(at) + steps * step)),
            0.6 * step,
        );
    }
    nodes
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Uv;
    use crate::parts::common::Tables;
    use crate::parts::mandrel::MandrelShape;

    #[test]
    fn a_tapered_layer_has_half_its_thickness_at_its_stated_end() {
        let tube = MandrelShape::Tube { radius: 20.0, length: 100.0, turnaround: 0.0 };
        let mandrel = Mandrel::new(&tube, &Tables::new(), None).unwrap();
        let layer = LayerSpec { thickness: Some(Thickness::Constant(1.0)), to: Some(60.0), ..LayerSpec::default() };
        let surfaces = interfaces(&mandrel, &[&layer]).unwrap();
        for (z, expected) in [(20.0, 1.0), (54.0, 1.0), (60.0, 0.5), (66.0, 0.0), (100.0, 0.0)] {
            let uv = Uv::new(1.0, mandrel.stations.v_at(z));
            let thickness = (surfaces[1].point(uv) - surfaces[0].point(uv)).norm();
            assert!((thickness - expected).abs() < 0.02, "{thickness} at {z}");
        }
    }
}
