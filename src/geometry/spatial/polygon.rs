//! Measures of closed polylines in space. The last point does not repeat the first.

use crate::geometry::primitives::{Point, Vector};

fn links(points: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    points.iter().copied().zip(points.iter().copied().cycle().skip(1))
}

/// Newell's vector: as long as the largest shadow's area, and the polyline runs anticlockwise about it.
pub fn area_vector(points: &[Point]) -> Vector {
    links(points).map(|(a, b)| (a - points[0]).cross(&(b - points[0])) / 2.0).sum()
}

/// Weighted by length, so it does not depend on how the points are spaced.
pub fn centroid(points: &[Point]) -> Point {
    let length: f64 = links(points).map(|(a, b)| (b - a).norm()).sum();
    let moment: Vector = links(points).map(|(a, b)| (a.coords + b.coords) * ((b - a).norm() / 2.0)).sum();
    if length > 0.0 { (moment / length).into() } else { points.first().copied().unwrap_or_default() }
}

/// Of the area that a plane polyline encloses.
pub fn area_centroid(points: &[Point]) -> Point {
    let whole = area_vector(points);
    let moment = |(a, b): (Point, Point)| {
        ((a - points[0]) + (b - points[0])) * (a - points[0]).cross(&(b - points[0])).dot(&whole)
    };
    points[0] + links(points).map(moment).sum::<Vector>() / (6.0 * whole.norm_squared())
}

/// Two points that are each the farthest from the other. `points` must not be empty.
pub fn farthest_pair(points: &[Point]) -> [Point; 2] {
    let farthest = |from: Point| extreme(points, |point| (point - from).norm_squared());
    let first = farthest(farthest(centroid(points)));
    let second = farthest(first);
    [farthest(second), second]
}

/// The point with the greatest `measure`. `points` must not be empty.
pub fn extreme(points: &[Point], measure: impl Fn(Point) -> f64) -> Point {
    let measured = points.iter().map(|&point| (measure(point), point));
    measured.fold((measure(points[0]), points[0]), |best, own| if own.0 > best.0 { own } else { best }).1
}

/// What lies of a convex one where `height`, which is linear, is positive (Sutherland and Hodgman).
pub fn clipped(points: &[Point], height: impl Fn(Point) -> f64) -> Vec<Point> {
    let of_link = |(from, to): (Point, Point)| {
        let (own, next) = (height(from), height(to));
        [(own > 0.0).then_some(from), ((own > 0.0) != (next > 0.0)).then(|| from.lerp(&to, own / (own - next)))]
    };
    links(points).flat_map(of_link).flatten().collect()
}
