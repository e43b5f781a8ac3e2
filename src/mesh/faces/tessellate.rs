//! Triangles for a face, to a tolerance.

use super::fill;
use super::grid::ParameterGrid;
use crate::geometry::{Point, Triangle, Vector};
use crate::mesh::quality::{Quality, WELD_TOLERANCE};
use crate::mesh::triangles::{Mesh, Vertex};
use crate::model::Face;

/// Meshes a face on a grid of parameter lines that are closer together where it bends, and adds its caps.
///
/// Every vertex lies on the spline and carries its exact normal and curvatures, none of which is NaN. The faces of a
/// solid part meet without cracks. The tolerance is checked at nine points of every cell, and is missed only if it
/// would take more than four million vertices. Triangles are not well shaped: they are long where the face is straight.
///
/// ```
/// use loftwind::{Quality, tessellate};
///
/// let torus = loftwind::load(&["example:torus".into()], None)?.parts.remove(0);
/// let mesh = tessellate(&torus.faces[0], Quality::within(0.05));
///
/// let area: f64 = mesh.flat_triangles().map(|triangle| triangle.area_vector().norm()).sum();
/// let exact = std::f64::consts::TAU.powi(2) * 25.0 * 60.0;
/// assert!((area / exact - 1.0).abs() < 1e-2);
/// # Ok::<(), loftwind::Error>(())
/// ```
pub fn tessellate(face: &Face, quality: Quality) -> Mesh {
    let size = face.surface.hull().diagonal();
    let tolerance = quality.tolerance.max(0.5 * Quality::FINEST * size);
    let grid = ParameterGrid::fit(face, Quality { tolerance, ..quality });
    let mut mesh = grid.mesh(WELD_TOLERANCE * size);
    if face.capped {
        let ends = grid.end_rows().map(|row| mesh.vertices[row].iter().map(|vertex| vertex.shape.point).collect());
        for boundary in fill::boundary_loops(ends, WELD_TOLERANCE * size) {
            add_cap(&mut mesh, &boundary);
        }
    }
    mesh
}

/// Closes a boundary loop that runs anticlockwise as seen from outside. Normals are averaged by area.
fn add_cap(mesh: &mut Mesh, boundary: &[Point]) {
    let triangles = fill::cap(boundary);
    let mut normals = vec![Vector::zeros(); boundary.len()];
    for triangle in &triangles {
        let area = Triangle(triangle.map(|i| boundary[i])).area_vector();
        triangle.iter().for_each(|&i| normals[i] += area);
    }
    let first = mesh.vertices.len() as u32;
    let unit_normals = normals.into_iter().map(|normal| normal.try_normalize(0.0).unwrap_or_else(Vector::z));
    mesh.vertices.extend(boundary.iter().zip(unit_normals).map(|(&point, normal)| Vertex::flat(point, normal)));
    mesh.triangles.extend(triangles.into_iter().map(|triangle| triangle.map(|i| first + i as u32)));
}
