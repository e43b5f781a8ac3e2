//! Finding points that coincide.

use crate::geometry::primitives::{Point, Vector};

/// For each point, the index of the one that stands for all within `slack` of it.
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

/// Renumbers `indices`, which count among `count` points, to leave out the points that none names. Gives those that stay.
pub fn compact(indices: &mut [u32], count: usize) -> Vec<usize> {
    let (mut renumbered, mut used) = (vec![None; count], Vec::new());
    for index in indices {
        *index = *renumbered[*index as usize].get_or_insert_with(|| {
            used.push(*index as usize);
            used.len() as u32 - 1
        });
    }
    used
}
