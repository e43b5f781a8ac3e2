//! The four boundaries of a side, put in order and made to meet.

use crate::error::{Error, Result};
use crate::geometry::cloud::{quantile, without_outliers};
use crate::geometry::{Bounds, Point, polygon};
use crate::model::Finding;
use crate::read::{Boundary, MeasuredPoint, PointSetKind, PointSets, Side};
use crate::text::significant;

/// The ends of two boundaries that meet lie within this fraction of the side's size.
const MAX_GAP: f64 = 0.1;
/// At each corner of a side, the two boundaries that meet, each with its end there: 0 for its start and 1 for its end.
const CORNERS: [[(Boundary, usize); 2]; 4] = [
    [(Boundary::Inlet, 0), (Boundary::Hub, 0)],
    [(Boundary::Inlet, 1), (Boundary::Shroud, 0)],
    [(Boundary::Outlet, 0), (Boundary::Hub, 1)],
    [(Boundary::Outlet, 1), (Boundary::Shroud, 1)],
];

/// The points along the four boundaries of one side.
pub struct SideBoundaries {
    /// The points of each [`Boundary`]. Inlet and outlet run from the hub, and hub and shroud from the inlet.
    arcs: [Vec<MeasuredPoint>; 4],
    /// Whether the points are from the file, and were not found from a cloud.
    pub is_measured: bool,
}

/// The first and the last point of a boundary.
pub fn ends(arc: &[MeasuredPoint]) -> [Point; 2] {
    [arc[0].point, arc[arc.len() - 1].point]
}

/// The points of a boundary in the file's order, unless they leap to and fro. Then they are sorted along their chord.
pub fn in_order(set: PointSetKind, points: &[MeasuredPoint], findings: &mut Vec<Finding>) -> Vec<MeasuredPoint> {
    let mut arc = points.to_vec();
    let [from, to] = polygon::farthest_pair(&without_outliers(&arc.iter().map(|at| at.point).collect::<Vec<_>>()));
    let median_step = quantile(arc.windows(2).map(|pair| (pair[1].point - pair[0].point).norm()), 0.5);
    if median_step > (to - from).norm() * (2.0 / arc.len() as f64).max(0.08) {
        arc.sort_by(|a, b| (a.point - from).dot(&(to - from)).total_cmp(&(b.point - from).dot(&(to - from))));
        findings.push(Finding::repair(format!("put the points of `{set}` in order")));
    }
    arc
}

impl SideBoundaries {
    /// The boundaries of `side` from the file's sets. Fails if two of them do not meet at their corner.
    pub fn measured(side: Side, sets: &PointSets, findings: &mut Vec<Finding>) -> Result<Self> {
        let arcs = Boundary::ALL
            .map(|boundary| PointSetKind::OnBoundary(side, boundary))
            .map(|set| in_order(set, sets.points(set), findings));
        let boundaries = Self::joined(arcs, true);
        let size = boundaries.arcs.iter().flat_map(|arc| ends(arc)).collect::<Bounds>().diagonal();
        for corner in CORNERS {
            let [first, second] = corner.map(|(boundary, end)| ends(boundaries.along(boundary))[end]);
            if (first - second).norm() > MAX_GAP * size {
                let [one, other] = corner.map(|(boundary, _)| PointSetKind::OnBoundary(side, boundary));
                let cause = format!(
                    "`{one}` and `{other}` do not meet: their ends lie {} apart",
                    significant((first - second).norm(), 3)
                );
                return Err(Error::new(
                    cause,
                    "Give each boundary in order from corner to corner, under its own name.",
                ));
            }
        }
        Ok(boundaries)
    }

    /// Reverses whichever of the four `arcs` must be reversed for the corners to close best.
    pub fn joined(mut arcs: [Vec<MeasuredPoint>; 4], is_measured: bool) -> Self {
        // Bit `k` of `reversals` says whether arc `k` is reversed.
        let is_reversed = |reversals: usize, k: usize| (reversals >> k) & 1;
        let gaps = |reversals: &usize| -> f64 {
            let end = |(boundary, end): (Boundary, usize)| {
                ends(&arcs[boundary as usize])[end ^ is_reversed(*reversals, boundary as usize)]
            };
            CORNERS.iter().map(|&[one, other]| (end(one) - end(other)).norm()).sum()
        };
        let best = (0..16).min_by(|a, b| gaps(a).total_cmp(&gaps(b))).unwrap_or(0);
        arcs.iter_mut().enumerate().filter(|(k, _)| is_reversed(best, *k) == 1).for_each(|(_, arc)| arc.reverse());
        Self { arcs, is_measured }
    }

    /// The points of one boundary, in order.
    pub fn along(&self, boundary: Boundary) -> &[MeasuredPoint] {
        &self.arcs[boundary as usize]
    }

    /// The two corners that a boundary joins. Each is the mean of the ends of the two boundaries that meet there.
    pub fn ends(&self, boundary: Boundary) -> [Point; 2] {
        [0, 1].map(|end| {
            let corner = CORNERS.iter().find(|corner| corner.contains(&(boundary, end))).unwrap_or(&CORNERS[0]);
            let [one, other] = corner.map(|(boundary, end)| ends(self.along(boundary))[end]);
            nalgebra::center(&one, &other)
        })
    }
}
