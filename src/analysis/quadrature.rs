//! Gauss-Legendre quadrature over the domain of a spline.
//!
//! A rule of n points is exact for polynomials up to degree 2n - 1. It is applied within each knot span, where the
//! spline is one polynomial, so the knots cost no accuracy.

use crate::geometry::Knots;

/// The points of a rule on 0..1, each with its weight.
type Rule<const N: usize> = [(f64, f64); N];

/// The rule that is exact up to degree 3.
pub const TWO_POINTS: Rule<2> = [(0.211_324_865_405_187_13, 0.5), (0.788_675_134_594_812_9, 0.5)];

/// The rule that is exact up to degree 7.
pub const FOUR_POINTS: Rule<4> = [
    (0.069_431_844_202_973_71, 0.173_927_422_568_726_93),
    (0.330_009_478_207_571_87, 0.326_072_577_431_273_07),
    (0.669_990_521_792_428_1, 0.326_072_577_431_273_07),
    (0.930_568_155_797_026_3, 0.173_927_422_568_726_93),
];

/// The parameters and the weights of `rule`, applied to each knot span. Long spans are split, so that the domain has at
/// least `min_cells` cells.
pub fn gauss_nodes<const N: usize>(knots: &Knots, rule: Rule<N>, min_cells: usize) -> (Vec<f64>, Vec<f64>) {
    let in_cell = |cell: &[f64]| {
        let width = cell[1] - cell[0];
        rule.map(|(at, weight)| (cell[0] + width * at, width * weight))
    };
    knots.subdivided(1, min_cells).windows(2).flat_map(in_cell).unzip()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_rule_is_exact_up_to_its_degree() {
        let knots = Knots::at_nodes(3, &[0.0, 0.3, 2.0], &[]).unwrap();
        for ((nodes, weights), degree) in
            [(gauss_nodes(&knots, TWO_POINTS, 1), 3), (gauss_nodes(&knots, FOUR_POINTS, 1), 7)]
        {
            let integral: f64 = nodes.iter().zip(weights).map(|(t, weight)| weight * t.powi(degree)).sum();
            assert!((integral - 2f64.powi(degree + 1) / f64::from(degree + 1)).abs() < 1e-12);
        }
    }
}
