//! The lines and dots on a part: edges, sections, input points, normals and the wireframe.

use std::collections::BTreeSet;

use super::deviation_vectors::deviation_vectors;
use super::layers::layer_strokes;
use super::stroke::{LineStyle, NORMAL_LENGTH, Stroke};
use crate::analysis::{self, Prober};
use crate::figure::layers::Arrangement;
use crate::figure::shown_part::ShownPart;
use crate::geometry::{Curve, Shape, Surface, Uv, Vector, chord_lengths};
use crate::mesh::Mesh;
use crate::model::{Part, TriangleMesh};
use crate::scene::View;

/// How closely section lines follow the surface, as a fraction of the part's size. This is finer than the mesh is.
const SECTION_TOLERANCE: f64 = 2e-5;

/// The borders and creases of a mesh.
pub fn feature_edges(mesh: &Mesh, style: LineStyle) -> Vec<Stroke> {
    let ends = |edge: &[u32; 2]| edge.map(|index| mesh.vertices[index as usize].shape.point);
    mesh.feature_edges.iter().map(|edge| Stroke::two_sided(ends(edge), style)).collect()
}

/// The lines and dots that the view asks for on one part, and a dot at each finding that has a position.
///
/// `body` is the arrangement of the part's layers, if it is shown as layers.
pub fn part_strokes(shown_part: &ShownPart, body: Option<&Arrangement>, prober: &Prober, view: &View) -> Vec<Stroke> {
    let part = &shown_part.part;
    let mut strokes = body.map(|body| layer_strokes(body, part, view)).unwrap_or_default();
    if view.mesh {
        strokes.extend(shown_part.faces.iter().flat_map(|face| wireframe(&face.mesh)));
    }
    if body.is_none() {
        strokes.extend(part.faces.iter().flat_map(|face| face_strokes(&face.surface, part, view)));
    }
    if view.scan_hairs {
        strokes.extend(deviation_vectors(part, view));
    }
    if let Some(triangles) = part.mesh().filter(|_| view.hairs) {
        strokes.extend(mesh_normals(triangles, NORMAL_LENGTH * part.size()));
    }
    for &point in part.points.iter().filter(|_| view.points) {
        let (face, projection) = prober.nearest(point);
        let normal = hiding_normal(&part.faces[face].surface, projection.uv);
        strokes.push(Stroke { ends: [point; 2], normal, style: LineStyle::INPUT_POINT });
    }
    // An open surface is seen from both sides.
    if !part.is_solid && body.is_none() {
        strokes.iter_mut().for_each(|stroke| stroke.normal = Vector::zeros());
    }
    // Most thick lay-ups of tape bridge a little somewhere, so their findings get no dots.
    if body.is_none_or(|body| body.mesh.tape_maps.is_empty()) {
        let positions = part.findings.iter().filter_map(|finding| finding.place);
        strokes.extend(positions.map(|position| Stroke::two_sided([position; 2], LineStyle::FINDING)));
    }
    strokes
}

/// The sections and normals on one face.
fn face_strokes(surface: &Surface, part: &Part, view: &View) -> Vec<Stroke> {
    let computed = analysis::even_sections(surface, view.sections.into());
    let given = part.sections.iter().filter(|_| view.given_sections).flat_map(|stack| &stack.given);
    let sections = computed.iter().map(|&v| (v, LineStyle::COMPUTED_SECTION));
    let sections = sections.chain(given.map(|&v| (v, LineStyle::GIVEN_SECTION)));
    let mut strokes: Vec<Stroke> =
        sections.flat_map(|(v, style)| section_line(surface, v, SECTION_TOLERANCE * part.size(), style)).collect();
    if view.hairs {
        strokes.extend(surface_normals(surface, NORMAL_LENGTH * part.size()));
    }
    strokes
}

/// The normal that hides a stroke at `uv`. It is zero at either end of v, where the stroke is also seen over the cap.
fn hiding_normal(surface: &Surface, uv: Uv) -> Vector {
    let is_interior = (surface.v().at_fraction(1e-4)..surface.v().at_fraction(1.0 - 1e-4)).contains(&uv.y);
    if is_interior { surface.shape(uv).normal } else { Vector::zeros() }
}

fn section_line(surface: &Surface, v: f64, tolerance: f64, style: LineStyle) -> Vec<Stroke> {
    let curve = surface.curve_at_v(v);
    let segment = |us: &[f64]| Stroke {
        ends: [curve.point(us[0]), curve.point(us[1])],
        normal: hiding_normal(surface, Uv::new((us[0] + us[1]) / 2.0, v)),
        style,
    };
    curve.flatten(tolerance).windows(2).map(segment).collect()
}

/// Every edge of a mesh, once.
fn wireframe(mesh: &Mesh) -> Vec<Stroke> {
    let sides = mesh.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    let edges: BTreeSet<[u32; 2]> = sides.map(|[a, b]| [a.min(b), a.max(b)]).collect();
    let ends = |edge: [u32; 2]| edge.map(|index| mesh.vertices[index as usize].shape);
    edges.into_iter().map(|edge| Stroke::on_surface(ends(edge), LineStyle::WIREFRAME)).collect()
}

/// Normals spread evenly over a surface, about as far apart as they are long.
fn surface_normals(surface: &Surface, length: f64) -> Vec<Stroke> {
    let evenly_spaced = |curve: &Curve| -> Vec<f64> {
        let parameters = curve.knots().subdivided(2, 400);
        let distances = chord_lengths(&parameters.iter().map(|&t| curve.point(t)).collect::<Vec<_>>());
        let total = distances[distances.len() - 1];
        let count = (total / length).round().max(1.0);
        (0..count as usize)
            .map(|k| parameters[distances.partition_point(|&distance| distance < total * (k as f64 + 0.5) / count)])
            .collect()
    };
    let vs = evenly_spaced(&surface.curve_at_u(surface.u().at_fraction(0.25)));
    let uvs =
        vs.into_iter().flat_map(|v| evenly_spaced(&surface.curve_at_v(v)).into_iter().map(move |u| Uv::new(u, v)));
    uvs.map(|uv| Stroke::along_normal(&surface.shape(uv), length)).collect()
}

/// Normals of a triangle mesh: one in each cube of side `length`, for each axis direction that the surface faces there.
fn mesh_normals(mesh: &TriangleMesh, length: f64) -> Vec<Stroke> {
    let mut taken = BTreeSet::new();
    let is_first = |shape: &&Shape| {
        let cube = shape.point.map(|coordinate| (coordinate / length).floor() as i64);
        let axis = shape.normal.iamax();
        taken.insert((cube.x, cube.y, cube.z, axis, shape.normal[axis] > 0.0))
    };
    mesh.shapes.iter().filter(is_first).map(|shape| Stroke::along_normal(shape, length)).collect()
}
