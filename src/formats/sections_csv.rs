//! Section curves as a table that reads back as a blade.

use std::fmt::Write;

use crate::spline::Point;
use crate::words::significant;

/// Each curve gets its own number, from 1. A closed curve repeats its first point.
pub fn encode(curves: &[Vec<Point>]) -> String {
    let mut text = String::from("section,x,y,z\n");
    for (curve, number) in curves.iter().zip(1..) {
        for point in curve {
            let [x, y, z] = [point.x, point.y, point.z].map(|c| significant(c, 10));
            let _ = writeln!(text, "{number},{x},{y},{z}");
        }
    }
    text
}
