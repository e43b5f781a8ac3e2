//! The closed mesh of the material between two interfaces.

use std::collections::BTreeSet;

use super::layer_grid::LayerGrid;
use crate::geometry::{Point, Shape, Triangle, Vector};
use crate::mesh::faces::split_quad;
use crate::mesh::triangles::{Mesh, Vertex};

/// The closed boundary of the material between two interfaces.
#[derive(Debug, Clone)]
pub struct Shell {
    /// The vertices are the nodes of the outer side, those of the inner side, and then those of the walls, which have
    /// no parameters. Not all are used. Vertices at one position are equal to the last bit.
    pub mesh: Mesh,
    /// The distance between the two interfaces at each node.
    pub thickness: Vec<f64>,
}

impl LayerGrid<'_> {
    /// Meshes the material between the inner and the outer interface of `run`, as a watertight manifold.
    ///
    /// Where the material has ended the two sides meet, and have no triangles beyond that.
    pub fn shell(&self, run: [usize; 2]) -> Shell {
        let [inner, outer] = run.map(|index| self.interface(index));
        let count = self.node_count();
        let through = |node: usize| outer.shapes[node].point - inner.shapes[node].point;
        let triangles: Vec<[usize; 3]> =
            self.quads().flat_map(|quad| split_quad(quad, |node| outer.shapes[node].point)).collect();
        let mut is_thick: Vec<bool> = (0..count).map(|node| through(node).norm() >= self.min_thickness()).collect();
        // A pinched node is given the minimum thickness, until the shell is a manifold.
        while let Some(pinched) = pinched_nodes(&triangles, &outer.welded, &is_thick) {
            (0..count).filter(|&node| pinched.contains(&outer.welded[node])).for_each(|node| is_thick[node] = true);
        }
        let top = |node: usize| match (is_thick[node], through(node).norm() >= self.min_thickness()) {
            (true, true) => outer.shapes[node].point,
            (true, false) => inner.shapes[node].point + inner.shapes[outer.welded[node]].normal * self.min_thickness(),
            (false, _) => inner.shapes[node].point,
        };
        let tops = (0..count).map(|node| Shape { point: top(node), ..outer.shapes[node] });
        let bottoms = inner.shapes.iter().map(Shape::turned_over);
        let vertices = tops.chain(bottoms).zip(0..).map(|(shape, k)| Vertex { shape, uv: Some(self.uv(k % count)) });
        let mut mesh = Mesh { vertices: vertices.collect(), ..Mesh::default() };
        for [a, b, c] in triangles.into_iter().filter(|triangle| triangle.iter().any(|&node| is_thick[node])) {
            for triangle in [[a, b, c], [count + a, count + c, count + b]].map(|corners| corners.map(|k| k as u32)) {
                mesh.triangles.extend(has_area(mesh.triangle(triangle).0).then_some(triangle));
            }
        }
        for (from, to) in self.border_edges() {
            for corners in [[count + from, count + to, to], [count + from, to, from]] {
                add_wall_triangle(&mut mesh, corners);
            }
        }
        let thickness = (0..count).map(|node| through(node).dot(&outer.shapes[node].normal).max(0.0)).collect();
        Shell { mesh, thickness }
    }

    /// The two nodes of each edge on a free border of the grid, running anticlockwise.
    fn border_edges(&self) -> impl Iterator<Item = (usize, usize)> {
        let (width, height) = (self.us.len(), self.vs.len());
        let ends = (1..width).flat_map(move |i| [(i - 1, i), ((height - 1) * width + i, (height - 1) * width + i - 1)]);
        let sides = (1..height)
            .filter(|_| !self.body.is_tube)
            .flat_map(move |j| [(j * width, (j - 1) * width), (j * width - 1, (j + 1) * width - 1)]);
        ends.chain(sides)
    }
}

/// One end of each edge that has no thickness, but material on both sides. Four triangles would meet in such an edge.
fn pinched_nodes(triangles: &[[usize; 3]], welded: &[usize], is_thick: &[bool]) -> Option<BTreeSet<usize>> {
    let thin_edge = |triangle: &[usize; 3]| {
        let tip = (0..3)
            .find(|&k| is_thick[triangle[k]] && !is_thick[triangle[(k + 1) % 3]] && !is_thick[triangle[(k + 2) % 3]])?;
        Some([1, 2].map(|step| welded[triangle[(tip + step) % 3]])).filter(|[from, to]| from != to)
    };
    let thin_edges: BTreeSet<[usize; 2]> = triangles.iter().filter_map(thin_edge).collect();
    let pinched =
        thin_edges.iter().filter(|&&[from, to]| from < to && thin_edges.contains(&[to, from])).map(|[from, _]| *from);
    Some(pinched.collect::<BTreeSet<usize>>()).filter(|pinched| !pinched.is_empty())
}

fn has_area([a, b, c]: [Point; 3]) -> bool {
    a != b && b != c && c != a
}

/// Adds a triangle with vertices of its own, so that it is shaded flat.
fn add_wall_triangle(mesh: &mut Mesh, corners: [usize; 3]) {
    let points = corners.map(|k| mesh.vertices[k].shape.point);
    let first = mesh.vertices.len() as u32;
    if has_area(points) {
        let normal = Triangle(points).area_vector().try_normalize(0.0).unwrap_or_else(Vector::z);
        mesh.vertices.extend(points.map(|point| Vertex::flat(point, normal)));
        mesh.triangles.push([first, first + 1, first + 2]);
    }
}
