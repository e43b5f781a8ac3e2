//! Picking: the first point of a mesh that a line of sight meets.

use nalgebra::Vector2;

use crate::geometry::{Point, Shape, Uv, Vector};
use crate::mesh::Mesh;

/// The point at which a line of sight meets a mesh.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Hit {
    /// The parameter along the line, which is a distance if its direction is a unit vector.
    pub depth: f64,
    /// The point on the mesh.
    pub point: Point,
    /// The normal at the first corner of the triangle that was hit, which is exact on a flat cap.
    pub normal: Vector,
    /// The normal and the curvatures, interpolated between the corners of that triangle.
    pub shape: Shape,
    /// The parameters on the spline surface, or `None` on a cap.
    pub uv: Option<Uv>,
}

/// The hit of the lowest depth on the whole line `origin + depth * direction`, among the points that `is_shown`.
///
/// Every triangle is tried, which is quick enough for one line in each frame.
pub fn pick(mesh: &Mesh, origin: Point, direction: Vector, is_shown: impl Fn(Point) -> bool) -> Option<Hit> {
    let hit = |&triangle: &[u32; 3]| {
        let (depth, weights) = mesh.triangle(triangle).intersect_line(origin, direction)?;
        let corners = mesh.corners(triangle);
        let uv: Option<Vector2<f64>> = (0..3).map(|k| Some(corners[k].uv?.coords * weights[k])).sum();
        Some(Hit {
            depth,
            point: origin + direction * depth,
            normal: corners[0].shape.normal,
            shape: Shape::blended(corners.map(|corner| corner.shape), weights),
            uv: uv.map(Uv::from),
        })
    };
    mesh.triangles.iter().filter_map(hit).filter(|hit| is_shown(hit.point)).min_by(|a, b| a.depth.total_cmp(&b.depth))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::test_parts::cone;
    use crate::mesh::{Quality, tessellate};

    #[test]
    fn a_ray_meets_the_nearest_wall_that_is_shown() {
        let mesh = tessellate(&cone([10.0; 2], 20.0).faces[0], Quality::within(0.01));
        let depth = |is_shown: fn(Point) -> bool| {
            pick(&mesh, Point::new(-30.0, 0.1, 7.0), Vector::x(), is_shown).unwrap().depth
        };
        assert!((depth(|_| true) - 20.0).abs() < 0.02);
        assert!((depth(|point| point.x > 0.0) - 40.0).abs() < 0.02);
    }
}
