//! A mesh opened alone, with normals and curvatures estimated from its triangles.
//!
//! Normals take Max's weights, which are exact on a sphere. The shape operator is the least-squares map from the links at a
//! vertex to the change of the normal along them (after Rusinkiewicz).

mod builder;

use std::sync::Arc;

use nalgebra::{Matrix3, Vector2};
use rayon::prelude::*;

use crate::error::{Error, Result};
use crate::geometry::{Bounds, Point, Shape, Triangle, Vector, weld};
use crate::model::{Details, Finding, Geometry, Part, TriangleMesh, perpendicular_to};
use crate::read::Scan;

pub use builder::MeshSpec;

/// The cosine of the least angle between two triangles that is a sharp edge.
const SHARP: f64 = 0.7;

/// Corner `k` of triangle `t` is number `3 t + k`, and so is the link that starts at it.
fn next(corner: usize) -> usize {
    corner - corner % 3 + (corner + 1) % 3
}

pub fn build(name: &str, mesh: &Scan) -> Result<Part> {
    let bounds: Bounds = mesh.points.iter().copied().collect();
    let welded = weld(&mesh.points, 1e-9 * bounds.diagonal());
    let flat = |corners: &[usize; 3]| Triangle(corners.map(|index| mesh.points[index]));
    let all = mesh.triangles.iter().map(|corners| corners.map(|index| welded[index as usize]));
    let mut triangles: Vec<[usize; 3]> = all.filter(|[a, b, c]| a != b && b != c && c != a).collect();
    if triangles.iter().all(|corners| flat(corners).area_vector() == Vector::zeros()) {
        return Err(Error::new(
            "the file holds points, and no triangles to show",
            "Compare it with a model: `loftwind compare MODEL --scan FILE`.",
        ));
    }
    let mut findings =
        vec![Finding::assumption("this is a mesh, so its normals and curvatures are estimated from its triangles")];
    if agree(&mut triangles) {
        findings.push(Finding::repair("turned the triangles that faced against their neighbours"));
    }
    let is_solid = twins(&triangles).iter().all(Option::is_some);
    let volume: f64 = triangles.iter().map(flat).map(|own| own.area_vector().dot(&(own.0[0] - bounds.centre()))).sum();
    if is_solid && volume < 0.0 {
        triangles.iter_mut().for_each(|corners| corners.swap(1, 2));
        findings.push(Finding::repair("turned the triangles, which faced inward"));
    }
    let normals: Vec<Vector> =
        triangles.iter().map(|corners| flat(corners).area_vector().try_normalize(0.0).unwrap_or_default()).collect();
    let mut smooth = twins(&triangles);
    for (link, twin) in smooth.iter_mut().enumerate() {
        twin.take_if(|twin| {
            normals[link / 3].dot(&normals[*twin / 3]) < SHARP * normals[link / 3].norm() * normals[*twin / 3].norm()
        });
    }
    let (points, corners) = parted(&mesh.points, triangles.as_flattened(), &smooth);
    let feature_edges = (0..corners.len())
        .filter(|&link| smooth[link].is_none())
        .map(|link| [corners[link], corners[next(link)]])
        .collect();
    let triangles: Vec<[u32; 3]> = corners.as_chunks().0.to_vec();
    let facets = TriangleMesh {
        shapes: estimated(&points, &triangles),
        triangles,
        feature_edges,
        bounds: points.into_iter().collect(),
    };
    Ok(Part {
        is_solid,
        geometry: Geometry::Mesh(Arc::new(facets)),
        findings,
        ..Part::new(name, Details::Mesh, Vec::new())
    })
}

/// Turns the fewer of each connected piece's triangles to face as the rest do. True if any was turned.
fn agree(triangles: &mut [[usize; 3]]) -> bool {
    let (pairs, mut is_against, mut is_changed) = (pairs(triangles), vec![None; triangles.len()], false);
    let corners = triangles.as_flattened().to_vec();
    for first in 0..triangles.len() {
        let (mut waiting, mut piece) = (vec![(first, false)], Vec::new());
        while let Some((own, side)) = waiting.pop() {
            if is_against[own].is_none() {
                is_against[own] = Some(side);
                piece.push(own);
                waiting.extend(
                    (3 * own..3 * own + 3).filter_map(|link| {
                        pairs[link].map(|other| (other / 3, side ^ (corners[link] == corners[other])))
                    }),
                );
            }
        }
        let fewer = 2 * piece.iter().filter(|&&own| is_against[own] == Some(true)).count() <= piece.len();
        for own in piece.into_iter().filter(|&own| is_against[own] == Some(fewer)) {
            triangles[own].swap(1, 2);
            is_changed = true;
        }
    }
    is_changed
}

/// For each link, the one that runs back along it, if there is just one.
fn twins(triangles: &[[usize; 3]]) -> Vec<Option<usize>> {
    let corners = triangles.as_flattened();
    pairs(triangles)
        .into_iter()
        .zip(corners)
        .map(|(other, own)| other.filter(|&other| corners[other] != *own))
        .collect()
}

/// The same whichever way the other runs.
fn pairs(triangles: &[[usize; 3]]) -> Vec<Option<usize>> {
    let corners = triangles.as_flattened();
    let key = |link: usize| (corners[link].min(corners[next(link)]), corners[link].max(corners[next(link)]));
    let mut links: Vec<_> = (0..corners.len()).map(|link| (key(link), link)).collect();
    links.par_sort_unstable();
    let mut twins = vec![None; corners.len()];
    for run in links.chunk_by(|a, b| a.0 == b.0) {
        if let [(_, own), (_, other)] = *run {
            (twins[own], twins[other]) = (Some(other), Some(own));
        }
    }
    twins
}

/// A vertex for each fan of triangles that no sharp edge parts, and the vertex of each corner.
fn parted(points: &[Point], corners: &[usize], smooth: &[Option<usize>]) -> (Vec<Point>, Vec<u32>) {
    let (mut vertices, mut numbers) = (Vec::new(), vec![u32::MAX; corners.len()]);
    for first in 0..corners.len() {
        if numbers[first] != u32::MAX {
            continue;
        }
        let mut waiting = vec![first];
        while let Some(corner) = waiting.pop() {
            if std::mem::replace(&mut numbers[corner], vertices.len() as u32) == u32::MAX {
                waiting.extend(smooth[corner].map(next).into_iter().chain(smooth[next(next(corner))]));
            }
        }
        vertices.push(points[corners[first]]);
    }
    (vertices, numbers)
}

fn estimated(points: &[Point], triangles: &[[u32; 3]]) -> Vec<Shape> {
    let fans = || {
        triangles
            .iter()
            .flat_map(|&[a, b, c]| [[a, b, c], [b, c, a], [c, a, b]])
            .map(|fan| fan.map(|index| index as usize))
    };
    let mut normals = vec![Vector::zeros(); points.len()];
    for [own, after, before] in fans() {
        let [first, second] = [after, before].map(|other| points[other] - points[own]);
        normals[own] += first.cross(&second) / (first.norm_squared() * second.norm_squared());
    }
    normals.iter_mut().for_each(|normal| *normal = normal.try_normalize(0.0).unwrap_or_else(Vector::z));
    let mut systems = vec![(Matrix3::zeros(), Vector::zeros()); points.len()];
    for [own, after, before] in fans() {
        let first = perpendicular_to(normals[own]);
        let in_plane = |way: Vector| Vector2::new(way.dot(&first), way.dot(&normals[own].cross(&first)));
        for (from, to) in [(own, after), (after, before), (before, own)] {
            let (link, turn) = (in_plane(points[to] - points[from]), in_plane(normals[to] - normals[from]));
            let weight = 1.0 / (points[to] - points[from]).norm_squared();
            for (row, target) in
                [(Vector::new(link.x, link.y, 0.0), turn.x), (Vector::new(0.0, link.x, link.y), turn.y)]
            {
                systems[own].0 += row * row.transpose() * weight;
                systems[own].1 += row * (target * weight);
            }
        }
    }
    let shape = |own: usize| {
        let (matrix, sums) = systems[own];
        let operator =
            (matrix + Matrix3::identity() * 1e-6).cholesky().map_or_else(Vector::zeros, |factors| factors.solve(&sums));
        let (mean, spread) = ((operator.x + operator.z) / 2.0, ((operator.x - operator.z) / 2.0).hypot(operator.y));
        Shape { point: points[own], normal: normals[own], k1: mean + spread, k2: mean - spread }
    };
    (0..points.len()).into_par_iter().map(shape).collect()
}
