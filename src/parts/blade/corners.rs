//! Tells a section's corners from edges that are round but have few points.

use super::outline::Outline;
use crate::geometry::{CornerDetector, CornerPair, Point, Prominence, turning_angles};

/// An edge's points lie within this fraction of the section's size from the end of the chord.
pub const NEAR_TIP: f64 = 0.03;
/// A corner that turns less than this is a ridge on a side, and no part of a blunt edge.
pub const MIN_EDGE_CORNER_RAD: f64 = 15f64.to_radians();
/// The two ends of a gap in the data must turn this much together to be an open edge.
const MIN_OPEN_EDGE_TURN_RAD: f64 = 70f64.to_radians();
/// An edge with no corner that turns this much at one point has too few points to tell whether it is round.
const MIN_DOUBTFUL_TURN_RAD: f64 = 50f64.to_radians();
/// A section has single corners and the corner pairs of blunt edges, and its round edges often have few points.
const SECTION_CORNERS: CornerDetector = CornerDetector {
    is_closed: true,
    single: Some(Prominence::EXACT_POINTS),
    pair: Some(CornerPair {
        prominence: Prominence { min_turn_rad: MIN_EDGE_CORNER_RAD, ratio: 4.0 },
        min_sum_rad: 100f64.to_radians(),
    }),
    sharp: None,
    spares_round_edges: true,
    min_spacing: None,
};

/// The corners of one section, judged without its neighbours.
///
/// With `expects_open_edges`, the ends of a gap in the data are corners at a smaller turn than other points.
pub fn find(outline: &Outline, expects_open_edges: bool) -> Vec<Point> {
    let points = &outline.points;
    let mut indices = SECTION_CORNERS.find(points);
    if expects_open_edges {
        let turns = turning_angles(points);
        let is_open_edge = |&[a, b]: &[usize; 2]| {
            outline.is_gap(points[a], points[b])
                && turns[a] + turns[b] > MIN_OPEN_EDGE_TURN_RAD
                && turns[a].min(turns[b]) > MIN_EDGE_CORNER_RAD
        };
        indices.extend((0..points.len()).map(|i| [i, (i + 1) % points.len()]).filter(is_open_edge).flatten());
        indices.sort_unstable();
        indices.dedup();
    }
    let stated = outline.cut_off.iter().map(|&corner| outline.nearest(corner));
    stated.chain(indices).map(|i| points[i]).collect()
}

/// Makes the sections agree on whether one edge, which lies at these `chord_ends`, has corners.
///
/// Where it has corners on some sections and too few points to tell on others, the majority decides for all.
pub fn agree(outlines: &mut [Outline], chord_ends: &[Point]) {
    let is_near = |outline: &Outline, chord_end: Point| {
        let max_distance = NEAR_TIP * outline.size();
        move |point: &Point| (point - chord_end).norm() < max_distance
    };
    // The sections with corners here, each with their number; and the doubtful ones, each with its turns.
    let (mut cornered, mut doubtful) = (Vec::new(), Vec::new());
    for (k, (outline, &chord_end)) in outlines.iter().zip(chord_ends).enumerate() {
        let is_near = is_near(outline, chord_end);
        let mut sharpest: Vec<(Point, f64)> = outline
            .points
            .iter()
            .copied()
            .zip(turning_angles(&outline.points))
            .filter(|(point, _)| is_near(point))
            .collect();
        sharpest.sort_by(|a, b| b.1.total_cmp(&a.1));
        if outline.corners.iter().any(is_near) {
            cornered.push((k, outline.corners.iter().filter(|corner| is_near(corner)).count()));
        } else if sharpest.first().is_some_and(|(_, turn_rad)| *turn_rad > MIN_DOUBTFUL_TURN_RAD) {
            doubtful.push((k, sharpest));
        }
    }
    if doubtful.len() >= cornered.len() {
        for (k, _) in cornered {
            let is_near = is_near(&outlines[k], chord_ends[k]);
            let outline = &mut outlines[k];
            if !outline.cut_off.iter().any(is_near) {
                outline.corners.retain(|corner| !is_near(corner));
            }
        }
        return;
    }
    for (k, sharpest) in doubtful {
        let count_of_neighbour =
            cornered.iter().min_by_key(|(other, _)| other.abs_diff(k)).map_or(1, |(_, count)| (*count).min(2));
        outlines[k].corners.extend(sharpest.into_iter().take(count_of_neighbour).map(|(point, _)| point));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::ellipse;

    #[test]
    fn the_base_of_a_blunt_section_has_two_corners() {
        let half_ellipse = ellipse(5.0, 1.0, 80)[20..=60].to_vec();
        let base = [half_ellipse[0], half_ellipse[40]];
        assert_eq!(find(&Outline::of_points(half_ellipse), false), base);
        assert!(find(&Outline::of_points(ellipse(5.0, 1.0, 12)), false).is_empty());
    }
}
