//! The curves in which a cut meets a part: traced on a mesh, then moved onto the spline.

use std::collections::{BTreeMap, BTreeSet};

use super::cut::CutSurface;
use crate::geometry::{Point, Surface, Uv, Vector};
use crate::mesh::PartMesh;
use crate::model::{Face, Part};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SectionPoint {
    pub point: Point,
    /// The unit normal of the curve within the cut, out of the material.
    pub outward: Vector,
    /// Of the curve within the cut, positive where convex. `None` where the cut runs over a cap or a mesh.
    pub curvature: Option<f64>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct SectionCurve {
    /// The last does not repeat the first.
    pub points: Vec<SectionPoint>,
    pub is_closed: bool,
}

impl SectionCurve {
    /// Its points, with the first repeated if it is closed.
    pub fn polyline(&self) -> Vec<Point> {
        self.points.iter().chain(self.points.first().filter(|_| self.is_closed)).map(|at| at.point).collect()
    }
}

/// Two welded vertices, the one below the cut first.
type Link = (usize, usize);

/// Closed curves run anticlockwise about the cut's normal. A cut at a plane end of the part gives that end.
pub fn section(part: &Part, traced: &PartMesh, level: CutSurface) -> Vec<SectionCurve> {
    let PartMesh { mesh, welded, .. } = traced;
    let heights: Vec<f64> = mesh.points().map(|point| level.height(point)).collect();
    let tolerance = 1e-6 * part.size();
    let lift =
        match (heights.iter().any(|&height| height < -tolerance), heights.iter().any(|&height| height > tolerance)) {
            (false, true) => tolerance,
            (true, false) => -tolerance,
            _ => 0.0,
        };
    let is_above = |i: usize| heights[welded[i]] > lift;
    let mut steps: BTreeMap<Link, (Link, [SectionPoint; 2])> = BTreeMap::new();
    for triangle in &mesh.triangles {
        let [a, b, c] = triangle.map(|i| i as usize);
        let sides = [(a, b), (b, c), (c, a)];
        let falling = sides.iter().find(|(from, to)| is_above(*from) && !is_above(*to));
        let rising = sides.iter().find(|(from, to)| !is_above(*from) && is_above(*to));
        if let (Some(&(high, low)), Some(&rising)) = (falling, rising) {
            let links = [(low, high), rising];
            let [from, to] = links.map(|(low, high)| (welded[low], welded[high]));
            steps.insert(from, (to, links.map(|link| meet(part, traced, level, link))));
        }
    }
    let ends: BTreeSet<Link> = steps.values().map(|(to, _)| *to).collect();
    let mut starts: Vec<Link> = steps.keys().copied().filter(|from| !ends.contains(from)).collect();
    let mut curves = Vec::new();
    while let Some(start) = starts.pop().or_else(|| steps.keys().next().copied()) {
        let (mut at, mut points) = (start, Vec::new());
        while let Some((next, ends)) = steps.remove(&at) {
            points.extend(ends);
            at = next;
        }
        points.dedup_by(|a, b| (a.point - b.point).norm() <= tolerance);
        if at == start && (points[0].point - points[points.len() - 1].point).norm() <= tolerance {
            points.pop();
        }
        curves.extend((points.len() > 1).then_some(SectionCurve { points, is_closed: at == start }));
    }
    curves
}

fn meet(part: &Part, traced: &PartMesh, level: CutSurface, (low, high): Link) -> SectionPoint {
    let [below, above] = [low, high].map(|i| traced.mesh.vertices[i]);
    let Some(((from, to), Face { surface, .. })) =
        below.uv.zip(above.uv).zip(part.faces.get(traced.faces[low]).map(|face| &**face))
    else {
        let t = root(|t| level.height(below.shape.point.lerp(&above.shape.point, t)));
        let point = below.shape.point.lerp(&above.shape.point, t);
        return SectionPoint { point, outward: within(below.shape.normal, level.normal(point)), curvature: None };
    };
    on_surface(surface, from.lerp(&to, root(|t| level.height(surface.point(from.lerp(&to, t))))), level)
}

fn within(normal: Vector, across: Vector) -> Vector {
    (normal - across * normal.dot(&across)).try_normalize(1e-12).unwrap_or_default()
}

/// The curvature follows from those of the two surfaces along the curve, by Meusnier's theorem.
fn on_surface(surface: &Surface, uv: Uv, level: CutSurface) -> SectionPoint {
    let shape = surface.shape(uv);
    let across = level.normal(shape.point);
    let outward = within(shape.normal, across);
    let tangent = across.cross(&outward);
    let in_cut =
        |along: f64| (along - level.curvature_along(tangent) * across.dot(&shape.normal)) / outward.dot(&shape.normal);
    let curvature = surface.jet(uv).curvature_along(tangent).map(in_cut).filter(|curvature| curvature.is_finite());
    SectionPoint { point: shape.point, outward, curvature }
}

/// Where a function that rises over 0..1 is zero, or the end at which it is nearest to that.
fn root(height: impl Fn(f64) -> f64) -> f64 {
    let (mut low, mut high) = ((0.0, height(0.0)), (1.0, height(1.0)));
    if low.1 >= 0.0 || high.1 <= 0.0 {
        return f64::from(low.1 < 0.0);
    }
    for _ in 0..18 {
        let middle = (low.0 + high.0) / 2.0;
        let found = (middle, height(middle));
        *if found.1 < 0.0 { &mut low } else { &mut high } = found;
    }
    low.0 - low.1 * (high.0 - low.0) / (high.1 - low.1)
}

/// The v of `count` sections, evenly spaced from one end of a surface to the other. One alone is at the middle.
pub fn even_sections(surface: &Surface, count: usize) -> Vec<f64> {
    (0..count).map(|k| surface.v().at_fraction(if count == 1 { 0.5 } else { k as f64 / (count - 1) as f64 })).collect()
}
