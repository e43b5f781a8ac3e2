//! The nearest point of a set of triangles.

use crate::geometry::{Bvh, Point, Triangle};

/// Triangles in a bounding-volume hierarchy, for finding the one nearest to a point.
#[derive(Debug, Clone)]
pub struct TriangleSearch {
    triangles: Vec<Triangle>,
    tree: Bvh,
}

/// The point of a set of triangles that is nearest to a target.
#[derive(Debug, Clone, Copy)]
pub struct TriangleProjection {
    /// The index of the triangle that the point lies on.
    pub index: usize,
    pub triangle: Triangle,
    /// The barycentric coordinates of the point in that triangle.
    pub weights: [f64; 3],
    /// The distance from the target.
    pub distance: f64,
}

impl TriangleSearch {
    /// Builds the hierarchy.
    pub fn new(triangles: Vec<Triangle>) -> Self {
        Self { tree: Bvh::new(&triangles.iter().map(Triangle::bounds).collect::<Vec<_>>()), triangles }
    }

    /// The exact nearest point, or `None` if no triangle is nearer than `limit`.
    pub fn nearest(&self, target: Point, limit: f64) -> Option<TriangleProjection> {
        let mut nearest = None;
        let squared = self.tree.minimise(
            limit * limit,
            |bounds, _| bounds.distance_squared(target),
            |index, best| {
                let squared_distance = self.triangles[index].distance(target).powi(2);
                if squared_distance < best {
                    nearest = Some(index);
                }
                squared_distance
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_agrees_with_trying_every_triangle() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut point = || Point::new(random.f64(), random.f64(), random.f64());
        let triangles: Vec<Triangle> = (0..60).map(|_| Triangle([point(), point(), point()])).collect();
        let search = TriangleSearch::new(triangles.clone());
        for target in (0..40).map(|_| point() * 2.0) {
            let nearest = triangles.iter().map(|triangle| triangle.distance(target)).fold(f64::MAX, f64::min);
            assert!((search.nearest(target, f64::INFINITY).unwrap().distance - nearest).abs() < 1e-12);
            assert!(search.nearest(target, 0.99 * nearest).is_none());
        }
    }
}
