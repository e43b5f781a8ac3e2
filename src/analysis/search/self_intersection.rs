//! Finding where a part's surface passes through itself.
//!
//! Candidates are the intersecting triangles of a coarse mesh. Each is then confirmed on the spline, so the mesh alone
//! never raises an alarm. An intersection much smaller than the mesh's tolerance may be missed.

use nalgebra::{Matrix3x4, Vector2};

use crate::geometry::{Bounds, Bvh, Point, Surface, Triangle, Uv};
use crate::mesh::{PartMesh, Quality};
use crate::model::{Finding, Part};
use crate::text::coordinates;

/// Two patches that pass through one another by less than this fraction of the part's size only touch, as the sides of
/// a rounded cusp do.
const MIN_PENETRATION: f64 = 1e-4;
/// The most places that are reported.
const MAX_PLACES: usize = 3;
/// Two patches that are joined within this fraction of the part's size meet at an edge, and do not intersect.
const EDGE_DISTANCE: f64 = 2e-4;

/// A defect for each place at which the faces intersect. At most three are reported, a quarter of the part's size apart
/// or more.
pub fn self_intersections(part: &Part) -> Vec<Finding> {
    if part.faces.is_empty() {
        return Vec::new();
    }
    let size = part.size();
    // The mesh is coarse, since it only has to give Newton's method a start.
    let PartMesh { mesh, faces, welded } =
        PartMesh::new(part, Quality { max_turn_rad: 0.7, ..Quality::within(4e-4 * size) });
    // The triangles of caps have no parameters, and are left out.
    let uvs = |triangle: [u32; 3]| {
        Some([0, 1, 2].map(|k| mesh.corners(triangle)[k].uv))
            .filter(|uvs| uvs[0].is_some())
            .map(|uvs| uvs.map(Option::unwrap_or_default))
    };
    let triangles: Vec<([u32; 3], [Uv; 3])> =
        mesh.triangles.iter().filter_map(|&triangle| Some((triangle, uvs(triangle)?))).collect();
    let boxes: Vec<Bounds> = triangles.iter().map(|(triangle, _)| mesh.triangle(*triangle).bounds()).collect();
    let flat_triangles: Vec<Triangle> = triangles.iter().map(|(triangle, _)| mesh.triangle(*triangle)).collect();
    let vertex_ids: Vec<[usize; 3]> =
        triangles.iter().map(|(triangle, _)| triangle.map(|i| welded[i as usize])).collect();
    let may_cross = |a: usize, b: usize| {
        !vertex_ids[a].iter().any(|id| vertex_ids[b].contains(id))
            && straddles(&flat_triangles[a], &flat_triangles[b])
            && straddles(&flat_triangles[b], &flat_triangles[a])
    };
    let mut places: Vec<Point> = Vec::new();
    for [a, b] in Bvh::new(&boxes).overlapping_pairs(may_cross) {
        let is_known = |place: &Point| boxes[a].distance_squared(*place) < (0.25 * size).powi(2);
        if places.len() == MAX_PLACES || places.iter().any(is_known) {
            continue;
        }
        // Where edge k of the first triangle passes through the second, the splines are searched for a common point.
        let intersection_on_edge = |first: usize, second: usize, k: usize| {
            let ((first, first_uvs), (second, second_uvs)) = (triangles[first], triangles[second]);
            let corners = mesh.triangle(first).0;
            let (t, weights) = mesh
                .triangle(second)
                .intersect_line(corners[k], corners[(k + 1) % 3] - corners[k])
                .filter(|(t, _)| (0.0..=1.0).contains(t))?;
            let on_second = Uv::from((0..3).map(|i| second_uvs[i].coords * weights[i]).sum::<Vector2<f64>>());
            let surfaces = [first, second].map(|triangle| &part.faces[faces[triangle[0] as usize]].surface);
            common_point(surfaces, [first_uvs[k].lerp(&first_uvs[(k + 1) % 3], t), on_second], size)
        };
        places.extend((0..3).find_map(|k| intersection_on_edge(a, b, k).or_else(|| intersection_on_edge(b, a, k))));
    }
    let remedy = "points there may be out of order, or the sections change too abruptly";
    places
        .into_iter()
        .map(|place| {
            Finding::defect(format!("the surface crosses itself near {}; {remedy}", coordinates(place)), place)
        })
        .collect()
}

/// Whether the first triangle has corners on both sides of the plane of the second, or in that plane.
fn straddles(Triangle([a, b, c]): &Triangle, plane: &Triangle) -> bool {
    let normal = plane.area_vector();
    let height = |corner: &Point| (corner - plane.0[0]).dot(&normal);
    height(a) * height(b) <= 0.0 || height(a) * height(c) <= 0.0
}

/// A point that two patches have in common, by Newton's method with minimum-norm steps from the parameters `uvs`.
///
/// Returns `None` if it does not converge, or if the patches only touch or meet at an edge there.
fn common_point(surfaces: [&Surface; 2], mut uvs: [Uv; 2], size: f64) -> Option<Point> {
    for _ in 0..20 {
        let [a, b] = [0, 1].map(|k| surfaces[k].jet(uvs[k]));
        let gap = a.point - b.point;
        if gap.norm() < 1e-10 * size {
            return (!is_joined(surfaces, uvs, EDGE_DISTANCE * size) && penetrates(surfaces, uvs, size))
                .then_some(a.point);
        }
        let jacobian = Matrix3x4::from_columns(&[a.du, a.dv, -b.du, -b.dv]);
        let step = jacobian.transpose() * (jacobian * jacobian.transpose()).try_inverse()? * gap;
        for (k, uv) in uvs.iter_mut().enumerate() {
            let [low, high] = surfaces[k].domain();
            *uv = (*uv - step.fixed_rows::<2>(2 * k)).sup(&low).inf(&high);
        }
    }
    None
}

/// Whether the first patch comes out on the outer side of the second, somewhere near their common point at `uvs`.
fn penetrates([first, second]: [&Surface; 2], uvs: [Uv; 2], size: f64) -> bool {
    let jet = first.jet(uvs[0]);
    let directions = [Vector2::x() / jet.du.norm(), Vector2::y() / jet.dv.norm()];
    directions.into_iter().flat_map(|direction| [direction, -direction]).any(|direction| {
        // Each projection seeds the next, so the search stays on the same patch of the second surface.
        let mut seed = uvs[1];
        // The steps double from a thousandth of the size to about an eighth.
        (0..8).map(|doubling| first.point(uvs[0] + direction * (1e-3 * size * 2f64.powi(doubling)))).any(|point| {
            let projection = second.project(point, seed, second.domain());
            seed = projection.uv;
            let height = (point - projection.point).dot(&second.shape(projection.uv).normal);
            // A point that is off the normal of its projection lies beyond a border, and not through the surface.
            height > MIN_PENETRATION * size && height > 0.9 * projection.distance
        })
    })
}

/// Whether a short path on the surface, perhaps over a seam or a shared border, joins the two points at `uvs`.
fn is_joined(surfaces: [&Surface; 2], uvs: [Uv; 2], tolerance: f64) -> bool {
    let is_near = |k: usize, uv: Uv| (surfaces[k].point(uv) - surfaces[k].point(uvs[k])).norm() <= tolerance;
    let is_at_border = |k: usize| {
        surfaces[k]
            .domain()
            .iter()
            .any(|end| is_near(k, Uv::new(end.x, uvs[k].y)) || is_near(k, Uv::new(uvs[k].x, end.y)))
    };
    if !std::ptr::eq(surfaces[0], surfaces[1]) {
        return is_at_border(0) && is_at_border(1);
    }
    let ([low, high], middle) = (surfaces[0].domain(), nalgebra::center(&uvs[0], &uvs[1]));
    // The path runs through the middle of the two parameters, or the other way round a closed surface.
    let midpoints =
        |k: usize| [middle[k], low[k] + (middle[k] - low[k] + (high[k] - low[k]) / 2.0) % (high[k] - low[k])];
    midpoints(0).iter().any(|&u| midpoints(1).iter().any(|&v| is_near(0, Uv::new(u, v))))
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::analysis::test_parts::cone;
    use crate::geometry::Knots;
    use crate::model::Details;

    #[test]
    fn a_loop_is_found_where_it_crosses_and_a_cone_has_none() {
        // The curve (t² - 1, t³ - t) passes through the origin at t = -1 and at t = 1.
        let knots = Knots::at_nodes(3, &[-1.5, 0.0, 1.5], &[]).unwrap();
        let extruded = |uv: Uv| Point::new(uv.x * uv.x - 1.0, uv.x.powi(3) - uv.x, uv.y);
        let surface = Surface::sampled(knots.clone(), knots, extruded).unwrap();
        let found = self_intersections(&Part::new("loop", Details::Net, vec![Arc::new(surface.into())]));
        assert!(!found.is_empty() && found.iter().all(|finding| finding.place.unwrap().coords.xy().norm() < 1e-6));
        assert_eq!(self_intersections(&cone([10.0, 7.0], 4.0)), []);
    }
}
