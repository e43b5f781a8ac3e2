//! Section curves as a table that reads back as a blade or a layered body.

use std::fmt::Write;

use crate::spline::Point;
use crate::words::significant;

/// Each curve gets its own number, from 1. A closed curve repeats its first point.
/// Curves of a layered body come with their interface, which is a further column.
pub fn encode(curves: &[(Vec<Point>, Option<usize>)]) -> String {
    let has_interfaces = curves.iter().any(|(_, interface)| interface.is_some());
    let mut text = format!("section,x,y,z{}\n", if has_interfaces { ",interface" } else { "" });
    for ((curve, interface), number) in curves.iter().zip(1..) {
        let last = if has_interfaces {
            format!(",{}", interface.map(|own| own.to_string()).unwrap_or_default())
        } else {
            String::new()
        };
        for point in curve {
            let [x, y, z] = [point.x, point.y, point.z].map(|c| significant(c, 10));
            let _ = writeln!(text, "{number},{x},{y},{z}{last}");
        }
    }
    text
}
