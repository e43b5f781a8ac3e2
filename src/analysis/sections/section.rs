//! The curves in which a plane or a cylinder cuts a part.

use std::collections::{BTreeMap, BTreeSet};

use super::cut::CutSurface;
use crate::geometry::{Point, Surface, Uv, Vector, find_root};
use crate::mesh::PartMesh;
use crate::model::Part;

/// A point of a section curve.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SectionPoint {
    /// The position, which lies on the spline.
    pub point: Point,
    /// The unit normal of the curve within the cut, pointing out of the material.
    pub outward: Vector,
    /// The curvature of the curve within the cut, positive where it is convex. It is `None` on a cap or a triangle
    /// mesh.
    pub curvature: Option<f64>,
}

/// One connected curve of a section.
#[derive(Debug, Clone, PartialEq)]
pub struct SectionCurve {
    /// The points in order. Those of a closed curve do not repeat the first at the end.
    pub points: Vec<SectionPoint>,
    /// Whether the last point is joined to the first.
    pub is_closed: bool,
}

impl SectionCurve {
    /// The positions of the points, with the first repeated at the end if the curve is closed.
    pub fn polyline(&self) -> Vec<Point> {
        self.points.iter().chain(self.points.first().filter(|_| self.is_closed)).map(|at| at.point).collect()
    }
}

/// A mesh edge that the cut crosses, as its two vertices. The one below the cut comes first.
type CrossedEdge = [usize; 2];

/// The pieces of the section, one for each triangle. Each is found by the edge where it enters its triangle, and holds
/// the edge where it leaves, and its two ends.
type Segments = BTreeMap<CrossedEdge, (CrossedEdge, [SectionPoint; 2])>;

/// The curves in which `cut` meets a part. `mesh` is the part's mesh, whose tolerance sets the spacing of the points.
///
/// The curves are traced on the mesh by marching triangles, and each point is then moved onto the spline. Closed curves
/// run anticlockwise about the cut's normal. A cut that lies in a flat end of the part gives the outline of that end.
pub fn section(part: &Part, mesh: &PartMesh, cut: CutSurface) -> Vec<SectionCurve> {
    // Points nearer than the finest mesh tolerance are one.
    let tolerance = 1e-6 * part.size();
    join(segments(part, mesh, cut, tolerance), tolerance)
}

fn segments(part: &Part, mesh: &PartMesh, cut: CutSurface, tolerance: f64) -> Segments {
    let heights: Vec<f64> = mesh.mesh.points().map(|point| cut.height(point)).collect();
    let reaches_below = heights.iter().any(|&height| height < -tolerance);
    let reaches_above = heights.iter().any(|&height| height > tolerance);
    // A cut that only touches the part is moved into it, so that rounding cannot make it miss.
    let level = match (reaches_below, reaches_above) {
        (false, true) => tolerance,
        (true, false) => -tolerance,
        _ => 0.0,
    };
    let is_above = |vertex: usize| heights[mesh.welded[vertex]] > level;
    let mut segments = Segments::new();
    for triangle in &mesh.mesh.triangles {
        let [a, b, c] = triangle.map(|vertex| vertex as usize);
        let edges = [[a, b], [b, c], [c, a]];
        let downward = edges.iter().find(|[from, to]| is_above(*from) && !is_above(*to));
        let upward = edges.iter().find(|[from, to]| !is_above(*from) && is_above(*to));
        if let (Some(&[above, below]), Some(&upward)) = (downward, upward) {
            let crossed = [[below, above], upward];
            let [entry, exit] = crossed.map(|edge| edge.map(|vertex| mesh.welded[vertex]));
            segments.insert(entry, (exit, crossed.map(|edge| point_on_edge(part, mesh, cut, edge))));
        }
    }
    segments
}

/// Chains segments into curves. Open curves are taken first, from their free ends, so what is left is closed.
fn join(mut segments: Segments, tolerance: f64) -> Vec<SectionCurve> {
    let exits: BTreeSet<CrossedEdge> = segments.values().map(|(exit, _)| *exit).collect();
    let mut free_ends: Vec<CrossedEdge> = segments.keys().copied().filter(|entry| !exits.contains(entry)).collect();
    let mut curves = Vec::new();
    while let Some(start) = free_ends.pop().or_else(|| segments.keys().next().copied()) {
        let (mut edge, mut points) = (start, Vec::new());
        while let Some((exit, ends)) = segments.remove(&edge) {
            points.extend(ends);
            edge = exit;
        }
        let is_closed = edge == start;
        points.dedup_by(|a, b| (a.point - b.point).norm() <= tolerance);
        if is_closed && (points[0].point - points[points.len() - 1].point).norm() <= tolerance {
            points.pop();
        }
        curves.extend((points.len() > 1).then_some(SectionCurve { points, is_closed }));
    }
    curves
}

/// The point where the cut crosses an edge: on the spline if the edge has parameters, and else on the straight edge.
fn point_on_edge(part: &Part, mesh: &PartMesh, cut: CutSurface, edge: CrossedEdge) -> SectionPoint {
    let [below, above] = edge.map(|vertex| mesh.mesh.vertices[vertex]);
    let rounding = 64.0 * f64::EPSILON * (below.shape.point.coords.norm() + above.shape.point.coords.norm());
    if let (Some(from), Some(to), Some(face)) = (below.uv, above.uv, part.faces.get(mesh.faces[edge[0]])) {
        let fraction = zero_crossing(|t| cut.height(face.surface.point(from.lerp(&to, t))), rounding);
        return point_on_surface(&face.surface, from.lerp(&to, fraction), cut);
    }
    let along_edge = |t: f64| below.shape.point.lerp(&above.shape.point, t);
    let point = along_edge(zero_crossing(|t| cut.height(along_edge(t)), rounding));
    SectionPoint { point, outward: within_cut(below.shape.normal, cut.normal(point)), curvature: None }
}

/// The direction of `normal` within the cut, or zero where the surface is tangent to the cut.
fn within_cut(normal: Vector, cut_normal: Vector) -> Vector {
    (normal - cut_normal * normal.dot(&cut_normal)).try_normalize(1e-12).unwrap_or_default()
}

/// The section's curvature follows from the normal curvatures of the two surfaces along it, by Meusnier's theorem.
fn point_on_surface(surface: &Surface, uv: Uv, cut: CutSurface) -> SectionPoint {
    let shape = surface.shape(uv);
    let cut_normal = cut.normal(shape.point);
    let outward = within_cut(shape.normal, cut_normal);
    let tangent = cut_normal.cross(&outward);
    let in_cut = |normal_curvature: f64| {
        (normal_curvature - cut.curvature_along(tangent) * cut_normal.dot(&shape.normal)) / outward.dot(&shape.normal)
    };
    let curvature = surface.jet(uv).curvature_along(tangent).map(in_cut).filter(|curvature| curvature.is_finite());
    SectionPoint { point: shape.point, outward, curvature }
}

/// Where a height that increases over 0..1 passes through zero, or the end that is nearest to zero if it does not.
///
/// `rounding` is the error of computing a height, below which the search does not try to go.
fn zero_crossing(height: impl Fn(f64) -> f64, rounding: f64) -> f64 {
    let (low, high) = (height(0.0), height(1.0));
    if low >= 0.0 || high <= 0.0 {
        return f64::from(low < 0.0);
    }
    find_root(height, [0.0, 1.0], 1e-12 * (high - low) + rounding).unwrap_or(low / (low - high))
}

/// The parameter v of `count` sections, evenly spaced from one end of a surface to the other. A single one is at the
/// middle.
pub fn even_sections(surface: &Surface, count: usize) -> Vec<f64> {
    (0..count).map(|k| surface.v().at_fraction(if count == 1 { 0.5 } else { k as f64 / (count - 1) as f64 })).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::sections::Cut;
    use crate::analysis::test_parts::{assert_relative, cone};
    use crate::geometry::polygon::area_vector;
    use crate::mesh::Quality;
    use crate::model::Axis;

    fn only_curve(part: &Part, cut: Cut) -> SectionCurve {
        let mut curves = section(part, &PartMesh::new(part, Quality::within(0.002)), cut.surface(part));
        assert!(curves.len() == 1 && curves[0].is_closed);
        curves.remove(0)
    }

    #[test]
    fn a_slanted_cut_through_a_cylinder_is_an_ellipse() {
        let curve = only_curve(&cone([10.0; 2], 40.0), Cut::Plane(Vector::new(1.0, 0.0, 1.0), 20.0));
        let (major, minor) = (10.0 * 2f64.sqrt(), 10.0);
        for at in &curve.points {
            assert!((at.point.x + at.point.z - 20.0).abs() < 1e-9 && (Axis::Z.radius(at.point) - 10.0).abs() < 1e-4);
            let speed = (major * at.point.y / 10.0).hypot(minor * at.point.x / 10.0);
            assert_relative(at.curvature.unwrap(), major * minor / speed.powi(3), 5e-3);
        }
    }

    #[test]
    fn a_cut_in_a_flat_end_gives_its_outline_anticlockwise() {
        let curve = only_curve(&cone([10.0, 7.0], 4.0), Cut::Across(Axis::Z, 4.0));
        assert_relative(area_vector(&curve.polyline()).z, std::f64::consts::PI * 49.0, 1e-3);
    }
}
