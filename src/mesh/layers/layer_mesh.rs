//! Every interface of a layered body, sampled on one grid for display.
//!
//! The triangles of neighbouring interfaces are then parallel, so that layers far thinner than the tolerance never
//! cross. Columns run round the body and rows along it. Layer n lies between the interfaces n - 1 and n.

use std::sync::Arc;

use rayon::prelude::*;

use super::lookup::between;
use super::ply_map::PlyNode;
use super::tape_map::{TapeMap, TapeSample};
use crate::geometry::spacing::insert;
use crate::geometry::{Point, Shape, Uv, Vector, chord_lengths};
use crate::mesh::faces::ParameterGrid;
use crate::mesh::quality::Quality;
use crate::model::{Face, LayeredBody};

/// The limit on the nodes of all interfaces together. Many layers get a coarser grid, so as to fit any GPU's buffer.
const MAX_NODES: usize = 2_600_000;
/// A layer counts as ended where it has less than this fraction of its maximum thickness.
const END_FRACTION: f64 = 0.02;
/// The smallest length that nodes in single precision resolve, as a fraction of the size.
pub(super) const RESOLUTION: f64 = 2e-7;

/// A point of an interface with its normal and principal curvatures, in single precision.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Node {
    /// The position relative to the mesh's origin.
    pub offset: [f32; 3],
    pub k1: f32,
    pub normal: [f32; 3],
    pub k2: f32,
}

impl Node {
    /// The node for a point of a surface.
    #[inline]
    pub fn new(Shape { point, normal, k1, k2 }: Shape, origin: Point) -> Self {
        let single = |vector: Vector| [vector.x as f32, vector.y as f32, vector.z as f32];
        Self { offset: single(point - origin), k1: k1 as f32, normal: single(normal), k2: k2 as f32 }
    }
}

/// How thick a layer is, and in which rows it exists.
#[derive(Debug, Clone, PartialEq)]
pub struct LayerCoverage {
    pub max_thickness: f64,
    /// The thickness below which the layer counts as ended.
    pub min_thickness: f64,
    /// For each row of nodes, whether the layer exists at any of them, and whether at all of them.
    pub rows: Vec<(bool, bool)>,
}

impl LayerCoverage {
    /// Measures the layer between the nodes of two interfaces, which have `width` nodes in a row.
    fn new(inner: &[Node], outer: &[Node], width: usize, size: f64) -> Self {
        let distance = |(inner, outer): (&Node, &Node)| (widened(outer.offset) - widened(inner.offset)).norm();
        let thicknesses: Vec<f64> = inner.iter().zip(outer).map(distance).collect();
        let max_thickness = thicknesses.iter().copied().fold(0.0, f64::max);
        let min_thickness = (END_FRACTION * max_thickness).max(RESOLUTION * size);
        let is_present = |thickness: &f64| *thickness > min_thickness;
        let rows = thicknesses.chunks(width).map(|row| (row.iter().any(is_present), row.iter().all(is_present)));
        Self { max_thickness, min_thickness, rows: rows.collect() }
    }
}

/// The nodes of all the interfaces of a layered body, on one grid.
#[derive(Debug)]
pub struct LayerMesh {
    pub body: Arc<LayeredBody>,
    /// The u of each column. The quarters of the domain are among them, so that a quarter cut follows columns.
    pub us: Vec<f64>,
    /// The v of each row.
    pub vs: Vec<f64>,
    /// For each column, how far round the widest row it lies, as a fraction.
    pub around: Vec<f64>,
    /// For each row, its mean distance from the first row, along the innermost interface.
    pub along: Vec<f64>,
    /// For each row, its length on the innermost interface.
    pub circumferences: Vec<f64>,
    /// The centre of the body, from which nodes are measured.
    pub origin: Point,
    /// The diagonal of the box round the body.
    pub size: f64,
    /// The nodes, interface by interface and then row by row.
    pub nodes: Vec<Node>,
    /// The coverage of each layer, with layer 1 first.
    pub coverage: Vec<LayerCoverage>,
    /// How the tape of each layer lies. It is empty unless the layers are made of tape.
    pub tape_maps: Vec<TapeMap>,
    /// The laminate's data at each node of one interface. It is empty unless the layers are plies.
    pub plies: Vec<PlyNode>,
}

impl LayerMesh {
    /// A mesh within `tolerance` of the innermost and the outermost interface, unless that would take too many nodes.
    pub fn new(body: Arc<LayeredBody>, tolerance: f64) -> Self {
        let lines = grid_lines(&body, tolerance);
        Self::on_lines(body, lines)
    }

    /// A coarse mesh for a view that moves.
    pub fn coarse(body: Arc<LayeredBody>) -> Self {
        const MAX_LINES: usize = 33;
        let outermost = body.volume.outermost();
        let lines =
            ParameterGrid::common_lines(&[outermost.clone().into()], Quality::draft(outermost.hull().diagonal()));
        // Layers that fill a solid may end anywhere, however flat its faces are.
        let min_cells = if body.fills_faces() { 24 } else { 4 };
        let lines = lines.map(|lines| {
            let (start, length) = (lines[0], lines[lines.len() - 1] - lines[0]);
            let even = (1..min_cells).map(|k| start + length * f64::from(k) / f64::from(min_cells));
            let mut lines = thinned(&lines, MAX_LINES);
            insert(&mut lines, even, 0.4 * length / f64::from(min_cells));
            lines
        });
        Self::on_lines(body, lines)
    }

    fn on_lines(body: Arc<LayeredBody>, [mut us, vs]: [Vec<f64>; 2]) -> Self {
        let knots = body.volume.outermost().u();
        let quarters = [0.25, 0.5, 0.75].map(|fraction| knots.at_fraction(fraction));
        insert(&mut us, quarters, 1e-6 * (knots.end() - knots.start()));
        let hull = body.volume.outermost().hull();
        let (origin, size) = (hull.centre(), hull.diagonal());

        let per_interface = us.len() * vs.len();
        let mut nodes = vec![Node::default(); per_interface * body.volume.interfaces().len()];
        nodes
            .par_chunks_mut(per_interface)
            .zip(body.volume.interfaces())
            .for_each(|(nodes, surface)| surface.fill(&us, &vs, nodes, |shape| Node::new(shape, origin)));
        let interface = |index: usize| &nodes[index * per_interface..][..per_interface];
        let coverage_of = |number: usize| LayerCoverage::new(interface(number - 1), interface(number), us.len(), size);
        let coverage = body.numbers().into_par_iter().map(coverage_of).collect();

        let points = |row: &[Node]| row.iter().map(|node| widened(node.offset).into()).collect();
        let rows: Vec<Vec<Point>> = interface(0).chunks(us.len()).map(points).collect();
        let lengths_round: Vec<Vec<f64>> = rows.iter().map(|row| chord_lengths(row)).collect();
        let circumferences: Vec<f64> = lengths_round.iter().map(|row| row[row.len() - 1]).collect();
        let widest = (0..rows.len()).max_by(|&a, &b| circumferences[a].total_cmp(&circumferences[b])).unwrap_or(0);
        let around = lengths_round[widest].iter().map(|length| length / circumferences[widest]).collect();
        let mut along = vec![0.0];
        for pair in rows.windows(2) {
            let mean_step = pair[0].iter().zip(&pair[1]).map(|(a, b)| (b - a).norm()).sum::<f64>() / us.len() as f64;
            along.push(along[along.len() - 1] + mean_step);
        }

        let tapes: Vec<_> = body.tapes().collect();
        let tape_maps = tapes.par_iter().map(|(_, tape)| TapeMap::new(tape, &us, &vs)).collect();
        let plies = body.laminate.as_ref().map(|laminate| PlyNode::all(laminate, &us, &vs)).unwrap_or_default();
        Self { body, us, vs, around, along, circumferences, origin, size, nodes, coverage, tape_maps, plies }
    }

    /// The index of the last column, which on a tube coincides with the first.
    pub fn last_column(&self) -> usize {
        self.us.len() - 1
    }

    /// The index of the last row.
    pub fn last_row(&self) -> usize {
        self.vs.len() - 1
    }

    /// Whether a row has shrunk to a point, which is taken to be so if it is shorter than the default mesh tolerance.
    pub fn is_pole(&self, row: usize) -> bool {
        self.circumferences[row] < Quality::DEFAULT_TOLERANCE * self.size
    }

    /// The column that lies this many quarters of the way round. From 4 on, it is beyond the last and goes round again.
    pub fn quarter(&self, quarters: usize) -> usize {
        let u = self.body.volume.outermost().u().at_fraction((quarters % 4) as f64 / 4.0);
        let nearest = (0..self.us.len()).min_by(|&a, &b| (self.us[a] - u).abs().total_cmp(&(self.us[b] - u).abs()));
        nearest.unwrap_or(0) + quarters / 4 * self.last_column()
    }

    /// A node of an interface. A column beyond the last goes on round the body.
    pub fn node(&self, interface: usize, column: usize, row: usize) -> &Node {
        let column = if column > self.last_column() { column - self.last_column() } else { column };
        &self.nodes[(interface * self.vs.len() + row) * self.us.len() + column]
    }

    /// A node of an interface in the model's coordinates, in double precision.
    pub fn shape(&self, interface: usize, column: usize, row: usize) -> Shape {
        let node = self.node(interface, column, row);
        Shape {
            point: self.origin + widened(node.offset),
            normal: widened(node.normal),
            k1: node.k1.into(),
            k2: node.k2.into(),
        }
    }

    /// Where a node lies when the layers are `exaggeration` times as thick.
    pub fn point(&self, interface: usize, column: usize, row: usize, exaggeration: f64) -> Point {
        let [base, offset] = [0, interface].map(|interface| widened(self.node(interface, column, row).offset));
        self.origin + base + (offset - base) * exaggeration
    }

    /// The distinct points of one row of the innermost interface of a tube.
    pub fn innermost_ring(&self, row: usize) -> Vec<Point> {
        (0..self.last_column()).map(|column| self.point(0, column, row, 1.0)).collect()
    }

    /// The parameters at a fractional column and row.
    pub fn uv(&self, column: f64, row: f64) -> Uv {
        let last = self.last_column() as f64;
        Uv::new(between(&self.us, if column > last { column - last } else { column }), between(&self.vs, row))
    }

    /// How the tape of layer `number`, counted from 1, lies at a node. `None` if it is not made of tape.
    pub fn tape_sample(&self, number: usize, column: usize, row: usize) -> Option<TapeSample> {
        Some(self.tape_maps.get(number.checked_sub(1)?)?.at(column, row))
    }

    /// A laminate's whole thickness at a node, as a multiple of one ply's. `None` if the layers are not plies.
    pub fn thickness_in_plies(&self, column: usize, row: usize) -> Option<f64> {
        let laminate = self.body.laminate.as_ref()?;
        Some(self.plies[row * self.us.len() + column].thickness_in_plies(laminate))
    }

    /// The straight distance between the nodes of two interfaces.
    pub(super) fn node_distance(&self, interfaces: [usize; 2], column: usize, row: usize) -> f64 {
        let [inner, outer] = interfaces.map(|interface| widened(self.node(interface, column, row).offset));
        (outer - inner).norm()
    }

    /// The distance between two interfaces along the outer one's normal.
    pub fn thickness(&self, [inner, outer]: [usize; 2], column: usize, row: usize) -> f64 {
        let [inner, outer] = [inner, outer].map(|interface| self.node(interface, column, row));
        (widened(outer.offset) - widened(inner.offset)).dot(&widened(outer.normal)).max(0.0)
    }
}

fn widened(values: [f32; 3]) -> Vector {
    Vector::new(values[0].into(), values[1].into(), values[2].into())
}

/// The u and v of a grid for display that suits the innermost and the outermost interface, within the limit on nodes.
fn grid_lines(body: &LayeredBody, tolerance: f64) -> [Vec<f64>; 2] {
    // Rows show where layers end, so columns are given up first, down to this many, which still look round.
    const MIN_COLUMNS: usize = 97;
    const MIN_ROWS: usize = 48;
    let faces = [body.volume.outermost(), &body.volume.interfaces()[0]].map(|surface| Face::from(surface.clone()));
    let max_nodes = MAX_NODES / body.volume.interfaces().len();
    let [mut us, mut vs] = ParameterGrid::common_lines(&faces, Quality::for_display(tolerance));
    if us.len() * vs.len() > max_nodes {
        [us, vs] = ParameterGrid::common_lines(&faces, Quality::for_display(3.0 * tolerance));
    }
    let affordable = (max_nodes as f64 / (us.len() * vs.len()) as f64).min(1.0);
    let columns = ((us.len() as f64 * affordable) as usize).max(us.len().min(MIN_COLUMNS).min(max_nodes / MIN_ROWS));
    [thinned(&us, columns), thinned(&vs, max_nodes / columns)]
}

/// At most `count` of the lines at an even stride, always with the first and the last.
fn thinned(lines: &[f64], count: usize) -> Vec<f64> {
    let count = count.clamp(2, lines.len());
    (0..count).map(|k| lines[k * (lines.len() - 1) / (count - 1)]).collect()
}
