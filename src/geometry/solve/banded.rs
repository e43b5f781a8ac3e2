//! The linear systems of smoothing splines, and of flattening.

use crate::geometry::primitives::Vector;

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

/// The same with a band of any width: `rows` holds each diagonal entry and the `width - 1` after it.
pub fn solve_wide(rows: &mut [f64], width: usize, sums: &mut [f64]) {
    let n = sums.len();
    for i in 0..n {
        let (row, later) = rows[i * width..].split_at_mut(width);
        for below in 1..width.min(n - i) {
            let factor = row[below] / row[0];
            later[(below - 1) * width..].iter_mut().zip(&row[below..]).for_each(|(own, above)| *own -= factor * above);
            sums[i + below] -= factor * sums[i];
        }
    }
    for i in (0..n).rev() {
        let known: f64 =
            rows[i * width + 1..(i + 1) * width].iter().zip(&sums[i + 1..]).map(|(entry, sum)| entry * sum).sum();
        sums[i] = (sums[i] - known) / rows[i * width];
    }
}
