//! The connectivity of triangles, by half-edges.
//!
//! Corner `k` of triangle `t` has the number `3 t + k`, and so has the half-edge that starts at it.

use rayon::prelude::*;

use crate::geometry::Point;

/// The next corner, or half-edge, of the same triangle.
pub fn next(corner: usize) -> usize {
    corner - corner % 3 + (corner + 1) % 3
}

/// Makes the triangles of each connected piece face the same way, by turning those that are in the minority.
///
/// Returns whether any was turned. A piece that cannot be oriented, such as a Möbius strip, keeps a seam.
pub fn orient_consistently(triangles: &mut [[usize; 3]]) -> bool {
    let neighbours = neighbours(triangles);
    // For each triangle that has been reached, whether it faces against the first of its piece.
    let mut is_flipped = vec![None; triangles.len()];
    let mut is_changed = false;
    let corners = triangles.as_flattened().to_vec();
    for first in 0..triangles.len() {
        let mut stack = vec![(first, false)];
        let mut piece = Vec::new();
        while let Some((triangle, flipped)) = stack.pop() {
            if is_flipped[triangle].is_none() {
                is_flipped[triangle] = Some(flipped);
                piece.push(triangle);
                stack.extend((3 * triangle..3 * triangle + 3).filter_map(|edge| {
                    neighbours[edge].map(|other| (other / 3, flipped ^ (corners[edge] == corners[other])))
                }));
            }
        }
        let minority = 2 * piece.iter().filter(|&&triangle| is_flipped[triangle] == Some(true)).count() <= piece.len();
        for triangle in piece.into_iter().filter(|&triangle| is_flipped[triangle] == Some(minority)) {
            triangles[triangle].swap(1, 2);
            is_changed = true;
        }
    }
    is_changed
}

/// For each half-edge, the one that runs back along it. `None` unless exactly two share the edge, in opposite
/// directions.
pub fn twins(triangles: &[[usize; 3]]) -> Vec<Option<usize>> {
    let corners = triangles.as_flattened();
    neighbours(triangles)
        .into_iter()
        .zip(corners)
        .map(|(other, start)| other.filter(|&other| corners[other] != *start))
        .collect()
}

/// For each half-edge, the other on the same edge, whichever way it runs. `None` unless exactly two share the edge.
fn neighbours(triangles: &[[usize; 3]]) -> Vec<Option<usize>> {
    let corners = triangles.as_flattened();
    let key = |edge: usize| (corners[edge].min(corners[next(edge)]), corners[edge].max(corners[next(edge)]));
    let mut edges: Vec<_> = (0..corners.len()).map(|edge| (key(edge), edge)).collect();
    edges.par_sort_unstable();
    let mut others = vec![None; corners.len()];
    for run in edges.chunk_by(|a, b| a.0 == b.0) {
        if let [(_, one), (_, other)] = *run {
            (others[one], others[other]) = (Some(other), Some(one));
        }
    }
    others
}

/// Gives each fan of triangles that no sharp edge divides a vertex of its own.
///
/// `corners` has the index in `points` of each corner, and `smooth_twins` is [`twins`] without the sharp edges. Returns
/// the new vertices, and the new index of each corner.
pub fn split_vertices(points: &[Point], corners: &[usize], smooth_twins: &[Option<usize>]) -> (Vec<Point>, Vec<u32>) {
    let mut vertices = Vec::new();
    let mut indices = vec![u32::MAX; corners.len()];
    for first in 0..corners.len() {
        if indices[first] != u32::MAX {
            continue;
        }
        let mut stack = vec![first];
        while let Some(corner) = stack.pop() {
            let is_new = indices[corner] == u32::MAX;
            indices[corner] = vertices.len() as u32;
            if is_new {
                stack.extend(smooth_twins[corner].map(next).into_iter().chain(smooth_twins[next(next(corner))]));
            }
        }
        vertices.push(points[corners[first]]);
    }
    (vertices, indices)
}

#[cfg(test)]
mod tests {
    use super::*;

    const TETRAHEDRON: [[usize; 3]; 4] = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]];

    #[test]
    fn one_reversed_triangle_is_turned_back() {
        let mut triangles = TETRAHEDRON;
        triangles[0].swap(1, 2);
        assert!(twins(&triangles).contains(&None));
        assert!(orient_consistently(&mut triangles));
        assert_eq!(triangles, TETRAHEDRON);
        assert!(!twins(&triangles).contains(&None));
    }

    #[test]
    fn vertices_are_split_only_at_sharp_edges() {
        let count =
            |twins: &[Option<usize>]| split_vertices(&[Point::origin(); 4], TETRAHEDRON.as_flattened(), twins).0.len();
        assert_eq!(count(&twins(&TETRAHEDRON)), 4);
        assert_eq!(count(&[None; 12]), 12);
    }
}
