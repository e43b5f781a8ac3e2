//! Joining loose segments into polylines, simplifying those, and keeping them from being drawn twice.

use std::collections::{HashMap, HashSet};

use super::visibility::{Run, merge_short_runs};
use crate::figure::canvas::Position;
use crate::geometry::{Point, weld};

/// Joins segments whose ends lie within `tolerance` into polylines. Each segment is used once, even if it is given twice.
pub fn chained(segments: &[[Point; 2]], tolerance: f64) -> Vec<Vec<Point>> {
    let points = segments.as_flattened();
    let mut seen = HashSet::new();
    let is_new = |&[a, b]: &[usize; 2]| seen.insert([a.min(b), a.max(b)]);
    let edges: Vec<[usize; 2]> = weld(points, tolerance).as_chunks().0.iter().copied().filter(is_new).collect();
    let mut edges_at: HashMap<usize, Vec<usize>> = HashMap::new();
    for (index, ends) in edges.iter().enumerate() {
        ends.iter().for_each(|&point| edges_at.entry(point).or_default().push(index));
    }
    let mut is_used = vec![false; edges.len()];
    let mut lines = Vec::new();
    for first in 0..edges.len() {
        if is_used[first] {
            continue;
        }
        is_used[first] = true;
        // The line grows from one end, is reversed, and then grows from the other.
        let mut line = edges[first].to_vec();
        for _ in 0..2 {
            let mut end = line[line.len() - 1];
            while let Some(&next) = edges_at[&end].iter().find(|&&edge| !is_used[edge]) {
                is_used[next] = true;
                end = if edges[next][0] == end { edges[next][1] } else { edges[next][0] };
                line.push(end);
            }
            line.reverse();
        }
        lines.push(line.into_iter().map(|k| points[k]).collect());
    }
    lines
}

/// Drops points by the method of Douglas and Peucker. Both ends stay, and every point is within `tolerance` of the result.
pub fn simplified(points: &[Position], tolerance: f64) -> Vec<Position> {
    let at = |k: usize| nalgebra::Vector2::from(points[k]);
    let mut kept = vec![0];
    let mut pending = vec![points.len() - 1];
    while let Some(&to) = pending.last() {
        let from = kept[kept.len() - 1];
        let chord = at(to) - at(from);
        let distance = |k: usize| {
            let offset = at(k) - at(from);
            (offset - chord * (offset.dot(&chord) / chord.norm_squared().max(1e-30)).clamp(0.0, 1.0)).norm()
        };
        match (from + 1..to).map(|k| (distance(k), k)).max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((distance, farthest)) if distance > tolerance => pending.push(farthest),
            _ => kept.extend(pending.pop()),
        }
    }
    kept.into_iter().map(|k| points[k]).collect()
}

/// The cells of a square grid through which lines have been drawn. Two dashed lines on one another would look solid.
pub struct DrawnCells {
    cells: HashSet<[i64; 2]>,
    side: f64,
}

impl DrawnCells {
    /// The `side` of a cell must be at least the distance between neighbouring points of a line.
    pub fn new(side: f64) -> Self {
        Self { cells: HashSet::new(), side }
    }

    fn cell(&self, position: &Position) -> [i64; 2] {
        position.map(|value| (value / self.side).floor() as i64)
    }

    /// Records that a line is drawn.
    pub fn add(&mut self, line: &[Position]) {
        line.iter().for_each(|position| _ = self.cells.insert(self.cell(position)));
    }

    /// The pieces of a line that run along none that is drawn. Merely crossing one does not break it.
    pub fn free_pieces(&self, line: &[Position]) -> Vec<Vec<Position>> {
        // A line that is near a drawn one for fewer cells than this only crosses it.
        const CROSSING_CELLS: f64 = 10.0;
        let is_free = |position: &Position| {
            let [x, y] = self.cell(position);
            (0..9).all(|neighbour| !self.cells.contains(&[x + neighbour % 3 - 1, y + neighbour / 3 - 1]))
        };
        let segments = line.windows(2).map(|ends| Run { is_seen: is_free(&ends[0]), points: ends.to_vec() });
        let runs = merge_short_runs(merge_short_runs(segments.collect(), 0.0), CROSSING_CELLS * self.side);
        runs.into_iter().filter(|run| run.is_seen).map(|run| run.points).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn segments_in_any_order_and_direction_become_one_line() {
        let at = |x: f64| Point::new(x, 0.0, 0.0);
        let segments = [[1.0, 2.0], [4.0, 3.0], [1.0, 0.0], [2.0, 1.0], [2.0, 3.0]].map(|ends| ends.map(at));
        assert_eq!(chained(&segments, 1e-9), [[0.0, 1.0, 2.0, 3.0, 4.0].map(at)]);
    }

    #[test]
    fn a_simplified_arc_sags_by_less_than_the_tolerance_and_has_few_points() {
        let arc: Vec<Position> = (0..=1000).map(|k| (f64::from(k) / 1000.0).sin_cos().into()).collect();
        let kept = simplified(&arc, 1e-3);
        let sag = |ends: &[Position]| 1.0 - (ends[0][0] + ends[1][0]).hypot(ends[0][1] + ends[1][1]) / 2.0;
        assert!(kept.len() < 24 && kept.windows(2).all(|ends| sag(ends) < 1.001e-3));
        assert_eq!([kept[0], kept[kept.len() - 1]], [arc[0], arc[1000]]);
    }

    #[test]
    fn a_line_is_dropped_along_a_drawn_one_but_not_across_it() {
        let line = |at: fn(f64) -> Position| (0..100).map(|k| at(f64::from(k))).collect::<Vec<_>>();
        let mut drawn = DrawnCells::new(1.0);
        drawn.add(&line(|t| [t, 50.0]));
        assert!(drawn.free_pieces(&line(|t| [t, 50.4])).is_empty());
        assert_eq!(drawn.free_pieces(&line(|t| [50.0, t])), [line(|t| [50.0, t])]);
    }
}
