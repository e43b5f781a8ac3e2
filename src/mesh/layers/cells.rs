//! The layers of a body as cells for finite elements: one through each layer, on nodes that neighbours share.

use nalgebra::{Matrix2, Vector2};
use rayon::prelude::*;

use super::layer_grid::LayerGrid;
use super::ply_map::PlyNode;
use super::tape_map::{TapeMap, TapeSample};
use crate::geometry::{Point, Shape, Vector};
use crate::model::Fibres;

/// A hexahedron through one layer. Where the layer ends, or at a pole, some of its corners are the same node.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Cell {
    /// The four nodes on the inner interface, anticlockwise as seen from outside, and then the four over them.
    pub corners: [u32; 8],
    /// The number of the layer, from 1.
    pub layer: usize,
    /// The mean thickness at the four corners.
    pub thickness: f64,
    /// The unit vector along the fibres. In a balanced layer, it is that of the right-handed half.
    pub fibre: Option<Vector>,
    /// How the tape lies, if the layer is made of tape.
    pub tape: Option<TapeSample>,
    /// The blade's thickness as a multiple of one ply's, if the layers are plies.
    pub thickness_in_plies: Option<f64>,
}

/// A mesh of solid cells.
#[derive(Debug, Clone, Default)]
pub struct Cells {
    /// The nodes of all the interfaces. Those of layers that were not chosen belong to no cell.
    pub nodes: Vec<Shape>,
    pub cells: Vec<Cell>,
}

impl LayerGrid<'_> {
    /// The cells of the layers whose number `is_chosen`. There is none where a layer has ended.
    pub fn cells(&self, is_chosen: impl Fn(usize) -> bool + Sync) -> Cells {
        let (nodes, levels) = self.nodes();
        let plies = self.body.laminate.as_ref().map(|laminate| PlyNode::all(laminate, &self.us, &self.vs));
        let cells_of_layer = |layer: usize| {
            let description = &self.body.layers[layer - 1];
            let map = description.tape.as_ref().map(|tape| TapeMap::new(tape, &self.us, &self.vs));
            let cell = |quad: [usize; 4]| {
                let corners: [u32; 8] = std::array::from_fn(|k| levels[layer - 1 + k / 4][quad[k % 4]]);
                let points = corners.map(|node| nodes[node as usize].point);
                let [across, along, up] = mean_edges(&points);
                let normal = across.cross(&along).try_normalize(0.0).filter(|_| corners[..4] != corners[4..])?;
                let tape = map
                    .as_ref()
                    .map(|map| TapeSample::mean(quad.map(|node| map.at(node % self.us.len(), node / self.us.len()))));
                let fibre = description.fibres.and_then(|fibres| match &plies {
                    Some(plies) => fibre_from_flat_pattern(fibres, quad.map(|node| &plies[node]), [across, along]),
                    None => Some(fibre_from_meridian(
                        tape.map_or(fibres.angle_deg, |tape| tape.signed_angle_deg(fibres)),
                        along,
                        normal,
                    )),
                });

                let mean_in_plies = |(laminate, plies): (_, &Vec<PlyNode>)| {
                    quad.iter().map(|&node| plies[node].thickness_in_plies(laminate) / 4.0).sum()
                };
                let thickness_in_plies = self.body.laminate.as_ref().zip(plies.as_ref()).map(mean_in_plies);
                Some(Cell { corners, layer, thickness: up.dot(&normal), fibre, tape, thickness_in_plies })
            };
            self.quads().filter_map(cell).collect::<Vec<_>>()
        };
        let cells = self
            .body
            .numbers()
            .into_par_iter()
            .filter(|&layer| is_chosen(layer))
            .flat_map_iter(cells_of_layer)
            .collect();
        Cells { nodes, cells }
    }

    /// The distinct points, and for each interface the index of the point at each node of the grid.
    ///
    /// Where a layer has ended, its outer interface takes the points of its inner one.
    fn nodes(&self) -> (Vec<Shape>, Vec<Vec<u32>>) {
        let mut nodes: Vec<Shape> = Vec::new();
        let mut levels: Vec<Vec<u32>> = Vec::new();
        let interfaces: Vec<_> =
            (0..=self.body.layers.len()).into_par_iter().map(|index| self.interface(index)).collect();
        for interface in interfaces {
            let mut level = vec![0; self.node_count()];
            for node in (0..level.len()).filter(|&node| interface.welded[node] == node) {
                let shape = interface.shapes[node];
                let below = levels.last().map(|level| level[node]);
                let has_ended =
                    |below: &u32| (shape.point - nodes[*below as usize].point).norm() < self.min_thickness();
                level[node] = below.filter(has_ended).unwrap_or_else(|| {
                    nodes.push(shape);
                    nodes.len() as u32 - 1
                });
            }
            levels.push(interface.welded.iter().map(|&node| level[node]).collect());
        }
        (nodes, levels)
    }
}

/// The mean of a cell's four edges along each of u, v and w.
fn mean_edges(points: &[Point; 8]) -> [Vector; 3] {
    let edges = [[(0, 1), (3, 2), (4, 5), (7, 6)], [(0, 3), (1, 2), (4, 7), (5, 6)], [(0, 4), (1, 5), (2, 6), (3, 7)]];
    edges.map(|parallel| parallel.iter().map(|&(from, to)| (points[to] - points[from]) / 4.0).sum())
}

/// The direction in the tangent plane at an angle from the meridian, which runs in the direction `along`.
fn fibre_from_meridian(angle_deg: f64, along: Vector, normal: Vector) -> Vector {
    let (sin, cos) = angle_deg.to_radians().sin_cos();
    let along = along.normalize();
    along * cos + along.cross(&normal) * sin
}

/// The direction in a cell of fibres that are straight on the ply's flat pattern. `None` if the cell is degenerate.
///
/// It takes the data at the cell's four corners, and the cell's edges along u and v.
fn fibre_from_flat_pattern(fibres: Fibres, [a, b, c, d]: [&PlyNode; 4], sides: [Vector; 2]) -> Option<Vector> {
    let flat = Matrix2::from_columns(&[(b.flat - a.flat) + (c.flat - d.flat), (d.flat - a.flat) + (c.flat - b.flat)]);
    let (sin, cos) = fibres.angle_deg.to_radians().sin_cos();
    let rates = flat.try_inverse()? * Vector2::new(sin, cos);
    (sides[0] * rates.x + sides[1] * rates.y).try_normalize(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Point2;

    #[test]
    fn a_positive_angle_is_a_right_handed_helix() {
        // On the +x side of a tube along z, a right-handed helix that rises runs toward +y.
        let fibre = fibre_from_meridian(30.0, Vector::z() * 5.0, Vector::x());
        assert!((fibre - Vector::new(0.0, 0.5, 0.75f64.sqrt())).norm() < 1e-12);
    }

    #[test]
    fn a_fibre_keeps_its_angle_on_the_flat_pattern_however_the_cell_is_stretched() {
        let corners = [[0.0, 0.0], [4.0, 0.0], [4.0, 1.0], [0.0, 1.0]].map(|[x, y]| PlyNode {
            depth: 0.0,
            half_thickness: 0.0,
            flat: Point2::new(x, y),
        });
        let fibre =
            fibre_from_flat_pattern(Fibres::new(45.0, false), corners.each_ref(), [Vector::x() * 4.0, Vector::z()]);
        assert!((fibre.unwrap() - Vector::new(1.0, 0.0, 1.0).normalize()).norm() < 1e-12);
    }
}
