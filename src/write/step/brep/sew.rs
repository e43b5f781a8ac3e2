//! Sewing patches into a shell. Each border is split at every vertex that lies on it, and two pieces that coincide
//! become one edge.

use super::topology::{BoundarySurface, Edge, Face, Shell};
use crate::error::Result;
use crate::geometry::{Border, Bounds, Curve, Point};

/// Two faces each hold their own spline of a shared border, so those may differ by this many times what vertices may.
const EDGE_TOLERANCE_FACTOR: f64 = 10.0;
/// Two curves with the same ends are compared at these fractions of their domain. That tells apart, for example, the two
/// halves of a circle.
const SAMPLED_FRACTIONS: [f64; 3] = [0.3, 0.5, 0.7];

/// The loops of curves round a patch: first the outer one, anticlockwise. A border that is only a point is left out.
fn wires(surface: &BoundarySurface, tolerance: f64) -> Vec<Vec<Curve>> {
    let mut loops = match surface {
        BoundarySurface::Plane { outline, .. } => vec![vec![outline.clone()]],
        BoundarySurface::Trimmed { loops, .. } => loops.clone(),
        BoundarySurface::Spline(surface) => {
            let [left, right, bottom, top] = Border::ALL.map(|border| surface.border(border));
            vec![vec![bottom, right, top.reversed(), left.reversed()]]
        }
    };
    loops.iter_mut().for_each(|borders| borders.retain(|curve| hull(curve).diagonal() > tolerance));
    loops
}

/// The bounding box of a curve's control points, which contains the curve.
fn hull(curve: &Curve) -> Bounds {
    curve.control().iter().copied().collect()
}

fn ends(curve: &Curve) -> [Point; 2] {
    [curve.control()[0], curve.control()[curve.control().len() - 1]]
}

/// The parameter at which a curve passes through a point, or `None` if it does not come within `tolerance`.
fn parameter_at(curve: &Curve, point: Point, tolerance: f64) -> Option<f64> {
    let closest = (hull(curve).distance_squared(point) <= tolerance * tolerance).then(|| curve.closest(point))?;
    // A knot is taken if it is near enough, so that no span becomes a sliver.
    let knot = curve.knots().breaks().into_iter().min_by(|a, b| (a - closest).abs().total_cmp(&(b - closest).abs()));
    knot.into_iter().chain([closest]).find(|&t| (curve.point(t) - point).norm() <= tolerance)
}

/// Sews patches into a shell. Points within `tolerance` of one another become one vertex.
///
/// Sewing never fails for a gap: the shell then says that it is not closed.
pub fn shell(patches: Vec<BoundarySurface>, tolerance: f64) -> Result<Shell> {
    let wires_of_patches: Vec<Vec<Vec<Curve>>> = patches.iter().map(|patch| wires(patch, tolerance)).collect();
    let mut sewing = Sewing { vertices: Vec::new(), edges: Vec::new(), is_shared: Vec::new(), tolerance };
    for end in wires_of_patches.iter().flatten().flatten().flat_map(ends) {
        if sewing.vertices.iter().all(|vertex| (vertex - end).norm() > tolerance) {
            sewing.vertices.push(end);
        }
    }
    let mut faces = Vec::new();
    for (surface, wires) in patches.into_iter().zip(wires_of_patches) {
        let wires = wires.iter().map(|borders| sewing.wire(borders)).collect::<Result<_>>()?;
        faces.push(Face { surface, wires });
    }
    let is_closed = sewing.is_shared.iter().all(|&is_shared| is_shared);
    Ok(Shell { vertices: sewing.vertices, edges: sewing.edges, faces, is_closed })
}

/// All the vertices of a shell, and its edges so far.
struct Sewing {
    vertices: Vec<Point>,
    edges: Vec<Edge>,
    /// For each edge, whether a second face has used it, in the opposite direction.
    is_shared: Vec<bool>,
    tolerance: f64,
}

impl Sewing {
    /// The edges along a loop of borders, each with whether the loop follows it forward.
    fn wire(&mut self, borders: &[Curve]) -> Result<Vec<(usize, bool)>> {
        let mut wire = Vec::new();
        for border in borders {
            for pair in self.vertices_along(border).windows(2) {
                let [(start, from), (end, to)] = [pair[0], pair[1]];
                if start < end {
                    wire.push(self.edge(border.portion([start, end])?, [from, to]));
                }
            }
        }
        Ok(wire)
    }

    /// The parameter and the index of each vertex that lies on a border, in order along it.
    fn vertices_along(&self, border: &Curve) -> Vec<(f64, usize)> {
        let nearest_vertex = |point: Point| {
            let distance = |&vertex: &usize| (self.vertices[vertex] - point).norm();
            (0..self.vertices.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
        };
        let [first, last] = ends(border).map(nearest_vertex);
        let others = (0..self.vertices.len()).filter(|vertex| ![first, last].contains(vertex));
        let mut along: Vec<(f64, usize)> = others
            .filter_map(|vertex| Some((parameter_at(border, self.vertices[vertex], self.tolerance)?, vertex)))
            .collect();
        along.extend([(border.knots().start(), first), (border.knots().end(), last)]);
        along.sort_by(|a, b| a.0.total_cmp(&b.0));
        along
    }

    /// The edge along `curve`, and whether it runs the same way. A free edge that runs back along it is reused.
    fn edge(&mut self, curve: Curve, [from, to]: [usize; 2]) -> (usize, bool) {
        let runs_back_along = |edge: &Edge| {
            let is_on_edge = |fraction: f64| {
                parameter_at(
                    &edge.curve,
                    curve.point(curve.knots().at_fraction(fraction)),
                    EDGE_TOLERANCE_FACTOR * self.tolerance,
                )
                .is_some()
            };
            edge.ends == [to, from] && SAMPLED_FRACTIONS.into_iter().all(is_on_edge)
        };
        if let Some(index) = (0..self.edges.len()).find(|&k| !self.is_shared[k] && runs_back_along(&self.edges[k])) {
            self.is_shared[index] = true;
            return (index, false);
        }
        self.edges.push(Edge { curve, ends: [from, to] });
        self.is_shared.push(false);
        (self.edges.len() - 1, true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Surface, Vector};

    /// The faces of the unit cube. The top comes in two halves, whose corners lie in the middle of two other borders.
    fn cube() -> Vec<BoundarySurface> {
        let rectangle = |corner: [f64; 3], u: Vector, v: Vector| {
            let line = |from: Point| Curve::bezier(vec![from, from + u]).unwrap();
            BoundarySurface::Spline(Surface::ruled(&line(corner.into()), &line(Point::from(corner) + v)).unwrap())
        };
        let [x, y, z] = [Vector::x(), Vector::y(), Vector::z()];
        vec![
            rectangle([0.0; 3], y, x),
            rectangle([0.0; 3], x, z),
            rectangle([0.0; 3], z, y),
            rectangle([1.0, 0.0, 0.0], y, z),
            rectangle([0.0, 1.0, 0.0], z, x),
            rectangle([0.0, 0.0, 1.0], x * 0.5, y),
            rectangle([0.5, 0.0, 1.0], x * 0.5, y),
        ]
    }

    #[test]
    fn a_cube_closes_with_the_counts_of_eulers_formula() {
        let sewn = shell(cube(), 1e-7).unwrap();
        assert_eq!((sewn.vertices.len(), sewn.edges.len(), sewn.faces.len(), sewn.is_closed), (10, 15, 7, true));
        assert!(!shell(cube()[1..].to_vec(), 1e-7).unwrap().is_closed);
    }
}
