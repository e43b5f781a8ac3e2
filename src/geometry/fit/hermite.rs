//! A number as a smooth function of another, through given values.

use super::cubic::{self, Ends};
use crate::geometry::primitives::{SplineError, check_count, check_nodes};

/// A cubic between each two nodes, and constant beyond the ends.
#[derive(Debug, Clone, PartialEq)]
pub struct HermiteFunction {
    nodes: Vec<f64>,
    values: Vec<f64>,
    slopes: Vec<f64>,
}

impl HermiteFunction {
    /// C2, and free to overshoot.
    pub fn smooth(nodes: &[f64], values: &[f64]) -> Result<Self, SplineError> {
        Ok(Self {
            slopes: cubic::slopes(nodes, values, Ends::NotAKnot)?,
            nodes: nodes.to_vec(),
            values: values.to_vec(),
        })
    }

    /// C1, and between its two neighbouring values everywhere: Fritsch and Butland's slopes, known as PCHIP.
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
        let end = |own: usize, next: usize| {
            let slope = secant(own) + (secant(own) - secant(next)) * step(own) / (step(own) + step(next));
            slope.clamp((3.0 * secant(own)).min(0.0), (3.0 * secant(own)).max(0.0))
        };
        let slopes = [end(0, 1.min(cells - 1))]
            .into_iter()
            .chain((1..cells).map(inner))
            .chain([end(cells - 1, cells.saturating_sub(2))]);
        Ok(Self { slopes: slopes.collect(), nodes: nodes.to_vec(), values: values.to_vec() })
    }

    pub fn nodes(&self) -> &[f64] {
        &self.nodes
    }

    pub fn at(&self, place: f64) -> f64 {
        self.with_slope(place).0
    }

    pub fn with_slope(&self, place: f64) -> (f64, f64) {
        let i = self.nodes[1..self.nodes.len() - 1].partition_point(|&node| node <= place);
        let step = self.nodes[i + 1] - self.nodes[i];
        let (t, secant) =
            (((place - self.nodes[i]) / step).clamp(0.0, 1.0), (self.values[i + 1] - self.values[i]) / step);
        let (first, last) = (self.slopes[i], self.slopes[i + 1]);
        let (square, cube) = (3.0 * secant - 2.0 * first - last, first + last - 2.0 * secant);
        (self.values[i] + step * t * (first + t * (square + t * cube)), first + t * (2.0 * square + 3.0 * t * cube))
    }
}
