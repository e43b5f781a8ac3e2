//! Sorts the point sets of a table into each side's boundaries and the leading-edge line, all running the same way.

use super::boundary::{SideBoundaries, ends, in_order};
use super::{arc, coons, outline};
use crate::error::{Error, Result};
use crate::geometry::{Point, polygon};
use crate::model::{Axis, Finding};
use crate::read::{Boundary, MeasuredPoint, PointSetKind, PointSets, Side};
use crate::text::counted;

/// The boundaries of both sides of a blade, and its leading-edge line.
pub struct BladeBoundaries {
    /// The boundaries of the suction side, and those of the pressure side.
    pub sides: [SideBoundaries; 2],
    /// The points of the leading edge, from the hub. It is empty if two bare clouds come without one.
    pub leading_edge: Vec<MeasuredPoint>,
}

/// Whether a side is a bare cloud: it has none of its four boundary sets.
fn is_bare(sets: &PointSets, side: Side) -> bool {
    Boundary::ALL.iter().all(|&boundary| sets.points(PointSetKind::OnBoundary(side, boundary)).is_empty())
}

/// Checks that every set has enough distinct points. The error names all that have not.
fn check_counts(sets: &PointSets) -> Result<()> {
    let needed = |set: PointSetKind| match set {
        PointSetKind::Interior(side) if is_bare(sets, side) => outline::MIN_POINTS,
        PointSetKind::Interior(_) => coons::MIN_POINTS,
        PointSetKind::OnBoundary(side, _) if is_bare(sets, side) => 0,
        PointSetKind::LeadingEdge
            if sets.points(set).is_empty() && Side::ALL.iter().all(|&side| is_bare(sets, side)) =>
        {
            0
        }
        _ => arc::MIN_POINTS,
    };
    let shortage = |set: PointSetKind| {
        let mut distinct: Vec<[u64; 3]> =
            sets.points(set).iter().map(|at| [at.point.x, at.point.y, at.point.z].map(f64::to_bits)).collect();
        distinct.sort_unstable();
        distinct.dedup();
        let has = if distinct.is_empty() {
            "is missing".into()
        } else {
            format!("has {}", counted(distinct.len(), "distinct point"))
        };
        let why = if needed(set) == outline::MIN_POINTS { " without its boundary sets" } else { "" };
        (distinct.len() < needed(set))
            .then(|| format!("the set `{set}` {has}, and needs at least {} points{why}", needed(set)))
    };
    let shortages: Vec<String> = PointSetKind::all().filter_map(shortage).collect();
    if shortages.is_empty() {
        return Ok(());
    }
    Err(Error::new(
        shortages.join("; "),
        "Add the points. A side with none of its four boundary sets is taken as a bare cloud.",
    ))
}

/// The mean distance of `points` from the nearest of `others`.
fn mean_distance(points: &[Point], others: &[Point]) -> f64 {
    points
        .iter()
        .map(|point| others.iter().map(|other| (point - other).norm()).fold(f64::INFINITY, f64::min))
        .sum::<f64>()
        / points.len() as f64
}

/// The index from 0 to 3 with the smallest `measure`.
fn least_of_four(measure: impl Fn(usize) -> f64) -> usize {
    (0..4).min_by(|&a, &b| measure(a).total_cmp(&measure(b))).unwrap_or(0)
}

fn points(arc: &[MeasuredPoint]) -> Vec<Point> {
    arc.iter().map(|at| at.point).collect()
}

/// The four runs of points round a side that is a bare cloud.
fn outline_of_cloud(set: PointSetKind, sets: &PointSets, findings: &mut Vec<Finding>) -> Result<[Vec<Point>; 4]> {
    let outline = outline::find(&points(sets.points(set))).ok_or_else(|| {
        Error::new(
            format!("the points of `{set}` span no four-sided sheet"),
            "Give points from all over the side, or add its four boundary sets.",
        )
    })?;
    findings.push(Finding::assumption(format!(
        "`{set}` has no boundary points, so its outline and corners were found from its cloud"
    )));
    Ok(outline)
}

impl BladeBoundaries {
    /// Finds the boundaries. Where no set says which end is the hub, it is the one nearer to the machine's `axis`.
    ///
    /// Fails if a set is too small, if boundaries do not meet, or if the two sides name them differently.
    pub fn new(sets: &PointSets, axis: Axis, findings: &mut Vec<Finding>) -> Result<Self> {
        check_counts(sets)?;
        let mut leading_edge = sets.points(PointSetKind::LeadingEdge).to_vec();
        if !leading_edge.is_empty() {
            leading_edge = in_order(PointSetKind::LeadingEdge, &leading_edge, findings);
        }
        let (mut sides, mut outlines) = ([None, None], [None, None]);
        for side in Side::ALL {
            let set = PointSetKind::Interior(side);
            if is_bare(sets, side) {
                outlines[side as usize] = Some(outline_of_cloud(set, sets, findings)?);
            } else {
                sides[side as usize] = Some(SideBoundaries::measured(side, sets, findings)?);
            }
        }
        // Any points along the inlet, by which the four runs of a cloud's outline are named.
        let inlet = match (sides.iter().flatten().next(), &outlines) {
            (Some(boundaries), _) => points(boundaries.along(Boundary::Inlet)),
            (None, [Some(first_side), Some(other)]) if leading_edge.is_empty() => {
                findings.push(Finding::assumption("there is no `leading_edge`, so the edge across from the thinnest one is taken as the inlet, and rounded"));
                first_side[(least_of_four(|k| mean_distance(&first_side[k], &other.concat())) + 2) % 4].clone()
            }
            _ => points(&leading_edge),
        };
        let mut span = [inlet[0], inlet[inlet.len() - 1]];
        if sides.iter().all(Option::is_none) && axis.radius(span[0]) > axis.radius(span[1]) {
            span.reverse();
        }
        let runs_back = |[first, last]: [Point; 2]| (last - first).dot(&(span[1] - span[0])) < 0.0;
        for (boundaries, outline) in sides.iter_mut().zip(outlines) {
            let Some(runs) = outline else { continue };
            let first = least_of_four(|k| mean_distance(&runs[k], &inlet));
            let run = |step: usize| {
                runs[(first + step) % 4].iter().map(|&point| MeasuredPoint { point, line: 0 }).collect::<Vec<_>>()
            };
            // The runs in the order inlet, outlet, hub, shroud.
            let steps = if runs_back(ends(&run(0))) { [0, 2, 1, 3] } else { [0, 2, 3, 1] };
            *boundaries = Some(SideBoundaries::joined(steps.map(run), false));
        }
        if !leading_edge.is_empty() && runs_back(ends(&leading_edge)) {
            leading_edge.reverse();
        }
        let middle = |boundaries: &SideBoundaries, boundary| polygon::centroid(&points(boundaries.along(boundary)));
        let is_alike = |first_side: &SideBoundaries, other: &SideBoundaries| {
            let from_inlet = |boundary| (middle(first_side, Boundary::Inlet) - middle(other, boundary)).norm();
            !runs_back(other.ends(Boundary::Inlet)) && from_inlet(Boundary::Inlet) <= from_inlet(Boundary::Outlet)
        };
        match sides {
            [Some(suction), Some(pressure)] if is_alike(&suction, &pressure) => {
                Ok(Self { sides: [suction, pressure], leading_edge })
            }
            _ => Err(Error::new(
                "the two sides disagree on which boundary is the hub or the inlet",
                "Exchange the names of those sets on one side.",
            )),
        }
    }
}
