//! Every interface of a layered body, sampled on one grid.
//!
//! The facets of neighbouring interfaces are then parallel, so layers far thinner than the tolerance never cross.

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

/// Over all interfaces. A thick lay-up gets a coarser grid, so that it fits any GPU's buffer.
const MAX_NODES: usize = 2_600_000;
/// A layer has ended where it has less than this share of its greatest thickness.
const TOE: f64 = 0.02;

/// A point of an interface, in single precision and measured from the mesh's origin.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Node {
    pub offset: [f32; 3],
    pub k1: f32,
    pub normal: [f32; 3],
    pub k2: f32,
}

impl Node {
    #[inline]
    pub fn new(Shape { point, normal, k1, k2 }: Shape, origin: Point) -> Self {
        let single = |vector: Vector| [vector.x as f32, vector.y as f32, vector.z as f32];
        Self { offset: single(point - origin), k1: k1 as f32, normal: single(normal), k2: k2 as f32 }
    }
}

/// Where a layer is.
#[derive(Debug, Clone, PartialEq)]
pub struct LayerCoverage {
    pub max_thickness: f64,
    /// Where it is thinner than this, it has ended.
    pub min_thickness: f64,
    /// For each row of nodes: whether the layer is at any of them, and whether at all.
    pub rows: Vec<(bool, bool)>,
}

#[derive(Debug)]
pub struct LayerMesh {
    pub body: Arc<LayeredBody>,
    /// The u of each column. The quarters of the domain are among them.
    pub us: Vec<f64>,
    /// The v of each row.
    pub vs: Vec<f64>,
    /// For each column, its share of the way round the widest section.
    pub around: Vec<f64>,
    /// For each row, its mean distance from the first along the innermost interface.
    pub along: Vec<f64>,
    /// For each row, the length round the innermost interface.
    pub circumferences: Vec<f64>,
    pub origin: Point,
    pub size: f64,
    /// Interface by interface, and row by row.
    pub nodes: Vec<Node>,
    /// One for each layer.
    pub coverage: Vec<LayerCoverage>,
    /// One for each layer, if they are made of tape.
    pub tape_maps: Vec<TapeMap>,
    /// For each node of an interface, if the layers fill a blade.
    pub plies: Vec<PlyNode>,
}

impl LayerMesh {
    /// Within `tolerance` of the surfaces, unless that would take too many nodes.
    pub fn new(body: Arc<LayeredBody>, tolerance: f64) -> Self {
        let lines = lines(&body, tolerance);
        Self::on(body, lines)
    }

    /// For a view that moves.
    pub fn coarse(body: Arc<LayeredBody>) -> Self {
        let outermost = body.volume.outermost();
        let [us, vs] =
            ParameterGrid::common_lines(&[outermost.clone().into()], Quality::draft(outermost.hull().diagonal()));
        // A ply's outline may pass anywhere, however flat the blade is.
        let least = if body.fills_faces() { 24 } else { 4 };
        let filled = |lines: &[f64], most: usize| {
            let (mut lines, [start, end]) = (thinned(lines, most), [lines[0], lines[lines.len() - 1]]);
            insert(
                &mut lines,
                (1..least).map(|k| start + (end - start) * f64::from(k) / f64::from(least)),
                0.4 * (end - start) / f64::from(least),
            );
            lines
        };
        let lines = [filled(&us, 33), filled(&vs, 33)];
        Self::on(body, lines)
    }

    fn on(body: Arc<LayeredBody>, [mut us, vs]: [Vec<f64>; 2]) -> Self {
        let (hull, around) = (body.volume.outermost().hull(), body.volume.outermost().u());
        insert(
            &mut us,
            [0.25, 0.5, 0.75].map(|fraction| around.at_fraction(fraction)),
            1e-6 * (around.end() - around.start()),
        );
        let (origin, size, count) = (hull.centre(), hull.diagonal(), us.len() * vs.len());
        let mut nodes = vec![Node::default(); count * body.volume.interfaces().len()];
        nodes
            .par_chunks_mut(count)
            .zip(body.volume.interfaces())
            .for_each(|(own, surface)| surface.fill(&us, &vs, own, |shape| Node::new(shape, origin)));
        let cover = |number: usize| {
            let (inner, outer) = nodes[(number - 1) * count..(number + 1) * count].split_at(count);
            let rises: Vec<f64> = inner
                .iter()
                .zip(outer)
                .map(|(below, own)| (widened(own.offset) - widened(below.offset)).norm())
                .collect();
            let max_thickness = rises.iter().copied().fold(0.0, f64::max);
            let least = (TOE * max_thickness).max(2e-7 * size);
            let rows = rises
                .chunks(us.len())
                .map(|row| (row.iter().any(|&rise| rise > least), row.iter().all(|&rise| rise > least)));
            LayerCoverage { max_thickness, min_thickness: least, rows: rows.collect() }
        };
        let covers = body.numbers().into_par_iter().map(cover).collect();
        let rows: Vec<Vec<Point>> = nodes[..count]
            .chunks(us.len())
            .map(|row| row.iter().map(|node| widened(node.offset).into()).collect())
            .collect();
        let lengths: Vec<Vec<f64>> = rows.iter().map(|row| chord_lengths(row)).collect();
        let girths: Vec<f64> = lengths.iter().map(|row| row[row.len() - 1]).collect();
        let widest = (0..girths.len()).max_by(|&a, &b| girths[a].total_cmp(&girths[b])).unwrap_or(0);
        let around = lengths[widest].iter().map(|length| length / girths[widest]).collect();
        let mut along = vec![0.0];
        for pair in rows.windows(2) {
            along.push(
                along[along.len() - 1]
                    + pair[0].iter().zip(&pair[1]).map(|(a, b)| (b - a).norm()).sum::<f64>() / us.len() as f64,
            );
        }
        let maps = body.tapes().collect::<Vec<_>>().par_iter().map(|(_, tape)| TapeMap::new(tape, &us, &vs)).collect();
        let plies = body.laminate.as_ref().map(|laminate| PlyNode::all(laminate, &us, &vs)).unwrap_or_default();
        Self {
            plies,
            body,
            us,
            vs,
            around,
            along,
            circumferences: girths,
            origin,
            size,
            nodes,
            coverage: covers,
            tape_maps: maps,
        }
    }

    pub fn last_column(&self) -> usize {
        self.us.len() - 1
    }

    pub fn last_row(&self) -> usize {
        self.vs.len() - 1
    }

    /// Whether a row has shrunk to a point.
    pub fn is_pole(&self, row: usize) -> bool {
        self.circumferences[row] < 1e-4 * self.size
    }

    /// The column at so many quarters of the way round. Beyond the last, they go round again.
    pub fn quarter(&self, quarters: usize) -> usize {
        let u = self.body.volume.outermost().u().at_fraction((quarters % 4) as f64 / 4.0);
        let nearest = (0..self.us.len()).min_by(|&a, &b| (self.us[a] - u).abs().total_cmp(&(self.us[b] - u).abs()));
        nearest.unwrap_or(0) + quarters / 4 * self.last_column()
    }

    pub fn node(&self, interface: usize, column: usize, row: usize) -> &Node {
        let column = if column > self.last_column() { column - self.last_column() } else { column };
        &self.nodes[(interface * self.vs.len() + row) * self.us.len() + column]
    }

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
        let (base, own) =
            (widened(self.node(0, column, row).offset), widened(self.node(interface, column, row).offset));
        self.origin + base + (own - base) * exaggeration
    }

    /// The distinct points of one row of the innermost interface of a tube.
    pub fn innermost_ring(&self, row: usize) -> Vec<Point> {
        (0..self.last_column()).map(|column| self.point(0, column, row, 1.0)).collect()
    }

    /// The parameters at a column and a row, which need not be whole.
    pub fn uv(&self, column: f64, row: f64) -> Uv {
        let last = self.last_column() as f64;
        Uv::new(between(&self.us, if column > last { column - last } else { column }), between(&self.vs, row))
    }

    /// How the tape of a layer, counted from 1, lies at a node.
    pub fn sample(&self, number: usize, column: usize, row: usize) -> Option<TapeSample> {
        Some(self.tape_maps.get(number.checked_sub(1)?)?.at(column, row))
    }

    /// Of both faces, at a node of a laminate.
    pub fn thickness_in_plies(&self, column: usize, row: usize) -> Option<f64> {
        let laminate = self.body.laminate.as_ref()?;
        Some(self.plies[row * self.us.len() + column].thickness_in_plies(laminate))
    }

    /// The straight distance between the nodes of two interfaces.
    pub(super) fn node_distance(&self, interfaces: [usize; 2], column: usize, row: usize) -> f64 {
        let [inner, outer] = interfaces.map(|interface| widened(self.node(interface, column, row).offset));
        (outer - inner).norm()
    }

    /// The distance between two interfaces along the normal.
    pub fn thickness(&self, [inner, outer]: [usize; 2], column: usize, row: usize) -> f64 {
        let [below, own] = [inner, outer].map(|k| self.node(k, column, row));
        (widened(own.offset) - widened(below.offset)).dot(&widened(own.normal)).max(0.0)
    }
}

fn widened(values: [f32; 3]) -> Vector {
    Vector::new(values[0].into(), values[1].into(), values[2].into())
}

fn lines(body: &LayeredBody, tolerance: f64) -> [Vec<f64>; 2] {
    let faces = [body.volume.outermost(), &body.volume.interfaces()[0]].map(|surface| Face::from(surface.clone()));
    let most = MAX_NODES / body.volume.interfaces().len();
    let mut lines = ParameterGrid::common_lines(&faces, Quality::for_display(tolerance));
    if lines[0].len() * lines[1].len() > most {
        lines = ParameterGrid::common_lines(&faces, Quality::for_display(3.0 * tolerance));
    }
    let fraction = (most as f64 / (lines[0].len() * lines[1].len()) as f64).min(1.0);
    // Rows show where layers end, so columns are given up first, down to a number that still looks round.
    let columns = ((lines[0].len() as f64 * fraction) as usize).max(lines[0].len().min(97).min(most / 48));
    [thinned(&lines[0], columns), thinned(&lines[1], most / columns)]
}

fn thinned(lines: &[f64], count: usize) -> Vec<f64> {
    let count = count.clamp(2, lines.len());
    (0..count).map(|k| lines[k * (lines.len() - 1) / (count - 1)]).collect()
}
