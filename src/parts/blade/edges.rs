//! Finds each section's corners and the two ends of its chord, and decides which end is the leading edge.
//!
//! An edge is round, sharp or blunt. A blunt edge is a straight base between two corners, whether the file gives that
//! base or leaves the edge open.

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
/// The path along a blunt edge is at most this many times the distance between its corners, so it is nearly straight.
const MAX_BASE_DETOUR: f64 = 1.1;
/// A straight run longer than this fraction of the section's size is a flat side, and not a blunt edge.
const MAX_BASE_WIDTH: f64 = 0.5;
/// A section counts as symmetric if its centroid lies within this fraction of the chord from the chord's middle.
const MAX_CENTROID_OFFSET: f64 = 0.12;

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
    /// The shape of the edge at `chord_end`. The outline's corners must have been marked.
    pub fn at(outline: &Outline, chord_end: Point) -> Self {
        let points = &outline.points;
        let size = outline.size();
        let turns = turning_angles(points);
        let is_edge_corner = |i: &usize| turns[*i] > MIN_EDGE_CORNER_RAD && outline.corners.contains(&points[*i]);
        let corners: Vec<usize> = (0..points.len()).filter(is_edge_corner).collect();
        let from_chord_end = |k: &usize| (points[corners[*k]] - chord_end).norm();
        let Some(k) = (0..corners.len())
            .min_by(|a, b| from_chord_end(a).total_cmp(&from_chord_end(b)))
            .filter(|k| from_chord_end(k) < NEAR_TIP * size)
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
            turns[pair.0] + turns[pair.1] > MIN_EDGE_TURN_RAD
                && path < (MAX_BASE_DETOUR * width(pair)).min(MAX_BASE_WIDTH * size)
        };
        match pairs.into_iter().filter(is_base).min_by(|a, b| width(a).total_cmp(&width(b))) {
            Some((first, second)) => Self::Blunt(first, second),
            None if turns[nearest] > MIN_EDGE_TURN_RAD => Self::Sharp(nearest),
            None => Self::Round,
        }
    }
}

/// Marks every outline's corners, and returns the leading and the trailing end of each section's chord.
pub fn find(outlines: &mut [Outline], radii: EdgeRadii, findings: &mut SectionFindings) -> Vec<[Point; 2]> {
    outlines.par_iter_mut().for_each(|outline| outline.corners = corners::find(outline, radii != EdgeRadii::default()));
    let mut chord_ends = aligned_chord_ends(outlines);
    for end in 0..2 {
        corners::agree(outlines, &chord_ends.iter().map(|pair| pair[end]).collect::<Vec<_>>());
    }
    if !first_end_leads(outlines, &chord_ends, radii, findings) {
        chord_ends.iter_mut().for_each(|pair| pair.reverse());
    }
    chord_ends
}

/// The two ends of each section, in the same order for all. The order spreads outward from the most slender section.
fn aligned_chord_ends(outlines: &[Outline]) -> Vec<[Point; 2]> {
    let mut chord_ends: Vec<[Point; 2]> =
        outlines.iter().map(|outline| polygon::farthest_pair(&outline.points)).collect();
    let roundness: Vec<f64> =
        outlines.iter().zip(&chord_ends).map(|(outline, chord_ends)| roundness(outline, *chord_ends)).collect();
    let clearest = (0..outlines.len()).min_by(|&a, &b| roundness[a].total_cmp(&roundness[b])).unwrap_or(0);
    let outward = (clearest + 1..outlines.len()).map(|k| (k, k - 1)).chain((0..clearest).rev().map(|k| (k, k + 1)));
    for (k, neighbour) in outward {
        let chord = chord_ends[neighbour][1] - chord_ends[neighbour][0];
        let is_swapped =
            match (marked_end(&outlines[k], chord_ends[k]), marked_end(&outlines[neighbour], chord_ends[neighbour])) {
                (Some(marked), Some(other)) => marked != other,
                _ => (chord_ends[k][1] - chord_ends[k][0]).dot(&chord) < 0.0,
            };
        if roundness[k] > MAX_ROUNDNESS && is_symmetric(&outlines[k], chord_ends[k]) {
            let centre = polygon::centroid(&outlines[k].points);
            let half_chord = (chord_ends[k][1] - chord_ends[k][0]).norm() / 2.0;
            chord_ends[k] = [-half_chord, half_chord].map(|step| centre + chord.normalize() * step);
        } else if is_swapped {
            chord_ends[k].reverse();
        }
    }
    chord_ends
}

/// Which of the two chord ends the file marks as the leading edge, if it marks one.
fn marked_end(outline: &Outline, chord_ends: [Point; 2]) -> Option<usize> {
    outline.leading.map(|leading| nearer(chord_ends, leading))
}

/// The index of the chord end that is nearer to `point`.
fn nearer(chord_ends: [Point; 2], point: Point) -> usize {
    usize::from((chord_ends[1] - point).norm() < (chord_ends[0] - point).norm())
}

/// Whether the section's centroid lies near the middle of its chord. That tells a round root from a strongly cambered
/// section, which is as wide but lies to one side.
fn is_symmetric(outline: &Outline, [a, b]: [Point; 2]) -> bool {
    (polygon::centroid(&outline.points) - nalgebra::center(&a, &b)).norm() < MAX_CENTROID_OFFSET * (b - a).norm()
}

/// The section's width across its chord, as a fraction of that chord.
fn roundness(outline: &Outline, [a, b]: [Point; 2]) -> f64 {
    let across: Vector = polygon::area_vector(&outline.points).cross(&(b - a)).try_normalize(0.0).unwrap_or_default();
    let [low, high] =
        [-across, across].map(|direction| polygon::extreme(&outline.points, |point| point.coords.dot(&direction)));
    (high - low).dot(&across) / (b - a).norm()
}

/// Whether the first of each section's two chord ends is the leading edge.
///
/// The sections vote, with a positive number for the first end. The first of these rules that is clear decides:
///
/// 1. The end that the file marks leads.
/// 2. The sharper end trails, if the mean vote is more than half a point.
/// 3. The end at which most sections' sides start leads, unless rule 4 says the opposite.
/// 4. If both radii are stated, the wider blunt edge takes the larger radius.
/// 5. The thicker end leads.
fn first_end_leads(
    outlines: &[Outline],
    chord_ends: &[[Point; 2]],
    radii: EdgeRadii,
    findings: &mut SectionFindings,
) -> bool {
    let total = |vote: fn(&Outline, [Point; 2]) -> f64| -> f64 {
        outlines.iter().zip(chord_ends).map(|(outline, ends)| vote(outline, *ends)).sum()
    };
    let is_clear = |votes: f64| 2.0 * votes.abs() > outlines.len() as f64;
    let by_marks = total(|outline, ends| vote_for(marked_end(outline, ends)));
    if by_marks != 0.0 {
        return by_marks > 0.0;
    }
    let by_sharpness = total(sharpness_vote);
    if is_clear(by_sharpness) {
        return by_sharpness > 0.0;
    }

    let by_starts = total(|outline, ends| vote_for(outline.sides_start.map(|start| nearer(ends, start))));
    let first_is_wider_by =
        total(|outline, [first, second]| blunt_width(outline, first) - blunt_width(outline, second));
    let by_radii = match radii.leading.zip(radii.trailing) {
        Some((leading, trailing)) if leading > trailing => first_is_wider_by,
        Some((leading, trailing)) if leading < trailing => -first_is_wider_by,
        _ => 0.0,
    };
    let radii_disagree = by_radii != 0.0 && (by_radii > 0.0) != (by_starts > 0.0);
    let (vote, reason) = if is_clear(by_starts) && !radii_disagree {
        (by_starts, "where the sides start")
    } else if by_radii != 0.0 {
        (by_radii, "whose opening fits its radius")
    } else {
        (
            total(|outline, [first, second]| thickness_near(outline, first) - thickness_near(outline, second)),
            "that is thicker",
        )
    };
    // The guess is reported only if it changes the shape, by deciding how a blunt edge is rounded.
    let has_blunt_edge =
        total(|outline, [first, second]| blunt_width(outline, first) + blunt_width(outline, second)) > 0.0;
    let edges_are_rounded_alike = radii.leading.is_some() && radii.leading == radii.trailing;
    if has_blunt_edge && !edges_are_rounded_alike {
        findings.about_all(FindingKind::Assumption, format!("took the end {reason} as the leading edge"));
    }
    vote >= 0.0
}

/// A vote of 1 for the first chord end, -1 for the second, and 0 for neither.
fn vote_for(end: Option<usize>) -> f64 {
    end.map_or(0.0, |end| [1.0, -1.0][end])
}

/// How much sharper the second end is than the first, where a round edge scores 0, a blunt one 1 and a sharp one 2.
fn sharpness_vote(outline: &Outline, chord_ends: [Point; 2]) -> f64 {
    let [first, second] = chord_ends.map(|end| match Edge::at(outline, end) {
        Edge::Round => 0.0,
        Edge::Blunt(..) => 1.0,
        Edge::Sharp(_) => 2.0,
    });
    second - first
}

/// The distance between the two corners of the edge at `chord_end`, or zero if that edge is not blunt.
fn blunt_width(outline: &Outline, chord_end: Point) -> f64 {
    match Edge::at(outline, chord_end) {
        Edge::Blunt(a, b) => (outline.points[a] - outline.points[b]).norm(),
        _ => 0.0,
    }
}

/// The section's thickness at a tenth of its size from one end of its chord.
fn thickness_near(outline: &Outline, chord_end: Point) -> f64 {
    let start = outline.nearest(chord_end);
    let distance = 0.1 * outline.size();
    // Equal indices give the whole loop, from this chord end and back to it.
    let forward = outline.between(start, start);
    let point_at_distance = |path: &[Point]| {
        let segment = path.windows(2).find(|segment| (segment[1] - chord_end).norm() >= distance)?;
        let [near, far] = [segment[0], segment[1]].map(|point| (point - chord_end).norm());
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
