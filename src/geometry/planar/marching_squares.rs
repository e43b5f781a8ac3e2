//! The part of a grid where values at its nodes are positive, by marching squares.

use std::collections::BTreeMap;

/// A vertex of a region's outline: a node of the grid, or a point on the edge from a node inside to one outside.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ContourVertex {
    /// The index of the node that is inside the region.
    pub inside: usize,
    /// The index of the node that is outside, or `inside` again if the vertex is that node itself.
    pub outside: usize,
    /// How far the vertex lies from `inside` toward `outside`, from 0 to 1.
    pub fraction: f64,
}

impl ContourVertex {
    /// The vertex that is a node itself.
    pub fn node(index: usize) -> Self {
        Self { inside: index, outside: index, fraction: 0.0 }
    }
}

/// The part of a grid where the values, interpolated linearly along its edges, are positive.
///
/// Two inside nodes at opposite corners of a cell are always joined.
pub struct Region<'a> {
    /// The value at each node, row by row. There must be at least one row.
    pub values: &'a [f64],
    /// The number of nodes in a row.
    pub width: usize,
}

impl Region<'_> {
    /// Where the edge between two nodes leaves the region. Returns `None` unless exactly one of them is inside.
    pub fn crossing(&self, a: usize, b: usize) -> Option<ContourVertex> {
        let (inside, outside) = if self.values[a] > 0.0 { (a, b) } else { (b, a) };
        let (above, below) = (self.values[inside], self.values[outside]);
        (above > 0.0 && below <= 0.0).then(|| ContourVertex { inside, outside, fraction: above / (above - below) })
    }

    /// Visits the part of each cell that is inside the region, as an anticlockwise polygon.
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

    /// The region's outlines: anticlockwise round each island, and clockwise round each hole.
    pub fn loops(&self) -> Vec<Vec<ContourVertex>> {
        let key = |vertex: ContourVertex| (vertex.inside, vertex.outside);
        // An edge that two cells share is met once each way, and cancels.
        let mut edges = BTreeMap::new();
        self.for_each_polygon(|polygon| {
            for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
                if edges.remove(&(key(to), key(from))).is_none() {
                    edges.insert((key(from), key(to)), to);
                }
            }
        });
        let mut next: BTreeMap<_, ContourVertex> = edges.into_iter().map(|((from, _), to)| (from, to)).collect();
        let mut loops = Vec::new();
        while let Some((_, first)) = next.pop_first() {
            loops.push(std::iter::successors(Some(first), |&vertex| next.remove(&key(vertex))).collect());
        }
        loops
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_node_gives_an_island_or_a_hole() {
        let mut values = [-3.0; 9];
        values[4] = 1.0;
        let island = Region { values: &values, width: 3 }.loops();
        assert!(island.len() == 1 && island[0].len() == 4 && island[0].iter().all(|vertex| vertex.fraction == 0.25));
        assert_eq!(Region { values: &values.map(|value| -value), width: 3 }.loops().len(), 2);
    }
}
