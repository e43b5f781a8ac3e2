//! Which file the description of a triangle mesh reads, and how its triangles become a part.

use std::sync::Arc;

use super::curvature::estimate_shapes;
use super::spec::MeshSpec;
use super::topology::{next, orient_consistently, split_vertices, twins};
use crate::error::{Error, Result};
use crate::geometry::{Bounds, Point, Triangle, Vector, weld};
use crate::model::{Details, Finding, Geometry, Part, TriangleMesh};
use crate::parts::common::{BuildContext, Inputs, PartBuilder, ReadAs};
use crate::read::{Content, Scan};

/// An edge is sharp if the cosine of the angle between its two triangles' normals is below this: about 45°.
const SHARP_COSINE: f64 = 0.7;

impl PartBuilder for MeshSpec {
    fn name_mut(&mut self) -> &mut String {
        &mut self.name
    }

    fn files_mut(&mut self) -> Vec<(&mut String, ReadAs)> {
        vec![(&mut self.file, ReadAs::ByContent)]
    }

    fn prepare(&mut self, inputs: &mut Inputs, _: &mut Vec<Finding>) -> Result<()> {
        self.mesh(inputs).map(drop)
    }

    fn default_name(&self, inputs: &Inputs) -> String {
        inputs.name_or("mesh")
    }

    fn build(&self, name: &str, inputs: &Inputs, _: &BuildContext) -> Result<Part> {
        build_part(name, self.mesh(inputs)?)
    }
}

impl MeshSpec {
    fn mesh<'a>(&self, inputs: &'a Inputs) -> Result<&'a Scan> {
        match inputs.tables.get(&self.file) {
            Some(Content::Mesh(mesh)) => Ok(mesh),
            _ => Err(Error::new(format!("{} holds no mesh", self.file), "Name an STL, PLY or OBJ file.")),
        }
    }
}

/// Welds the vertices, drops degenerate triangles, and turns the rest to face outward.
pub fn build_part(name: &str, mesh: &Scan) -> Result<Part> {
    let bounds: Bounds = mesh.points.iter().copied().collect();
    let welded = weld(&mesh.points, 1e-9 * bounds.diagonal());
    let triangle_at = |corners: &[usize; 3]| Triangle(corners.map(|index| mesh.points[index]));
    let welded_triangles = mesh.triangles.iter().map(|corners| corners.map(|index| welded[index as usize]));
    let mut triangles: Vec<[usize; 3]> = welded_triangles.filter(|[a, b, c]| a != b && b != c && c != a).collect();
    if triangles.iter().all(|corners| triangle_at(corners).area_vector() == Vector::zeros()) {
        return Err(Error::new(
            "the file holds points, and no triangles to show",
            "Compare it with a model: `loftwind compare MODEL --scan FILE`.",
        ));
    }
    let mut findings =
        vec![Finding::assumption("this is a mesh, so its normals and curvatures are estimated from its triangles")];
    if orient_consistently(&mut triangles) {
        findings.push(Finding::repair("turned the triangles that faced against their neighbours"));
    }
    let is_solid = twins(&triangles).iter().all(Option::is_some);
    let volume: f64 = triangles
        .iter()
        .map(triangle_at)
        .map(|triangle| triangle.area_vector().dot(&(triangle.0[0] - bounds.centre())))
        .sum();
    if is_solid && volume < 0.0 {
        triangles.iter_mut().for_each(|corners| corners.swap(1, 2));
        findings.push(Finding::repair("turned the triangles, which faced inward"));
    }
    let mesh = with_sharp_edges(&mesh.points, &triangles);
    Ok(Part {
        is_solid,
        geometry: Geometry::Mesh(Arc::new(mesh)),
        findings,
        ..Part::new(name, Details::Mesh, Vec::new())
    })
}

/// The mesh with a normal and curvatures at each vertex. They are not averaged across sharp edges.
fn with_sharp_edges(points: &[Point], triangles: &[[usize; 3]]) -> TriangleMesh {
    let normal = |corners: &[usize; 3]| {
        Triangle(corners.map(|index| points[index])).area_vector().try_normalize(0.0).unwrap_or_default()
    };
    let normals: Vec<Vector> = triangles.iter().map(normal).collect();
    let mut smooth_twins = twins(triangles);
    for (edge, twin) in smooth_twins.iter_mut().enumerate() {
        twin.take_if(|twin| {
            normals[edge / 3].dot(&normals[*twin / 3])
                < SHARP_COSINE * normals[edge / 3].norm() * normals[*twin / 3].norm()
        });
    }
    let (points, corners) = split_vertices(points, triangles.as_flattened(), &smooth_twins);
    let feature_edges = (0..corners.len())
        .filter(|&edge| smooth_twins[edge].is_none())
        .map(|edge| [corners[edge], corners[next(edge)]])
        .collect();
    let triangles: Vec<[u32; 3]> = corners.as_chunks().0.to_vec();
    let shapes = estimate_shapes(&points, &triangles);
    TriangleMesh { shapes, triangles, feature_edges, bounds: points.into_iter().collect() }
}
