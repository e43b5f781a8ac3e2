//! Places where a surface passes through itself: found on a coarse mesh, then confirmed on the spline.

use nalgebra::{Matrix3x4, Vector2};

use crate::geometry::{Bounds, Bvh, Point, Surface, Triangle, Uv};
use crate::mesh::{PartMesh, Quality};
use crate::model::{Finding, Part};
use crate::text::coordinates;

/// Sheets that pass through one another by less than this share of the size only touch, as a rounded cusp's do.
const NOISE: f64 = 1e-4;
const MAX_PLACES: usize = 3;
/// Two sheets that join within this share of the size meet at an edge, and do not cross.
const AT_AN_EDGE: f64 = 2e-4;

/// A defect for each place, at most three and far apart.
pub fn self_intersections(part: &Part) -> Vec<Finding> {
    if part.faces.is_empty() {
        return Vec::new();
    }
    let size = part.size();
    let PartMesh { mesh, faces, welded } =
        PartMesh::new(part, Quality { max_turn_rad: 0.7, ..Quality::within(4e-4 * size) });
    let uvs = |triangle: [u32; 3]| {
        Some([0, 1, 2].map(|k| mesh.corners(triangle)[k].uv))
            .filter(|uvs| uvs[0].is_some())
            .map(|uvs| uvs.map(Option::unwrap_or_default))
    };
    let triangles: Vec<([u32; 3], [Uv; 3])> =
        mesh.triangles.iter().filter_map(|&triangle| Some((triangle, uvs(triangle)?))).collect();
    let boxes: Vec<Bounds> = triangles.iter().map(|(triangle, _)| mesh.triangle(*triangle).bounds()).collect();
    let mut places: Vec<Point> = Vec::new();
    let flat: Vec<Triangle> = triangles.iter().map(|(triangle, _)| mesh.triangle(*triangle)).collect();
    let ids: Vec<[usize; 3]> = triangles.iter().map(|(triangle, _)| triangle.map(|i| welded[i as usize])).collect();
    let may_cross = |a: usize, b: usize| {
        !ids[a].iter().any(|id| ids[b].contains(id)) && straddles(&flat[a], &flat[b]) && straddles(&flat[b], &flat[a])
    };
    for [a, b] in Bvh::new(&boxes).overlapping_pairs(may_cross) {
        let is_known = |place: &Point| boxes[a].distance_squared(*place) < (0.25 * size).powi(2);
        if places.len() == MAX_PLACES || places.iter().any(is_known) {
            continue;
        }
        let pierce = |own: usize, other: usize, k: usize| {
            let ((own, own_uvs), (other, other_uvs)) = (triangles[own], triangles[other]);
            let corners = mesh.triangle(own).0;
            let (t, weights) = mesh
                .triangle(other)
                .meet_line(corners[k], corners[(k + 1) % 3] - corners[k])
                .filter(|(t, _)| (0.0..=1.0).contains(t))?;
            let on_other = Uv::from((0..3).map(|i| other_uvs[i].coords * weights[i]).sum::<Vector2<f64>>());
            let surfaces = [own, other].map(|triangle| &part.faces[faces[triangle[0] as usize]].surface);
            confirm(surfaces, [own_uvs[k].lerp(&own_uvs[(k + 1) % 3], t), on_other], size)
        };
        places.extend((0..3).find_map(|k| pierce(a, b, k).or_else(|| pierce(b, a, k))));
    }
    let remedy = "points there may be out of order, or the sections change too abruptly";
    places
        .into_iter()
        .map(|place| {
            Finding::defect(format!("the surface crosses itself near {}; {remedy}", coordinates(place)), place)
        })
        .collect()
}

/// Whether it has corners on both sides of the other's plane, or in it.
fn straddles(Triangle([a, b, c]): &Triangle, other: &Triangle) -> bool {
    let normal = other.area_vector();
    let height = |corner: &Point| (corner - other.0[0]).dot(&normal);
    height(a) * height(b) <= 0.0 || height(a) * height(c) <= 0.0
}

/// Newton's method for a common point of two sheets.
fn confirm(surfaces: [&Surface; 2], mut uvs: [Uv; 2], size: f64) -> Option<Point> {
    for _ in 0..20 {
        let [a, b] = [0, 1].map(|k| surfaces[k].jet(uvs[k]));
        let miss = a.point - b.point;
        if miss.norm() < 1e-10 * size {
            return (!is_joined(surfaces, uvs, AT_AN_EDGE * size) && is_deep(surfaces, uvs, size)).then_some(a.point);
        }
        let slopes = Matrix3x4::from_columns(&[a.du, a.dv, -b.du, -b.dv]);
        let step = slopes.transpose() * (slopes * slopes.transpose()).try_inverse()? * miss;
        for (k, uv) in uvs.iter_mut().enumerate() {
            let [low, high] = surfaces[k].domain();
            *uv = (*uv - step.fixed_rows::<2>(2 * k)).sup(&low).inf(&high);
        }
    }
    None
}

/// Whether the first sheet gets clear of the second on the wrong side of it, somewhere near their common point.
fn is_deep([own, other]: [&Surface; 2], uvs: [Uv; 2], size: f64) -> bool {
    let jet = own.jet(uvs[0]);
    let ways = [Vector2::x() / jet.du.norm(), Vector2::y() / jet.dv.norm()];
    ways.into_iter().flat_map(|way| [way, -way]).any(|way| {
        // Each foot seeds the next, so the search stays on the other sheet.
        let mut seed = uvs[1];
        (0..8).map(|doubling| own.point(uvs[0] + way * (1e-3 * size * 2f64.powi(doubling)))).any(|point| {
            let foot = other.project(point, seed, other.domain());
            seed = foot.uv;
            let height = (point - foot.point).dot(&other.shape(foot.uv).normal);
            height > NOISE * size && height > 0.9 * foot.distance
        })
    })
}

/// Whether a short path on the surface, perhaps over a seam or a shared border, joins the two places.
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
    let ways = |k: usize| [middle[k], low[k] + (middle[k] - low[k] + (high[k] - low[k]) / 2.0) % (high[k] - low[k])];
    ways(0).iter().any(|&u| ways(1).iter().any(|&v| is_near(0, Uv::new(u, v))))
}
