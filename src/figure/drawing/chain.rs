//! From loose pieces to long lines, and from those to few points.

use std::collections::{HashMap, HashSet};

use super::visibility::{Run, steadied};
use crate::figure::canvas::Position;
use crate::geometry::{Point, weld};

/// Joins pieces whose ends lie within `slack`. One that is there twice counts once.
pub fn chained(pieces: &[[Point; 2]], tolerance: f64) -> Vec<Vec<Point>> {
    let (points, mut known) = (pieces.as_flattened(), HashSet::new());
    let welded = weld(points, tolerance);
    let links: Vec<[usize; 2]> =
        welded.as_chunks().0.iter().copied().filter(|&[a, b]| known.insert([a.min(b), a.max(b)])).collect();
    let mut at_end: HashMap<usize, Vec<usize>> = HashMap::new();
    links.as_flattened().iter().enumerate().for_each(|(end, &point)| at_end.entry(point).or_default().push(end / 2));
    let (mut is_used, mut lines) = (vec![false; links.len()], Vec::new());
    for first in 0..links.len() {
        if std::mem::replace(&mut is_used[first], true) {
            continue;
        }
        let mut line = links[first].to_vec();
        for _ in 0..2 {
            while let Some(&next) = at_end[&line[line.len() - 1]].iter().find(|&&link| !is_used[link]) {
                is_used[next] = true;
                line.push(links[next][0] + links[next][1] - line[line.len() - 1]);
            }
            line.reverse();
        }
        lines.push(line.into_iter().map(|k| points[k]).collect());
    }
    lines
}

/// Within `slack` of the line (Douglas and Peucker).
pub fn simplified(points: &[Position], tolerance: f64) -> Vec<Position> {
    let at = |k: usize| nalgebra::Vector2::from(points[k]);
    let (mut kept, mut ends) = (vec![0], vec![points.len() - 1]);
    while let Some(&to) = ends.last() {
        let from = kept[kept.len() - 1];
        let (start, chord) = (at(from), at(to) - at(from));
        let distance = |k: usize| {
            (at(k) - start - chord * ((at(k) - start).dot(&chord) / chord.norm_squared().max(1e-30)).clamp(0.0, 1.0))
                .norm()
        };
        match (from + 1..to)
            .map(|k| (distance(k), k))
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .filter(|(most, _)| *most > tolerance)
        {
            Some((_, farthest)) => ends.push(farthest),
            None => kept.extend(ends.pop()),
        }
    }
    kept.into_iter().map(|k| points[k]).collect()
}

/// Where lines have been drawn. Two dashed lines on one another would look solid.
pub struct Inked {
    cells: HashSet<[i64; 2]>,
    /// The side of a cell, which is no less than the distance between the points of a line.
    side: f64,
}

impl Inked {
    pub fn new(side: f64) -> Self {
        Self { cells: HashSet::new(), side }
    }

    fn cell(&self, position: &Position) -> [i64; 2] {
        position.map(|value| (value / self.side).floor() as i64)
    }

    pub fn add(&mut self, line: &[Position]) {
        line.iter().for_each(|position| _ = self.cells.insert(self.cell(position)));
    }

    /// The stretches of a line that run along none so far. Merely crossing one does not break it.
    pub fn fresh(&self, line: &[Position]) -> Vec<Vec<Position>> {
        let is_free = |position: &Position| {
            let [x, y] = self.cell(position);
            (0..9).all(|near| !self.cells.contains(&[x + near % 3 - 1, y + near / 3 - 1]))
        };
        let runs = line.windows(2).map(|link| Run { is_seen: is_free(&link[0]), points: link.to_vec() });
        let runs = steadied(steadied(runs.collect(), 0.0), 10.0 * self.side);
        runs.into_iter().filter(|run| run.is_seen).map(|run| run.points).collect()
    }
}
