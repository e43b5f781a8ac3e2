//! Linear least squares in which each equation involves only a few neighbouring unknowns.

use super::banded::solve_symmetric;
use crate::geometry::primitives::Value;

/// The banded normal equations `AᵀWA x = AᵀWb` of a weighted least-squares problem, built up one equation at a time.
///
/// Each unknown is a number or a vector. Unless the equations fix every unknown, the solution is not finite.
#[derive(Debug, Clone)]
pub struct NormalEquations<T> {
    /// Row by row, each diagonal entry and the `width - 1` entries after it.
    band: Vec<f64>,
    width: usize,
    right_side: Vec<T>,
}

impl<T: Value + Default> NormalEquations<T> {
    /// A problem with no equations yet. The unknowns of any one equation must lie among `width` consecutive ones.
    pub fn new(unknowns: usize, width: usize) -> Self {
        Self { band: vec![0.0; unknowns * width], width, right_side: vec![T::default(); unknowns] }
    }

    /// The number of unknowns.
    pub fn unknowns(&self) -> usize {
        self.right_side.len()
    }

    /// Adds the equation `Σ factors[k] x[first + k] = target`, whose squared residual counts `weight` times.
    #[inline]
    pub fn add<const N: usize>(&mut self, first: usize, factors: [f64; N], target: T, weight: f64) {
        let right_side = &mut self.right_side[first..][..N];
        for a in 0..N {
            let weighted = weight * factors[a];
            right_side[a] = right_side[a] + target * weighted;
            let row = &mut self.band[(first + a) * self.width..][..N - a];
            row.iter_mut().zip(&factors[a..]).for_each(|(entry, factor)| *entry += weighted * factor);
        }
    }

    /// Adds an equation whose unknowns are not consecutive. `terms` are (unknown, factor), by increasing unknown.
    #[inline]
    pub fn add_sparse(&mut self, terms: &[(usize, f64)], target: T, weight: f64) {
        for (k, &(unknown, factor)) in terms.iter().enumerate() {
            let weighted = weight * factor;
            self.right_side[unknown] = self.right_side[unknown] + target * weighted;
            let row = &mut self.band[unknown * self.width..];
            terms[k..].iter().for_each(|&(column, other)| row[column - unknown] += weighted * other);
        }
    }

    /// The diagonal of the matrix. Adding `w` to an entry adds the equation `x = 0` for its unknown, with the weight
    /// `w`.
    pub fn diagonal_mut(&mut self) -> impl Iterator<Item = &mut f64> {
        self.band.iter_mut().step_by(self.width)
    }

    /// The sum of the matrix's diagonal.
    pub fn trace(&self) -> f64 {
        self.band.iter().step_by(self.width).sum()
    }

    /// These equations together with `others`, whose weights are multiplied by `weight`. Both must have the same size.
    pub fn plus(&self, others: &Self, weight: f64) -> Self {
        Self {
            band: self.band.iter().zip(&others.band).map(|(a, b)| a + weight * b).collect(),
            width: self.width,
            right_side: self.right_side.iter().zip(&others.right_side).map(|(&a, &b)| a + b * weight).collect(),
        }
    }

    /// The unknowns with the least weighted sum of squared residuals.
    pub fn solve(mut self) -> Vec<T> {
        self.solve_in_place();
        self.right_side
    }

    /// The solution, and the natural logarithm of the matrix's determinant.
    pub fn solve_with_log_determinant(mut self) -> (Vec<T>, f64) {
        self.solve_in_place();
        (self.right_side, self.band.iter().step_by(self.width).map(|pivot| pivot.ln()).sum())
    }

    /// Solves the same matrix for another right-hand side.
    pub fn solve_for<U: Value + Default>(&self, right_side: Vec<U>) -> Vec<U> {
        NormalEquations { band: self.band.clone(), width: self.width, right_side }.solve()
    }

    fn solve_in_place(&mut self) {
        // Cubic curves have the width 4, for which the solver is unrolled.
        match self.width {
            4 => solve_symmetric(&mut self.band, 4, &mut self.right_side),
            width => solve_symmetric(&mut self.band, width, &mut self.right_side),
        }
    }
}

impl NormalEquations<f64> {
    /// How much greater the weighted sum of squared residuals is at `values` than with every unknown at zero.
    pub fn change_of_squares(&self, values: &[f64]) -> f64 {
        let of_row = |(i, row): (usize, &[f64])| {
            let product: f64 = row.iter().zip(&values[i..]).map(|(entry, value)| entry * value).sum();
            values[i] * (2.0 * product - row[0] * values[i] - 2.0 * self.right_side[i])
        };
        self.band.chunks(self.width).enumerate().map(of_row).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::assert_near;

    #[test]
    fn a_line_through_three_points_is_the_regression_line() {
        let mut equations = NormalEquations::new(2, 2);
        equations.add(0, [1.0, 0.0], 0.0, 1.0);
        equations.add(0, [1.0, 1.0], 2.0, 1.0);
        equations.add_sparse(&[(0, 1.0), (1, 2.0)], 1.0, 1.0);
        let (line, log_determinant) = equations.clone().solve_with_log_determinant();
        assert_near(line[0], 0.5, 1e-14);
        assert_near(line[1], 0.5, 1e-14);
        assert_near(log_determinant, 6f64.ln(), 1e-14);
        // The squared residuals fall from 5 to 1.5.
        assert_near(equations.change_of_squares(&line), -3.5, 1e-14);
    }
}
