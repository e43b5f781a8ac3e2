//! Distances to a flat triangle, and lines through it.

use super::bounds::Bounds;
use crate::geometry::primitives::{Point, Vector};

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
        to_edge(edges[0]).min(to_edge(edges[1])).min(to_edge(edges[2])).sqrt()
    }

    /// The corners' weights at its nearest point.
    pub fn nearest(&self, point: Point) -> [f64; 3] {
        let (corners, normal) = (self.0, self.area_vector());
        let fractions =
            [0, 1, 2].map(|k| (corners[(k + 1) % 3] - point).cross(&(corners[(k + 2) % 3] - point)).dot(&normal));
        if fractions.iter().all(|&fraction| fraction > 0.0) {
            return fractions.map(|fraction| fraction / fractions.iter().sum::<f64>());
        }
        let on_edge = |k: usize| {
            let (edge, offset, mut weights) = (corners[(k + 1) % 3] - corners[k], point - corners[k], [0.0; 3]);
            let along = (offset.dot(&edge) / edge.norm_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
            (weights[k], weights[(k + 1) % 3]) = (1.0 - along, along);
            ((offset - edge * along).norm_squared(), weights)
        };
        [1, 2].map(on_edge).into_iter().fold(on_edge(0), |best, next| if next.0 < best.0 { next } else { best }).1
    }

    pub fn point(&self, weights: [f64; 3]) -> Point {
        self.0[0] + (self.0[1] - self.0[0]) * weights[1] + (self.0[2] - self.0[0]) * weights[2]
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
