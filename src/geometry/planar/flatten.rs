//! Lays a curved grid of points flat with the least strain, by Gauss-Newton steps on the squares of Green's strain.

use nalgebra::{Matrix2, Vector2};

use crate::geometry::primitives::{Point, Point2, Vector};
use crate::geometry::solve::{Damping, LeastSquares, NormalEquations, Progress, minimise};

/// The greatest number of Gauss-Newton steps.
const MAX_STEPS: usize = 25;
/// A step is divided by the damping: each is tried at full length first, and then at a third of the length before.
const BACKTRACKING: Damping =
    Damping { initial: 1.0, max_attempts: 5, increase: 3.0, decrease: f64::INFINITY, ..Damping::NONE };

/// A grid of points in space, with the position of each in a flat pattern.
///
/// Nodes are counted row by row. The pattern is seen from the side to which `along rows × across rows` points.
pub struct FlattenedNet<'a> {
    points: &'a [Point],
    width: usize,
    /// How much the strain counts in each row of cells.
    weights: &'a [f64],
    /// The position of each node in the flat pattern.
    pub flat: Vec<Point2>,
}

/// One corner of a cell: a node and the two edges from it, which are a triangle of constant strain.
struct Corner {
    nodes: [usize; 3],
    /// Takes the two flat edges to the deformation gradient.
    inverse: Matrix2<f64>,
    /// The cell's weight times the area that the two edges span.
    weight: f64,
}

/// The inverse of the matrix of two edges, written in their own plane, and the area of their parallelogram.
///
/// Returns `None` if they are nearly parallel.
fn rest_shape(first: Vector, second: Vector) -> Option<(Matrix2<f64>, f64)> {
    let length = first.norm();
    let area = first.cross(&second).norm();
    let inverse = Matrix2::new(length, first.dot(&second) / length, 0.0, area / length).try_inverse();
    inverse.filter(|_| area > 1e-4 * length * second.norm()).map(|inverse| (inverse, area))
}

impl Corner {
    /// The two normal strains and the shear strain, each with its derivatives by the positions of the three nodes.
    fn strains(&self, flat: &[Point2]) -> [(f64, [Vector2<f64>; 3]); 3] {
        let [origin, first, second] = self.nodes.map(|node| flat[node]);
        let gradient = Matrix2::from_columns(&[first - origin, second - origin]) * self.inverse;
        let gradient_factor = |node: usize, axis: usize| {
            if node == 0 { -self.inverse.column(axis).sum() } else { self.inverse[(node - 1, axis)] }
        };
        [(0, 0, 0.5), (1, 1, 0.5), (0, 1, 0.5f64.sqrt())].map(|(a, b, factor)| {
            let strain = gradient.column(a).dot(&gradient.column(b)) - f64::from(a == b);
            (
                factor * strain,
                [0, 1, 2].map(|node| {
                    (gradient.column(a) * gradient_factor(node, b) + gradient.column(b) * gradient_factor(node, a))
                        * factor
                }),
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

    /// The differences of `nodes` along the row and across it, at one node. They are one-sided at a border.
    fn tangents<T: std::ops::Sub + Copy>(&self, nodes: &[T], node: usize) -> [T::Output; 2] {
        let column = node % self.width;
        let last_row = nodes.len() - self.width;
        let beside = [node - usize::from(column > 0), node + usize::from(column + 1 < self.width)];
        let across = [
            if node >= self.width { node - self.width } else { node },
            if node < last_row { node + self.width } else { node },
        ];
        [beside, across].map(|[from, to]| nodes[to] - nodes[from])
    }

    /// Makes the first guess: a frame is carried by parallel transport up the middle column, and from there out along
    /// each row.
    fn unfold(&mut self) {
        let (width, middle_column) = (self.width, self.width / 2);
        let normal = |node: usize| {
            let [along, across] = self.tangents(self.points, node);
            along.cross(&across).try_normalize(0.0).unwrap_or_else(Vector::z)
        };
        let normals: Vec<Vector> = (0..self.points.len()).map(normal).collect();
        let mut x_axes = vec![
            self.tangents(self.points, middle_column)[0].try_normalize(0.0).unwrap_or_else(Vector::x);
            self.points.len()
        ];
        for start in (0..self.points.len()).step_by(width) {
            let up = (start > 0).then(|| (start + middle_column - width, start + middle_column));
            let outward = (start + middle_column + 1..start + width)
                .map(|node| (node - 1, node))
                .chain((start..start + middle_column).rev().map(|node| (node + 1, node)));
            for (from, to) in up.into_iter().chain(outward) {
                let (edge, between) = (self.points[to] - self.points[from], normals[from] + normals[to]);
                x_axes[to] = x_axes[from]
                    - between * (x_axes[from].dot(&normals[to]) / (1.0 + normals[from].dot(&normals[to])).max(1e-6));
                let step: Vector2<f64> = [from, to]
                    .iter()
                    .map(|&node| Vector2::new(edge.dot(&x_axes[node]), edge.dot(&normals[node].cross(&x_axes[node]))))
                    .sum();
                self.flat[to] = self.flat[from] + step.try_normalize(0.0).unwrap_or_default() * edge.norm();
            }
        }
    }

    /// The four nodes of each cell, anticlockwise, and its weight.
    fn cells(&self) -> impl Iterator<Item = ([usize; 4], f64)> {
        let first_nodes = (0..self.points.len() - self.width).filter(|node| node % self.width + 1 < self.width);
        first_nodes.map(|first| {
            ([first, first + 1, first + self.width + 1, first + self.width], self.weights[first / self.width])
        })
    }

    /// The four corners of every cell, but for those that have collapsed.
    fn corners(&self) -> Vec<Corner> {
        let corner = |nodes: [usize; 3], weight: f64| {
            let [origin, first, second] = nodes.map(|node| self.points[node]);
            rest_shape(first - origin, second - origin).map(|(inverse, area)| Corner {
                nodes,
                inverse,
                weight: weight * area,
            })
        };
        self.cells()
            .flat_map(|(cell, weight)| {
                (0..4).filter_map(move |k| corner([cell[k], cell[(k + 1) % 4], cell[(k + 3) % 4]], weight))
            })
            .collect()
    }

    /// The unit direction in the flat pattern that a direction in space has at a node.
    pub fn direction(&self, node: usize, direction: Vector) -> Vector2<f64> {
        let ([along, across], [first, second]) = (self.tangents(self.points, node), self.tangents(&self.flat, node));
        let normal = along.cross(&across);
        (first * direction.cross(&across).dot(&normal) + second * along.cross(&direction).dot(&normal))
            .try_normalize(0.0)
            .unwrap_or_else(Vector2::y)
    }

    /// For each cell of weight 1: its area, and the size of the strain in the direction whose length changes most.
    pub fn strains(&self) -> Vec<(f64, f64)> {
        let of_cell = |([a, b, c, d], _): ([usize; 4], f64)| {
            let (inverse, area) = rest_shape(self.points[c] - self.points[a], self.points[d] - self.points[b])?;
            let gradient = Matrix2::from_columns(&[self.flat[c] - self.flat[a], self.flat[d] - self.flat[b]]) * inverse;
            Some((area / 2.0, gradient.singular_values().map(|stretch| stretch - 1.0).amax()))
        };
        self.cells().filter(|(_, weight)| *weight == 1.0).filter_map(of_cell).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_near, steps_of};
    /// The greatest strain when a grid of 9 by 9 points is flattened. `point` is given parameters from -0.5 to 0.5.
    fn max_strain(point: impl Fn(f64, f64) -> Point) -> f64 {
        let points: Vec<Point> =
            steps_of(8).flat_map(|v| steps_of(8).map(move |u| (u, v))).map(|(u, v)| point(u - 0.5, v - 0.5)).collect();
        FlattenedNet::new(&points, 9, &[1.0; 8]).strains().into_iter().map(|(_, strain)| strain).fold(0.0, f64::max)
    }

    #[test]
    fn a_cone_unrolls_without_strain_and_a_dome_does_not() {
        assert!(max_strain(|u, v| Point::new((2.0 + v) * (2.0 * u).cos(), (2.0 + v) * (2.0 * u).sin(), v)) < 1e-6);
        // Strain goes with Gaussian curvature, so halving the height quarters it.
        let [high, low] = [0.2, 0.1].map(|height| max_strain(|u, v| Point::new(u, v, height * (u * u + v * v))));
        assert_near(high / low, 4.0, 0.3);
    }
}
