//! Changes of a curve's given points that keep its corners on theirs.

use crate::geometry::Point2;
use crate::geometry::densify::{Densified, Polyline};

pub fn insert(curve: &mut Polyline, index: usize, point: Point2) -> usize {
    curve.points.insert(index, point);
    curve.corners.iter_mut().filter(|corner| **corner >= index).for_each(|corner| *corner += 1);
    index
}

/// A curve keeps three points.
pub fn remove(curve: &mut Polyline, index: usize) {
    if curve.points.len() > 3 && index < curve.points.len() {
        curve.points.remove(index);
        curve.corners.retain(|&corner| corner != index);
        curve.corners.iter_mut().filter(|corner| **corner > index).for_each(|corner| *corner -= 1);
    }
}

pub fn mark(curve: &mut Polyline, index: usize, is_corner: bool) {
    curve.corners.retain(|&corner| corner != index);
    curve.corners.extend(is_corner.then_some(index));
}

/// Moves a point of the result. A computed one becomes a given one. Gives its index among those.
pub fn correct(curve: &mut Polyline, dense: &Densified, index: usize, point: Point2) -> usize {
    match dense.given.binary_search(&index) {
        Ok(own) => {
            curve.points[own] = point;
            own
        }
        Err(after) => insert(curve, after, point),
    }
}

/// Into the link that it lengthens least, or beyond an end that it lies past.
pub fn add(curve: &mut Polyline, point: Point2) -> usize {
    let (points, count) = (&curve.points, curve.points.len());
    let is_past =
        |end: usize, inner: usize| !curve.is_closed && (point - points[end]).dot(&(points[end] - points[inner])) > 0.0;
    let detour = |&index: &usize| match index {
        0 if is_past(0, 1) => (point - points[0]).norm(),
        _ if index == count && is_past(count - 1, count - 2) => (point - points[count - 1]).norm(),
        _ if index == 0 || (index == count && !curve.is_closed) => f64::INFINITY,
        _ => {
            let [from, to] = [points[index - 1], points[index % count]];
            (point - from).norm() + (to - point).norm() - (to - from).norm()
        }
    };
    let index = (0..=count).filter(|_| count > 1).min_by(|a, b| detour(a).total_cmp(&detour(b))).unwrap_or(count);
    insert(curve, index, point)
}
