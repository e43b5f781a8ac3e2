//! Axis-aligned bounding boxes.

use crate::geometry::primitives::{Point, Vector};

/// An axis-aligned bounding box. Collect one from an iterator of points or of boxes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bounds {
    /// The corner with the least coordinates.
    pub min: Point,
    /// The corner with the greatest coordinates.
    pub max: Point,
}

impl Bounds {
    /// The box that holds nothing. Its union with any box is that box.
    pub const EMPTY: Self = Self {
        min: Point::new(f64::INFINITY, f64::INFINITY, f64::INFINITY),
        max: Point::new(f64::NEG_INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY),
    };

    /// Whether the box holds no point at all.
    pub fn is_empty(&self) -> bool {
        self.min.x > self.max.x
    }

    /// The smallest box that holds both.
    #[inline]
    pub fn union(self, other: Self) -> Self {
        // Plain comparisons are several times faster than nalgebra's `inf` and `sup`.
        let min = |k: usize| if other.min[k] < self.min[k] { other.min[k] } else { self.min[k] };
        let max = |k: usize| if other.max[k] > self.max[k] { other.max[k] } else { self.max[k] };
        Self { min: Point::new(min(0), min(1), min(2)), max: Point::new(max(0), max(1), max(2)) }
    }

    /// The box grown by `margin` on every side.
    #[inline]
    pub fn padded(self, margin: f64) -> Self {
        Self { min: self.min - Vector::repeat(margin), max: self.max + Vector::repeat(margin) }
    }

    /// The middle of the box, or the origin if it is empty.
    pub fn centre(&self) -> Point {
        if self.is_empty() { Point::origin() } else { nalgebra::center(&self.min, &self.max) }
    }

    /// The length of the diagonal, or zero if the box is empty. It is the size to which tolerances are scaled.
    pub fn diagonal(&self) -> f64 {
        if self.is_empty() { 0.0 } else { (self.max - self.min).norm() }
    }

    /// The squared distance from a point to the box. It is zero inside.
    #[inline]
    pub fn distance_squared(&self, point: Point) -> f64 {
        let beyond = |k: usize| {
            let (below, above) = (self.min[k] - point[k], point[k] - self.max[k]);
            let gap = if below > above { below } else { above };
            if gap > 0.0 { gap * gap } else { 0.0 }
        };
        beyond(0) + beyond(1) + beyond(2)
    }

    /// Whether the two boxes share a point.
    pub fn overlaps(&self, other: &Self) -> bool {
        (0..3).all(|k| self.min[k] <= other.max[k] && other.min[k] <= self.max[k])
    }

    /// The `t` at which the infinite line `origin + t direction` enters the box, by the slab method. It may be
    /// negative. Returns `None` if the line misses the box.
    pub fn line_entry(&self, origin: Point, direction: Vector) -> Option<f64> {
        let (mut enter, mut leave) = (f64::NEG_INFINITY, f64::INFINITY);
        for k in 0..3 {
            let [a, b] = [self.min[k], self.max[k]].map(|face| (face - origin[k]) / direction[k]);
            enter = enter.max(a.min(b));
            leave = leave.min(a.max(b));
        }
        (enter <= leave).then_some(enter)
    }
}

impl FromIterator<Point> for Bounds {
    fn from_iter<I: IntoIterator<Item = Point>>(points: I) -> Self {
        points.into_iter().map(|point| Self { min: point, max: point }).collect()
    }
}

impl FromIterator<Bounds> for Bounds {
    fn from_iter<I: IntoIterator<Item = Bounds>>(boxes: I) -> Self {
        boxes.into_iter().fold(Self::EMPTY, Self::union)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distances_and_lines_meet_a_box_where_they_should() {
        let bounds = Bounds::from_iter([Point::origin(), Point::new(1.0, 2.0, 2.0)]);
        assert_eq!((bounds.diagonal(), Bounds::EMPTY.diagonal()), (3.0, 0.0));
        assert_eq!(bounds.distance_squared(Point::new(4.0, 1.0, -4.0)), 25.0);
        assert_eq!(bounds.line_entry(Point::new(5.0, 1.0, 1.0), Vector::x()), Some(-5.0));
        assert_eq!(bounds.line_entry(Point::new(5.0, 3.0, 1.0), Vector::x()), None);
    }
}
