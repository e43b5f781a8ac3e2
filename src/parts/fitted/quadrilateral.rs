//! Finds the four curved sides of a flat cloud.
//!
//! The corners span the largest quadrilateral in the cloud. Each side is the lowest polynomial over its chord that has
//! no point above it, which for evenly scattered points is the likeliest (Hall, Park and Stern).

use nalgebra::{DMatrix, DVector, Vector2};

use crate::geometry::{Newton, Point2};

/// A further coefficient of a side's polynomial must save the area that this many points take up.
const COEFFICIENT_COST: f64 = 3.0;

/// The heights at a side's two ends count this much beside its area, so that it does not flare past its corners.
const END_WEIGHT: f64 = 0.01;

/// Four runs of `count` points, anticlockwise from corner to corner. Returns `None` if the cloud has no area.
pub fn sides(flat: &[Point2], count: u32) -> Option<[Vec<Point2>; 4]> {
    let corners @ [a, b, c, d] = corners(flat)?;
    let area_per_point = (c - a).perp(&(d - b)) / (2.0 * flat.len() as f64);
    let sides = (0..4)
        .map(|k| CurvedSide::fit(flat, corners[k], corners[(k + 1) % 4], area_per_point))
        .collect::<Option<Vec<CurvedSide>>>()?;
    let crossings = [0, 1, 2, 3].map(|k| sides[k].crossing(&sides[(k + 1) % 4], 2.5 * area_per_point.sqrt()));
    Some([0, 1, 2, 3].map(|k| {
        let from = crossings[(k + 3) % 4].y;
        let to = crossings[k].x;
        (0..count).map(|step| sides[k].point(from + (to - from) * f64::from(step) / f64::from(count - 1))).collect()
    }))
}

/// The corners of the largest quadrilateral among the cloud's extreme points in 90 directions, anticlockwise.
fn corners(flat: &[Point2]) -> Option<[Point2; 4]> {
    let farthest = |direction: Vector2<f64>| {
        flat.iter().copied().max_by(|a, b| a.coords.dot(&direction).total_cmp(&b.coords.dot(&direction)))
    };
    let hull: Vec<Point2> = (0..90)
        .filter_map(|k| farthest(nalgebra::Rotation2::new(f64::from(4 * k).to_radians()) * Vector2::x()))
        .collect();
    let beside = |from: Point2, to: Point2| {
        hull.iter().copied().max_by(|a, b| (a - from).perp(&(to - from)).total_cmp(&(b - from).perp(&(to - from))))
    };
    let on_diagonal = |a: Point2, c: Point2| Some([a, beside(a, c)?, c, beside(c, a)?]);
    let area = |[a, b, c, d]: &[Point2; 4]| (c - a).perp(&(d - b));
    let all = hull.iter().enumerate().flat_map(|(k, &a)| hull[..k].iter().map(move |&c| (a, c)));
    all.filter_map(|(a, c)| on_diagonal(a, c)).max_by(|a, b| area(a).total_cmp(&area(b)))
}

/// One side of the cloud, as a polynomial height over the chord between two corners.
struct CurvedSide {
    from: Point2,
    chord: Vector2<f64>,
    /// The polynomial's coefficients, from the constant up. Its argument and its value are both in chords.
    coefficients: DVector<f64>,
}

/// The polynomial with `order` coefficients and the least area over 0..1 that lies above every `[s, height]`, after
/// that area.
///
/// This is a linear programme. It is solved by damped Newton steps on a logarithmic barrier whose weight shrinks.
fn envelope(points: &[[f64; 2]], order: usize) -> Option<(f64, DVector<f64>)> {
    let powers = DMatrix::from_fn(points.len(), order, |row, power| points[row][0].powi(power as i32));
    let heights = DVector::from_iterator(points.len(), points.iter().map(|[_, height]| *height));
    let areas =
        DVector::from_fn(order, |power, _| 1.0 / (power + 1) as f64 + END_WEIGHT * if power == 0 { 2.0 } else { 1.0 });
    let mut coefficients = DVector::zeros(order);
    coefficients[0] = heights.max() + 0.1;
    for step in 0..160 {
        let inverse_gaps = (&powers * &coefficients - &heights).map(f64::recip);
        let gradient = &areas * (100.0 * 1.08f64.powi(step)) - powers.tr_mul(&inverse_gaps);
        let scaled_powers = DMatrix::from_diagonal(&inverse_gaps) * &powers;
        let change = scaled_powers.tr_mul(&scaled_powers).cholesky()?.solve(&gradient);
        coefficients -= &change / (1.0 + change.dot(&gradient).abs().sqrt());
    }
    Some((areas.dot(&coefficients), coefficients)).filter(|(area, _)| area.is_finite())
}

impl CurvedSide {
    /// Fits the side between two corners of the `flat` cloud, choosing its degree by the area that it saves.
    fn fit(flat: &[Point2], from: Point2, to: Point2, area_per_point: f64) -> Option<Self> {
        const BINS: usize = 80;
        // Only the outermost point in each bin along the chord can hold the polynomial up.
        let chord = to - from;
        let mut outermost = [None::<[f64; 2]>; BINS];
        for [s, height] in flat
            .iter()
            .map(|at| [(at - from).dot(&chord), (at - from).perp(&chord)].map(|value| value / chord.norm_squared()))
        {
            if let Some(bin) = outermost.get_mut((s * BINS as f64) as usize).filter(|_| s >= 0.0) {
                *bin = bin.filter(|[_, highest]| *highest > height).or(Some([s, height]));
            }
        }
        let outermost: Vec<[f64; 2]> = outermost.into_iter().flatten().chain([[0.0, 0.0], [1.0, 0.0]]).collect();
        let area_per_point = area_per_point / chord.norm_squared();
        let cost = |(area, coefficients): &(f64, DVector<f64>)| {
            area + COEFFICIENT_COST * area_per_point * coefficients.len() as f64
        };
        let (_, mut coefficients) = (2..=if flat.len() < 500 { 4 } else { 5 })
            .filter_map(|order| envelope(&outermost, order))
            .min_by(|a, b| cost(a).total_cmp(&cost(b)))?;
        let side = Self { from, chord, coefficients: coefficients.clone() };
        // Points that lie along the side in a row were measured on the boundary itself.
        let is_lined = outermost.iter().filter(|[s, height]| side.height(*s) - height < 2.0 * area_per_point).count()
            > 2 * coefficients.len() + 3;
        // Scattered points stop short of the true boundary, by about one point's area for each that holds it up.
        coefficients[0] += (area_per_point * coefficients.len() as f64).min(0.02) * f64::from(!is_lined);
        Some(Self { from, chord, coefficients })
    }

    /// The height over the chord at the fraction `s` of it, in chords.
    fn height(&self, s: f64) -> f64 {
        self.coefficients.iter().rev().fold(0.0, |sum, factor| sum * s + factor)
    }

    fn point(&self, s: f64) -> Point2 {
        self.from + self.chord * s + Vector2::new(self.chord.y, -self.chord.x) * self.height(s)
    }

    /// The parameters, on this side and on `next`, at which the two cross. They stay within `max_distance` of the
    /// corner between them.
    fn crossing(&self, next: &Self, max_distance: f64) -> Vector2<f64> {
        let corner = Vector2::new(1.0, 0.0);
        let range = Vector2::new(max_distance / self.chord.norm(), max_distance / next.chord.norm())
            .inf(&Vector2::repeat(0.15));
        let gap = |at: Vector2<f64>| (self.point(at.x) - next.point(at.y)).push(0.0);
        let newton = Newton { difference_step: 1e-6, tolerance: 0.0, max_steps: 6 };
        newton
            .solve(gap, corner, |at| Some(at.sup(&(corner - range)).inf(&(corner + range))))
            .unwrap_or_else(|last| last)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::steps_of;

    #[test]
    fn a_bulging_side_is_followed() {
        let point = |u: f64, v: f64| Point2::new(2.0 * u, v * (1.0 + u * (1.0 - u)));
        let flat: Vec<Point2> = steps_of(19).flat_map(|u| steps_of(9).map(move |v| point(u, v))).collect();
        let middles = sides(&flat, 3).unwrap().map(|side| side[1]);
        for (u, v) in [(0.5, 0.0), (0.5, 1.0), (0.0, 0.5), (1.0, 0.5)] {
            assert!(middles.iter().any(|middle| (middle - point(u, v)).norm() < 0.06));
        }
    }
}
