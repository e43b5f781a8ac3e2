//! Normals and principal curvatures at the vertices of a triangle mesh.

use nalgebra::{Matrix3, Vector2};
use rayon::prelude::*;

use crate::geometry::{Point, Shape, Vector};
use crate::model::perpendicular_to;

/// Estimates the shape of the surface at each of `points`.
///
/// The normals use Nelson Max's weights, which are exact for vertices on a sphere. The shape operator is the
/// least-squares map from the edges round a vertex to the change of the normal along them, after Rusinkiewicz. Noise in
/// the points is not smoothed, and a vertex on a border has a one-sided estimate.
pub fn estimate_shapes(points: &[Point], triangles: &[[u32; 3]]) -> Vec<Shape> {
    let corners = || {
        triangles
            .iter()
            .flat_map(|&[a, b, c]| [[a, b, c], [b, c, a], [c, a, b]])
            .map(|corner| corner.map(|index| index as usize))
    };
    let mut normals = vec![Vector::zeros(); points.len()];
    for [vertex, after, before] in corners() {
        let [first, second] = [after, before].map(|other| points[other] - points[vertex]);
        normals[vertex] += first.cross(&second) / (first.norm_squared() * second.norm_squared());
    }
    normals.iter_mut().for_each(|normal| *normal = normal.try_normalize(0.0).unwrap_or_else(Vector::z));

    // The normal equations for the three entries of the symmetric shape operator, in a basis of the tangent plane.
    let mut systems = vec![(Matrix3::zeros(), Vector::zeros()); points.len()];
    for [vertex, after, before] in corners() {
        let first = perpendicular_to(normals[vertex]);
        let in_plane = |vector: Vector| Vector2::new(vector.dot(&first), vector.dot(&normals[vertex].cross(&first)));
        for (from, to) in [(vertex, after), (after, before), (before, vertex)] {
            let edge = in_plane(points[to] - points[from]);
            let normal_change = in_plane(normals[to] - normals[from]);
            let weight = 1.0 / (points[to] - points[from]).norm_squared();
            for (row, target) in [
                (Vector::new(edge.x, edge.y, 0.0), normal_change.x),
                (Vector::new(0.0, edge.x, edge.y), normal_change.y),
            ] {
                systems[vertex].0 += row * row.transpose() * weight;
                systems[vertex].1 += row * (target * weight);
            }
        }
    }
    let shape = |vertex: usize| {
        let (matrix, right_hand_side) = systems[vertex];
        let operator = (matrix + Matrix3::identity() * 1e-6)
            .cholesky()
            .map_or_else(Vector::zeros, |factors| factors.solve(&right_hand_side));
        let mean = (operator.x + operator.z) / 2.0;
        let half_difference = ((operator.x - operator.z) / 2.0).hypot(operator.y);
        Shape { point: points[vertex], normal: normals[vertex], k1: mean + half_difference, k2: mean - half_difference }
    };
    (0..points.len()).into_par_iter().map(shape).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_exact_for_uneven_points_on_a_sphere() {
        let directions =
            [[1.0, 0.2, 0.1], [0.1, 1.0, -0.3], [-1.0, 0.3, 0.0], [0.2, -1.0, 0.1], [0.0, 0.3, 1.0], [0.1, 0.0, -1.0]];
        let points = directions.map(|direction| Point::from(Vector::from(direction).normalize() * 4.0));
        let triangles: Vec<[u32; 3]> = (0..4).flat_map(|k| [[k, (k + 1) % 4, 4], [(k + 1) % 4, k, 5]]).collect();
        for shape in estimate_shapes(&points, &triangles) {
            assert!((shape.normal - shape.point.coords / 4.0).norm() < 1e-12);
            assert!((shape.k1 - 0.25).abs() < 1e-6 && (shape.k2 - 0.25).abs() < 1e-6);
        }
    }
}
