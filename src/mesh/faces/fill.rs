//! Triangles across closed loops: a blade's caps, and the face of a cut.

use spade::handles::{FixedFaceHandle, InnerTag};
use spade::{ConstrainedDelaunayTriangulation, Triangulation};

use crate::geometry::{Point, polygon};
use crate::model::perpendicular_to;

/// A tube's closed polylines at the start and end of v as rims for [`cap`]: distinct points, anticlockwise from outside.
pub fn wires(ends: [Vec<Point>; 2], tolerance: f64) -> [Vec<Point>; 2] {
    let [mut root, tip] = ends.map(|mut rim| {
        rim.dedup_by(|a, b| (*a - *b).norm() <= tolerance);
        rim.pop();
        rim
    });
    root.reverse();
    [root, tip]
}

/// Triangles that use every link of the rim once, and run the same way round. The rim need not be plane.
pub fn cap(rim: &[Point]) -> Vec<[usize; 3]> {
    let shadow = polygon::area_vector(rim).try_normalize(0.0).and_then(|normal| {
        let first = perpendicular_to(normal);
        let flat =
            rim.iter().map(|point| [first, normal.cross(&first)].map(|way| (point - rim[0]).dot(&way))).collect();
        inside(&[flat])
    });
    shadow.filter(|triangles| triangles.len() + 2 == rim.len()).unwrap_or_else(|| zipped(rim))
}

/// Anticlockwise triangles over what plane loops enclose, holes left open. Indices count through all the loops.
/// `None` if the loops cross or touch.
pub fn inside(loops: &[Vec<[f64; 2]>]) -> Option<Vec<[usize; 3]>> {
    let mut mesh = ConstrainedDelaunayTriangulation::<spade::Point2<f64>>::new();
    for points in loops {
        let first = mesh.num_vertices();
        let mut handles = Vec::new();
        for &[x, y] in points {
            handles.push(mesh.insert(spade::mitigate_underflow(spade::Point2::new(x, y))).ok()?);
        }
        if mesh.num_vertices() != first + points.len() {
            return None;
        }
        for (&from, &to) in handles.iter().zip(handles.iter().cycle().skip(1)) {
            if from == to || mesh.try_add_constraint(from, to).is_empty() {
                return None;
            }
        }
    }
    // A triangle is inside if an odd number of links part it from the outside.
    let mut is_seen = vec![false; mesh.num_all_faces()];
    let from_hull =
        mesh.convex_hull().filter_map(|edge| Some((edge.rev().face().as_inner()?.fix(), edge.is_constraint_edge())));
    let mut waiting: Vec<(FixedFaceHandle<InnerTag>, bool)> = from_hull.collect();
    let mut triangles = Vec::new();
    while let Some((handle, is_inside)) = waiting.pop() {
        if std::mem::replace(&mut is_seen[handle.index()], true) {
            continue;
        }
        let face = mesh.face(handle);
        triangles.extend(is_inside.then(|| face.vertices().map(|vertex| vertex.fix().index())));
        for edge in face.adjacent_edges() {
            waiting
                .extend(edge.rev().face().as_inner().map(|next| (next.fix(), is_inside != edge.is_constraint_edge())));
        }
    }
    Some(triangles)
}

/// For a rim whose shadow crosses itself: closes it like a zip from one end, always by the shorter rung.
fn zipped(rim: &[Point]) -> Vec<[usize; 3]> {
    let n = rim.len();
    if n < 3 {
        return Vec::new();
    }
    let tip = polygon::farthest_pair(rim)[0];
    let start = rim.iter().position(|&point| point == tip).unwrap_or(0);
    let (mut ahead, mut behind) = (start + 1, start + n - 1);
    let chord = |a: usize, b: usize| (rim[a % n] - rim[b % n]).norm();
    let mut triangles = vec![[start, ahead % n, behind % n]];
    while ahead + 1 < behind {
        let moves_ahead = chord(ahead + 1, behind) <= chord(ahead, behind - 1);
        triangles.push([ahead, if moves_ahead { ahead + 1 } else { behind - 1 }, behind].map(|i| i % n));
        if moves_ahead { ahead += 1 } else { behind -= 1 }
    }
    triangles
}
