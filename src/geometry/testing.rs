//! Shapes, noise and assertions that the unit tests share.

use std::f64::consts::TAU;

use fastrand::Rng;

use super::nurbs::{Curve, Knots, Surface};
use super::primitives::{Point, Vector};

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}

#[track_caller]
pub fn assert_same_point(found: Point, expected: Point, tolerance: f64) {
    assert!((found - expected).norm() <= tolerance, "{found} is not within {tolerance} of {expected}");
}

/// A point in the plane z = 0.
pub fn xy(x: f64, y: f64) -> Point {
    Point::new(x, y, 0.0)
}

/// The ends of `count` equal steps from 0 to 1.
pub fn steps_of(count: usize) -> impl Iterator<Item = f64> + Clone {
    (0..=count).map(move |k| k as f64 / count as f64)
}

/// `count` points anticlockwise round an ellipse with these half axes, from +x. The last does not repeat the first.
pub fn ellipse(a: f64, b: f64, count: usize) -> Vec<Point> {
    steps_of(count).take(count).map(|t| xy(a * (TAU * t).cos(), b * (TAU * t).sin())).collect()
}

/// A sample of the standard normal distribution, by the method of Box and Muller.
pub fn gaussian_noise(random: &mut Rng) -> f64 {
    (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (TAU * random.f64()).cos()
}

/// The points with seeded Gaussian noise of this standard deviation added to x and y.
pub fn jittered(points: &[Point], deviation: f64) -> Vec<Point> {
    let mut random = Rng::with_seed(1);
    points
        .iter()
        .map(|point| point + Vector::new(gaussian_noise(&mut random), gaussian_noise(&mut random), 0.0) * deviation)
        .collect()
}

/// A curve of one to six spans, whose knots are very uneven and may repeat, on a domain other than 0..1.
pub fn random_curve(random: &mut Rng, degree: usize) -> Curve {
    let mut knot = 5.0 * random.f64() - 3.0;
    let mut values = vec![knot; degree + 1];
    for spans_left in (0..random.usize(1..7)).rev() {
        knot += 1e-3 + random.f64().powi(3);
        values.extend(vec![knot; if spans_left == 0 { degree + 1 } else { random.usize(1..=degree) }]);
    }
    let knots = Knots::new(degree, values).unwrap();
    let control = (0..knots.control_count()).map(|_| Vector::from_fn(|_, _| random.f64()).into()).collect();
    Curve::new(knots, control).unwrap()
}

/// The bicubic with `spans` spans each way that interpolates a function on the unit square.
pub fn surface_of(spans: usize, point: impl Fn(f64, f64) -> Point) -> Surface {
    let knots = Knots::uniform(3, spans).unwrap();
    Surface::sampled(knots.clone(), knots, |uv| point(uv.x, uv.y)).unwrap()
}
