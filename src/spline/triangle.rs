//! Distances to a flat triangle, and lines through it.

use super::{Bounds, Point, Vector};

#[derive(Debug, Clone, Copy)]
pub struct Triangle(pub [Point; 3]);

impl Triangle {
    /// Along the normal, as long as the area.
    pub fn area_vector(&self) -> Vector {
        let [a, b, c] = self.0;
        (b - a).cross(&(c - a)) / 2.0
    }

    pub fn bounds(&self) -> Bounds {
        self.0.into_iter().collect()
    }

    /// Holds for collapsed triangles too.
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
        edges.map(to_edge).into_iter().fold(f64::INFINITY, f64::min).sqrt()
    }

    /// Where the whole line `origin + t direction` meets it: `t` and the corners' weights (Möller and Trumbore).
    pub fn meet_line(&self, origin: Point, direction: Vector) -> Option<(f64, [f64; 3])> {
        let [a, b, c] = self.0;
        let (first, second, offset) = (b - a, c - a, origin - a);
        let (across, lifted) = (direction.cross(&second), offset.cross(&first));
        let inverse = 1.0 / first.dot(&across);
        let (wb, wc) = (offset.dot(&across) * inverse, direction.dot(&lifted) * inverse);
        (wb >= 0.0 && wc >= 0.0 && wb + wc <= 1.0).then(|| (second.dot(&lifted) * inverse, [1.0 - wb - wc, wb, wc]))
    }
}
