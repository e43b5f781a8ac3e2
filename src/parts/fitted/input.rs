//! From the sets of a table to each side's frame and the leading-edge line, all running the same way.

use super::boundary::{Frame, ends, in_order};
use super::{arc, coons, outline};
use crate::error::{Error, Result};
use crate::geometry::{Point, polygon};
use crate::model::{Axis, Finding};
use crate::read::{Boundary, MeasuredPoint, PointSetKind, PointSets, Side};
use crate::text::counted;

pub struct Survey {
    /// Suction, then pressure.
    pub frames: [Frame; 2],
    /// From the hub. Empty if two bare clouds come without it.
    pub leading_edge: Vec<MeasuredPoint>,
}

fn is_bare(sets: &PointSets, side: Side) -> bool {
    Boundary::ALL.iter().all(|&boundary| sets.of(PointSetKind::Along(side, boundary)).is_empty())
}

/// Names every set that is missing or too small.
fn check_counts(sets: &PointSets) -> Result<()> {
    let needed = |set: PointSetKind| match set {
        PointSetKind::Inside(side) if is_bare(sets, side) => outline::MIN_POINTS,
        PointSetKind::Inside(_) => coons::MIN_POINTS,
        PointSetKind::Along(side, _) if is_bare(sets, side) => 0,
        PointSetKind::LeadingEdge if sets.of(set).is_empty() && Side::ALL.iter().all(|&side| is_bare(sets, side)) => 0,
        _ => arc::MIN_POINTS,
    };
    let shortage = |set: PointSetKind| {
        let mut distinct: Vec<[u64; 3]> =
            sets.of(set).iter().map(|at| [at.point.x, at.point.y, at.point.z].map(f64::to_bits)).collect();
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

/// The mean distance of some points from the nearest of others.
fn apart(own: &[Point], others: &[Point]) -> f64 {
    own.iter().map(|point| others.iter().map(|other| (point - other).norm()).fold(f64::INFINITY, f64::min)).sum::<f64>()
        / own.len() as f64
}

fn least_of_four(measure: impl Fn(usize) -> f64) -> usize {
    (0..4).min_by(|&a, &b| measure(a).total_cmp(&measure(b))).unwrap_or(0)
}

fn points(arc: &[MeasuredPoint]) -> Vec<Point> {
    arc.iter().map(|at| at.point).collect()
}

impl Survey {
    pub fn new(sets: &PointSets, axis: Axis, findings: &mut Vec<Finding>) -> Result<Self> {
        check_counts(sets)?;
        let mut leading_edge = sets.of(PointSetKind::LeadingEdge).to_vec();
        if !leading_edge.is_empty() {
            leading_edge = in_order(PointSetKind::LeadingEdge, &leading_edge, findings);
        }
        let (mut frames, mut outlines) = ([None, None], [None, None]);
        for side in Side::ALL {
            let set = PointSetKind::Inside(side);
            if is_bare(sets, side) {
                let failure = || {
                    Error::new(
                        format!("the points of `{set}` span no four-sided sheet"),
                        "Give points from all over the side, or add its four boundary sets.",
                    )
                };
                outlines[side as usize] = Some(outline::find(&points(sets.of(set))).ok_or_else(failure)?);
                findings.push(Finding::assumption(format!(
                    "`{set}` has no boundary points, so its outline and corners were found from its cloud"
                )));
            } else {
                frames[side as usize] = Some(Frame::measured(side, sets, findings)?);
            }
        }
        let inlet = match (frames.iter().flatten().next(), &outlines) {
            (Some(frame), _) => points(frame.along(Boundary::Inlet)),
            (None, [Some(own), Some(other)]) if leading_edge.is_empty() => {
                findings.push(Finding::assumption("there is no `leading_edge`, so the edge across from the thinnest one is taken as the inlet, and rounded"));
                own[(least_of_four(|k| apart(&own[k], &other.concat())) + 2) % 4].clone()
            }
            _ => points(&leading_edge),
        };
        let mut span = [inlet[0], inlet[inlet.len() - 1]];
        if frames.iter().all(Option::is_none) && axis.radius(span[0]) > axis.radius(span[1]) {
            span.reverse();
        }
        let runs_back = |[first, last]: [Point; 2]| (last - first).dot(&(span[1] - span[0])) < 0.0;
        for (frame, outline) in frames.iter_mut().zip(outlines) {
            let Some(round) = outline else { continue };
            let first = least_of_four(|k| apart(&round[k], &inlet));
            let run = |step: usize| {
                round[(first + step) % 4].iter().map(|&point| MeasuredPoint { point, line: 0 }).collect::<Vec<_>>()
            };
            let steps = if runs_back(ends(&run(0))) { [0, 2, 1, 3] } else { [0, 2, 3, 1] };
            *frame = Some(Frame::joined(steps.map(run), false));
        }
        if !leading_edge.is_empty() && runs_back(ends(&leading_edge)) {
            leading_edge.reverse();
        }
        let middle = |frame: &Frame, boundary| polygon::centroid(&points(frame.along(boundary)));
        let is_alike = |own: &Frame, other: &Frame| {
            let from_inlet = |boundary| (middle(own, Boundary::Inlet) - middle(other, boundary)).norm();
            !runs_back(other.ends(Boundary::Inlet)) && from_inlet(Boundary::Inlet) <= from_inlet(Boundary::Outlet)
        };
        match frames {
            [Some(suction), Some(pressure)] if is_alike(&suction, &pressure) => {
                Ok(Self { frames: [suction, pressure], leading_edge })
            }
            _ => Err(Error::new(
                "the two sides disagree on which boundary is the hub or the inlet",
                "Exchange the names of those sets on one side.",
            )),
        }
    }
}
