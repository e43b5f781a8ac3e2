//! The one grid on which the interfaces of a body are written out, so that they never cross, however thin a layer is.

use crate::geometry::spacing::insert;
use crate::geometry::{Shape, Uv, weld};
use crate::mesh::faces::ParameterGrid;
use crate::mesh::quality::{Quality, WELD_TOLERANCE};
use crate::model::{Face, LayeredBody};

/// A wall thinner than this share of the size has ended. Single precision could not keep its two sides apart.
const THINNEST: f64 = 1e-6;

/// Its nodes are counted row by row.
#[derive(Debug, Clone)]
pub struct LayerGrid<'a> {
    pub body: &'a LayeredBody,
    pub us: Vec<f64>,
    pub vs: Vec<f64>,
    size: f64,
}

/// One interface on the lattice.
#[derive(Debug, Clone)]
pub struct Interface {
    pub shapes: Vec<Shape>,
    /// For each node, the one that stands for all at its place: on the seam, and at a pole.
    pub welded: Vec<usize>,
}

impl<'a> LayerGrid<'a> {
    /// It suits the interfaces from the first of `run` to its last.
    pub fn new(body: &'a LayeredBody, run: [usize; 2], quality: Quality) -> Self {
        let faces = [run[1], run[0]].map(|k| Face::from(body.volume.interfaces()[k].clone()));
        let (size, knots) = (faces[0].surface.hull().diagonal(), faces[0].surface.v());
        let [mut us, mut vs] = ParameterGrid::common_lines(&faces, quality);
        // A layer ends on a knot.
        insert(&mut vs, knots.breaks(), 1e-7 * (knots.end() - knots.start()));
        insert(&mut us, body.laminate.iter().flat_map(|_| faces[0].surface.u().breaks()), 1e-7);
        Self { body, us, vs, size }
    }

    /// For all the layers.
    pub fn of_all(body: &'a LayeredBody, quality: Quality) -> Self {
        Self::new(body, [0, body.layers.len()], quality)
    }

    pub fn node_count(&self) -> usize {
        self.us.len() * self.vs.len()
    }

    pub fn uv(&self, node: usize) -> Uv {
        Uv::new(self.us[node % self.us.len()], self.vs[node / self.us.len()])
    }

    /// The nodes of each cell, anticlockwise about the interfaces' normals.
    pub fn quads(&self) -> impl Iterator<Item = [usize; 4]> + use<> {
        let width = self.us.len();
        let firsts = (0..self.node_count() - width).filter(move |node| node % width + 1 < width);
        firsts.map(move |first| [first, first + 1, first + width + 1, first + width])
    }

    /// The least thickness that counts.
    pub fn thinnest(&self) -> f64 {
        THINNEST * self.size
    }

    pub fn interface(&self, index: usize) -> Interface {
        let mut shapes = self.body.volume.interfaces()[index].shapes(&self.us, &self.vs);
        let welded = weld(&shapes.iter().map(|shape| shape.point).collect::<Vec<_>>(), WELD_TOLERANCE * self.size);
        (0..shapes.len()).for_each(|node| shapes[node].point = shapes[welded[node]].point);
        Interface { shapes, welded }
    }
}
