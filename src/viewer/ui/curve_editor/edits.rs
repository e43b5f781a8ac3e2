//! Edits of a curve's input points. Corners are stored as indices, so each edit renumbers them to stay on their points.

use crate::geometry::Point2;
use crate::geometry::densify::{Densified, Polyline};

/// A curve needs this many points to have a curvature.
pub const MIN_POINTS: usize = 3;

/// Inserts a point so that it gets `index`, and returns that.
pub fn insert(curve: &mut Polyline, index: usize, point: Point2) -> usize {
    curve.points.insert(index, point);
    curve.corners.iter_mut().filter(|corner| **corner >= index).for_each(|corner| *corner += 1);
    index
}

/// Removes a point, unless that would leave fewer than [`MIN_POINTS`].
pub fn remove(curve: &mut Polyline, index: usize) {
    if curve.points.len() > MIN_POINTS && index < curve.points.len() {
        curve.points.remove(index);
        curve.corners.retain(|&corner| corner != index);
        curve.corners.iter_mut().filter(|corner| **corner > index).for_each(|corner| *corner -= 1);
    }
}

/// Makes a point a corner, or a smooth point.
pub fn set_corner(curve: &mut Polyline, index: usize, is_corner: bool) {
    curve.corners.retain(|&corner| corner != index);
    curve.corners.extend(is_corner.then_some(index));
}

/// Moves the point of `dense` at `index`. A computed point thereby becomes an input point. Returns its input index.
pub fn move_dense_point(curve: &mut Polyline, dense: &Densified, index: usize, point: Point2) -> usize {
    match dense.original_indices.binary_search(&index) {
        Ok(input_index) => {
            curve.points[input_index] = point;
            input_index
        }
        Err(input_index) => insert(curve, input_index, point),
    }
}

/// Inserts a point where it lengthens the polygon least, and returns its index.
///
/// It becomes a new end of an open curve only if it lies beyond that end.
pub fn insert_nearest(curve: &mut Polyline, point: Point2) -> usize {
    let (points, count) = (&curve.points, curve.points.len());
    let is_past =
        |end: usize, inner: usize| !curve.is_closed && (point - points[end]).dot(&(points[end] - points[inner])) > 0.0;
    let added_length = |&index: &usize| match index {
        0 if is_past(0, 1) => (point - points[0]).norm(),
        _ if index == count && is_past(count - 1, count - 2) => (point - points[count - 1]).norm(),
        _ if index == 0 || (index == count && !curve.is_closed) => f64::INFINITY,
        _ => {
            let [from, to] = [points[index - 1], points[index % count]];
            (point - from).norm() + (to - point).norm() - (to - from).norm()
        }
    };
    let index =
        (0..=count).filter(|_| count > 1).min_by(|a, b| added_length(a).total_cmp(&added_length(b))).unwrap_or(count);
    insert(curve, index, point)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_goes_where_it_is_nearest_and_corners_stay_on_their_points() {
        let points = [[0.0, 0.0], [2.0, 1.0], [4.0, 0.0]].map(Point2::from).into();
        let mut curve = Polyline { points, corners: vec![1], is_closed: false };
        let indices = [[1.0, 0.8], [-1.0, -1.0], [6.0, -1.0]].map(|point| insert_nearest(&mut curve, point.into()));
        assert_eq!(indices, [1, 0, 5]);
        remove(&mut curve, 0);
        assert_eq!(curve.points[curve.corners[0]], Point2::new(2.0, 1.0));
        (0..9).for_each(|_| remove(&mut curve, 0));
        assert_eq!(curve.points.len(), MIN_POINTS);
    }
}
