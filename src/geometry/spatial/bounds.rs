//! Axis-aligned boxes.

use crate::geometry::primitives::{Point, Vector};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bounds {
    pub min: Point,
    pub max: Point,
}

impl Bounds {
    pub const EMPTY: Self = Self {
        min: Point::new(f64::INFINITY, f64::INFINITY, f64::INFINITY),
        max: Point::new(f64::NEG_INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY),
    };

    pub fn is_empty(&self) -> bool {
        self.min.x > self.max.x
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        // Plain comparisons are several times faster than nalgebra's `inf` and `sup`.
        let least = |k: usize| if other.min[k] < self.min[k] { other.min[k] } else { self.min[k] };
        let most = |k: usize| if other.max[k] > self.max[k] { other.max[k] } else { self.max[k] };
        Self { min: Point::new(least(0), least(1), least(2)), max: Point::new(most(0), most(1), most(2)) }
    }

    #[inline]
    pub fn padded(self, margin: f64) -> Self {
        Self { min: self.min - Vector::repeat(margin), max: self.max + Vector::repeat(margin) }
    }

    pub fn centre(&self) -> Point {
        if self.is_empty() { Point::origin() } else { nalgebra::center(&self.min, &self.max) }
    }

    /// The "size" to which tolerances are scaled.
    pub fn diagonal(&self) -> f64 {
        if self.is_empty() { 0.0 } else { (self.max - self.min).norm() }
    }

    #[inline]
    pub fn distance_squared(&self, point: Point) -> f64 {
        let beyond = |k: usize| {
            let (below, above) = (self.min[k] - point[k], point[k] - self.max[k]);
            let most = if below > above { below } else { above };
            if most > 0.0 { most * most } else { 0.0 }
        };
        beyond(0) + beyond(1) + beyond(2)
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        (0..3).all(|k| self.min[k] <= other.max[k] && other.min[k] <= self.max[k])
    }

    /// Where along the whole line `origin + t direction` it enters the box.
    pub fn line_entry(&self, origin: Point, direction: Vector) -> Option<f64> {
        let (mut enter, mut leave) = (f64::NEG_INFINITY, f64::INFINITY);
        for k in 0..3 {
            let [a, b] = [self.min[k], self.max[k]].map(|wall| (wall - origin[k]) / direction[k]);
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
