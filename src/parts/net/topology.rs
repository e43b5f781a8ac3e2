//! Which nets meet along which borders, and which way each must face.

use std::collections::BTreeMap;

use crate::geometry::{Border, Point, Triangle, Vector};

/// A net as indices of points. Points that coincide have the same index.
#[derive(Debug, Clone)]
pub struct IndexGrid {
    /// u runs along each row, and v from row to row.
    pub rows: Vec<Vec<usize>>,
}

impl IndexGrid {
    /// The grid transposed.
    pub fn columns(&self) -> Vec<Vec<usize>> {
        (0..self.rows.first().map_or(0, Vec::len)).map(|i| self.rows.iter().map(|row| row[i]).collect()).collect()
    }

    /// The grid without the rows and columns that repeat the one before them.
    pub fn without_repeats(&self) -> Self {
        let mut columns = Self { rows: self.columns() };
        columns.rows.dedup();
        let mut rows = columns.columns();
        rows.dedup();
        Self { rows }
    }

    /// The indices along a border, in the direction of increasing parameter.
    fn border(&self, border: Border) -> Vec<usize> {
        match border {
            Border::VStart => self.rows[0].clone(),
            Border::VEnd => self.rows[self.rows.len() - 1].clone(),
            Border::UStart => self.rows.iter().map(|row| row[0]).collect(),
            Border::UEnd => self.rows.iter().map(|row| row[row.len() - 1]).collect(),
        }
    }

    /// The volume of the cone from `centre` to the net. It is positive if the net faces away from `centre`.
    fn signed_volume(&self, centre: Point, points: &[Point]) -> f64 {
        let cone = |indices: [usize; 3]| {
            Triangle(indices.map(|index| points[index])).area_vector().dot(&(points[indices[0]] - centre)) / 3.0
        };
        let strip = |pair: &[Vec<usize>]| -> f64 {
            pair[0]
                .windows(2)
                .zip(pair[1].windows(2))
                .map(|(low, high)| cone([low[0], low[1], high[1]]) + cone([low[0], high[1], high[0]]))
                .sum()
        };
        self.rows.windows(2).map(strip).sum()
    }
}

/// One net's side of a seam, which is a border that it shares with another net or with itself.
#[derive(Debug, Clone, Copy)]
pub struct SeamSide {
    /// The index of the net.
    pub grid: usize,
    /// The border of that net which lies on the seam.
    pub border: Border,
    /// Whether the net's parameter runs against the seam's direction.
    pub is_reversed: bool,
}

impl SeamSide {
    /// Whether the net's boundary, run anticlockwise about its normal, has the seam's direction.
    fn follows_seam(self) -> bool {
        matches!(self.border, Border::VStart | Border::UEnd) != self.is_reversed
    }
}

/// For each distinct border, the nets that have it. Borders that collapse to a point are left out.
fn sides_by_border(grids: &[IndexGrid]) -> Vec<Vec<SeamSide>> {
    let mut found: BTreeMap<Vec<usize>, Vec<SeamSide>> = BTreeMap::new();
    for (grid, border) in (0..grids.len()).flat_map(|grid| Border::ALL.map(|border| (grid, border))) {
        let indices = grids[grid].border(border);
        let reversed: Vec<usize> = indices.iter().rev().copied().collect();
        if indices.iter().any(|&index| index != indices[0]) {
            // A seam runs in whichever direction sorts first, so both its sides find the same key.
            let is_reversed = reversed < indices;
            found.entry(indices.min(reversed)).or_default().push(SeamSide { grid, border, is_reversed });
        }
    }
    found.into_values().collect()
}

/// The pairs of borders that consist of the same points.
pub fn seams(grids: &[IndexGrid]) -> Vec<[SeamSide; 2]> {
    sides_by_border(grids).iter().flat_map(|sides| sides[1..].iter().map(|&other| [sides[0], other])).collect()
}

/// Every node of a graph that `edges` connect to `start`, by breadth-first search.
///
/// An edge is two nodes, and whether it flips the orientation. Each node found comes with whether it is flipped
/// relative to `start`.
pub fn connected(start: usize, edges: &[(usize, usize, bool)]) -> Vec<(usize, bool)> {
    let mut found = vec![(start, false)];
    let mut next = 0;
    while let Some(&(at, is_flipped)) = found.get(next) {
        for &(a, b, flips) in edges.iter().filter(|(a, b, _)| *a == at || *b == at) {
            let other = if a == at { b } else { a };
            if found.iter().all(|&(known, _)| known != other) {
                found.push((other, is_flipped != flips));
            }
        }
        next += 1;
    }
    found
}

/// Reverses nets so that neighbours face the same way, and so that closed shells and tubes face outward.
///
/// Returns whether every border is shared by exactly two nets, so that they enclose a solid.
pub fn orient(grids: &mut [IndexGrid], points: &[Point]) -> bool {
    let edges: Vec<_> =
        seams(grids).iter().map(|[a, b]| (a.grid, b.grid, a.follows_seam() == b.follows_seam())).collect();
    let with_free_border: Vec<usize> =
        sides_by_border(grids).iter().filter(|sides| sides.len() != 2).map(|sides| sides[0].grid).collect();
    let centre = Point::from(points.iter().map(|point| point.coords).sum::<Vector>() / points.len() as f64);
    let mut is_done = vec![false; grids.len()];
    while let Some(start) = is_done.iter().position(|done| !done) {
        let shell = connected(start, &edges);
        let volume: f64 = shell
            .iter()
            .map(|&(k, is_flipped)| grids[k].signed_volume(centre, points) * if is_flipped { -1.0 } else { 1.0 })
            .sum();
        // A net that has a seam with itself is a tube. Any other open shell has no inside.
        let is_tube = |k: usize| edges.iter().any(|&(a, b, _)| a == k && b == k);
        let faces_inward = volume < 0.0
            && (shell.iter().all(|(k, _)| !with_free_border.contains(k)) || shell.iter().any(|&(k, _)| is_tube(k)));
        for (k, is_flipped) in shell {
            is_done[k] = true;
            if is_flipped != faces_inward {
                grids[k].rows.reverse();
            }
        }
    }
    with_free_border.is_empty()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_faces_of_a_cube_are_turned_outward() {
        let corners: Vec<Point> = (0..8).map(|k| Point::from([k & 1, (k >> 1) & 1, k >> 2].map(f64::from))).collect();
        let face = |first: usize, u: usize, v: usize| IndexGrid {
            rows: vec![vec![first, first + u], vec![first + v, first + u + v]],
        };
        let mut cube = [face(0, 1, 2), face(4, 1, 2), face(0, 1, 4), face(2, 1, 4), face(0, 2, 4), face(1, 2, 4)];
        assert_eq!(seams(&cube).len(), 12);
        assert!(!orient(&mut cube[..5], &corners));
        assert!(orient(&mut cube, &corners));
        for face in &cube {
            assert!((face.signed_volume(Point::new(0.5, 0.5, 0.5), &corners) - 1.0 / 6.0).abs() < 1e-12);
        }
    }
}
