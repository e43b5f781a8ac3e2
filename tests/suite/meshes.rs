//! Meshes: within their tolerance, closed, and dense only where they must be.

use std::f64::consts::PI;

use loftwind::analysis::Measures;
use loftwind::geometry::{Point, Triangle, Vector};
use loftwind::mesh::{self, Quality, fill, tessellate};
use loftwind::model::Model;
use loftwind::scene::examples::EXAMPLES;

use crate::support::*;

/// A ball of radius 10 as six nets, lumpy so that neighbours want different meshes, and each turned its own way.
fn six_nets() -> Model {
    let face = |k: usize| {
        net(7, 7, |u, v| {
            let mut direction = Vector::zeros();
            (direction[k % 3], direction[(k + 1) % 3], direction[(k + 2) % 3]) =
                (if k < 3 { 1.0 } else { -1.0 }, 2.0 * u - 1.0, 2.0 * v - 1.0);
            let unit = direction.normalize();
            (unit * (10.0 + (3.0 * unit.x).sin() * unit.y)).into()
        })
    };
    open_text(plot3d(&(0..6).map(face).collect::<Vec<_>>()))
}

fn all_shapes() -> Vec<Model> {
    EXAMPLES
        .iter()
        .map(|example| open(example.argument()))
        .chain([six_nets(), open_text(plot3d(&[net(25, 13, sphere)]))])
        .collect()
}

#[test]
fn the_measured_error_is_within_the_tolerance_and_the_mesh_is_closed() {
    for part in all_shapes().iter().flat_map(|model| &model.parts) {
        for fraction in [2e-3, 1e-4, 2e-5] {
            let tolerance = fraction * part.size();
            let error = part
                .faces
                .iter()
                .map(|face| mesh_error(face, &tessellate(face, Quality::within(tolerance))))
                .fold(0.0, f64::max);
            println!("{} at {fraction}: {:.2} of the tolerance", part.name, error / tolerance);
            assert!(error <= tolerance, "{}: {error} > {tolerance}", part.name);
            assert_watertight(&mesh::for_export(part, tolerance, &Default::default()));
        }
    }
}

#[test]
fn every_vertex_is_finite_and_every_solid_faces_outward() {
    for part in all_shapes().iter().flat_map(|model| &model.parts) {
        for vertex in
            part.faces.iter().flat_map(|face| tessellate(face, Quality::for_display(1e-4 * part.size())).vertices)
        {
            assert_near(vertex.shape.normal.norm(), 1.0, 1e-9);
            assert!((vertex.shape.point.coords.sum() + vertex.shape.k1 + vertex.shape.k2).is_finite());
        }
        let enclosed: f64 = mesh::for_export(part, 1e-5 * part.size(), &Default::default())
            .iter()
            .map(|triangle| triangle.area_vector().dot(&triangle.0[0].coords) / 3.0)
            .sum();
        assert!(enclosed > 0.0);
        assert_near(enclosed / Measures::of(part).volume.unwrap(), 1.0, 2e-3);
    }
}

#[test]
fn the_mesh_is_dense_at_an_edge_and_sparse_on_the_flat() {
    let model = open("example:compressor-blade");
    let mesh = tessellate(&model.parts[0].faces[0], Quality::within(0.01));
    let root: Vec<_> = mesh
        .vertices
        .iter()
        .filter(|vertex| vertex.uv.is_some_and(|uv| uv.y == 0.0))
        .map(|vertex| vertex.shape)
        .collect();
    let segments = || root.windows(2).map(|ends| (ends[0].k1.min(ends[1].k1), (ends[1].point - ends[0].point).norm()));
    let on_edges: Vec<f64> = segments().filter(|(k1, _)| *k1 > 3.0).map(|(_, length)| length).collect();
    assert!(on_edges.len() >= 8 && on_edges.iter().all(|length| *length < 0.15), "{on_edges:?}");
    assert!(segments().any(|(_, length)| length > 1.0) && mesh.triangles.len() < 40_000, "{}", mesh.triangles.len());
}

#[test]
fn a_fill_leaves_holes_open() {
    let circle = |radius: f64| {
        steps(201).skip(1).map(|t| [radius * (2.0 * PI * t).cos(), radius * (2.0 * PI * t).sin()]).collect::<Vec<_>>()
    };
    let loops = [circle(2.0), circle(1.0)];
    let points: Vec<Point> = loops.concat().iter().map(|&[x, y]| Point::new(x, y, 0.0)).collect();
    let area: f64 =
        fill::inside(&loops).unwrap().iter().map(|corners| Triangle(corners.map(|i| points[i])).area_vector().z).sum();
    assert_near(area, 3.0 * 100.0 * (PI / 100.0).sin(), 1e-9);
}
