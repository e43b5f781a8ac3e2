//! The layers of a body as cells for finite elements: one through each layer, on nodes that neighbours share.

use nalgebra::{Matrix2, Vector2};
use rayon::prelude::*;

use super::layer_grid::LayerGrid;
use super::ply_map::PlyNode;
use super::tape_map::{TapeMap, TapeSample};
use crate::geometry::{Point, Shape, Vector};
use crate::model::Fibres;

/// Where a layer ends, or at a pole, some of its corners are one node.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Cell {
    /// Anticlockwise on the inner interface, seen from outside, and then those over them.
    pub corners: [u32; 8],
    /// From 1.
    pub layer: usize,
    /// The mean of its corners'.
    pub thickness: f64,
    /// A unit vector. Of a balanced layer, that of its right-handed half.
    pub fibre: Option<Vector>,
    pub tape: Option<TapeSample>,
    /// Of a laminate's two faces together.
    pub thickness_in_plies: Option<f64>,
}

#[derive(Debug, Clone, Default)]
pub struct Cells {
    /// Not all are used.
    pub nodes: Vec<Shape>,
    pub cells: Vec<Cell>,
}

impl LayerGrid<'_> {
    pub fn cells(&self, is_chosen: impl Fn(usize) -> bool + Sync) -> Cells {
        let (nodes, levels) = self.nodes();
        let plies = self.body.laminate.as_ref().map(|laminate| PlyNode::all(laminate, &self.us, &self.vs));
        let of_layer = |layer: usize| {
            let own = &self.body.layers[layer - 1];
            let map = own.tape.as_ref().map(|tape| TapeMap::new(tape, &self.us, &self.vs));
            let cell = |quad: [usize; 4]| {
                let corners: [u32; 8] = std::array::from_fn(|k| levels[layer - 1 + k / 4][quad[k % 4]]);
                let points = corners.map(|node| nodes[node as usize].point);
                let [across, along, up] = sides(&points);
                let normal = across.cross(&along).try_normalize(0.0).filter(|_| corners[..4] != corners[4..])?;
                let tape = map
                    .as_ref()
                    .map(|map| TapeSample::mean(quad.map(|node| map.at(node % self.us.len(), node / self.us.len()))));
                let fibre = own.fibres.and_then(|fibres| match &plies {
                    Some(plies) => as_cut(fibres, quad.map(|node| &plies[node]), [across, along]),
                    None => Some(from_meridian(
                        tape.map_or(fibres.angle_deg, |tape| tape.signed_angle_deg(fibres)),
                        along,
                        normal,
                    )),
                });
                let half_thickness =
                    plies.as_ref().map(|plies| quad.iter().map(|&node| plies[node].half_thickness / 4.0).sum());
                let thickness_in_plies = self
                    .body
                    .laminate
                    .as_ref()
                    .zip(half_thickness)
                    .map(|(laminate, half): (_, f64)| 2.0 * half / laminate.ply_thickness);
                Some(Cell { corners, layer, thickness: up.dot(&normal), fibre, tape, thickness_in_plies })
            };
            self.quads().filter_map(cell).collect::<Vec<_>>()
        };
        let cells =
            self.body.numbers().into_par_iter().filter(|&layer| is_chosen(layer)).flat_map_iter(of_layer).collect();
        Cells { nodes, cells }
    }

    /// The distinct points, and for each interface which of them each node of the lattice is.
    fn nodes(&self) -> (Vec<Shape>, Vec<Vec<u32>>) {
        let (mut nodes, mut levels) = (Vec::<Shape>::new(), Vec::<Vec<u32>>::new());
        let interfaces: Vec<_> =
            (0..=self.body.layers.len()).into_par_iter().map(|index| self.interface(index)).collect();
        for interface in interfaces {
            let mut level = vec![0; self.node_count()];
            for node in (0..level.len()).filter(|&node| interface.welded[node] == node) {
                let (own, below) = (interface.shapes[node], levels.last().map(|level| level[node]));
                let has_ended = |below: &u32| (own.point - nodes[*below as usize].point).norm() < self.thinnest();
                level[node] = below.filter(has_ended).unwrap_or_else(|| {
                    nodes.push(own);
                    nodes.len() as u32 - 1
                });
            }
            levels.push(interface.welded.iter().map(|&node| level[node]).collect());
        }
        (nodes, levels)
    }
}

/// The mean of a cell's four edges along each of u, v and w.
fn sides(points: &[Point; 8]) -> [Vector; 3] {
    let edges = [[(0, 1), (3, 2), (4, 5), (7, 6)], [(0, 3), (1, 2), (4, 7), (5, 6)], [(0, 4), (1, 5), (2, 6), (3, 7)]];
    edges.map(|own| own.iter().map(|&(from, to)| (points[to] - points[from]) / 4.0).sum())
}

fn from_meridian(angle_deg: f64, along: Vector, normal: Vector) -> Vector {
    let ((sin, cos), along) = (angle_deg.to_radians().sin_cos(), along.normalize());
    along * cos + along.cross(&normal) * sin
}

/// A ply's fibres are straight on its flat pattern. `sides` are the cell's along u and v.
fn as_cut(fibres: Fibres, [a, b, c, d]: [&PlyNode; 4], sides: [Vector; 2]) -> Option<Vector> {
    let flat = Matrix2::from_columns(&[(b.flat - a.flat) + (c.flat - d.flat), (d.flat - a.flat) + (c.flat - b.flat)]);
    let (sin, cos) = fibres.angle_deg.to_radians().sin_cos();
    let rates = flat.try_inverse()? * Vector2::new(sin, cos);
    (sides[0] * rates.x + sides[1] * rates.y).try_normalize(0.0)
}
