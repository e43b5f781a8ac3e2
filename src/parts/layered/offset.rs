//! Interfaces from a mandrel and the thickness of each layer.
//!
//! All lie on the mandrel's normals. No control point ever moves inward, so no layer can cross the one below it.

use rayon::prelude::*;

use super::layup::{LayerSpec, of_layer};
use crate::error::{Error, Result};
use crate::geometry::Surface;
use crate::geometry::spacing::{insert, look_up};
use crate::model::AxialStations;
use crate::parts::common::{Normals, fanned, finite, positive};
use crate::parts::mandrel::Mandrel;
use crate::text::significant;

/// A layer's end thins out over this many times its thickness, unless a taper is given.
const TAPER: f64 = 10.0;
/// The knots that the ends of layers add, over all interfaces. It bounds the memory of a thick lay-up.
const KNOTS: f64 = 60_000.0;

/// A layer's thickness along v.
struct Law {
    table: [Vec<f64>; 2],
    /// The v at which it has half its thickness, where it ends within the mandrel.
    ends: [Option<f64>; 2],
    taper: f64,
}

impl Law {
    fn new(spec: &LayerSpec, stations: &AxialStations, finest: f64) -> Result<Self> {
        let table = spec
            .thickness
            .as_ref()
            .ok_or_else(|| Error::new("it has no thickness", "Add one, such as `thickness: 0.25`."))?
            .table()?;
        let [least, most] = stations.range();
        let (from, to) = (finite("from", spec.from.unwrap_or(least))?, finite("to", spec.to.unwrap_or(most))?);
        if from.max(least) >= to.min(most) {
            let [least, most] = [least, most].map(|at| significant(at, 6));
            return Err(Error::new(
                "it covers none of the mandrel",
                format!("Give `from` below `to`, within {least} to {most}."),
            ));
        }
        let tolerance = 1e-6 * (most - least);
        let ends = [
            (from > least + tolerance).then(|| stations.v_at(from)),
            (to < most - tolerance).then(|| stations.v_at(to)),
        ];
        let usual = TAPER * table[1].iter().copied().fold(0.0, f64::max);
        let taper = spec.taper.map_or(Ok(usual), |taper| positive("taper", taper))?;
        let room = ends[1].unwrap_or(stations.vs[stations.vs.len() - 1]) - ends[0].unwrap_or(stations.vs[0]);
        Ok(Self { table, ends, taper: taper.min(room).max(3.0 * finest) })
    }

    /// Its control value at `v`.
    fn at(&self, v: f64, stations: &AxialStations) -> f64 {
        // The spline spreads this ramp over three times its length.
        let ramp = |end: Option<f64>, inward: f64| {
            end.map_or(1.0, |end| (0.5 + 3.0 * inward * (v - end) / self.taper).clamp(0.0, 1.0))
        };
        look_up(&self.table[0], &self.table[1], stations.at(v)).max(0.0)
            * ramp(self.ends[0], 1.0)
            * ramp(self.ends[1], -1.0)
    }
}

pub fn interfaces(mandrel: &Mandrel, specs: &[&LayerSpec]) -> Result<Vec<Surface>> {
    let (stations, along) = (&mandrel.stations, mandrel.surface.v());
    let finest = (along.end() - along.start()) / (KNOTS / specs.len() as f64).min(4000.0);
    let law = |(spec, number): (&&LayerSpec, usize)| {
        Law::new(spec, stations, finest).map_err(|error| of_layer(number, error))
    };
    let laws = specs.iter().zip(1..).map(law).collect::<Result<Vec<_>>>()?;
    let base = mandrel.surface.refined(&nodes(mandrel, &laws, finest))?;
    let (sites, normals) = (base.v().sites(), Normals::new(base, true)?);
    let mut heights = vec![vec![0.0; sites.len()]];
    for law in &laws {
        heights.push(
            heights[heights.len() - 1].iter().zip(&sites).map(|(below, &v)| below + law.at(v, stations)).collect(),
        );
    }
    heights.par_iter().map(|heights| normals.raised(heights)).collect()
}

/// The mandrel's own, and more where a corner fans the layers out, a layer ends or its thickness turns.
fn nodes(mandrel: &Mandrel, laws: &[Law], finest: f64) -> Vec<f64> {
    let (surface, stations) = (&mandrel.surface, &mandrel.stations);
    let mut nodes = fanned(surface);
    let whole = surface.v().end() - surface.v().start();
    for law in laws {
        let sides = law
            .ends
            .iter()
            .flatten()
            .flat_map(|end| [-5.0, -3.0, -1.0, 1.0, 3.0, 5.0].map(|sixths| end + sixths * law.taper / 6.0));
        insert(&mut nodes, sides, (0.05 * law.taper).min(finest).max(0.5 * finest));
        let step = finest.max(whole / 600.0);
        let turns = law.table[0][1..law.table[0].len() - 1].iter().filter(|_| law.table[0].len() > 3);
        insert(
            &mut nodes,
            turns.flat_map(|&at| [0.0, -1.0, 1.0, -3.0, 3.0].map(|steps| stations.v_at(at) + steps * step)),
            0.6 * step,
        );
    }
    nodes
}
