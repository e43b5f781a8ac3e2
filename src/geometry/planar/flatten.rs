//! A net of points laid flat with the least strain, by Gauss-Newton steps on the squares of Green's strain.

use nalgebra::{Matrix2, Vector2};

use crate::geometry::primitives::{Point, Vector};
use crate::geometry::solve::{Damping, LeastSquares, NormalEquations, Progress, minimise};

pub type Point2 = nalgebra::Point2<f64>;
const MAX_STEPS: usize = 25;
/// A step is divided by the damping: each is tried at full length first, and then at a third of the length before.
const BACKTRACKING: Damping =
    Damping { initial: 1.0, max_attempts: 5, increase: 3.0, decrease: f64::INFINITY, ..Damping::NONE };

/// Nodes are counted row by row. The flat net is seen from where `along rows × across rows` points.
pub struct FlattenedNet<'a> {
    points: &'a [Point],
    width: usize,
    /// For each row of cells, how much its strain counts.
    weights: &'a [f64],
    pub flat: Vec<Point2>,
}

/// Two links from one node.
struct Corner {
    nodes: [usize; 3],
    /// Takes its flat links to the deformation gradient.
    inverse: Matrix2<f64>,
    weight: f64,
}

/// The inverse of two links in a plane of their own, and the area that they span.
fn at_rest(first: Vector, second: Vector) -> Option<(Matrix2<f64>, f64)> {
    let (length, area) = (first.norm(), first.cross(&second).norm());
    let inverse = Matrix2::new(length, first.dot(&second) / length, 0.0, area / length).try_inverse();
    inverse.filter(|_| area > 1e-4 * length * second.norm()).map(|inverse| (inverse, area))
}

impl Corner {
    /// Three strains, each with its derivatives by the three nodes.
    fn strains(&self, flat: &[Point2]) -> [(f64, [Vector2<f64>; 3]); 3] {
        let [own, first, second] = self.nodes.map(|node| flat[node]);
        let gradient = Matrix2::from_columns(&[first - own, second - own]) * self.inverse;
        let pull = |node: usize, axis: usize| {
            if node == 0 { -self.inverse.column(axis).sum() } else { self.inverse[(node - 1, axis)] }
        };
        [(0, 0, 0.5), (1, 1, 0.5), (0, 1, 0.5f64.sqrt())].map(|(a, b, factor)| {
            let strain = gradient.column(a).dot(&gradient.column(b)) - f64::from(a == b);
            (
                factor * strain,
                [0, 1, 2]
                    .map(|node| (gradient.column(a) * pull(node, b) + gradient.column(b) * pull(node, a)) * factor),
            )
        })
    }
}

/// The weighted sum of the squared strains at all corners, as a function of the flat positions of the nodes.
struct StrainEnergy {
    corners: Vec<Corner>,
    width: usize,
}

impl LeastSquares for StrainEnergy {
    type State = Vec<Point2>;
    /// The full Gauss-Newton step for the x and y of every node.
    type Linearised = Vec<f64>;

    fn cost(&self, flat: &Vec<Point2>) -> f64 {
        let squares = |corner: &Corner| corner.strains(flat).iter().map(|(strain, _)| strain * strain).sum::<f64>();
        self.corners.iter().map(|corner| corner.weight * squares(corner)).sum()
    }

    fn linearise(&mut self, flat: &Vec<Point2>, _: f64) -> Option<Vec<f64>> {
        let mut equations = NormalEquations::new(2 * flat.len(), 2 * self.width + 4);
        for corner in &self.corners {
            let mut order = [0, 1, 2];
            order.sort_unstable_by_key(|&k| corner.nodes[k]);
            for (strain, slopes) in corner.strains(flat) {
                let terms: [(usize, f64); 6] =
                    std::array::from_fn(|k| (2 * corner.nodes[order[k / 2]] + k % 2, slopes[order[k / 2]][k % 2]));
                equations.add_sparse(&terms, -strain, corner.weight);
            }
        }
        // Sliding and turning the whole net cost nothing, and are held by this alone.
        equations.diagonal_mut().for_each(|entry| *entry += 1e-12 * *entry + 1e-9);
        Some(equations.solve())
    }

    fn min_damping(&self, _: &Vec<f64>) -> f64 {
        1.0
    }

    fn step(&self, flat: &Vec<Point2>, step: &Vec<f64>, damping: f64) -> Option<Vec<Point2>> {
        Some(flat.iter().zip(step.chunks(2)).map(|(at, step)| at + Vector2::new(step[0], step[1]) / damping).collect())
    }

    fn has_converged(&mut self, _: &Vec<Point2>, progress: Progress) -> bool {
        progress.previous_cost < 1.01 * progress.cost
    }
}

impl<'a> FlattenedNet<'a> {
    /// Flattens `points`, which are two or more rows of `width` points each. `width` must be two or more.
    ///
    /// `weights` says for each row of cells how much its strain counts. A developable net comes out with no strain. For
    /// any other the result is a local minimum, to about 1 % of the strain energy.
    pub fn new(points: &'a [Point], width: usize, weights: &'a [f64]) -> Self {
        let mut net = Self { points, width, weights, flat: vec![Point2::origin(); points.len()] };
        net.unfold();
        let mut energy = StrainEnergy { corners: net.corners(), width };
        net.flat = minimise(&mut energy, net.flat, MAX_STEPS, BACKTRACKING);
        net
    }

    /// Along the row and across it.
    fn tangents<T: std::ops::Sub + Copy>(&self, nodes: &[T], node: usize) -> [T::Output; 2] {
        let (column, last_row) = (node % self.width, nodes.len() - self.width);
        let beside = [node - usize::from(column > 0), node + usize::from(column + 1 < self.width)];
        let across = [
            if node >= self.width { node - self.width } else { node },
            if node < last_row { node + self.width } else { node },
        ];
        [beside, across].map(|[from, to]| nodes[to] - nodes[from])
    }

    /// A first guess: a frame is carried up the middle column, and from there out along each row.
    fn unfold(&mut self) {
        let (width, spine) = (self.width, self.width / 2);
        let normal = |node: usize| {
            let [along, across] = self.tangents(self.points, node);
            along.cross(&across).try_normalize(0.0).unwrap_or_else(Vector::z)
        };
        let normals: Vec<Vector> = (0..self.points.len()).map(normal).collect();
        let mut firsts =
            vec![self.tangents(self.points, spine)[0].try_normalize(0.0).unwrap_or_else(Vector::x); self.points.len()];
        for start in (0..self.points.len()).step_by(width) {
            let up = (start > 0).then(|| (start + spine - width, start + spine));
            let outward = (start + spine + 1..start + width)
                .map(|node| (node - 1, node))
                .chain((start..start + spine).rev().map(|node| (node + 1, node)));
            for (from, to) in up.into_iter().chain(outward) {
                let (link, between) = (self.points[to] - self.points[from], normals[from] + normals[to]);
                firsts[to] = firsts[from]
                    - between * (firsts[from].dot(&normals[to]) / (1.0 + normals[from].dot(&normals[to])).max(1e-6));
                let step: Vector2<f64> = [from, to]
                    .iter()
                    .map(|&node| Vector2::new(link.dot(&firsts[node]), link.dot(&normals[node].cross(&firsts[node]))))
                    .sum();
                self.flat[to] = self.flat[from] + step.try_normalize(0.0).unwrap_or_default() * link.norm();
            }
        }
    }

    /// Anticlockwise, each with its weight.
    fn cells(&self) -> impl Iterator<Item = ([usize; 4], f64)> {
        let firsts = (0..self.points.len() - self.width).filter(|node| node % self.width + 1 < self.width);
        firsts.map(|first| {
            ([first, first + 1, first + self.width + 1, first + self.width], self.weights[first / self.width])
        })
    }

    fn corners(&self) -> Vec<Corner> {
        let corner = |nodes: [usize; 3], weight: f64| {
            let [own, first, second] = nodes.map(|node| self.points[node]);
            at_rest(first - own, second - own).map(|(inverse, area)| Corner { nodes, inverse, weight: weight * area })
        };
        self.cells()
            .flat_map(|(cell, weight)| {
                (0..4).filter_map(move |k| corner([cell[k], cell[(k + 1) % 4], cell[(k + 3) % 4]], weight))
            })
            .collect()
    }

    /// The flat direction of a direction in space, at a node.
    pub fn direction(&self, node: usize, way: Vector) -> Vector2<f64> {
        let ([along, across], [first, second]) = (self.tangents(self.points, node), self.tangents(&self.flat, node));
        let normal = along.cross(&across);
        (first * way.cross(&across).dot(&normal) + second * along.cross(&way).dot(&normal))
            .try_normalize(0.0)
            .unwrap_or_else(Vector2::y)
    }

    /// For each cell that counts in full: its area, and the strain of the direction that changes its length most.
    pub fn strains(&self) -> Vec<(f64, f64)> {
        let of_cell = |([a, b, c, d], _): ([usize; 4], f64)| {
            let (inverse, area) = at_rest(self.points[c] - self.points[a], self.points[d] - self.points[b])?;
            let gradient = Matrix2::from_columns(&[self.flat[c] - self.flat[a], self.flat[d] - self.flat[b]]) * inverse;
            Some((area / 2.0, gradient.singular_values().map(|stretch| stretch - 1.0).amax()))
        };
        self.cells().filter(|(_, weight)| *weight == 1.0).filter_map(of_cell).collect()
    }
}
