//! A mandrel that cross-sections sweep along a spine, each changing into the next.

use super::blend::Blend;
use super::body::{Mandrel, checked_accuracy};
use super::pieces::Accuracy;
use super::section::half_size;
use super::section_curves::section_curves;
use super::spec::{SectionStation, Spine};
use super::spine::SpineFrame;
use crate::error::{Error, Result};
use crate::geometry::{Curve, CurveJet, Knots, Point, Surface, Vector};
use crate::model::{AxialStations, Axis};
use crate::parts::common::{Tables, finite};
use crate::text::significant;

const MAX_SECTIONS: usize = 500;

/// Cross-sections in order, as closed cubic splines on the same knots.
pub struct CompatibleSections {
    /// The position of each section along the spine, in increasing order.
    pub positions: Vec<f64>,
    /// The knots round every section.
    pub knots: Knots,
    /// The control points of each section, in its own plane.
    pub rows: Vec<Vec<Vector>>,
    /// The largest distance of any spline from its section.
    deviation: f64,
    accuracy: Accuracy,
}

impl CompatibleSections {
    /// Sorts, checks and approximates the `stations`. `x_sign` is −1 to mirror them, and otherwise 1.
    pub fn new(stations: &[SectionStation], tables: &Tables, tolerance: Option<f64>, x_sign: f64) -> Result<Self> {
        let mut stations: Vec<&SectionStation> = stations.iter().collect();
        stations.sort_by(|a, b| a.at.total_cmp(&b.at));
        let positions = stations.iter().map(|station| finite("at", station.at)).collect::<Result<Vec<f64>>>()?;
        if !(2..=MAX_SECTIONS).contains(&positions.len()) {
            return Err(Error::new(
                format!("there must be from 2 to {MAX_SECTIONS} sections, and there are {}", positions.len()),
                "List them as `(at: 0, section: Circle(radius: 30))`.",
            ));
        }
        let (first, last) = (positions[0], positions[positions.len() - 1]);
        if let Some(pair) = positions.windows(2).find(|pair| pair[1] - pair[0] <= 1e-6 * (last - first)) {
            return Err(Error::new(
                format!("two sections stand at {}", pair[0]),
                "Leave some length between them for the change.",
            ));
        }
        let shapes: Vec<_> = stations.iter().map(|station| &station.section).collect();
        let radius =
            shapes.iter().try_fold(0.0, |max: f64, shape| half_size(shape, tables).map(|size| size.max(max)))?;
        let accuracy = checked_accuracy(tolerance, radius)?;
        let (sections, deviation) = section_curves(&shapes, tables, accuracy, x_sign)?;
        let moved = |(curve, station): (&Curve, &&SectionStation)| {
            let centre =
                Vector::new(x_sign * finite("centre", station.centre.0)?, finite("centre", station.centre.1)?, 0.0);
            Ok(curve.control().iter().map(|point| point.coords + centre).collect())
        };
        let rows = sections.iter().zip(&stations).map(moved).collect::<Result<_>>()?;
        Ok(Self { positions, knots: sections[0].knots().clone(), rows, deviation, accuracy })
    }
}

/// Sweeps the `stations` along `spine`. v is the distance along it. Fails if the surface would fold inside a bend.
pub fn swept(stations: &[SectionStation], spine: &Spine, tables: &Tables, tolerance: Option<f64>) -> Result<Mandrel> {
    let CompatibleSections { positions, knots, rows, deviation, accuracy } =
        CompatibleSections::new(stations, tables, tolerance, 1.0)?;
    let blend = Blend::new(positions.clone(), rows)?;
    let (first, last) = (positions[0], positions[positions.len() - 1]);
    let frames = SpineFrame::new(spine, [first, last])?;
    let control_row = |at: f64| -> Vec<Point> {
        let (centre, [x, y]) = frames.frame(at);
        blend.at(at).map(|local| centre + x * local.x + y * local.y).collect()
    };

    let nodes = blend.nodes(&frames, accuracy.tolerance);
    let jets: Vec<Vec<CurveJet>> = (0..nodes.len()).map(|j| finite_difference_jets(&nodes, j, control_row)).collect();
    let is_folded = |(row, at): &(&Vec<CurveJet>, &f64)| {
        let [x, y] = frames.frame(**at).1;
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
    let error_at = |&at: &f64| {
        columns.iter().zip(control_row(at)).map(|(column, point)| (column.point(at) - point).norm()).fold(0.0, f64::max)
    };
    Ok(Mandrel {
        surface: Surface::from_columns(knots, &columns)?,
        stations: AxialStations { vs: vec![first, last], axial: vec![first, last] },
        axis: Axis::Z,
        points: Vec::new(),
        deviation: deviation + positions.iter().map(error_at).fold(0.0, f64::max),
        section_vs: Some(positions),
        accuracy,
        findings: Vec::new(),
    })
}

/// The points of `row` at node `j`, with two derivatives from central differences. At an end they are one-sided.
fn finite_difference_jets(nodes: &[f64], j: usize, row: impl Fn(f64) -> Vec<Point>) -> Vec<CurveJet> {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Uv;
    use crate::parts::mandrel::SectionShape;

    fn elbow(bend_radius: f64) -> Result<Mandrel> {
        let stations = [0.0, 30.0].map(|at| SectionStation::new(at, SectionShape::Circle { radius: 10.0 }));
        swept(&stations, &Spine::Bend { radius: bend_radius }, &Tables::new(), None)
    }

    #[test]
    fn a_circle_along_a_bend_sweeps_a_torus() {
        let surface = elbow(40.0).unwrap().surface;
        for point in (0..=30).map(|k| surface.point(Uv::new(f64::from(k) * 0.37 % 1.0, f64::from(k)))) {
            assert!((((point.x - 40.0).hypot(point.z) - 40.0).hypot(point.y) - 10.0).abs() < 1e-3);
        }
    }

    #[test]
    fn a_bend_tighter_than_the_section_is_refused() {
        assert!(elbow(9.0).unwrap_err().cause.contains("bends more tightly"));
    }
}
