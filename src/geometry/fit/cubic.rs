//! Cubic interpolation: explicit on uniform grids, by a banded solve elsewhere.

use crate::geometry::primitives::{SplineError, Value, check_count, check_nodes};
use crate::geometry::solve::uniform;

#[derive(Debug, Clone, Copy)]
pub enum Ends<T> {
    /// The two cells at each end are one cubic.
    NotAKnot,
    /// The slopes at the two ends are given.
    Clamped([T; 2]),
    /// The last value repeats the first.
    Periodic,
}

/// The slopes at the nodes of the C2 cubic spline through `values`.
pub fn slopes<T: Value>(nodes: &[f64], values: &[T], ends: Ends<T>) -> Result<Vec<T>, SplineError> {
    check_nodes(nodes)?;
    check_count(nodes.len(), values.len())?;
    let cells = nodes.len() - 1;
    let step = (nodes[cells] - nodes[0]) / cells as f64;
    let is_uniform = nodes.windows(2).all(|cell| (cell[1] - cell[0] - step).abs() <= 1e-13 * step);
    let coefficients = match ends {
        Ends::Clamped(slopes) if is_uniform => uniform::clamped(values, step, slopes)?,
        Ends::Periodic if is_uniform => {
            let period = uniform::periodic(&values[..cells]);
            (0..cells + 3).map(|i| period[(i + cells - 1) % cells]).collect()
        }
        _ => return banded_slopes(nodes, values, ends, &vec![1.0; nodes.len()]),
    };
    Ok(coefficients.windows(3).map(|e| (e[2] - e[0]) * (0.5 / step)).collect())
}

/// The slopes of the C1 cubic whose second derivative before node `i` is `bend_ratios[i]` times
/// that after it (Salkauskas's weighted spline). Ratios of one give the usual C2 spline.
pub fn banded_slopes<T: Value>(
    nodes: &[f64],
    values: &[T],
    ends: Ends<T>,
    bend_ratios: &[f64],
) -> Result<Vec<T>, SplineError> {
    check_nodes(nodes)?;
    check_count(nodes.len(), values.len())?;
    check_count(nodes.len(), bend_ratios.len())?;
    let n = nodes.len() - 1;
    let step = |i: usize| nodes[i + 1] - nodes[i];
    let secant = |i: usize| (values[i + 1] - values[i]) * (1.0 / step(i));
    if n == 1 && !matches!(ends, Ends::Clamped(_)) {
        return Ok(vec![secant(0); 2]);
    }
    // The equation at the node between two cells: the weights of three slopes, and their sum.
    let joint = |before: usize, after: usize| {
        let (left, right) = (step(after), step(before) * bend_ratios[after]);
        let (left, right) = (left / (left + right), right / (left + right));
        ([left, 2.0, right], (secant(before) * left + secant(after) * right) * 3.0)
    };
    let (mut rows, mut sums): (Vec<[f64; 3]>, Vec<T>) = (1..n).map(|i| joint(i - 1, i)).unzip();
    // The equation at an end: the weight of the next slope inward, and the sum.
    let free_end = |outer: usize, inner: usize| {
        if n == 2 || bend_ratios[outer.max(inner)] != 1.0 {
            return (1.0, secant(outer) * 2.0);
        }
        let (a, b) = (step(outer), step(inner));
        ((a + b) / b, (secant(outer) * ((3.0 * a + 2.0 * b) * b) + secant(inner) * (a * a)) * (1.0 / ((a + b) * b)))
    };
    let [first, last] = match ends {
        Ends::Clamped(slopes) => slopes.map(|slope| (0.0, slope)),
        Ends::NotAKnot => [free_end(0, 1), free_end(n - 1, n - 2)],
        Ends::Periodic => {
            // The inner slopes are linear in the one at the seam, which the seam's own equation then fixes.
            let mut pull = vec![0.0; n - 1];
            pull[0] += rows[0][0];
            pull[n - 2] += rows[n - 2][2];
            let (free, pull) = (solve_tridiagonal(&rows, sums), solve_tridiagonal(&rows, pull));
            let ([left, middle, right], sum) = joint(n - 1, 0);
            let seam =
                (sum - free[n - 2] * left - free[0] * right) * (1.0 / (middle - pull[n - 2] * left - pull[0] * right));
            let inner = free.iter().zip(pull).map(|(&slope, pull)| slope - seam * pull);
            return Ok([seam].into_iter().chain(inner).chain([seam]).collect());
        }
    };
    rows.insert(0, [0.0, 1.0, first.0]);
    sums.insert(0, first.1);
    rows.push([last.0, 1.0, 0.0]);
    sums.push(last.1);
    Ok(solve_tridiagonal(&rows, sums))
}

/// The same spline's B-spline control values, for one knot at each node.
pub fn control<T: Value>(nodes: &[f64], values: &[T], ends: Ends<T>) -> Result<Vec<T>, SplineError> {
    let slopes = slopes(nodes, values, ends)?;
    let n = nodes.len() - 1;
    // The blossom at a node and its two neighbours, taken from the longer cell to keep its precision.
    let blossom = |i: usize| {
        let before = nodes[i] - nodes[i.saturating_sub(1)];
        let after = nodes[(i + 1).min(n)] - nodes[i];
        let other = if after >= before { i + 1 } else { i - 1 };
        let reach = nodes[other] - nodes[i];
        let secant = (values[other] - values[i]) * (1.0 / reach);
        let bend = (secant * 3.0 - slopes[i] * 2.0 - slopes[other]) * (2.0 / reach);
        values[i] + slopes[i] * ((after - before) / 3.0) - bend * (after * before / 6.0)
    };
    Ok([values[0]].into_iter().chain((0..=n).map(blossom)).chain([values[n]]).collect())
}

/// Thomas's algorithm. Each row holds the entries before, on and after the diagonal.
fn solve_tridiagonal<T: Value>(rows: &[[f64; 3]], mut sums: Vec<T>) -> Vec<T> {
    let mut upper = vec![rows[0][2] / rows[0][1]];
    sums[0] = sums[0] * (1.0 / rows[0][1]);
    for (i, [before, diagonal, after]) in rows.iter().enumerate().skip(1) {
        let inverse = 1.0 / (diagonal - before * upper[i - 1]);
        upper.push(after * inverse);
        sums[i] = (sums[i] - sums[i - 1] * *before) * inverse;
    }
    for i in (1..rows.len()).rev() {
        sums[i - 1] = sums[i - 1] - sums[i] * upper[i - 1];
    }
    sums
}
