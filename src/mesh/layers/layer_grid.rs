//! The one grid on which the interfaces of a body are exported, so that they never cross, however thin a layer is.

use crate::geometry::spacing::insert;
use crate::geometry::{Shape, Uv, weld};
use crate::mesh::faces::ParameterGrid;
use crate::mesh::quality::{Quality, WELD_TOLERANCE};
use crate::model::{Face, LayeredBody};

/// A layer thinner than this fraction of the size has ended, since single precision could not keep its sides apart.
const MIN_THICKNESS: f64 = 1e-6;

/// A grid of parameters for a layered body. Its nodes are numbered row by row.
#[derive(Debug, Clone)]
pub struct LayerGrid<'a> {
    pub body: &'a LayeredBody,
    /// The u of each column.
    pub us: Vec<f64>,
    /// The v of each row.
    pub vs: Vec<f64>,
    size: f64,
}

/// One interface, evaluated at every node of the grid.
#[derive(Debug, Clone)]
pub struct SampledInterface {
    /// The shape at each node. Nodes that coincide have points that are equal to the last bit.
    pub shapes: Vec<Shape>,
    /// For each node, the one that represents all the nodes at its position, as on the seam and at a pole.
    pub welded: Vec<usize>,
}

impl<'a> LayerGrid<'a> {
    /// A grid that keeps to the quality on the two interfaces of `run`, and so suits those between them.
    pub fn new(body: &'a LayeredBody, run: [usize; 2], quality: Quality) -> Self {
        let faces = [run[1], run[0]].map(|k| Face::from(body.volume.interfaces()[k].clone()));
        let outermost = &faces[0].surface;
        let size = outermost.hull().diagonal();
        let [mut us, mut vs] = ParameterGrid::common_lines(&faces, quality);
        // Layers end on knots of v, and layers that fill a solid on knots of u too, so those must be grid lines.
        let knots = outermost.v();
        insert(&mut vs, knots.breaks(), 1e-7 * (knots.end() - knots.start()));
        if body.fills_faces() {
            insert(&mut us, outermost.u().breaks(), 1e-7);
        }
        Self { body, us, vs, size }
    }

    /// A grid for all the layers of the body.
    pub fn of_all(body: &'a LayeredBody, quality: Quality) -> Self {
        Self::new(body, [0, body.layers.len()], quality)
    }

    /// The number of nodes on one interface.
    pub fn node_count(&self) -> usize {
        self.us.len() * self.vs.len()
    }

    /// The parameters of a node.
    pub fn uv(&self, node: usize) -> Uv {
        Uv::new(self.us[node % self.us.len()], self.vs[node / self.us.len()])
    }

    /// The nodes of each cell, anticlockwise about the interfaces' normals.
    pub fn quads(&self) -> impl Iterator<Item = [usize; 4]> + use<> {
        let width = self.us.len();
        let firsts = (0..self.node_count() - width).filter(move |node| node % width + 1 < width);
        firsts.map(move |first| [first, first + 1, first + width + 1, first + width])
    }

    /// The thickness below which a layer counts as ended.
    pub fn min_thickness(&self) -> f64 {
        MIN_THICKNESS * self.size
    }

    /// Evaluates the interface with this index, where 0 is the innermost.
    pub fn interface(&self, index: usize) -> SampledInterface {
        let mut shapes = self.body.volume.interfaces()[index].shapes(&self.us, &self.vs);
        let welded = weld(&shapes.iter().map(|shape| shape.point).collect::<Vec<_>>(), WELD_TOLERANCE * self.size);
        (0..shapes.len()).for_each(|node| shapes[node].point = shapes[welded[node]].point);
        SampledInterface { shapes, welded }
    }
}
