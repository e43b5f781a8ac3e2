//! Banded linear systems, by Gaussian elimination without pivoting.
//!
//! That is stable for symmetric positive definite and for diagonally dominant matrices, and takes time in proportion to
//! the number of rows. A singular matrix gives values that are not finite.

use crate::geometry::primitives::Value;

/// Solves a symmetric positive definite system. Each row holds its diagonal entry and the `WIDTH - 1` entries after it.
pub fn solve_banded<T: Value, const WIDTH: usize>(mut rows: Vec<[f64; WIDTH]>, mut right_side: Vec<T>) -> Vec<T> {
    solve_symmetric(rows.as_flattened_mut(), WIDTH, &mut right_side);
    right_side
}

/// Solves a tridiagonal system, which need not be symmetric. This is Thomas's algorithm.
///
/// Each of `rows` holds a diagonal entry and the one after it, and `lower` holds the entry before each diagonal one.
pub fn solve_tridiagonal<T: Value>(lower: &[f64], mut rows: Vec<[f64; 2]>, mut right_side: Vec<T>) -> Vec<T> {
    eliminate(rows.as_flattened_mut(), 2, &mut right_side, |row, _| lower[row]);
    right_side
}

/// Solves a symmetric positive definite system in place. `band` holds each diagonal entry and the `width - 1` after it.
///
/// Afterwards `values` is the solution in place of the right-hand side, and the diagonal of `band` holds the pivots.
#[inline(always)]
pub(super) fn solve_symmetric<T: Value>(band: &mut [f64], width: usize, values: &mut [T]) {
    eliminate(band, width, values, |_, mirror_image| mirror_image);
}

/// The elimination itself. `below_pivot` gives an entry under the diagonal from its row and from the entry that mirrors
/// it above the diagonal.
///
/// Only the upper band is updated, so the matrix must be symmetric or tridiagonal. The function is inlined so that the
/// compiler unrolls it for a constant `width`.
#[inline(always)]
fn eliminate<T: Value>(band: &mut [f64], width: usize, values: &mut [T], below_pivot: impl Fn(usize, f64) -> f64) {
    let count = values.len();
    for i in 0..count {
        let (row, later_rows) = band[i * width..].split_at_mut(width);
        let value = values[i];
        for below in 1..width {
            let Some(later_value) = values.get_mut(i + below) else { break };
            let factor = below_pivot(i + below, row[below]) / row[0];
            let later_row = &mut later_rows[(below - 1) * width..][..width - below];
            later_row.iter_mut().zip(&row[below..]).for_each(|(entry, above)| *entry -= factor * above);
            *later_value = *later_value - value * factor;
        }
    }
    for i in (0..count).rev() {
        let row = &band[i * width..][..width];
        let known = row[1..].iter().zip(&values[i + 1..]).map(|(&entry, &value)| value * entry).reduce(|a, b| a + b);
        values[i] = known.map_or(values[i], |known| values[i] - known) / row[0];
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::assert_near;
    use nalgebra::{DMatrix, DVector};

    #[test]
    fn a_symmetric_band_gives_the_solution_of_the_dense_matrix() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in [1, 2, 3, 4, 30] {
            let rows: Vec<[f64; 4]> = (0..count).map(|_| [7.0, random.f64(), -random.f64(), random.f64()]).collect();
            let dense =
                DMatrix::from_fn(count, count, |i, j| rows[i.min(j)].get(i.abs_diff(j)).copied().unwrap_or(0.0));
            let exact = DVector::from_fn(count, |_, _| random.f64());
            let found = solve_banded(rows, (dense * &exact).as_slice().to_vec());
            assert!((DVector::from_vec(found) - exact).amax() < 1e-13);
        }
    }

    #[test]
    fn a_tridiagonal_system_need_not_be_symmetric() {
        let found =
            solve_tridiagonal(&[0.0, 1.0, -2.0], vec![[2.0, 0.5], [4.0, 3.0], [5.0, 0.0]], vec![3.0, 18.0, 11.0]);
        found.into_iter().zip([1.0, 2.0, 3.0]).for_each(|(found, exact)| assert_near(found, exact, 1e-14));
    }
}
