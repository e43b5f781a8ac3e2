//! A plane curve as a table of x, y, and as a drawing.

use std::fmt::Write;

use super::drawing::{Drawing, DrawingLayer, Entity};
use crate::geometry::densify::Polyline;
use crate::model::Units;

/// To the last digit. A closed curve repeats its first point. With `marks_corners` it reads back as the same curve.
pub fn csv(curve: &Polyline, marks_corners: bool) -> String {
    let marks_corners = marks_corners && !curve.corners.is_empty();
    let mut text = String::from(if marks_corners { "x,y,mark\n" } else { "x,y\n" });
    for (i, point) in curve.path().enumerate() {
        let mark = if curve.corners.contains(&i) { ",corner" } else { "," };
        let _ = writeln!(text, "{},{}{}", point.x + 0.0, point.y + 0.0, if marks_corners { mark } else { "" });
    }
    text
}

/// One polyline, where its points are. It must have one.
pub fn dxf(curve: &Polyline, units: Units) -> String {
    let (low, high) = curve
        .points
        .iter()
        .fold((curve.points[0], curve.points[0]), |(low, high), point| (low.inf(point), high.sup(point)));
    let items = vec![Entity::Line { pen: DrawingLayer::Cut, points: curve.points.clone(), is_closed: curve.is_closed }];
    Drawing { corner: low, size: (high - low).into(), units, line_width: 1e-3 * (high - low).norm(), items }.dxf()
}
