//! Triangulating closed loops, for the caps of a blade and the faces of a cut.

use spade::handles::{FixedFaceHandle, InnerTag};
use spade::{ConstrainedDelaunayTriangulation, Triangulation};

use crate::geometry::{Point, polygon};
use crate::model::perpendicular_to;

/// Turns a tube's closed polylines at the start and the end of v into boundaries for [`cap`].
///
/// Each then has only points that are more than `tolerance` apart, and runs anticlockwise as seen from outside.
pub fn boundary_loops(ends: [Vec<Point>; 2], tolerance: f64) -> [Vec<Point>; 2] {
    let [mut first, last] = ends.map(|mut boundary| {
        boundary.dedup_by(|a, b| (*a - *b).norm() <= tolerance);
        boundary.pop();
        boundary
    });
    first.reverse();
    [first, last]
}

/// Spans a closed boundary, which need not be plane, with triangles that run the same way round as it does.
///
/// The boundary is projected along its area vector and triangulated there. If the projection crosses itself, it is
/// zipped closed instead. Either way each edge of the boundary is used once, so a solid stays watertight.
pub fn cap(boundary: &[Point]) -> Vec<[usize; 3]> {
    let projected = polygon::area_vector(boundary).try_normalize(0.0).and_then(|normal| {
        let first = perpendicular_to(normal);
        let flat = boundary
            .iter()
            .map(|point| [first, normal.cross(&first)].map(|axis| (point - boundary[0]).dot(&axis)))
            .collect();
        inside(&[flat])
    });
    projected.filter(|triangles| triangles.len() + 2 == boundary.len()).unwrap_or_else(|| zip_closed(boundary))
}

/// Fills what plane loops enclose with anticlockwise triangles, by a constrained Delaunay triangulation.
///
/// Holes are left open, by the even-odd rule. Indices count through all the loops in turn. Returns `None` if the loops
/// cross or touch.
pub fn inside(loops: &[Vec<[f64; 2]>]) -> Option<Vec<[usize; 3]>> {
    let mut triangulation = ConstrainedDelaunayTriangulation::<spade::Point2<f64>>::new();
    for points in loops {
        let first = triangulation.num_vertices();
        let mut handles = Vec::new();
        for &[x, y] in points {
            handles.push(triangulation.insert(spade::mitigate_underflow(spade::Point2::new(x, y))).ok()?);
        }
        if triangulation.num_vertices() != first + points.len() {
            return None;
        }
        for (&from, &to) in handles.iter().zip(handles.iter().cycle().skip(1)) {
            if from == to || triangulation.try_add_constraint(from, to).is_empty() {
                return None;
            }
        }
    }
    // A triangle is inside if an odd number of the loops' edges separate it from the outside.
    let mut is_visited = vec![false; triangulation.num_all_faces()];
    let from_hull = triangulation
        .convex_hull()
        .filter_map(|edge| Some((edge.rev().face().as_inner()?.fix(), edge.is_constraint_edge())));
    let mut stack: Vec<(FixedFaceHandle<InnerTag>, bool)> = from_hull.collect();
    let mut triangles = Vec::new();
    while let Some((handle, is_inside)) = stack.pop() {
        if is_visited[handle.index()] {
            continue;
        }
        is_visited[handle.index()] = true;
        let face = triangulation.face(handle);
        triangles.extend(is_inside.then(|| face.vertices().map(|vertex| vertex.fix().index())));
        for edge in face.adjacent_edges() {
            stack.extend(edge.rev().face().as_inner().map(|next| (next.fix(), is_inside != edge.is_constraint_edge())));
        }
    }
    Some(triangles)
}

/// Closes any boundary like a zip, from one of its two farthest points and always across the shorter diagonal.
fn zip_closed(boundary: &[Point]) -> Vec<[usize; 3]> {
    let n = boundary.len();
    if n < 3 {
        return Vec::new();
    }
    let tip = polygon::farthest_pair(boundary)[0];
    let start = boundary.iter().position(|&point| point == tip).unwrap_or(0);
    let (mut ahead, mut behind) = (start + 1, start + n - 1);
    let distance = |a: usize, b: usize| (boundary[a % n] - boundary[b % n]).norm();
    let mut triangles = vec![[start, ahead % n, behind % n]];
    while ahead + 1 < behind {
        let moves_ahead = distance(ahead + 1, behind) <= distance(ahead, behind - 1);
        triangles.push([ahead, if moves_ahead { ahead + 1 } else { behind - 1 }, behind].map(|i| i % n));
        if moves_ahead { ahead += 1 } else { behind -= 1 }
    }
    triangles
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Triangle, Vector};

    fn total_area(points: &[Point], triangles: &[[usize; 3]]) -> Vector {
        triangles.iter().map(|triangle| Triangle(triangle.map(|k| points[k])).area_vector()).sum()
    }

    #[test]
    fn a_concave_loop_is_filled_exactly_and_loops_that_cross_are_refused() {
        let corners = vec![[0.0, 0.0], [3.0, 0.0], [3.0, 1.0], [1.0, 1.0], [1.0, 3.0], [0.0, 3.0]];
        let points: Vec<Point> = corners.iter().map(|&[x, y]| Point::new(x, y, 0.0)).collect();
        assert_eq!(total_area(&points, &inside(std::slice::from_ref(&corners)).unwrap()).z, 5.0);
        assert_eq!(inside(&[corners, vec![[0.5, 0.5], [4.0, 0.5], [4.0, 2.0]]]), None);
    }

    /// By Stokes' theorem, every surface that spans a loop has the same area vector.
    #[test]
    fn a_cap_spans_its_boundary_even_if_that_is_not_plane_or_its_projection_crosses_itself() {
        let saddle = |t: f64| Point::new(t.cos(), t.sin(), 0.3 * (2.0 * t).sin());
        let figure_of_eight = |t: f64| Point::new(t.cos(), (2.0 * t).sin() + 0.2 * t.sin(), 0.01 * t.sin());
        for curve in [saddle, figure_of_eight] {
            let boundary: Vec<Point> = (0..41).map(|k| curve(f64::from(k) * std::f64::consts::TAU / 41.0)).collect();
            let triangles = cap(&boundary);
            assert_eq!(triangles.len(), 39);
            assert!((total_area(&boundary, &triangles) - polygon::area_vector(&boundary)).norm() < 1e-12);
        }
    }
}
