//! Measures of closed polylines in space. The last point does not repeat the first.

use crate::geometry::primitives::{Point, Vector};

/// The two ends of each segment, the closing one included.
fn segments(points: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    points.iter().copied().zip(points.iter().copied().cycle().skip(1))
}

/// Newell's area vector. Its length is the largest area of any projection of the polygon, and the polygon runs
/// anticlockwise about it.
pub fn area_vector(points: &[Point]) -> Vector {
    segments(points).map(|(a, b)| (a - points[0]).cross(&(b - points[0])) / 2.0).sum()
}

/// The centroid of the perimeter. It does not depend on how the points are spaced along it.
pub fn centroid(points: &[Point]) -> Point {
    let length: f64 = segments(points).map(|(a, b)| (b - a).norm()).sum();
    let moment: Vector = segments(points).map(|(a, b)| (a.coords + b.coords) * ((b - a).norm() / 2.0)).sum();
    if length > 0.0 { (moment / length).into() } else { points.first().copied().unwrap_or_default() }
}

/// The centroid of the area that a plane polygon encloses. It is not finite if there is no area.
pub fn area_centroid(points: &[Point]) -> Point {
    let whole = area_vector(points);
    let moment = |(a, b): (Point, Point)| {
        ((a - points[0]) + (b - points[0])) * (a - points[0]).cross(&(b - points[0])).dot(&whole)
    };
    points[0] + segments(points).map(moment).sum::<Vector>() / (6.0 * whole.norm_squared())
}

/// Two points far apart, found by stepping to the farthest point a few times. For an elongated shape they are its two
/// ends. `points` must not be empty.
pub fn farthest_pair(points: &[Point]) -> [Point; 2] {
    let farthest = |from: Point| extreme(points, |point| (point - from).norm_squared());
    let first = farthest(farthest(centroid(points)));
    let second = farthest(first);
    [farthest(second), second]
}

/// The point with the greatest `measure`. `points` must not be empty.
pub fn extreme(points: &[Point], measure: impl Fn(Point) -> f64) -> Point {
    let measured = points.iter().map(|&point| (measure(point), point));
    measured.fold((measure(points[0]), points[0]), |best, next| if next.0 > best.0 { next } else { best }).1
}

/// The part of a convex polygon where the linear function `height` is positive, by Sutherland and Hodgman's clipping.
pub fn clipped(points: &[Point], height: impl Fn(Point) -> f64) -> Vec<Point> {
    let of_segment = |(from, to): (Point, Point)| {
        let (from_height, to_height) = (height(from), height(to));
        [
            (from_height > 0.0).then_some(from),
            ((from_height > 0.0) != (to_height > 0.0)).then(|| from.lerp(&to, from_height / (from_height - to_height))),
        ]
    };
    segments(points).flat_map(of_segment).flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_near, assert_same_point, xy};

    #[test]
    fn a_right_triangle_has_its_textbook_measures() {
        let triangle = [xy(0.0, 0.0), xy(4.0, 0.0), xy(0.0, 3.0)];
        assert_eq!(area_vector(&triangle), Vector::z() * 6.0);
        assert_same_point(area_centroid(&triangle), xy(4.0 / 3.0, 1.0), 1e-14);
        assert_same_point(centroid(&triangle), xy(1.5, 1.0), 1e-14);
        assert!(!farthest_pair(&triangle).contains(&triangle[0]));
        assert_near(area_vector(&clipped(&triangle, |point| point.x - 2.0)).z, 1.5, 1e-14);
    }
}
