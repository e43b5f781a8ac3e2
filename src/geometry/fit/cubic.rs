//! Cubic interpolation: explicit on uniform grids, by a banded solve elsewhere.

use crate::geometry::primitives::{SplineError, Value, check_count, check_nodes};
use crate::geometry::solve::{solve_tridiagonal, uniform};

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

/// The equation at one node: the factors of the slopes before, at and after it, and the right-hand side.
type Equation<T> = ([f64; 3], T);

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
    // The equation at the node between two cells: the second derivatives on its two sides have the given ratio.
    let continuity = |before: usize, after: usize| {
        let left = step(after);
        let right = step(before) * bend_ratios[after];
        let (left, right) = (left / (left + right), right / (left + right));
        ([left, 2.0, right], (secant(before) * left + secant(after) * right) * 3.0)
    };

    // The not-a-knot equation at an end: the factor of the next slope inward, and the right-hand side.
    let free_end = |outer: usize, inner: usize| {
        if n == 2 || bend_ratios[outer.max(inner)] != 1.0 {
            return (1.0, secant(outer) * 2.0);
        }
        let (a, b) = (step(outer), step(inner));
        ((a + b) / b, (secant(outer) * ((3.0 * a + 2.0 * b) * b) + secant(inner) * (a * a)) * (1.0 / ((a + b) * b)))
    };
    let inner_equations = (1..n).map(|i| continuity(i - 1, i));
    let [(first_factor, first_value), (last_factor, last_value)] = match ends {
        Ends::Clamped(slopes) => slopes.map(|slope| (0.0, slope)),
        Ends::NotAKnot => [free_end(0, 1), free_end(n - 1, n - 2)],
        Ends::Periodic => return Ok(periodic_slopes(inner_equations, continuity(n - 1, 0))),
    };
    let equations = [([0.0, 1.0, first_factor], first_value)]
        .into_iter()
        .chain(inner_equations)
        .chain([([last_factor, 1.0, 0.0], last_value)]);
    let (lower, rows, right_side) = as_columns(equations);
    Ok(solve_tridiagonal(&lower, rows, right_side))
}

/// Splits equations into the three arguments of [`solve_tridiagonal`].
fn as_columns<T>(equations: impl Iterator<Item = Equation<T>>) -> (Vec<f64>, Vec<[f64; 2]>, Vec<T>) {
    equations.map(|([before, diagonal, after], value)| (before, [diagonal, after], value)).collect()
}

/// Solves the cyclic system of a periodic spline, and repeats the slope at the seam at the end.
///
/// The inner slopes are linear in the slope at the seam, which the seam's equation then fixes.
fn periodic_slopes<T: Value>(inner: impl Iterator<Item = Equation<T>>, seam: Equation<T>) -> Vec<T> {
    let (lower, rows, right_side) = as_columns(inner);
    let last = rows.len() - 1;
    let mut seam_column = vec![0.0; rows.len()];
    seam_column[0] += lower[0];
    seam_column[last] += rows[last][1];
    let with_level_seam = solve_tridiagonal(&lower, rows.clone(), right_side);
    let per_seam_slope = solve_tridiagonal(&lower, rows, seam_column);
    let ([before, diagonal, after], value) = seam;
    let seam_slope = (value - with_level_seam[last] * before - with_level_seam[0] * after)
        / (diagonal - per_seam_slope[last] * before - per_seam_slope[0] * after);
    let inner_slopes = with_level_seam.iter().zip(per_seam_slope).map(|(&slope, factor)| slope - seam_slope * factor);
    [seam_slope].into_iter().chain(inner_slopes).chain([seam_slope]).collect()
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
