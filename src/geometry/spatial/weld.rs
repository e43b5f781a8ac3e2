//! Merges points that coincide, and drops points that nothing refers to.

use crate::geometry::primitives::{Point, Vector};

/// For each point, the index of the point that stands for it and for its neighbours within `tolerance`.
///
/// The points are sorted along one direction and swept. Neighbours chain, so a group may be wider than the tolerance.
pub fn weld(points: &[Point], tolerance: f64) -> Vec<usize> {
    // Along a direction that no grid follows, only close points are neighbours in the sweep.
    let sweep = Vector::new(0.531_7, 0.671_3, 0.516_4).normalize();
    let mut order: Vec<(f64, usize)> = points.iter().map(|point| point.coords.dot(&sweep)).zip(0..).collect();
    order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let mut welded: Vec<usize> = (0..points.len()).collect();
    for (at, &(along, index)) in order.iter().enumerate() {
        let mut near = order[..at].iter().rev().take_while(|(other, _)| along - other <= tolerance);
        if let Some(&(_, twin)) = near.find(|(_, other)| (points[*other] - points[index]).norm() <= tolerance) {
            welded[index] = welded[twin];
        }
    }
    welded
}

/// Renumbers `indices`, which refer to `count` points, so as to leave out the points that none refers to.
///
/// Returns the old index of each point that stays.
pub fn compact(indices: &mut [u32], count: usize) -> Vec<usize> {
    let mut renumbered = vec![None; count];
    let mut used = Vec::new();
    for index in indices {
        *index = *renumbered[*index as usize].get_or_insert_with(|| {
            used.push(*index as usize);
            used.len() as u32 - 1
        });
    }
    used
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::xy;

    #[test]
    fn close_points_share_an_index_and_the_unused_one_is_dropped() {
        let welded = weld(&[xy(0.0, 0.0), xy(1.0, 0.0), xy(1e-9, 0.0), xy(1.0, 1e-3)], 1e-6);
        assert_eq!(welded, [0, 1, 0, 3]);
        let mut indices = [3, 0, 3, 1];
        assert_eq!((compact(&mut indices, 4), indices), (vec![3, 0, 1], [0, 1, 0, 2]));
    }
}
