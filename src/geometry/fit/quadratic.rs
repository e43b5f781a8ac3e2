//! V. P. Pavlov's C1 quadratic spline with knots at the nodes, and its matrices.
//!
//! On `n` cells it is fixed by the vector `Q = (f_0 … f_n, m_0)`: the values and the first slope.

use nalgebra::{DMatrix, RowDVector};

use crate::geometry::primitives::{SplineError, Value, check_count, check_nodes};

/// How the first slope is chosen. An error in it never decays: it alternates along the whole spline.
#[derive(Debug, Clone, Copy)]
pub enum StartSlope<T> {
    /// The slope is known.
    Given(T),
    /// The slope gives the least sum of squared jumps of the second derivative.
    Smoothest,
    /// The slope equals the last one. This needs an odd number of cells.
    Periodic,
}

/// Which derivative a matrix gives.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Derivative {
    /// The function itself.
    Value,
    /// The first derivative.
    First,
    /// The second derivative.
    Second,
}

/// The nodes of a quadratic spline along one direction.
#[derive(Debug, Clone, PartialEq)]
pub struct Grid {
    nodes: Vec<f64>,
}

impl Grid {
    /// Fails unless there are two or more nodes, in increasing order.
    pub fn new(nodes: Vec<f64>) -> Result<Self, SplineError> {
        check_nodes(&nodes)?;
        Ok(Self { nodes })
    }

    fn step(&self, cell: usize) -> f64 {
        self.nodes[cell + 1] - self.nodes[cell]
    }

    /// The slope at every node, in O(n) time. Fails unless there is a value for each node.
    pub fn slopes<T: Value>(&self, values: &[T], start: StartSlope<T>) -> Result<Vec<T>, SplineError> {
        check_count(self.nodes.len(), values.len())?;
        let cells = self.nodes.len() - 1;
        let secant = |i: usize| (values[i + 1] - values[i]) * (1.0 / self.step(i));
        // The mean of a parabola's slopes at the two ends of a cell is the cell's secant.
        let march = |first: T| {
            let mut slopes = vec![first];
            for i in 0..cells {
                slopes.push(secant(i) * 2.0 - slopes[i]);
            }
            slopes
        };
        let first = match start {
            StartSlope::Given(slope) => slope,
            StartSlope::Periodic if cells.is_multiple_of(2) => return Err(SplineError::EvenPeriod(cells)),
            StartSlope::Periodic => (march(secant(0))[cells] + secant(0)) * 0.5,
            StartSlope::Smoothest => {
                // Each jump is linear in the first slope, so the least squares are one division.
                let trial = march(secant(0));
                let second_derivative = |i: usize| (trial[i + 1] - trial[i]) * (1.0 / self.step(i));
                let mut moment = secant(0) * 0.0;
                let mut weight = 0.0;
                for i in 1..cells {
                    let sign = if i.is_multiple_of(2) { -2.0 } else { 2.0 };
                    let rate = sign * (1.0 / self.step(i) + 1.0 / self.step(i - 1));
                    moment = moment + (second_derivative(i) - second_derivative(i - 1)) * rate;
                    weight += rate * rate;
                }
                if cells > 1 { secant(0) - moment * (1.0 / weight) } else { secant(0) }
            }
        };
        Ok(march(first))
    }

    /// The B-spline control values of the spline through `values`, for one knot at each node.
    pub fn control<T: Value>(&self, values: &[T], start: StartSlope<T>) -> Result<Vec<T>, SplineError> {
        let slopes = self.slopes(values, start)?;
        let cells = self.nodes.len() - 1;
        let inner = (0..cells).map(|i| values[i] + slopes[i] * (self.step(i) / 2.0));
        Ok([values[0]].into_iter().chain(inner).chain([values[cells]]).collect())
    }

    /// The row that takes `Q` to a derivative at `x`. At a node it is that of the cell on the right,
    /// and at the last node that of the cell on the left.
    pub fn row(&self, derivative: Derivative, x: f64) -> RowDVector<f64> {
        let count = self.nodes.len();
        let cell = self.nodes[1..count - 1].partition_point(|&node| node <= x);
        let unit = |k: usize| RowDVector::from_fn(count + 1, |_, column| f64::from(column == k));
        let secant = |i: usize| (unit(i + 1) - unit(i)) / self.step(i);
        let slope = (0..cell).fold(unit(count), |slope, i| secant(i) * 2.0 - slope);
        let square_factor = (secant(cell) - &slope) / self.step(cell);
        let offset = x - self.nodes[cell];
        match derivative {
            Derivative::Value => unit(cell) + slope * offset + square_factor * (offset * offset),
            Derivative::First => slope + square_factor * (2.0 * offset),
            Derivative::Second => square_factor * 2.0,
        }
    }

    /// Pavlov's matrix `C_a`, of size (n + 1) × (n + 2), which takes `Q` to a derivative at every node.
    pub fn matrix(&self, derivative: Derivative) -> DMatrix<f64> {
        DMatrix::from_rows(&self.nodes.iter().map(|&x| self.row(derivative, x)).collect::<Vec<_>>())
    }
}

/// The nodes of a quadratic spline over a rectangle.
///
/// Here `Q` is the matrix of node values, with a row for each x, bordered by a last row of x slopes,
/// a last column of y slopes and the corner twist. The operators act on `Q` flattened row by row.
#[derive(Debug, Clone, PartialEq)]
pub struct Grid2 {
    /// The nodes along x.
    pub x: Grid,
    /// The nodes along y.
    pub y: Grid,
}

impl Grid2 {
    /// The matrix `Q` for these node values, with the smoothest slopes as its border.
    pub fn bordered(&self, values: &DMatrix<f64>) -> Result<DMatrix<f64>, SplineError> {
        let (rows, columns) = values.shape();
        let mut bordered = values.clone().resize(rows + 1, columns + 1, 0.0);
        for j in 0..columns {
            bordered[(rows, j)] = self.x.slopes(values.column(j).as_slice(), StartSlope::Smoothest)?[0];
        }
        for i in 0..=rows {
            let row: Vec<f64> = bordered.row(i).iter().take(columns).copied().collect();
            bordered[(i, columns)] = self.y.slopes(&row, StartSlope::Smoothest)?[0];
        }
        Ok(bordered)
    }

    /// Pavlov's operator `D_ab = Cx_a ⊗ Cy_b`, which takes `Q` to a mixed derivative at every node, row by row.
    pub fn operator(&self, along_x: Derivative, along_y: Derivative) -> DMatrix<f64> {
        self.x.matrix(along_x).kronecker(&self.y.matrix(along_y))
    }

    /// The row that takes `Q` to a mixed derivative at any point (x, y).
    pub fn row(&self, along_x: Derivative, along_y: Derivative, x: f64, y: f64) -> RowDVector<f64> {
        self.x.row(along_x, x).kronecker(&self.y.row(along_y, y))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::assert_near;

    #[test]
    fn the_smoothest_start_reproduces_a_parabola() {
        let nodes = [0.0, 1.0, 1.5, 4.0];
        let grid = Grid::new(nodes.to_vec()).unwrap();
        let slopes = grid.slopes(&nodes.map(|x| x * x - x), StartSlope::Smoothest).unwrap();
        slopes.into_iter().zip(nodes).for_each(|(slope, x)| assert_near(slope, 2.0 * x - 1.0, 1e-13));
        let q = RowDVector::from_row_slice(&[0.0, 0.0, 0.75, 12.0, -1.0]);
        assert_near(grid.row(Derivative::Value, 3.0).dot(&q), 6.0, 1e-13);
    }
}
