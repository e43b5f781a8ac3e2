//! A plane contour as a polyline, and what the user should know about its densified form.

use crate::geometry::densify::{Densified, Polyline};
use crate::geometry::{Bounds, Point, Point2};
use crate::model::Finding;
use crate::read::Contour;
use crate::text::numbered;

/// A curve that is this many times as long as its chord swings far out. A half circle is 1.57 times as long.
const MAX_ARC_TO_CHORD: f64 = 1.6;

/// A file's contour as a polyline, which is closed if its last point repeats its first.
pub fn polyline(contour: &Contour) -> Polyline {
    let mut points: Vec<Point2> = contour.points.iter().map(|point| point.xy()).collect();
    let is_closed = points.len() > 3 && (points[0] - points[points.len() - 1]).norm() <= 1e-12 * size(&points);
    points.truncate(points.len() - usize::from(is_closed));
    Polyline { corners: contour.corners.iter().map(|corner| corner % points.len()).collect(), points, is_closed }
}

/// The point of the plane z = 0 with these coordinates.
pub fn in_space(point: Point2) -> Point {
    Point::new(point.x, point.y, 0.0)
}

/// The diagonal of the points' bounding box.
pub fn size(points: &[Point2]) -> f64 {
    points.iter().copied().map(in_space).collect::<Bounds>().diagonal()
}

/// Names the input points that turn against both their neighbours, and those after which the curve swings far out.
pub fn findings(input: &Polyline, dense: &Densified) -> Vec<Finding> {
    let points = &dense.curve.points;
    let count = points.len();
    let swings_out = |&i: &usize| {
        let (from, to) = (dense.original_indices[i], dense.original_indices.get(i + 1).copied().unwrap_or(count));
        let length: f64 = (from..to).map(|k| (points[(k + 1) % count] - points[k]).norm()).sum();
        length > MAX_ARC_TO_CHORD * (points[to % count] - points[from]).norm()
    };
    let found = [
        (input.analysis().oscillations, "the given points oscillate at", "densifying keeps that"),
        (
            (0..input.segment_count()).filter(swings_out).collect(),
            "the curve swings far out after",
            "add points there, or mark a corner",
        ),
    ];
    let finding = |(indices, cause, remedy): (Vec<usize>, &str, &str)| {
        let numbers: Vec<usize> = indices.iter().map(|i| i + 1).collect();
        (!numbers.is_empty()).then(|| Finding::repair(format!("{cause} {}; {remedy}", numbered("point", &numbers))))
    };
    found.into_iter().filter_map(finding).collect()
}
