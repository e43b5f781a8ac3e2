//! A plane curve as a CSV table of x and y, and as a DXF drawing.

use std::fmt::Write;

use super::drawing::{Drawing, DrawingLayer, Entity};
use crate::geometry::densify::Polyline;
use crate::model::Units;

/// The points to their last digit. A closed curve repeats its first point.
///
/// With `marks_corners`, a third column marks the corners, so that the table reads back as the same curve.
pub fn csv(curve: &Polyline, marks_corners: bool) -> String {
    let marks_corners = marks_corners && !curve.corners.is_empty();
    let mut text = String::from(if marks_corners { "x,y,mark\n" } else { "x,y\n" });
    for (i, point) in curve.path().enumerate() {
        let mark = if curve.corners.contains(&i) { ",corner" } else { "," };
        let _ = writeln!(text, "{},{}{}", point.x + 0.0, point.y + 0.0, if marks_corners { mark } else { "" });
    }
    text
}

/// A drawing of the curve as one polyline, in its own coordinates.
pub fn dxf(curve: &Polyline, units: Units) -> String {
    let line = Entity::Line { layer: DrawingLayer::Cut, points: curve.points.clone(), is_closed: curve.is_closed };
    Drawing::fitting(vec![line], units).dxf()
}
