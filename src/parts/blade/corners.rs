//! Telling a section's corners from edges that are round but have few points.

use super::outline::Outline;
use crate::geometry::{Point, fair};

/// An edge's points lie within this share of the section's size from its tip.
pub const NEAR_TIP: f64 = 0.03;

/// Judged from the section alone.
pub fn find(outline: &Outline, expects_open_edges: bool) -> Vec<Point> {
    let (points, n) = (&outline.points, outline.points.len());
    let degrees: Vec<f64> = fair::turns(points).into_iter().map(f64::to_degrees).collect();
    let turn = |i: usize, step: isize| degrees[(i as isize + step).rem_euclid(n as isize) as usize];
    // Toward a round nose the turns grow from both sides; toward a corner they do not.
    let grows = |i: usize, near: isize, far: isize| turn(i, near) > 4f64.max(2.0 * turn(i, far));
    let mut corners: Vec<Point> = outline.cut_off.iter().map(|&mark| points[outline.nearest(mark)]).collect();
    for i in 0..n {
        let [before, first, second, after] = [-1, 0, 1, 2].map(|step| turn(i, step));
        let pair = [points[i], points[(i + 1) % n]];
        let is_base = first + second > 100.0
            && first.min(second) > 4.0 * before.max(after)
            && !(grows(i, -1, -2) && grows(i, 2, 3));
        let is_open = expects_open_edges && outline.is_gap(pair[0], pair[1]) && first + second > 70.0;
        if (is_base || is_open) && first.min(second) > 15.0 {
            corners.extend(pair);
        } else if fair::is_corner(before.to_radians(), first.to_radians(), second.to_radians())
            && !(grows(i, -1, -2) && grows(i, 1, 2))
        {
            corners.push(pair[0]);
        }
    }
    corners
}

/// Where one edge has corners on some sections and too few points to tell on others, the majority decides for all.
pub fn agree(outlines: &mut [Outline], tips: &[Point]) {
    let is_near = |outline: &Outline, tip: Point| {
        let reach = NEAR_TIP * outline.size();
        move |point: &Point| (point - tip).norm() < reach
    };
    let (mut cornered, mut doubtful) = (Vec::new(), Vec::new());
    for (k, (outline, &tip)) in outlines.iter().zip(tips).enumerate() {
        let is_near = is_near(outline, tip);
        let mut sharpest: Vec<(Point, f64)> = outline
            .points
            .iter()
            .copied()
            .zip(fair::turns(&outline.points))
            .filter(|(point, _)| is_near(point))
            .collect();
        sharpest.sort_by(|a, b| b.1.total_cmp(&a.1));
        if outline.corners.iter().any(is_near) {
            cornered.push((k, outline.corners.iter().filter(|corner| is_near(corner)).count()));
        } else if sharpest.first().is_some_and(|(_, turn_rad)| turn_rad.to_degrees() > 50.0) {
            doubtful.push((k, sharpest));
        }
    }
    if doubtful.len() >= cornered.len() {
        for (k, _) in cornered {
            let (is_near, outline) = (is_near(&outlines[k], tips[k]), &mut outlines[k]);
            if !outline.cut_off.iter().any(is_near) {
                outline.corners.retain(|corner| !is_near(corner));
            }
        }
        return;
    }
    for (k, sharpest) in doubtful {
        let like_neighbour =
            cornered.iter().min_by_key(|(other, _)| other.abs_diff(k)).map_or(1, |(_, count)| (*count).min(2));
        outlines[k].corners.extend(sharpest.into_iter().take(like_neighbour).map(|(point, _)| point));
    }
}
