//! A number as a smooth function of another, through given values.

use super::cubic::{self, Ends};
use crate::geometry::primitives::{SplineError, check_count, check_nodes};

/// A piecewise cubic function, given by its value and slope at each node. It is constant beyond its ends.
#[derive(Debug, Clone, PartialEq)]
pub struct HermiteFunction {
    nodes: Vec<f64>,
    values: Vec<f64>,
    slopes: Vec<f64>,
}

impl HermiteFunction {
    /// The C2 not-a-knot spline through `values`, which may overshoot them.
    ///
    /// Fails unless there are two or more increasing nodes, and a value for each.
    pub fn smooth(nodes: &[f64], values: &[f64]) -> Result<Self, SplineError> {
        Ok(Self {
            slopes: cubic::slopes(nodes, values, Ends::NotAKnot)?,
            nodes: nodes.to_vec(),
            values: values.to_vec(),
        })
    }

    /// The C1 spline that stays between each two neighbouring values: Fritsch and Butland's slopes, known as PCHIP.
    ///
    /// Fails as [`smooth`](Self::smooth) does.
    pub fn monotone(nodes: &[f64], values: &[f64]) -> Result<Self, SplineError> {
        check_nodes(nodes)?;
        check_count(nodes.len(), values.len())?;
        let cells = nodes.len() - 1;
        let step = |i: usize| nodes[i + 1] - nodes[i];
        let secant = |i: usize| (values[i + 1] - values[i]) / step(i);
        let inner = |i: usize| {
            let (before, after) = (2.0 * step(i) + step(i - 1), step(i) + 2.0 * step(i - 1));
            if secant(i - 1) * secant(i) > 0.0 {
                (before + after) / (before / secant(i - 1) + after / secant(i))
            } else {
                0.0
            }
        };
        let end = |cell: usize, next: usize| {
            let slope = secant(cell) + (secant(cell) - secant(next)) * step(cell) / (step(cell) + step(next));
            slope.clamp((3.0 * secant(cell)).min(0.0), (3.0 * secant(cell)).max(0.0))
        };
        let slopes = [end(0, 1.min(cells - 1))]
            .into_iter()
            .chain((1..cells).map(inner))
            .chain([end(cells - 1, cells.saturating_sub(2))]);
        Ok(Self { slopes: slopes.collect(), nodes: nodes.to_vec(), values: values.to_vec() })
    }

    /// The arguments at which the values were given.
    pub fn nodes(&self) -> &[f64] {
        &self.nodes
    }

    /// The value at `x`.
    pub fn at(&self, x: f64) -> f64 {
        self.with_slope(x).0
    }

    /// The value and the first derivative at `x`. Beyond an end both are those at the end.
    pub fn with_slope(&self, x: f64) -> (f64, f64) {
        let i = self.nodes[1..self.nodes.len() - 1].partition_point(|&node| node <= x);
        let step = self.nodes[i + 1] - self.nodes[i];
        let t = ((x - self.nodes[i]) / step).clamp(0.0, 1.0);
        let secant = (self.values[i + 1] - self.values[i]) / step;
        let (first, last) = (self.slopes[i], self.slopes[i + 1]);
        let (square, cube) = (3.0 * secant - 2.0 * first - last, first + last - 2.0 * secant);
        (self.values[i] + step * t * (first + t * (square + t * cube)), first + t * (2.0 * square + 3.0 * t * cube))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_near, steps_of};

    #[test]
    fn only_the_smooth_spline_overshoots_a_step() {
        let (nodes, values) = ([0.0, 1.0, 2.0, 2.1, 4.0], [0.0, 0.0, 0.1, 1.0, 1.0]);
        let sampled = |function: HermiteFunction| steps_of(400).map(|t| function.at(4.0 * t)).collect::<Vec<_>>();
        let monotone = sampled(HermiteFunction::monotone(&nodes, &values).unwrap());
        assert!(monotone.is_sorted());
        assert_near(monotone[200], 0.1, 1e-14);
        assert!(sampled(HermiteFunction::smooth(&nodes, &values).unwrap()).iter().any(|&value| value > 1.5));
    }
}
