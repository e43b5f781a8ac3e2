//! A face's mesh as a grid of parameter lines, refined until it is measured to be within the tolerance.

use std::ops::Range;

use rayon::prelude::*;

use super::spacing;
use crate::geometry::spacing::split;
use crate::geometry::{Border, Point, Shape, Triangle, Uv};
use crate::mesh::quality::Quality;
use crate::mesh::triangles::{Mesh, Vertex};
use crate::model::Face;

/// Cells are held to this fraction of the tolerance, since their samples may miss their worst point.
const SAFETY_FACTOR: f64 = 0.85;
/// Each refinement halves cells, so this many make them a thousand times finer than the first guess.
const MAX_REFINEMENTS: usize = 10;
/// The number of rows of cells that one thread measures at a time.
const ROWS_PER_TASK: usize = 4;
/// Refinement stops here, so that a wild surface cannot take all memory.
const MAX_VERTICES: usize = 4_000_000;
/// Two normals whose cosine is below this, which is 10° apart, are drawn with a crease between them.
const CREASE_COSINE: f64 = 0.985;

/// The lines of constant u and of constant v on which a face is meshed. Node (i, j) is on u line i and v line j.
pub struct ParameterGrid<'a> {
    face: &'a Face,
    /// The values of u, and the values of v. A crease has two lines, which are neighbouring floating-point numbers.
    lines: [Vec<f64>; 2],
    /// Each border that another face shares, with the only parameters at which both faces put vertices on it.
    pinned: Vec<(Border, Vec<f64>)>,
}

impl<'a> ParameterGrid<'a> {
    /// Spaces lines by curvature, and then halves rows and columns until every cell is measured to be within tolerance.
    ///
    /// The tolerance is missed only if the limit on vertices or on refinements is reached first.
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

    /// The values of u and of v of one grid that suits several faces with the same domain. There must be a face.
    pub fn common_lines(faces: &'a [Face], quality: Quality) -> [Vec<f64>; 2] {
        let mut grid = Self::fit(&faces[0], quality);
        for face in &faces[1..] {
            grid.face = face;
            grid.refine_to(quality.tolerance);
        }
        grid.lines
    }

    fn refine_to(&mut self, tolerance: f64) {
        for _ in 0..MAX_REFINEMENTS {
            if self.lines[0].len() * self.lines[1].len() > MAX_VERTICES || !self.refine(SAFETY_FACTOR * tolerance) {
                break;
            }
        }
    }

    /// The parameters of a node. On a shared border, a line that the other face lacks ends at the nearest that it has.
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
        let surface = &self.face.surface;
        let [us, vs] = &self.lines;
        let vertex = |(k, shape): (usize, Shape)| {
            let (i, j) = (k % us.len(), k / us.len());
            let uv = self.uv(i, j);
            Vertex { shape: if self.is_pinned(i, j) { surface.shape(uv) } else { shape }, uv: Some(uv) }
        };
        surface.shapes(us, vs).into_iter().enumerate().map(vertex).collect()
    }

    /// The first node of each cell, leaving out the cells between the two lines of a crease.
    fn cells(&self) -> Vec<(usize, usize)> {
        let spans =
            |direction: usize| (0..self.lines[direction].len() - 1).filter(move |&i| !self.is_crease(direction, i));
        spans(1).flat_map(|j| spans(0).map(move |i| (i, j))).collect()
    }

    /// Whether the lines i and i + 1 of a direction are the two sides of a crease.
    fn is_crease(&self, direction: usize, i: usize) -> bool {
        self.lines[direction][i].next_up() == self.lines[direction][i + 1]
    }

    /// The indices of a cell's vertices, anticlockwise.
    fn quad(&self, (i, j): (usize, usize)) -> [usize; 4] {
        let width = self.lines[0].len();
        [j * width + i, j * width + i + 1, (j + 1) * width + i + 1, (j + 1) * width + i]
    }

    /// Halves each row and column that holds a cell too far from the surface. Returns whether there was any.
    fn refine(&mut self, tolerance: f64) -> bool {
        let surface = &self.face.surface;
        let us = quartered(&self.lines[0]);
        let judge_rows = |cells: &[(usize, usize)]| {
            let first_row = cells[0].1;
            let samples = surface.points(&us, &quartered(&self.lines[1][first_row..cells[cells.len() - 1].1 + 2]));
            let judge = |&(i, j): &(usize, usize)| {
                let directions = if self.is_pinned(i, j) {
                    let [a, b, c, d] = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)].map(|(i, j)| self.uv(i, j));
                    let point = |[s, t]: [usize; 2]| {
                        surface.point(a.lerp(&b, s as f64 / 4.0).lerp(&d.lerp(&c, s as f64 / 4.0), t as f64 / 4.0))
                    };
                    directions_to_split(point, tolerance).map(|_| [true; 2])
                } else {
                    directions_to_split(|[s, t]| samples[(4 * (j - first_row) + t) * us.len() + 4 * i + s], tolerance)
                };
                Some(((i, j), directions?))
            };
            cells.iter().filter_map(judge).collect::<Vec<_>>()
        };
        let too_far: Vec<((usize, usize), [bool; 2])> =
            self.cells().par_chunks(ROWS_PER_TASK * (self.lines[0].len() - 1)).flat_map_iter(judge_rows).collect();
        for (direction, lines) in self.lines.iter_mut().enumerate() {
            let spans =
                too_far.iter().filter(|(_, directions)| directions[direction]).map(|((i, j), _)| [*i, *j][direction]);
            let middles: Vec<f64> = spans.map(|k| (lines[k] + lines[k + 1]) / 2.0).collect();
            lines.extend(middles);
            lines.sort_by(f64::total_cmp);
            lines.dedup();
        }
        !too_far.is_empty()
    }

    /// Whether the cell that starts at a node touches a shared border, so that its corners may have been moved.
    fn is_pinned(&self, i: usize, j: usize) -> bool {
        self.pinned.iter().any(|(border, _)| self.is_on(*border, i, j) || self.is_on(*border, i + 1, j + 1))
    }

    /// Two triangles for each cell. A triangle with two corners within `tolerance` of each other, as at a pole, is left
    /// out.
    pub fn mesh(&self, tolerance: f64) -> Mesh {
        let vertices = self.vertices();
        let point = |k: usize| vertices[k].shape.point;
        let has_area = |[a, b, c]: &[usize; 3]| {
            [(a, b), (b, c), (c, a)]
                .iter()
                .all(|(p, q)| (point(**p) - point(**q)).norm_squared() > tolerance * tolerance)
        };
        let triangles = self.cells().into_iter().flat_map(|cell| split_quad(self.quad(cell), point)).filter(has_area);
        let triangles = triangles.map(|triangle| triangle.map(|k| k as u32)).collect();
        let feature_edges =
            [0, 1].into_iter().flat_map(|direction| self.feature_edges(direction, &vertices, tolerance)).collect();
        Mesh { vertices, triangles, feature_edges }
    }

    /// The edges along those lines of one direction that are free borders, or across which the normal jumps.
    fn feature_edges(&self, direction: usize, vertices: &[Vertex], tolerance: f64) -> Vec<[u32; 2]> {
        let width = self.lines[0].len();
        let last = self.lines[direction].len() - 1;
        let length = self.lines[1 - direction].len();
        let index = |line: usize, k: usize| if direction == 0 { k * width + line } else { line * width + k };
        let shape = |line: usize, k: usize| &vertices[index(line, k)].shape;
        let is_closed = (0..length).all(|k| (shape(0, k).point - shape(last, k).point).norm() <= tolerance);
        let borders = [[Border::UStart, Border::UEnd], [Border::VStart, Border::VEnd]][direction];
        let free = [0, last].into_iter().zip(borders).filter(|(_, border)| {
            !is_closed && (!self.face.shared.contains(border) || self.face.sharp.contains(border))
        });
        let creases = (0..last).filter(|&line| self.is_crease(direction, line)).map(|line| (line, Some(line + 1)));
        let mut edges = Vec::new();
        // A line on a crease or on the seam comes with the line on its other side, whose normals it is compared with.
        let seam = is_closed.then_some((0, Some(last)));
        for (line, other_side) in free.map(|(line, _)| (line, None)).chain(creases).chain(seam) {
            let is_sharp = |k: &usize| {
                other_side
                    .is_none_or(|other_side| shape(line, *k).normal.dot(&shape(other_side, *k).normal) < CREASE_COSINE)
            };
            edges.extend((1..length).filter(is_sharp).map(|k| [index(line, k - 1) as u32, index(line, k) as u32]));
        }
        edges
    }

    /// The indices of the mesh's vertices at the start of v, and of those at its end.
    pub fn end_rows(&self) -> [Range<usize>; 2] {
        let width = self.lines[0].len();
        [0, self.lines[1].len() - 1].map(|row| row * width..(row + 1) * width)
    }
}

/// The lines with three more, evenly spaced, in each interval.
fn quartered(lines: &[f64]) -> Vec<f64> {
    split(lines, &[0.0, 0.25, 0.5, 0.75])
}

/// Whether to halve a cell in u, and whether in v. `None` if nine samples are all within `tolerance` of its triangles.
///
/// `point` takes a position in the cell, in quarters of its sides.
fn directions_to_split(point: impl Fn([usize; 2]) -> Point, tolerance: f64) -> Option<[bool; 2]> {
    // The middles of the two edges along u, those of the two along v, and five points inside.
    const SAMPLES: [[usize; 2]; 9] = [[2, 0], [2, 4], [0, 2], [4, 2], [2, 2], [1, 1], [3, 1], [1, 3], [3, 3]];
    let corners @ [a, b, c, d] = [point([0, 0]), point([4, 0]), point([4, 4]), point([0, 4])];
    let [first, second] = split_quad([0, 1, 2, 3], |k| corners[k]).map(|half| Triangle(half.map(|k| corners[k])));
    // The bilinear patch is within a quarter of its twist of the triangles, and far quicker to measure from.
    let bilinear_tolerance = tolerance - ((a - b) + (c - d)).norm() / 4.0;
    let is_near = |&[s, t]: &[usize; 2]| {
        let sample = point([s, t]);
        let (s, t) = (s as f64 / 4.0, t as f64 / 4.0);
        (sample - a.lerp(&b, s).lerp(&d.lerp(&c, s), t)).norm() <= bilinear_tolerance
            || first.distance(sample) <= tolerance
            || second.distance(sample) <= tolerance
    };
    if SAMPLES.iter().all(is_near) {
        return None;
    }
    let error = |&at: &[usize; 2]| first.distance(point(at)).min(second.distance(point(at)));
    let [along_u, along_v, inside] =
        [0..2, 2..4, 4..9].map(|range| SAMPLES[range].iter().map(error).fold(0.0, f64::max));
    // What neither edge explains is twist, which halving the longer side helps most.
    let is_twist = along_u.max(along_v) < 0.5 * inside;
    let splits_u =
        if is_twist { (b - a).norm() + (c - d).norm() > (d - a).norm() + (c - b).norm() } else { along_u > along_v };
    Some([splits_u, !splits_u])
}

/// Splits a quadrilateral into two triangles along its shorter diagonal.
pub fn split_quad([a, b, c, d]: [usize; 4], point: impl Fn(usize) -> Point) -> [[usize; 3]; 2] {
    // The diagonals of a rectangle are equal, and the bias keeps rounding from choosing between them.
    let is_first_shorter = (point(c) - point(a)).norm_squared() <= 1.000_001 * (point(d) - point(b)).norm_squared();
    if is_first_shorter { [[a, b, c], [a, c, d]] } else { [[a, b, d], [b, c, d]] }
}

/// The nearest to `t` of two or more increasing values.
fn nearest(sorted: &[f64], t: f64) -> f64 {
    let after = sorted.partition_point(|&known| known < t).clamp(1, sorted.len() - 1);
    if t - sorted[after - 1] <= sorted[after] - t { sorted[after - 1] } else { sorted[after] }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A cell of the surface z = height(x, y) that is `width` long in x and 1 in y.
    fn judge(width: f64, height: fn(f64, f64) -> f64, tolerance: f64) -> Option<[bool; 2]> {
        let point = |[s, t]: [usize; 2]| {
            let (x, y) = (width * (s as f64 / 4.0 - 0.5), t as f64 / 4.0 - 0.5);
            Point::new(x, y, height(x, y))
        };
        directions_to_split(point, tolerance)
    }

    #[test]
    fn a_cell_is_halved_across_its_bend_once_the_sag_exceeds_the_tolerance() {
        // The parabola sags 0.025 below its chord.
        assert_eq!(judge(1.0, |x, _| 0.1 * x * x, 0.026), None);
        assert_eq!(judge(1.0, |x, _| 0.1 * x * x, 0.024), Some([true, false]));
        assert_eq!(judge(1.0, |_, y| 0.1 * y * y, 0.024), Some([false, true]));
    }

    #[test]
    fn a_twisted_cell_is_halved_along_its_longer_side() {
        assert_eq!(judge(3.0, |x, y| 0.1 * x * y, 0.01), Some([true, false]));
        assert_eq!(judge(0.5, |x, y| 0.2 * x * y, 0.01), Some([false, true]));
    }
}
