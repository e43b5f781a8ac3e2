//! A face's mesh as a grid of parameter lines, refined until it is measured to be within the tolerance.

use std::ops::Range;

use rayon::prelude::*;

use super::spacing;
use crate::geometry::spacing::split;
use crate::geometry::{Border, Point, Shape, Triangle, Uv};
use crate::mesh::quality::Quality;
use crate::mesh::triangles::{Mesh, Vertex};
use crate::model::Face;

/// The samples of a cell can miss its worst point by this much.
const SAFETY: f64 = 0.85;
const REFINEMENTS: usize = 10;
/// The rows that one thread measures at a time.
const BAND: usize = 4;
/// Refinement stops here, so that a wild surface cannot take all memory.
const MAX_VERTICES: usize = 4_000_000;
/// The cosine of the least angle between two normals that is drawn as a crease.
const CREASE: f64 = 0.985;

pub struct ParameterGrid<'a> {
    face: &'a Face,
    /// The u lines and the v lines. A crease has two, one just on each side of it.
    lines: [Vec<f64>; 2],
    /// The only parameters at which each shared border may have vertices.
    pinned: Vec<(Border, Vec<f64>)>,
}

impl<'a> ParameterGrid<'a> {
    pub fn fit(face: &'a Face, quality: Quality) -> Self {
        let surface = &face.surface;
        let pinned: Vec<_> = face
            .shared
            .iter()
            .map(|&border| (border, surface.border(border).flatten(quality.tolerance / 3.0)))
            .collect();
        let lines_along = |direction: usize| {
            let knots = [surface.u(), surface.v()][direction];
            let mut lines = spacing::lines(surface, direction, quality);
            let tolerance = 1e-7 * (knots.end() - knots.start());
            for (_, parameters) in pinned.iter().filter(|(border, _)| border.runs_along_u() == (direction == 0)) {
                let new: Vec<f64> =
                    parameters.iter().copied().filter(|t| (nearest(&lines, *t) - t).abs() > tolerance).collect();
                lines.extend(new);
                lines.sort_by(f64::total_cmp);
            }
            lines.extend(knots.creases().into_iter().map(f64::next_down));
            lines.sort_by(f64::total_cmp);
            lines
        };
        let lines = rayon::join(|| lines_along(0), || lines_along(1)).into();
        let mut grid = Self { face, lines, pinned };
        grid.refine_to(quality.tolerance);
        grid
    }

    /// The u lines and the v lines that serve all of some faces, whose surfaces share their domain.
    pub fn common_lines(faces: &'a [Face], quality: Quality) -> [Vec<f64>; 2] {
        let mut grid = Self::fit(&faces[0], quality);
        for face in &faces[1..] {
            grid.face = face;
            grid.refine_to(quality.tolerance);
        }
        grid.lines
    }

    fn refine_to(&mut self, tolerance: f64) {
        for _ in 0..REFINEMENTS {
            if self.lines[0].len() * self.lines[1].len() > MAX_VERTICES || !self.refine(SAFETY * tolerance) {
                break;
            }
        }
    }

    /// On a shared border, lines that the neighbour does not have end at the nearest that it has.
    fn uv(&self, i: usize, j: usize) -> Uv {
        let mut uv = Uv::new(self.lines[0][i], self.lines[1][j]);
        for (border, parameters) in self.pinned.iter().filter(|(border, _)| self.is_on(*border, i, j)) {
            let direction = usize::from(!border.runs_along_u());
            let pinned = nearest(parameters, uv[direction]);
            if pinned.next_down() != uv[direction] {
                uv[direction] = pinned;
            }
        }
        uv
    }

    fn is_on(&self, border: Border, i: usize, j: usize) -> bool {
        match border {
            Border::UStart => i == 0,
            Border::UEnd => i + 1 == self.lines[0].len(),
            Border::VStart => j == 0,
            Border::VEnd => j + 1 == self.lines[1].len(),
        }
    }

    fn vertices(&self) -> Vec<Vertex> {
        let (surface, [us, vs]) = (&self.face.surface, &self.lines);
        let vertex = |(k, shape): (usize, Shape)| {
            let (i, j) = (k % us.len(), k / us.len());
            let uv = self.uv(i, j);
            Vertex { shape: if self.is_pinned(i, j) { surface.shape(uv) } else { shape }, uv: Some(uv) }
        };
        surface.shapes(us, vs).into_iter().enumerate().map(vertex).collect()
    }

    /// The cells that are not the gap within a crease.
    fn cells(&self) -> Vec<(usize, usize)> {
        let spans =
            |direction: usize| (0..self.lines[direction].len() - 1).filter(move |&i| !self.is_crease(direction, i));
        spans(1).flat_map(|j| spans(0).map(move |i| (i, j))).collect()
    }

    fn is_crease(&self, direction: usize, i: usize) -> bool {
        self.lines[direction][i].next_up() == self.lines[direction][i + 1]
    }

    /// A cell's vertices, anticlockwise.
    fn quad(&self, (i, j): (usize, usize)) -> [usize; 4] {
        let width = self.lines[0].len();
        [j * width + i, j * width + i + 1, (j + 1) * width + i + 1, (j + 1) * width + i]
    }

    /// Halves the rows and columns that hold a cell too far from the surface. False if there is none.
    fn refine(&mut self, tolerance: f64) -> bool {
        let (us, surface) = (quartered(&self.lines[0]), &self.face.surface);
        let in_band = |band: &[(usize, usize)]| {
            let first_row = band[0].1;
            let lattice = surface.points(&us, &quartered(&self.lines[1][first_row..band[band.len() - 1].1 + 2]));
            let judged = |&(i, j): &(usize, usize)| {
                let splits = if self.is_pinned(i, j) {
                    let [a, b, c, d] = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)].map(|(i, j)| self.uv(i, j));
                    let point = |[s, t]: [usize; 2]| {
                        surface.point(a.lerp(&b, s as f64 / 4.0).lerp(&d.lerp(&c, s as f64 / 4.0), t as f64 / 4.0))
                    };
                    splits(point, tolerance).map(|_| [true; 2])
                } else {
                    splits(|[s, t]| lattice[(4 * (j - first_row) + t) * us.len() + 4 * i + s], tolerance)
                };
                Some(((i, j), splits?))
            };
            band.iter().filter_map(judged).collect::<Vec<_>>()
        };
        let strays: Vec<((usize, usize), [bool; 2])> =
            self.cells().par_chunks(BAND * (self.lines[0].len() - 1)).flat_map_iter(in_band).collect();
        for (direction, lines) in self.lines.iter_mut().enumerate() {
            let spans = strays.iter().filter(|(_, splits)| splits[direction]).map(|((i, j), _)| [*i, *j][direction]);
            let middles: Vec<f64> = spans.map(|k| (lines[k] + lines[k + 1]) / 2.0).collect();
            lines.extend(middles);
            lines.sort_by(f64::total_cmp);
            lines.dedup();
        }
        !strays.is_empty()
    }

    fn is_pinned(&self, i: usize, j: usize) -> bool {
        self.pinned.iter().any(|(border, _)| self.is_on(*border, i, j) || self.is_on(*border, i + 1, j + 1))
    }

    /// Triangles with two corners within `slack` of one another are left out.
    pub fn mesh(&self, tolerance: f64) -> Mesh {
        let vertices = self.vertices();
        let point = |k: usize| vertices[k].shape.point;
        let is_open = |[a, b, c]: &[usize; 3]| {
            [(a, b), (b, c), (c, a)]
                .iter()
                .all(|(p, q)| (point(**p) - point(**q)).norm_squared() > tolerance * tolerance)
        };
        let triangles = self.cells().into_iter().flat_map(|cell| split_quad(self.quad(cell), point)).filter(is_open);
        let triangles = triangles.map(|triangle| triangle.map(|k| k as u32)).collect();
        let feature_edges =
            [0, 1].into_iter().flat_map(|direction| self.feature_edges(direction, &vertices, tolerance)).collect();
        Mesh { vertices, triangles, feature_edges }
    }

    /// The links on those lines of one direction that are free borders, or across which the normal jumps.
    fn feature_edges(&self, direction: usize, vertices: &[Vertex], tolerance: f64) -> Vec<[u32; 2]> {
        let (width, last, length) =
            (self.lines[0].len(), self.lines[direction].len() - 1, self.lines[1 - direction].len());
        let index = |line: usize, k: usize| if direction == 0 { k * width + line } else { line * width + k };
        let shape = |line: usize, k: usize| &vertices[index(line, k)].shape;
        let is_closed = (0..length).all(|k| (shape(0, k).point - shape(last, k).point).norm() <= tolerance);
        let borders = [[Border::UStart, Border::UEnd], [Border::VStart, Border::VEnd]][direction];
        let free = [0, last].into_iter().zip(borders).filter(|(_, border)| {
            !is_closed && (!self.face.shared.contains(border) || self.face.sharp.contains(border))
        });
        let twins = (0..last).filter(|&line| self.is_crease(direction, line)).map(|line| (line, Some(line + 1)));
        let mut edges = Vec::new();
        for (line, twin) in free.map(|(line, _)| (line, None)).chain(twins).chain(is_closed.then_some((0, Some(last))))
        {
            let is_sharp =
                |k: &usize| twin.is_none_or(|twin| shape(line, *k).normal.dot(&shape(twin, *k).normal) < CREASE);
            edges.extend((1..length).filter(is_sharp).map(|k| [index(line, k - 1) as u32, index(line, k) as u32]));
        }
        edges
    }

    /// The vertices at the start and at the end of v.
    pub fn end_rows(&self) -> [Range<usize>; 2] {
        let width = self.lines[0].len();
        [0, self.lines[1].len() - 1].map(|row| row * width..(row + 1) * width)
    }
}

fn quartered(lines: &[f64]) -> Vec<f64> {
    split(lines, &[0.0, 0.25, 0.5, 0.75])
}

/// Whether to halve a cell's span of u and of v; `None` if the cell is good. `point` takes quarters of those spans.
fn splits(point: impl Fn([usize; 2]) -> Point, tolerance: f64) -> Option<[bool; 2]> {
    const SAMPLES: [[usize; 2]; 9] = [[2, 0], [2, 4], [0, 2], [4, 2], [2, 2], [1, 1], [3, 1], [1, 3], [3, 3]];
    let corners @ [a, b, c, d] = [point([0, 0]), point([4, 0]), point([4, 4]), point([0, 4])];
    let [first, second] = split_quad([0, 1, 2, 3], |k| corners[k]).map(|half| Triangle(half.map(|k| corners[k])));
    // The bilinear patch is within a quarter of its twist of the triangles, and far quicker to measure from.
    let room = tolerance - ((a - b) + (c - d)).norm() / 4.0;
    let is_near = |&[s, t]: &[usize; 2]| {
        let (own, s, t) = (point([s, t]), s as f64 / 4.0, t as f64 / 4.0);
        (own - a.lerp(&b, s).lerp(&d.lerp(&c, s), t)).norm() <= room
            || first.distance(own) <= tolerance
            || second.distance(own) <= tolerance
    };
    if SAMPLES.iter().all(is_near) {
        return None;
    }
    let error = |&at: &[usize; 2]| first.distance(point(at)).min(second.distance(point(at)));
    let [along_u, along_v, inside] = [0..2, 2..4, 4..9].map(|own| SAMPLES[own].iter().map(error).fold(0.0, f64::max));
    // What neither edge explains is twist, which halving the longer side helps most.
    let is_twist = along_u.max(along_v) < 0.5 * inside;
    let splits_u =
        if is_twist { (b - a).norm() + (c - d).norm() > (d - a).norm() + (c - b).norm() } else { along_u > along_v };
    Some([splits_u, !splits_u])
}

/// A quadrilateral's two triangles, parted by its shorter diagonal.
pub fn split_quad([a, b, c, d]: [usize; 4], point: impl Fn(usize) -> Point) -> [[usize; 3]; 2] {
    // The bias keeps rounding from choosing in a rectangle.
    let first_is_shorter = (point(c) - point(a)).norm_squared() <= 1.000_001 * (point(d) - point(b)).norm_squared();
    if first_is_shorter { [[a, b, c], [a, c, d]] } else { [[a, b, d], [b, c, d]] }
}

fn nearest(sorted: &[f64], t: f64) -> f64 {
    let after = sorted.partition_point(|&known| known < t).clamp(1, sorted.len() - 1);
    if t - sorted[after - 1] <= sorted[after] - t { sorted[after - 1] } else { sorted[after] }
}
