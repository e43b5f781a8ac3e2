//! Sections along an axis, each changing into the next.

use super::blend::Blend;
use super::pieces::Closeness;
use super::shape::{Spine, Station};
use super::spine::Carrier;
use super::{Mandrel, closeness, outline};
use crate::error::{Error, Result};
use crate::geometry::{Curve, CurveJet, Knots, Point, Surface, Vector};
use crate::model::{AxialStations, Axis};
use crate::parts::common::{Tables, finite};
use crate::text::significant;

const MAX_SECTIONS: usize = 500;

/// Sections in order, as control points on common knots.
pub struct Sections {
    pub places: Vec<f64>,
    pub knots: Knots,
    pub rows: Vec<Vec<Vector>>,
    deviation: f64,
    closeness: Closeness,
}

impl Sections {
    /// `x_sign` is -1 to mirror them.
    pub fn new(stations: &[Station], tables: &Tables, tolerance: Option<f64>, x_sign: f64) -> Result<Self> {
        let mut stations: Vec<&Station> = stations.iter().collect();
        stations.sort_by(|a, b| a.at.total_cmp(&b.at));
        let places = stations.iter().map(|station| finite("at", station.at)).collect::<Result<Vec<f64>>>()?;
        if !(2..=MAX_SECTIONS).contains(&places.len()) {
            return Err(Error::new(
                format!("there must be from 2 to {MAX_SECTIONS} sections, and there are {}", places.len()),
                "List them as `(at: 0, section: Circle(radius: 30))`.",
            ));
        }
        let (first, last) = (places[0], places[places.len() - 1]);
        if let Some(pair) = places.windows(2).find(|pair| pair[1] - pair[0] <= 1e-6 * (last - first)) {
            return Err(Error::new(
                format!("two sections stand at {}", pair[0]),
                "Leave some length between them for the change.",
            ));
        }
        let outlines: Vec<_> = stations.iter().map(|station| &station.section).collect();
        let reach = outlines
            .iter()
            .try_fold(0.0, |most: f64, outline| outline::reach(outline, tables).map(|own| own.max(most)))?;
        let closeness = closeness(tolerance, reach)?;
        let (sections, deviation) = outline::curves(&outlines, tables, closeness, x_sign)?;
        let moved = |(curve, station): (&Curve, &&Station)| {
            let centre =
                Vector::new(x_sign * finite("centre", station.centre.0)?, finite("centre", station.centre.1)?, 0.0);
            Ok(curve.control().iter().map(|point| point.coords + centre).collect())
        };
        let rows = sections.iter().zip(&stations).map(moved).collect::<Result<_>>()?;
        Ok(Self { places, knots: sections[0].knots().clone(), rows, deviation, closeness })
    }
}

pub fn build(stations: &[Station], spine: &Spine, tables: &Tables, tolerance: Option<f64>) -> Result<Mandrel> {
    let Sections { places, knots, rows, deviation, closeness } = Sections::new(stations, tables, tolerance, 1.0)?;
    let blend = Blend::new(places.clone(), rows)?;
    let (first, last) = (places[0], places[places.len() - 1]);
    let carrier = Carrier::new(spine, [first, last])?;
    let row = |at: f64| -> Vec<Point> {
        let (centre, [x, y]) = carrier.frame(at);
        blend.at(at).map(|own| centre + x * own.x + y * own.y).collect()
    };

    let nodes = blend.nodes(&carrier, closeness.tolerance);
    let jets: Vec<Vec<CurveJet>> = (0..nodes.len()).map(|j| differenced(&nodes, j, row)).collect();
    let is_folded = |(row, at): &(&Vec<CurveJet>, &f64)| {
        let [x, y] = carrier.frame(**at).1;
        row.iter().any(|jet| jet.dt.dot(&x.cross(&y)) <= 0.0)
    };
    if let Some((_, at)) = jets.iter().zip(&nodes).find(is_folded) {
        return Err(Error::new(
            format!("at {} the axis bends more tightly than the section allows", significant(*at, 4)),
            "Bend it with a radius greater than the section's half width.",
        ));
    }
    let columns = (0..jets[0].len())
        .map(|i| Curve::from_jets(&nodes, |j| jets[j][i]))
        .collect::<std::result::Result<Vec<_>, _>>()?;
    let miss = |&at: &f64| {
        columns.iter().zip(row(at)).map(|(column, point)| (column.point(at) - point).norm()).fold(0.0, f64::max)
    };
    Ok(Mandrel {
        surface: Surface::from_columns(knots, &columns)?,
        stations: AxialStations { vs: vec![first, last], axial: vec![first, last] },
        axis: Axis::Z,
        points: Vec::new(),
        deviation: deviation + places.iter().map(miss).fold(0.0, f64::max),
        given: Some(places),
        closeness,
        findings: Vec::new(),
    })
}

/// The jets of a row at a node. At an end, the differences are taken from inside.
fn differenced(nodes: &[f64], j: usize, row: impl Fn(f64) -> Vec<Point>) -> Vec<CurveJet> {
    let last = nodes.len() - 1;
    let step = [j.max(1), (j + 1).min(last)].map(|k| nodes[k] - nodes[k - 1]).into_iter().fold(f64::INFINITY, f64::min)
        / 100.0;
    let inward = f64::from(j == 0) - f64::from(j == last);
    let [before, middle, after] = [-1.0, 0.0, 1.0].map(|k| row(nodes[j] + (k + inward) * step));
    let jet = |(i, point): (usize, Point)| {
        let dtt = ((after[i] - middle[i]) - (middle[i] - before[i])) / (step * step);
        CurveJet { point, dt: (after[i] - before[i]) / (2.0 * step) - dtt * (inward * step), dtt }
    };
    row(nodes[j]).into_iter().enumerate().map(jet).collect()
}
