//! The part of a grid where values at its nodes are positive, by marching squares.

use std::collections::BTreeMap;

/// A node, or a place on the link from a node inside to one outside.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ContourVertex {
    pub inside: usize,
    pub outside: usize,
    pub fraction: f64,
}

impl ContourVertex {
    pub fn node(index: usize) -> Self {
        Self { inside: index, outside: index, fraction: 0.0 }
    }
}

/// Nodes are counted row by row.
pub struct Region<'a> {
    pub values: &'a [f64],
    pub width: usize,
}

impl Region<'_> {
    /// Where a link leaves it. `None` unless just one of the two nodes is inside.
    pub fn crossing(&self, a: usize, b: usize) -> Option<ContourVertex> {
        let (inside, outside) = if self.values[a] > 0.0 { (a, b) } else { (b, a) };
        let (above, below) = (self.values[inside], self.values[outside]);
        (above > 0.0 && below <= 0.0).then(|| ContourVertex { inside, outside, fraction: above / (above - below) })
    }

    /// Visits what lies inside of each cell, anticlockwise.
    pub fn for_each_polygon(&self, mut visit: impl FnMut(&[ContourVertex])) {
        let mut polygon = Vec::new();
        for first in (0..self.values.len() - self.width).filter(|node| node % self.width + 1 < self.width) {
            let corners = [first, first + 1, first + self.width + 1, first + self.width];
            polygon.clear();
            for (k, node) in corners.into_iter().enumerate() {
                polygon.extend((self.values[node] > 0.0).then_some(ContourVertex::node(node)));
                polygon.extend(self.crossing(node, corners[(k + 1) % 4]));
            }
            if !polygon.is_empty() {
                visit(&polygon);
            }
        }
    }

    /// Anticlockwise round each island, and clockwise round each hole.
    pub fn loops(&self) -> Vec<Vec<ContourVertex>> {
        let key = |mark: ContourVertex| (mark.inside, mark.outside);
        // A link that two cells share is met once each way, and cancels.
        let mut links = BTreeMap::new();
        self.for_each_polygon(|polygon| {
            for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
                if links.remove(&(key(to), key(from))).is_none() {
                    links.insert((key(from), key(to)), to);
                }
            }
        });
        let mut next: BTreeMap<_, ContourVertex> = links.into_iter().map(|((from, _), to)| (from, to)).collect();
        let mut loops = Vec::new();
        while let Some((_, first)) = next.pop_first() {
            loops.push(std::iter::successors(Some(first), |&mark| next.remove(&key(mark))).collect());
        }
        loops
    }
}
