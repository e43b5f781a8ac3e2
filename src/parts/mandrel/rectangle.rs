//! Rounded rectangles, and the knots that they share with the other sections of a mandrel.

use std::f64::consts::FRAC_PI_2;

use crate::geometry::Point;

/// The longest span of any section, as a fraction of the way round.
pub const MAX_SPAN: f64 = 1.0 / 48.0;
/// Along a rectangle's side, each span may be this many times as long as the one before it.
const SPAN_GROWTH: f64 = 1.4;

/// A rectangle about the origin, with rounded corners.
#[derive(Debug, Clone, Copy)]
pub struct RoundedRectangle {
    /// The straight lengths in the first quadrant: from the x axis to the corner, and from the corner to the y axis.
    pub flats: [f64; 2],
    /// The radius of the corners.
    pub radius: f64,
}

impl RoundedRectangle {
    fn quarter_length(&self) -> f64 {
        self.flats[0] + self.flats[1] + FRAC_PI_2 * self.radius
    }

    /// The point at a length from +x, anticlockwise, counted in quarters of the perimeter from 0 to 4.
    pub fn at(&self, quarters: f64) -> Point {
        // The position is folded into the first quadrant, and the point mirrored back at the end.
        let from_side = (1.0 - (quarters % 2.0 - 1.0).abs()) * self.quarter_length();
        let angle_rad = ((from_side - self.flats[0]) / self.radius).clamp(0.0, FRAC_PI_2);
        let beyond = (from_side - self.flats[0] - FRAC_PI_2 * self.radius).max(0.0);
        let x = self.flats[1] + self.radius * angle_rad.cos() - beyond;
        let y = from_side.min(self.flats[0]) + self.radius * angle_rad.sin();
        Point::new(if (1.0..3.0).contains(&quarters) { -x } else { x }, if quarters > 2.0 { -y } else { y }, 0.0)
    }
}

/// Knots that are close together on the corners of rounded rectangles, and further apart along their sides.
///
/// The same control points lie on the corner of every rectangle, so a blend of two is a rounded rectangle too.
pub struct CornerKnots {
    /// The number of spans on the first flat, the corner and the second flat of a quadrant.
    spans: [usize; 3],
    /// The nodes of u, from 0 to 1. They are evenly spaced if there is no rectangle.
    pub nodes: Vec<f64>,
}

impl CornerKnots {
    /// Knots on which each of `rectangles` can be followed to within `tolerance`.
    pub fn new(rectangles: &[RoundedRectangle], tolerance: f64) -> Self {
        let max_count =
            |value: &dyn Fn(&RoundedRectangle) -> f64| rectangles.iter().map(value).fold(0.0, f64::max).ceil();
        // A cubic whose control points lie a length h apart on a circle misses it by h²/6r. 5.4 leaves a tenth to
        // spare.
        let corner =
            max_count(&|rectangle| FRAC_PI_2 * (rectangle.radius / (5.4 * tolerance)).sqrt()).clamp(6.0, 160.0);
        // The spans of a flat are a geometric series that starts with the span on the corner.
        let flat_spans = |k: usize| {
            max_count(&|rectangle| {
                (1.0 + (SPAN_GROWTH - 1.0) * rectangle.flats[k] * corner / (FRAC_PI_2 * rectangle.radius))
                    .log(SPAN_GROWTH)
            }) as usize
        };
        let mut knots = Self {
            spans: [flat_spans(0), corner as usize, flat_spans(1)],
            nodes: (0..=48).map(|k| f64::from(k) * MAX_SPAN).collect(),
        };
        let positions: Vec<Vec<f64>> = rectangles.iter().map(|&rectangle| knots.node_positions(rectangle)).collect();
        if let Some(first) = positions.first() {
            knots.nodes = (0..first.len())
                .map(|i| positions.iter().map(|of_one| of_one[i]).sum::<f64>() / (4.0 * positions.len() as f64))
                .collect();
        }
        knots
    }

    /// The control points of a closed cubic for `rectangle`. They lie on the section itself, as in Schoenberg's
    /// variation-diminishing approximation, so its sides stay flat and its curvature does not oscillate.
    pub fn control(&self, rectangle: RoundedRectangle) -> Vec<Point> {
        let positions = self.node_positions(rectangle);
        // With control points at the Greville abscissae, the curve runs along a flat at an even speed.
        let greville = |i: usize| {
            if i == 0 { 0.0 } else { (positions[i - 1] + positions[i] + positions[i + 1]) / 3.0 }
        };
        (0..positions.len() - 1).map(|i| rectangle.at(greville(i))).collect()
    }

    /// The position of each node on `rectangle`, in quarters from 0 to 4.
    ///
    /// The spans of a flat that is too short for them continue round the corner.
    fn node_positions(&self, rectangle: RoundedRectangle) -> Vec<f64> {
        let [first, corner, second] = self.spans.map(|count| count as f64);
        let [a, b] = rectangle.flats;
        let quarter = rectangle.quarter_length();
        // This is the span on the corner, as the corner takes in neither flat, one of them, or both.
        let step = [
            (quarter - a - b) / corner,
            (quarter - a) / (corner + second),
            (quarter - b) / (corner + first),
            quarter / (corner + first + second),
        ]
        .into_iter()
        .fold(f64::INFINITY, f64::min);
        let mut steps = geometric_steps(step, self.spans[0], a);
        steps.reverse();
        steps.extend(std::iter::repeat_n(step, self.spans[1]).chain(geometric_steps(step, self.spans[2], b)));
        let mirrored: Vec<f64> = steps.iter().chain(steps.iter().rev()).copied().collect();
        let sum: f64 = steps.iter().sum();
        let mut positions = vec![0.0];
        for step in mirrored.iter().chain(&mirrored) {
            positions.push(positions[positions.len() - 1] + step / sum);
        }
        positions[4 * steps.len()] = 4.0;
        positions
    }
}

/// `count` steps that start with `first`, and grow by the constant ratio that makes them add up to `length`. The ratio
/// is found by bisection, and is at least 1.
fn geometric_steps(first: f64, count: usize, length: f64) -> Vec<f64> {
    let steps = |ratio: f64| (0..count).map(move |k| first * ratio.powi(k as i32));
    let (mut low, mut high) = (1.0, 64.0);
    for _ in 0..60 {
        let middle = (low + high) / 2.0;
        if steps(middle).sum::<f64>() < length { low = middle } else { high = middle }
    }
    steps(low).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_point_lies_one_radius_outside_the_inner_rectangle() {
        let rectangle = RoundedRectangle { flats: [3.0, 7.0], radius: 2.0 };
        for point in (0..=100).map(|k| rectangle.at(f64::from(k) / 25.0)) {
            let distance = (point.x.abs() - 7.0).max(0.0).hypot((point.y.abs() - 3.0).max(0.0));
            assert!((distance - 2.0).abs() < 1e-12);
        }
        assert!((rectangle.at(1.0) - Point::new(0.0, 5.0, 0.0)).norm() < 1e-12);
    }

    #[test]
    fn geometric_steps_reach_their_length() {
        let steps = geometric_steps(1.0, 4, 15.0);
        assert!(steps.iter().zip([1.0, 2.0, 4.0, 8.0]).all(|(step, expected)| (step - expected).abs() < 1e-12));
    }
}
