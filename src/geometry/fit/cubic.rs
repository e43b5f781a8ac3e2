//! Cubic interpolation: explicit on uniform grids, by a banded solve elsewhere.

use crate::geometry::primitives::{SplineError, Value, check_count, check_nodes};
use crate::geometry::solve::uniform;

/// The condition that fixes a cubic spline at its two ends.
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
///
/// The spline reproduces any cubic that meets the end condition. Fails unless there are two or more increasing nodes,
/// and a value for each.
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

/// The slopes of Salkauskas's weighted spline: the C1 cubic whose second derivative just before node `i` is
/// `bend_ratios[i]` times that just after it.
///
/// Ratios of one give the ordinary C2 spline. It fails as [`slopes`] does.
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
    // The equation at the node between two cells: the factors of three slopes, and the right-hand side.
    let continuity = |before: usize, after: usize| {
        let (left, right) = (step(after), step(before) * bend_ratios[after]);
        let (left, right) = (left / (left + right), right / (left + right));
        ([left, 2.0, right], (secant(before) * left + secant(after) * right) * 3.0)
    };
    let (mut rows, mut right_side): (Vec<[f64; 3]>, Vec<T>) = (1..n).map(|i| continuity(i - 1, i)).unzip();
    // The not-a-knot equation at an end: the factor of the next slope inward, and the right-hand side.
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
            let mut seam_factor = vec![0.0; n - 1];
            seam_factor[0] += rows[0][0];
            seam_factor[n - 2] += rows[n - 2][2];
            let (free, seam_factor) = (solve_tridiagonal(&rows, right_side), solve_tridiagonal(&rows, seam_factor));
            let ([left, middle, right], value) = continuity(n - 1, 0);
            let seam = (value - free[n - 2] * left - free[0] * right)
                * (1.0 / (middle - seam_factor[n - 2] * left - seam_factor[0] * right));
            let inner = free.iter().zip(seam_factor).map(|(&slope, seam_factor)| slope - seam * seam_factor);
            return Ok([seam].into_iter().chain(inner).chain([seam]).collect());
        }
    };
    rows.insert(0, [0.0, 1.0, first.0]);
    right_side.insert(0, first.1);
    rows.push([last.0, 1.0, 0.0]);
    right_side.push(last.1);
    Ok(solve_tridiagonal(&rows, right_side))
}

/// The B-spline control values of the C2 cubic spline through `values`, for one knot at each node.
pub fn control<T: Value>(nodes: &[f64], values: &[T], ends: Ends<T>) -> Result<Vec<T>, SplineError> {
    let slopes = slopes(nodes, values, ends)?;
    let n = nodes.len() - 1;
    // The blossom at a node and its two neighbours, taken from the longer cell to keep its precision.
    let blossom = |i: usize| {
        let before = nodes[i] - nodes[i.saturating_sub(1)];
        let after = nodes[(i + 1).min(n)] - nodes[i];
        let other = if after >= before { i + 1 } else { i - 1 };
        let step = nodes[other] - nodes[i];
        let secant = (values[other] - values[i]) * (1.0 / step);
        let second_derivative = (secant * 3.0 - slopes[i] * 2.0 - slopes[other]) * (2.0 / step);
        values[i] + slopes[i] * ((after - before) / 3.0) - second_derivative * (after * before / 6.0)
    };
    Ok([values[0]].into_iter().chain((0..=n).map(blossom)).chain([values[n]]).collect())
}

/// Thomas's algorithm. Each row holds the entries before, on and after the diagonal.
fn solve_tridiagonal<T: Value>(rows: &[[f64; 3]], mut right_side: Vec<T>) -> Vec<T> {
    let mut upper = vec![rows[0][2] / rows[0][1]];
    right_side[0] = right_side[0] * (1.0 / rows[0][1]);
    for (i, [before, diagonal, after]) in rows.iter().enumerate().skip(1) {
        let inverse = 1.0 / (diagonal - before * upper[i - 1]);
        upper.push(after * inverse);
        right_side[i] = (right_side[i] - right_side[i - 1] * *before) * inverse;
    }
    for i in (1..rows.len()).rev() {
        right_side[i - 1] = right_side[i - 1] - right_side[i] * upper[i - 1];
    }
    right_side
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::assert_near;

    #[test]
    fn a_cubic_is_reproduced_on_uneven_nodes() {
        let nodes = [0.0, 0.1, 1.0, 1.5, 4.0];
        for ends in [Ends::NotAKnot, Ends::Clamped([0.0, 48.0])] {
            let found = slopes(&nodes, &nodes.map(|t| t * t * t), ends).unwrap();
            found.into_iter().zip(nodes).for_each(|(slope, t)| assert_near(slope, 3.0 * t * t, 1e-11));
        }
    }

    #[test]
    fn a_periodic_spline_does_not_depend_on_where_its_seam_is() {
        let first = slopes(&[0.0, 1.0, 1.5, 4.0], &[2.0, -1.0, 5.0, 2.0], Ends::Periodic).unwrap();
        let second = slopes(&[1.0, 1.5, 4.0, 5.0], &[-1.0, 5.0, 2.0, -1.0], Ends::Periodic).unwrap();
        (0..3).for_each(|i| assert_near(first[i + 1], second[i], 1e-12));
    }
}
