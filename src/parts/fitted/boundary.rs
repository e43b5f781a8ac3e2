//! The four boundaries of a side, put in order and made to meet.

use crate::error::{Error, Result};
use crate::geometry::cloud::{quantile, without_outliers};
use crate::geometry::{Bounds, Point, polygon};
use crate::model::Finding;
use crate::read::{Boundary, MeasuredPoint, PointSetKind, PointSets, Side};
use crate::text::significant;

/// The ends of two arcs that meet lie within this share of the side's size.
const WIDEST_GAP: f64 = 0.1;
/// At each corner, the two boundaries with their ends there.
const CORNERS: [[(Boundary, usize); 2]; 4] = [
    [(Boundary::Inlet, 0), (Boundary::Hub, 0)],
    [(Boundary::Inlet, 1), (Boundary::Shroud, 0)],
    [(Boundary::Outlet, 0), (Boundary::Hub, 1)],
    [(Boundary::Outlet, 1), (Boundary::Shroud, 1)],
];

pub struct Frame {
    /// Inlet and outlet run from the hub, and hub and shroud from the inlet.
    arcs: [Vec<MeasuredPoint>; 4],
    /// Its points are the file's, and were not found from a cloud.
    pub is_measured: bool,
}

pub fn ends(arc: &[MeasuredPoint]) -> [Point; 2] {
    [arc[0].point, arc[arc.len() - 1].point]
}

/// As given, unless they leap to and fro.
pub fn in_order(set: PointSetKind, given: &[MeasuredPoint], findings: &mut Vec<Finding>) -> Vec<MeasuredPoint> {
    let mut arc = given.to_vec();
    let [from, to] = polygon::farthest_pair(&without_outliers(&arc.iter().map(|at| at.point).collect::<Vec<_>>()));
    let usual_link = quantile(arc.windows(2).map(|link| (link[1].point - link[0].point).norm()), 0.5);
    if usual_link > (to - from).norm() * (2.0 / arc.len() as f64).max(0.08) {
        arc.sort_by(|a, b| (a.point - from).dot(&(to - from)).total_cmp(&(b.point - from).dot(&(to - from))));
        findings.push(Finding::repair(format!("put the points of `{set}` in order")));
    }
    arc
}

impl Frame {
    pub fn measured(side: Side, sets: &PointSets, findings: &mut Vec<Finding>) -> Result<Self> {
        let arcs = Boundary::ALL
            .map(|boundary| PointSetKind::Along(side, boundary))
            .map(|set| in_order(set, sets.of(set), findings));
        let frame = Self::joined(arcs, true);
        let size = frame.arcs.iter().flat_map(|arc| ends(arc)).collect::<Bounds>().diagonal();
        for corner in CORNERS {
            let [first, second] = corner.map(|(boundary, end)| ends(frame.along(boundary))[end]);
            if (first - second).norm() > WIDEST_GAP * size {
                let [own, other] = corner.map(|(boundary, _)| PointSetKind::Along(side, boundary));
                let cause = format!(
                    "`{own}` and `{other}` do not meet: their ends lie {} apart",
                    significant((first - second).norm(), 3)
                );
                return Err(Error::new(
                    cause,
                    "Give each boundary in order from corner to corner, under its own name.",
                ));
            }
        }
        Ok(frame)
    }

    /// Each arc is turned whichever way closes the corners best.
    pub fn joined(mut arcs: [Vec<MeasuredPoint>; 4], is_measured: bool) -> Self {
        let is_turned = |turns: usize, k: usize| (turns >> k) & 1;
        let gaps = |turns: &usize| -> f64 {
            let end = |(boundary, end): (Boundary, usize)| {
                ends(&arcs[boundary as usize])[end ^ is_turned(*turns, boundary as usize)]
            };
            CORNERS.iter().map(|&[own, other]| (end(own) - end(other)).norm()).sum()
        };
        let best = (0..16).min_by(|a, b| gaps(a).total_cmp(&gaps(b))).unwrap_or(0);
        arcs.iter_mut().enumerate().filter(|(k, _)| is_turned(best, *k) == 1).for_each(|(_, arc)| arc.reverse());
        Self { arcs, is_measured }
    }

    pub fn along(&self, boundary: Boundary) -> &[MeasuredPoint] {
        &self.arcs[boundary as usize]
    }

    /// Arcs that meet share the mean of their measured ends.
    pub fn ends(&self, boundary: Boundary) -> [Point; 2] {
        [0, 1].map(|end| {
            let corner = CORNERS.iter().find(|corner| corner.contains(&(boundary, end))).unwrap_or(&CORNERS[0]);
            let [own, other] = corner.map(|(boundary, end)| ends(self.along(boundary))[end]);
            nalgebra::center(&own, &other)
        })
    }
}
