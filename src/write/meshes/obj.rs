//! Wavefront OBJ.

use std::collections::HashMap;
use std::fmt::Write;

use super::shells::{NamedShell, shells};
use crate::error::Result;
use crate::model::Units;
use crate::text::one_line;
use crate::write::item::{Encoded, ExportItem, open_notes};

/// One OBJ file with a named object for each shell of the items.
pub fn encode(items: &[ExportItem], units: Units) -> Result<Encoded> {
    Ok(Encoded { bytes: text(&shells(items)?, units).into_bytes(), notes: open_notes(items) })
}

/// The triangles of an object share their vertices. No normals are written, since readers split a vertex that has two,
/// and the mesh would then no longer be closed.
fn text(objects: &[NamedShell], units: Units) -> String {
    let (mut text, mut count) = (format!("# Loftwind, units: {units}\n"), 0);
    for NamedShell { name, triangles } in objects {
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
