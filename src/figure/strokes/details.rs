//! Lines and dots on the model: edges, sections, input points, hairs and the mesh.

use std::collections::BTreeSet;

use crate::analysis::{self, Prober};
use crate::figure::canvas::{Palette, Rgb};
use crate::figure::layers::Arrangement;
use crate::figure::shown_part::{DisplayMesh, ShownPart};
use crate::geometry::{Curve, Point, Shape, Surface, Uv, Vector, chord_lengths};
use crate::mesh::Mesh;
use crate::model::TriangleMesh;
use crate::scene::View;

/// As a share of the part's size.
pub const NORMAL_LENGTH: f64 = 0.035;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LineStyle {
    pub colour: Rgb,
    pub opacity: f32,
    /// In a figure's nominal units.
    pub width: f32,
}

pub(crate) const EDGE: LineStyle = LineStyle { colour: Palette::EDGE, opacity: 1.0, width: 1.0 };
pub(super) const FAINT_EDGE: LineStyle = LineStyle { colour: Rgb([140, 144, 150]), opacity: 1.0, width: 0.75 };
pub(super) const GIVEN: LineStyle = LineStyle { colour: Palette::GIVEN, opacity: 1.0, width: 1.3 };
pub(super) const COMPUTED: LineStyle = LineStyle { colour: Palette::COMPUTED, opacity: 1.0, width: 0.75 };
pub(super) const WIRE: LineStyle = LineStyle { colour: Palette::EDGE, opacity: 0.6, width: 0.4 };
const HAIR: LineStyle = LineStyle { colour: Palette::GIVEN, opacity: 1.0, width: 0.75 };
const DOT: LineStyle = LineStyle { colour: Palette::POINTS, opacity: 1.0, width: 3.8 };
const DEFECT: LineStyle = LineStyle { colour: Palette::DEFECT, opacity: 1.0, width: 10.0 };
pub(super) const CUT_LINE: LineStyle = LineStyle { colour: Palette::POINTS, opacity: 1.0, width: 1.8 };

/// A straight piece with round ends. One of no length is a dot.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Stroke {
    pub ends: [Point; 2],
    /// It is hidden where this faces away, so it never shows through a thin wall. Zero if it may be seen from any side.
    pub normal: Vector,
    pub style: LineStyle,
}

pub(crate) fn along(points: &[Point], pen: LineStyle) -> impl Iterator<Item = Stroke> {
    points.windows(2).map(move |link| Stroke { ends: [link[0], link[1]], normal: Vector::zeros(), style: pen })
}

/// Those of a wall that is seen through `are_faint`, since they pass in front of the blades.
pub fn feature_edges(face: &DisplayMesh, are_faint: bool) -> Vec<Stroke> {
    let pen = if are_faint { FAINT_EDGE } else { EDGE };
    let ends = |edge: &[u32; 2]| edge.map(|index| face.mesh.vertices[index as usize].shape.point);
    face.mesh
        .feature_edges
        .iter()
        .map(|edge| Stroke { ends: ends(edge), normal: Vector::zeros(), style: pen })
        .collect()
}

/// The lines and dots that the view asks for, and a dot at each defect.
pub fn details(shown_part: &ShownPart, body: Option<&Arrangement>, prober: &Prober, view: &View) -> Vec<Stroke> {
    let part = &shown_part.part;
    let mut strokes = body.map(|body| super::layers::details(body, part, view)).unwrap_or_default();
    if view.mesh {
        strokes.extend(shown_part.faces.iter().flat_map(|face| wires(&face.mesh)));
    }
    for surface in part.faces.iter().filter(|_| body.is_none()).map(|face| &face.surface) {
        let given =
            part.sections.iter().filter(|_| view.given_sections).flat_map(|stack| &stack.given).map(|&v| (v, GIVEN));
        for (v, pen) in
            analysis::even_sections(surface, view.sections.into()).into_iter().map(|v| (v, COMPUTED)).chain(given)
        {
            strokes.extend(section_line(surface, v, 2e-5 * part.size(), pen));
        }
        if view.hairs {
            strokes.extend(hairs(surface, NORMAL_LENGTH * part.size()));
        }
    }
    if view.scan_hairs {
        strokes.extend(super::deviation_vectors::deviation_vectors(part, view));
    }
    for facets in part.mesh().into_iter().filter(|_| view.hairs) {
        strokes.extend(facet_hairs(facets, NORMAL_LENGTH * part.size()));
    }
    for &point in part.points.iter().filter(|_| view.points) {
        let (face, foot) = prober.nearest(point);
        strokes.push(Stroke { ends: [point; 2], normal: facing(&part.faces[face].surface, foot.uv), style: DOT });
    }
    if !part.is_solid && body.is_none() {
        strokes.iter_mut().for_each(|stroke| stroke.normal = Vector::zeros());
    }
    // Most thick lay-ups bridge a little somewhere, so their figures are not dotted for it.
    let is_dotted = body.is_none_or(|body| body.mesh.tape_maps.is_empty());
    let defects = part.findings.iter().filter_map(|finding| finding.place).filter(|_| is_dotted);
    strokes.extend(defects.map(|place| Stroke { ends: [place; 2], normal: Vector::zeros(), style: DEFECT }));
    strokes
}

/// What lies on a rim is seen over the cap too.
fn facing(surface: &Surface, uv: Uv) -> Vector {
    let is_inner = (surface.v().at_fraction(1e-4)..surface.v().at_fraction(1.0 - 1e-4)).contains(&uv.y);
    if is_inner { surface.shape(uv).normal } else { Vector::zeros() }
}

fn section_line(surface: &Surface, v: f64, tolerance: f64, pen: LineStyle) -> Vec<Stroke> {
    let curve = surface.curve_at_v(v);
    let link = |us: &[f64]| Stroke {
        ends: [curve.point(us[0]), curve.point(us[1])],
        normal: facing(surface, Uv::new((us[0] + us[1]) / 2.0, v)),
        style: pen,
    };
    curve.flatten(tolerance).windows(2).map(link).collect()
}

fn wires(mesh: &Mesh) -> Vec<Stroke> {
    let links: BTreeSet<[u32; 2]> = mesh
        .triangles
        .iter()
        .flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]])
        .map(|[a, b]| [a.min(b), a.max(b)])
        .collect();
    let wire = |link: [u32; 2]| {
        let [a, b] = link.map(|index| mesh.vertices[index as usize].shape);
        Stroke { ends: [a.point, b.point], normal: (a.normal + b.normal) / 2.0, style: WIRE }
    };
    links.into_iter().map(wire).collect()
}

/// Evenly spaced over the surface, about as far apart as they are long.
fn hairs(surface: &Surface, length: f64) -> Vec<Stroke> {
    let spread = |curve: &Curve| -> Vec<f64> {
        let parameters = curve.knots().subdivided(2, 400);
        let lengths = chord_lengths(&parameters.iter().map(|&t| curve.point(t)).collect::<Vec<_>>());
        let whole = lengths[lengths.len() - 1];
        let count = (whole / length).round().max(1.0);
        (0..count as usize)
            .map(|k| parameters[lengths.partition_point(|&so_far| so_far < whole * (k as f64 + 0.5) / count)])
            .collect()
    };
    let rows = spread(&surface.curve_at_u(surface.u().at_fraction(0.25)));
    let places = rows
        .into_iter()
        .flat_map(|v| spread(&surface.curve_at_v(v)).into_iter().map(move |u| surface.shape(Uv::new(u, v))));
    places.map(|shape| normal_stroke(&shape, length)).collect()
}

/// One for each cell of a grid as wide as they are long, and each way that the surface faces there.
fn facet_hairs(facets: &TriangleMesh, length: f64) -> Vec<Stroke> {
    let mut taken = BTreeSet::new();
    let is_first = |shape: &&Shape| {
        let (cell, way) = (shape.point.map(|along| (along / length).floor() as i64), shape.normal.iamax());
        taken.insert((cell.x, cell.y, cell.z, way, shape.normal[way] > 0.0))
    };
    facets.shapes.iter().filter(is_first).map(|shape| normal_stroke(shape, length)).collect()
}

pub(crate) fn normal_stroke(shape: &Shape, length: f64) -> Stroke {
    Stroke {
        ends: [shape.point + shape.normal * (0.02 * length), shape.point + shape.normal * length],
        normal: shape.normal,
        style: HAIR,
    }
}
