//! Wavefront OBJ.

use std::collections::HashMap;
use std::fmt::Write;

use crate::geometry::Triangle;
use crate::model::Units;
use crate::text::one_line;

/// Named objects whose triangles share their vertices. There are no normals, since readers part a vertex that has two.
pub fn encode(objects: &[(String, Vec<Triangle>)], units: Units) -> String {
    let (mut text, mut count) = (format!("# Loftwind, units: {units}\n"), 0);
    for (name, triangles) in objects {
        // A backslash would join the next line to this one, and a hash begin a comment.
        let _ = writeln!(text, "o {}", one_line(name).replace([' ', '\\', '#'], "_"));
        let (mut numbers, mut faces) = (HashMap::new(), String::new());
        for triangle in triangles {
            let [a, b, c] = triangle.0.map(|corner| {
                let [x, y, z] = [corner.x, corner.y, corner.z].map(|value| value + 0.0);
                *numbers.entry([x, y, z].map(f64::to_bits)).or_insert_with(|| {
                    let _ = writeln!(text, "v {x} {y} {z}");
                    count += 1;
                    count
                })
            });
            if a != b && b != c && c != a {
                let _ = writeln!(faces, "f {a} {b} {c}");
            }
        }
        text += &faces;
    }
    text
}
