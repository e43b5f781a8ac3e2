//! Where each section's edges and corners are, and which edge leads.

use rayon::prelude::*;

use super::EdgeRadii;
use super::corners::{self, NEAR_TIP};
use super::findings::Notes;
use super::outline::Outline;
use crate::geometry::{Point, Vector, polygon, turning_angles};
use crate::model::FindingKind;

/// A section this wide for its length has no edges of its own, and takes its neighbour's.
const ROUND: f64 = 0.7;

/// The shape of one end of a section. Indices are into its points.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Edge {
    Round,
    Sharp(usize),
    /// From one corner to the next.
    Blunt(usize, usize),
}

impl Edge {
    pub fn at(outline: &Outline, tip: Point) -> Self {
        let (points, size) = (&outline.points, outline.size());
        let turns = turning_angles(points);
        let is_strong = |i: &usize| turns[*i] > 15f64.to_radians() && outline.corners.contains(&points[*i]);
        let strong: Vec<usize> = (0..points.len()).filter(is_strong).collect();
        let from_tip = |k: &usize| (points[strong[*k]] - tip).norm();
        let Some(k) = (0..strong.len())
            .min_by(|a, b| from_tip(a).total_cmp(&from_tip(b)))
            .filter(|k| from_tip(k) < NEAR_TIP * size)
        else {
            return Self::Round;
        };
        let own = strong[k];
        let pairs = [(strong[(k + strong.len() - 1) % strong.len()], own), (own, strong[(k + 1) % strong.len()])];
        let width = |&(a, b): &(usize, usize)| (points[b] - points[a]).norm();
        let is_base = |pair: &(usize, usize)| {
            let path: f64 = outline.between(pair.0, pair.1).windows(2).map(|link| (link[1] - link[0]).norm()).sum();
            turns[pair.0] + turns[pair.1] > 60f64.to_radians() && path < (1.1 * width(pair)).min(0.5 * size)
        };
        match pairs.into_iter().filter(is_base).min_by(|a, b| width(a).total_cmp(&width(b))) {
            Some((first, second)) => Self::Blunt(first, second),
            None if turns[own] > 60f64.to_radians() => Self::Sharp(own),
            None => Self::Round,
        }
    }
}

/// Marks every outline's corners, and gives its leading and its trailing tip.
pub fn find(outlines: &mut [Outline], radii: EdgeRadii, notes: &mut Notes) -> Vec<[Point; 2]> {
    outlines.par_iter_mut().for_each(|outline| outline.corners = corners::find(outline, radii != EdgeRadii::default()));
    let mut tips = aligned_tips(outlines);
    for end in 0..2 {
        corners::agree(outlines, &tips.iter().map(|pair| pair[end]).collect::<Vec<_>>());
    }
    if !first_tip_leads(outlines, &tips, radii, notes) {
        tips.iter_mut().for_each(|pair| pair.reverse());
    }
    tips
}

/// The two ends of each section, in the same order for all. Starts where they are clearest.
fn aligned_tips(outlines: &[Outline]) -> Vec<[Point; 2]> {
    let mut tips: Vec<[Point; 2]> = outlines.iter().map(|outline| polygon::farthest_pair(&outline.points)).collect();
    let roundness: Vec<f64> = outlines.iter().zip(&tips).map(|(outline, tips)| roundness(outline, *tips)).collect();
    let clearest = (0..outlines.len()).min_by(|&a, &b| roundness[a].total_cmp(&roundness[b])).unwrap_or(0);
    let outward = (clearest + 1..outlines.len()).map(|k| (k, k - 1)).chain((0..clearest).rev().map(|k| (k, k + 1)));
    for (k, neighbour) in outward {
        let chord = tips[neighbour][1] - tips[neighbour][0];
        let is_swapped = match (marked_end(&outlines[k], tips[k]), marked_end(&outlines[neighbour], tips[neighbour])) {
            (Some(own), Some(other)) => own != other,
            _ => (tips[k][1] - tips[k][0]).dot(&chord) < 0.0,
        };
        if roundness[k] > ROUND && is_symmetric(&outlines[k], tips[k]) {
            let centre = polygon::centroid(&outlines[k].points);
            let reach = (tips[k][1] - tips[k][0]).norm() / 2.0;
            tips[k] = [-reach, reach].map(|step| centre + chord.normalize() * step);
        } else if is_swapped {
            tips[k].reverse();
        }
    }
    tips
}

fn marked_end(outline: &Outline, tips: [Point; 2]) -> Option<usize> {
    outline.leading.map(|mark| nearer(tips, mark))
}

fn nearer(tips: [Point; 2], point: Point) -> usize {
    usize::from((tips[1] - point).norm() < (tips[0] - point).norm())
}

/// Tells a round root from a strongly cambered section, which is as wide but lies to one side of its chord.
fn is_symmetric(outline: &Outline, [a, b]: [Point; 2]) -> bool {
    (polygon::centroid(&outline.points) - nalgebra::center(&a, &b)).norm() < 0.12 * (b - a).norm()
}

/// The section's width across its chord, over that chord.
fn roundness(outline: &Outline, [a, b]: [Point; 2]) -> f64 {
    let across: Vector = polygon::area_vector(&outline.points).cross(&(b - a)).try_normalize(0.0).unwrap_or_default();
    let [low, high] = [-across, across].map(|way| polygon::extreme(&outline.points, |point| point.coords.dot(&way)));
    (high - low).dot(&across) / (b - a).norm()
}

/// Decided by the strongest evidence there is, summed over the sections. Each vote is positive for the first tip.
fn first_tip_leads(outlines: &[Outline], tips: &[[Point; 2]], radii: EdgeRadii, notes: &mut Notes) -> bool {
    let sum = |vote: &dyn Fn(&Outline, [Point; 2]) -> f64| -> f64 {
        outlines.iter().zip(tips).map(|(outline, tips)| vote(outline, *tips)).sum()
    };
    let for_end = |end: Option<usize>| end.map_or(0.0, |end| [1.0, -1.0][end]);
    let marks = sum(&|outline, tips| for_end(marked_end(outline, tips)));
    let sharpness = sum(&|outline, tips| {
        let [first, second] = tips.map(|tip| match Edge::at(outline, tip) {
            Edge::Round => 0.0,
            Edge::Blunt(..) => 1.0,
            Edge::Sharp(_) => 2.0,
        });
        second - first
    });
    // Less than half the sections is no evidence.
    if let Some(vote) = [marks, sharpness * f64::from(2.0 * sharpness.abs() > outlines.len() as f64)]
        .into_iter()
        .find(|vote| *vote != 0.0)
    {
        return vote > 0.0;
    }
    let gap = |outline: &Outline, tip: Point| match Edge::at(outline, tip) {
        Edge::Blunt(a, b) => (outline.points[a] - outline.points[b]).norm(),
        _ => 0.0,
    };
    let wider_gap = sum(&|outline, [first, second]| gap(outline, first) - gap(outline, second));
    let by_radii =
        radii.leading.zip(radii.trailing).map_or(0.0, |(leading, trailing)| (leading - trailing) * wider_gap);
    let starts = sum(&|outline, tips| for_end(outline.sides_start.map(|start| nearer(tips, start))));
    let (vote, reason) = match () {
        _ if 2.0 * starts.abs() > outlines.len() as f64 && starts * by_radii >= 0.0 => {
            (starts, "where the sides start")
        }
        _ if by_radii != 0.0 => (by_radii, "whose opening fits its radius"),
        _ => (sum(&|outline, [first, second]| bulk(outline, first) - bulk(outline, second)), "that is thicker"),
    };
    let is_open = sum(&|outline, tips| tips.iter().map(|&tip| gap(outline, tip)).sum()) > 0.0;
    if is_open && (radii.leading != radii.trailing || radii.leading.is_none()) {
        notes.about_all(FindingKind::Assumption, format!("took the end {reason} as the leading edge"));
    }
    vote >= 0.0
}

/// The section's thickness a tenth of its size from a tip.
fn bulk(outline: &Outline, tip: Point) -> f64 {
    let (start, reach) = (outline.nearest(tip), 0.1 * outline.size());
    let round = outline.between(start, start);
    let leave = |path: &[Point]| {
        let link = path.windows(2).find(|link| (link[1] - tip).norm() >= reach)?;
        let [near, far] = [link[0], link[1]].map(|point| (point - tip).norm());
        Some(link[0] + (link[1] - link[0]) * ((reach - near) / (far - near)))
    };
    let back: Vec<Point> = round.iter().rev().copied().collect();
    leave(&round).zip(leave(&back)).map_or(0.0, |(a, b)| (a - b).norm())
}
