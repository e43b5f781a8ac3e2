//! The linear systems of smoothing splines.

use super::Vector;

/// A symmetric positive definite system. Each row holds its diagonal entry and the three after it.
pub fn solve_banded(mut rows: Vec<[f64; 4]>, mut sums: Vec<Vector>) -> Vec<Vector> {
    let n = rows.len();
    for i in 0..n {
        let (row, sum) = (rows[i], sums[i]);
        for below in 1..4.min(n - i) {
            let factor = row[below] / row[0];
            (below..4).for_each(|k| rows[i + below][k - below] -= factor * row[k]);
            sums[i + below] -= sum * factor;
        }
    }
    for i in (0..n).rev() {
        let known: Vector = (1..4.min(n - i)).map(|k| sums[i + k] * rows[i][k]).sum();
        sums[i] = (sums[i] - known) / rows[i][0];
    }
    sums
}
