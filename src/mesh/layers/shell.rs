//! The closed mesh of the material between two interfaces.

use std::collections::BTreeSet;

use super::layer_grid::LayerGrid;
use crate::geometry::{Point, Shape, Triangle, Vector};
use crate::mesh::faces::split_quad;
use crate::mesh::triangles::{Mesh, Vertex};

/// Its vertices are the outer side's nodes, then the inner side's, and then those of its walls, which have no parameters.
/// Not all are used. Those at one place are equal to the last bit.
#[derive(Debug, Clone)]
pub struct Shell {
    pub mesh: Mesh,
    /// At each node.
    pub thickness: Vec<f64>,
}

impl LayerGrid<'_> {
    /// `run` is the inner interface and the outer.
    pub fn shell(&self, run: [usize; 2]) -> Shell {
        let ([inner, outer], count) = (run.map(|index| self.interface(index)), self.node_count());
        let rise = |node: usize| outer.shapes[node].point - inner.shapes[node].point;
        let halves: Vec<[usize; 3]> =
            self.quads().flat_map(|quad| split_quad(quad, |node| outer.shapes[node].point)).collect();
        let mut is_thick: Vec<bool> = (0..count).map(|node| rise(node).norm() >= self.thinnest()).collect();
        while let Some(pinched) = pinches(&halves, &outer.welded, &is_thick) {
            (0..count).filter(|&node| pinched.contains(&outer.welded[node])).for_each(|node| is_thick[node] = true);
        }
        let top = |node: usize| match (is_thick[node], rise(node).norm() >= self.thinnest()) {
            (true, true) => outer.shapes[node].point,
            (true, false) => inner.shapes[node].point + inner.shapes[outer.welded[node]].normal * self.thinnest(),
            (false, _) => inner.shapes[node].point,
        };
        let tops = (0..count).map(|node| Shape { point: top(node), ..outer.shapes[node] });
        let bottoms = inner.shapes.iter().map(Shape::turned_over);
        let vertices = tops.chain(bottoms).zip(0..).map(|(shape, k)| Vertex { shape, uv: Some(self.uv(k % count)) });
        let mut mesh = Mesh { vertices: vertices.collect(), ..Mesh::default() };
        for [a, b, c] in halves.into_iter().filter(|half| half.iter().any(|&node| is_thick[node])) {
            for triangle in [[a, b, c], [count + a, count + c, count + b]].map(|corners| corners.map(|k| k as u32)) {
                mesh.triangles.extend(is_open(mesh.triangle(triangle).0).then_some(triangle));
            }
        }
        for (from, to) in self.rim() {
            for corners in [[count + from, count + to, to], [count + from, to, from]] {
                add_flat(&mut mesh, corners);
            }
        }
        let thickness = (0..count).map(|node| rise(node).dot(&outer.shapes[node].normal).max(0.0)).collect();
        Shell { mesh, thickness }
    }

    /// The links of the free borders, anticlockwise.
    fn rim(&self) -> impl Iterator<Item = (usize, usize)> {
        let (width, height) = (self.us.len(), self.vs.len());
        let ends = (1..width).flat_map(move |i| [(i - 1, i), ((height - 1) * width + i, (height - 1) * width + i - 1)]);
        let sides = (1..height)
            .filter(|_| !self.body.is_tube)
            .flat_map(move |j| [(j * width, (j - 1) * width), (j * width - 1, (j + 1) * width - 1)]);
        ends.chain(sides)
    }
}

/// An end of each link that has no thickness but material on both sides. Four triangles would meet in such a link.
fn pinches(halves: &[[usize; 3]], welded: &[usize], is_thick: &[bool]) -> Option<BTreeSet<usize>> {
    let knife = |half: &[usize; 3]| {
        let tip =
            (0..3).find(|&k| is_thick[half[k]] && !is_thick[half[(k + 1) % 3]] && !is_thick[half[(k + 2) % 3]])?;
        Some([1, 2].map(|step| welded[half[(tip + step) % 3]])).filter(|[from, to]| from != to)
    };
    let knives: BTreeSet<[usize; 2]> = halves.iter().filter_map(knife).collect();
    let pinched = knives.iter().filter(|&&[from, to]| from < to && knives.contains(&[to, from])).map(|[from, _]| *from);
    Some(pinched.collect::<BTreeSet<usize>>()).filter(|pinched| !pinched.is_empty())
}

fn is_open([a, b, c]: [Point; 3]) -> bool {
    a != b && b != c && c != a
}

/// With vertices of its own, so that it is shaded flat.
fn add_flat(mesh: &mut Mesh, corners: [usize; 3]) {
    let (points, first) = (corners.map(|k| mesh.vertices[k].shape.point), mesh.vertices.len() as u32);
    if is_open(points) {
        let normal = Triangle(points).area_vector().try_normalize(0.0).unwrap_or_else(Vector::z);
        mesh.vertices.extend(points.map(|point| Vertex::flat(point, normal)));
        mesh.triangles.push([first, first + 1, first + 2]);
    }
}
