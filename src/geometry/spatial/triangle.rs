//! Distances to a flat triangle, and lines through it.

use super::bounds::Bounds;
use crate::geometry::primitives::{Point, Vector};

/// A flat triangle in space.
#[derive(Debug, Clone, Copy)]
pub struct Triangle(
    /// The corners, anticlockwise about the normal.
    pub [Point; 3],
);

impl Triangle {
    /// The vector along the normal whose length is the area.
    pub fn area_vector(&self) -> Vector {
        let [a, b, c] = self.0;
        (b - a).cross(&(c - a)) / 2.0
    }

    /// The smallest axis-aligned box that holds the triangle.
    pub fn bounds(&self) -> Bounds {
        self.0.into_iter().collect()
    }

    /// The distance from `point` to the triangle. It is right also for one that has collapsed to a line or a point.
    pub fn distance(&self, point: Point) -> f64 {
        let [a, b, c] = self.0;
        let normal = self.area_vector();
        let edges = [(a, b), (b, c), (c, a)];
        if edges.iter().all(|(from, to)| (to - from).cross(&(point - from)).dot(&normal) > 0.0) {
            return (point - a).dot(&normal).abs() / normal.norm();
        }
        let to_edge = |(from, to): (Point, Point)| {
            let (edge, offset) = (to - from, point - from);
            let along = (offset.dot(&edge) / edge.norm_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
            (offset - edge * along).norm_squared()
        };
        to_edge(edges[0]).min(to_edge(edges[1])).min(to_edge(edges[2])).sqrt()
    }

    /// The barycentric coordinates of the triangle's point that is nearest to `point`.
    pub fn nearest(&self, point: Point) -> [f64; 3] {
        let corners = self.0;
        let normal = self.area_vector();
        let fractions =
            [0, 1, 2].map(|k| (corners[(k + 1) % 3] - point).cross(&(corners[(k + 2) % 3] - point)).dot(&normal));
        if fractions.iter().all(|&fraction| fraction > 0.0) {
            return fractions.map(|fraction| fraction / fractions.iter().sum::<f64>());
        }
        let on_edge = |k: usize| {
            let edge = corners[(k + 1) % 3] - corners[k];
            let offset = point - corners[k];
            let mut weights = [0.0; 3];
            let along = (offset.dot(&edge) / edge.norm_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
            (weights[k], weights[(k + 1) % 3]) = (1.0 - along, along);
            ((offset - edge * along).norm_squared(), weights)
        };
        [1, 2].map(on_edge).into_iter().fold(on_edge(0), |best, next| if next.0 < best.0 { next } else { best }).1
    }

    /// The point with these barycentric coordinates, which must sum to one.
    pub fn point(&self, weights: [f64; 3]) -> Point {
        self.0[0] + (self.0[1] - self.0[0]) * weights[1] + (self.0[2] - self.0[0]) * weights[2]
    }

    /// Where the infinite line `origin + t direction` meets the triangle, by Möller and Trumbore's method.
    ///
    /// Returns `t`, which may be negative, and the barycentric coordinates; or `None` if the line misses or is
    /// parallel.
    pub fn intersect_line(&self, origin: Point, direction: Vector) -> Option<(f64, [f64; 3])> {
        let [a, b, c] = self.0;
        let (first, second, offset) = (b - a, c - a, origin - a);
        let (across, lifted) = (direction.cross(&second), offset.cross(&first));
        let inverse = 1.0 / first.dot(&across);
        let (wb, wc) = (offset.dot(&across) * inverse, direction.dot(&lifted) * inverse);
        (wb >= 0.0 && wc >= 0.0 && wb + wc <= 1.0).then(|| (second.dot(&lifted) * inverse, [1.0 - wb - wc, wb, wc]))
    }

    /// Another name for [`intersect_line`](Self::intersect_line).
    pub fn meet_line(&self, origin: Point, direction: Vector) -> Option<(f64, [f64; 3])> {
        self.intersect_line(origin, direction)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_near, xy};

    #[test]
    fn the_face_an_edge_or_a_corner_may_be_nearest() {
        let triangle = Triangle([xy(0.0, 0.0), xy(2.0, 0.0), xy(0.0, 2.0)]);
        for (target, distance) in [(Point::new(0.5, 0.5, 3.0), 3.0), (xy(1.0, -2.0), 2.0), (xy(-3.0, -4.0), 5.0)] {
            assert_near(triangle.distance(target), distance, 1e-14);
            assert_near((triangle.point(triangle.nearest(target)) - target).norm(), distance, 1e-14);
        }
        assert_eq!(triangle.intersect_line(Point::new(1.0, 0.5, 3.0), Vector::z()), Some((-3.0, [0.25, 0.5, 0.25])));
        assert_eq!(triangle.intersect_line(Point::new(1.0, 0.5, 3.0), Vector::x()), None);
        assert_eq!(Triangle([xy(1.0, 0.0); 3]).distance(xy(3.0, 0.0)), 2.0);
    }
}
