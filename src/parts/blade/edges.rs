//! Where each section's edges and corners are, and which edge leads.

use rayon::prelude::*;

use super::corners::{self, MIN_EDGE_CORNER_RAD, NEAR_TIP};
use super::findings::SectionFindings;
use super::outline::Outline;
use super::spec::EdgeRadii;
use crate::geometry::{Point, Vector, polygon, turning_angles};
use crate::model::FindingKind;

/// A symmetric section that is wider than this fraction of its length has no clear edges, and takes its neighbour's.
const MAX_ROUNDNESS: f64 = 0.7;
/// The corner of a sharp edge turns more than this, and so do the two corners of a blunt edge together.
const MIN_EDGE_TURN_RAD: f64 = 60f64.to_radians();

/// The shape of one end of a section. Indices are into its points.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Edge {
    /// The edge has no corner.
    Round,
    /// The two sides meet in a corner at this point.
    Sharp(usize),
    /// The edge is a nearly straight base, from one corner to the next.
    Blunt(usize, usize),
}

impl Edge {
    /// The shape of the edge at `tip`. The outline's corners must have been marked.
    pub fn at(outline: &Outline, tip: Point) -> Self {
        let points = &outline.points;
        let size = outline.size();
        let turns = turning_angles(points);
        let is_edge_corner = |i: &usize| turns[*i] > MIN_EDGE_CORNER_RAD && outline.corners.contains(&points[*i]);
        let corners: Vec<usize> = (0..points.len()).filter(is_edge_corner).collect();
        let from_tip = |k: &usize| (points[corners[*k]] - tip).norm();
        let Some(k) = (0..corners.len())
            .min_by(|a, b| from_tip(a).total_cmp(&from_tip(b)))
            .filter(|k| from_tip(k) < NEAR_TIP * size)
        else {
            return Self::Round;
        };
        let nearest = corners[k];
        let pairs =
            [(corners[(k + corners.len() - 1) % corners.len()], nearest), (nearest, corners[(k + 1) % corners.len()])];
        let width = |&(a, b): &(usize, usize)| (points[b] - points[a]).norm();
        let is_base = |pair: &(usize, usize)| {
            let path: f64 =
                outline.between(pair.0, pair.1).windows(2).map(|segment| (segment[1] - segment[0]).norm()).sum();
            turns[pair.0] + turns[pair.1] > MIN_EDGE_TURN_RAD && path < (1.1 * width(pair)).min(0.5 * size)
        };
        match pairs.into_iter().filter(is_base).min_by(|a, b| width(a).total_cmp(&width(b))) {
            Some((first, second)) => Self::Blunt(first, second),
            None if turns[nearest] > MIN_EDGE_TURN_RAD => Self::Sharp(nearest),
            None => Self::Round,
        }
    }
}

/// Marks every outline's corners, and gives its leading and its trailing tip.
pub fn find(outlines: &mut [Outline], radii: EdgeRadii, findings: &mut SectionFindings) -> Vec<[Point; 2]> {
    outlines.par_iter_mut().for_each(|outline| outline.corners = corners::find(outline, radii != EdgeRadii::default()));
    let mut tips = aligned_tips(outlines);
    for end in 0..2 {
        corners::agree(outlines, &tips.iter().map(|pair| pair[end]).collect::<Vec<_>>());
    }
    if !first_tip_leads(outlines, &tips, radii, findings) {
        tips.iter_mut().for_each(|pair| pair.reverse());
    }
    tips
}

/// The two ends of each section, in the same order for all. The order spreads outward from the most slender section.
fn aligned_tips(outlines: &[Outline]) -> Vec<[Point; 2]> {
    let mut tips: Vec<[Point; 2]> = outlines.iter().map(|outline| polygon::farthest_pair(&outline.points)).collect();
    let roundness: Vec<f64> = outlines.iter().zip(&tips).map(|(outline, tips)| roundness(outline, *tips)).collect();
    let clearest = (0..outlines.len()).min_by(|&a, &b| roundness[a].total_cmp(&roundness[b])).unwrap_or(0);
    let outward = (clearest + 1..outlines.len()).map(|k| (k, k - 1)).chain((0..clearest).rev().map(|k| (k, k + 1)));
    for (k, neighbour) in outward {
        let chord = tips[neighbour][1] - tips[neighbour][0];
        let is_swapped = match (marked_end(&outlines[k], tips[k]), marked_end(&outlines[neighbour], tips[neighbour])) {
            (Some(marked), Some(other)) => marked != other,
            _ => (tips[k][1] - tips[k][0]).dot(&chord) < 0.0,
        };
        if roundness[k] > MAX_ROUNDNESS && is_symmetric(&outlines[k], tips[k]) {
            let centre = polygon::centroid(&outlines[k].points);
            let half_chord = (tips[k][1] - tips[k][0]).norm() / 2.0;
            tips[k] = [-half_chord, half_chord].map(|step| centre + chord.normalize() * step);
        } else if is_swapped {
            tips[k].reverse();
        }
    }
    tips
}

/// Which of the two tips the file marks as the leading edge, if it does.
fn marked_end(outline: &Outline, tips: [Point; 2]) -> Option<usize> {
    outline.leading.map(|leading| nearer(tips, leading))
}

/// The index of the tip that is nearer to `point`.
fn nearer(tips: [Point; 2], point: Point) -> usize {
    usize::from((tips[1] - point).norm() < (tips[0] - point).norm())
}

/// Whether the section's centroid lies near the middle of its chord. That tells a round root from a strongly cambered
/// section, which is as wide but lies to one side.
fn is_symmetric(outline: &Outline, [a, b]: [Point; 2]) -> bool {
    (polygon::centroid(&outline.points) - nalgebra::center(&a, &b)).norm() < 0.12 * (b - a).norm()
}

/// The section's width across its chord, as a fraction of that chord.
fn roundness(outline: &Outline, [a, b]: [Point; 2]) -> f64 {
    let across: Vector = polygon::area_vector(&outline.points).cross(&(b - a)).try_normalize(0.0).unwrap_or_default();
    let [low, high] =
        [-across, across].map(|direction| polygon::extreme(&outline.points, |point| point.coords.dot(&direction)));
    (high - low).dot(&across) / (b - a).norm()
}

/// Whether the first of each section's tips is the leading edge.
///
/// The first of these kinds of evidence that tells decides: the file's marks; the sharper end trails; where the sides
/// start, unless the radii disagree; the opening that fits each radius; the thicker end leads. Each is a vote, summed
/// over the sections and positive for the first tip.
fn first_tip_leads(
    outlines: &[Outline],
    tips: &[[Point; 2]],
    radii: EdgeRadii,
    findings: &mut SectionFindings,
) -> bool {
    let total_vote = |vote: &dyn Fn(&Outline, [Point; 2]) -> f64| -> f64 {
        outlines.iter().zip(tips).map(|(outline, tips)| vote(outline, *tips)).sum()
    };
    let for_end = |end: Option<usize>| end.map_or(0.0, |end| [1.0, -1.0][end]);
    let marks = total_vote(&|outline, tips| for_end(marked_end(outline, tips)));
    let sharpness = total_vote(&|outline, tips| {
        let [first, second] = tips.map(|tip| match Edge::at(outline, tip) {
            Edge::Round => 0.0,
            Edge::Blunt(..) => 1.0,
            Edge::Sharp(_) => 2.0,
        });
        second - first
    });
    if marks != 0.0 {
        return marks > 0.0;
    }
    // A vote of no more than half the sections is no evidence.
    if 2.0 * sharpness.abs() > outlines.len() as f64 {
        return sharpness > 0.0;
    }
    let gap = |outline: &Outline, tip: Point| match Edge::at(outline, tip) {
        Edge::Blunt(a, b) => (outline.points[a] - outline.points[b]).norm(),
        _ => 0.0,
    };
    let wider_gap = total_vote(&|outline, [first, second]| gap(outline, first) - gap(outline, second));
    let by_radii =
        radii.leading.zip(radii.trailing).map_or(0.0, |(leading, trailing)| (leading - trailing) * wider_gap);
    let starts = total_vote(&|outline, tips| for_end(outline.sides_start.map(|start| nearer(tips, start))));
    let (vote, reason) = match () {
        _ if 2.0 * starts.abs() > outlines.len() as f64 && starts * by_radii >= 0.0 => {
            (starts, "where the sides start")
        }
        _ if by_radii != 0.0 => (by_radii, "whose opening fits its radius"),
        _ => (
            total_vote(&|outline, [first, second]| thickness_near(outline, first) - thickness_near(outline, second)),
            "that is thicker",
        ),
    };
    let is_open = total_vote(&|outline, tips| tips.iter().map(|&tip| gap(outline, tip)).sum()) > 0.0;
    if is_open && (radii.leading != radii.trailing || radii.leading.is_none()) {
        findings.about_all(FindingKind::Assumption, format!("took the end {reason} as the leading edge"));
    }
    vote >= 0.0
}

/// The section's thickness at a tenth of its size from a tip.
fn thickness_near(outline: &Outline, tip: Point) -> f64 {
    let start = outline.nearest(tip);
    let distance = 0.1 * outline.size();
    let forward = outline.between(start, start);
    let point_at_distance = |path: &[Point]| {
        let segment = path.windows(2).find(|segment| (segment[1] - tip).norm() >= distance)?;
        let [near, far] = [segment[0], segment[1]].map(|point| (point - tip).norm());
        Some(segment[0] + (segment[1] - segment[0]) * ((distance - near) / (far - near)))
    };
    let back: Vec<Point> = forward.iter().rev().copied().collect();
    point_at_distance(&forward).zip(point_at_distance(&back)).map_or(0.0, |(a, b)| (a - b).norm())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::ellipse;

    #[test]
    fn the_round_end_leads_and_the_blunt_one_trails() {
        let mut outlines = [Outline::of_points(ellipse(5.0, 0.1, 400)[100..=300].to_vec())];
        let [leading, trailing] = find(&mut outlines, EdgeRadii::default(), &mut SectionFindings::default())[0];
        assert!(leading.x < -4.9 && trailing.x > -0.1);
        assert_eq!(Edge::at(&outlines[0], trailing), Edge::Blunt(200, 0));
    }
}
