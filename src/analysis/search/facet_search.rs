//! The nearest point of a set of triangles.

use crate::geometry::{Bvh, Point, Triangle};

#[derive(Debug, Clone)]
pub struct TriangleSearch {
    triangles: Vec<Triangle>,
    tree: Bvh,
}

#[derive(Debug, Clone, Copy)]
pub struct TriangleProjection {
    pub index: usize,
    pub triangle: Triangle,
    /// Of its corners.
    pub weights: [f64; 3],
    pub distance: f64,
}

impl TriangleSearch {
    pub fn new(triangles: Vec<Triangle>) -> Self {
        Self { tree: Bvh::new(&triangles.iter().map(Triangle::bounds).collect::<Vec<_>>()), triangles }
    }

    /// `None` if none is nearer than `limit`.
    pub fn nearest(&self, target: Point, limit: f64) -> Option<TriangleProjection> {
        let mut nearest = None;
        let squared = self.tree.minimise(
            limit * limit,
            |bounds, _| bounds.distance_squared(target),
            |item, best| {
                let own = self.triangles[item].distance(target).powi(2);
                if own < best {
                    nearest = Some(item);
                }
                own
            },
        );
        let triangle = self.triangles[nearest?];
        Some(TriangleProjection {
            index: nearest?,
            triangle,
            weights: triangle.nearest(target),
            distance: squared.sqrt(),
        })
    }
}
