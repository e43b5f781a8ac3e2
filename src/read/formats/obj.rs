//! Wavefront OBJ meshes. Only the vertices (`v`) and the faces (`f`) are read.

use crate::error::Result;
use crate::geometry::Point;
use crate::read::data::{FileData, Scan};
use crate::read::decode::{self, parse_mesh_number, units_in_comment};
use crate::read::format::{Claim, Confidence, Format, RawFile, Reader};
use crate::text::excerpt;

/// The entry of this format in the list of all formats.
pub const FORMAT: Format = Format { name: "an OBJ mesh", reader: Reader::Bytes { recognise, read } };

/// Claims a file that begins with enough vertices for a triangle.
fn recognise(file: &RawFile) -> Option<Claim> {
    (file.count_lines_starting("v") >= 3).then(|| Confidence::Keywords.because("its lines begin with `v`"))
}

fn read(file: &RawFile) -> Result<FileData> {
    // A backslash at the end of a line continues it on the next.
    let text = decode::text(file.bytes)?.replace("\\\n", " ");
    let mut mesh = Scan::default();
    let mut corners = Vec::new();
    for (line, line_number) in text.lines().zip(1..) {
        let (statement, comment) = line.split_once('#').unwrap_or((line, ""));
        let bad_line = |expected: &str| {
            let cause = format!("expected {expected}, found \"{}\"", excerpt(line));
            file.place.at_line(line_number).error(cause, "Correct the line or remove it.")
        };
        let mut words = statement.split_whitespace();
        match words.next() {
            Some("v" | "V") => match std::array::from_fn(|_| words.next().and_then(parse_mesh_number)) {
                [Some(x), Some(y), Some(z)] => mesh.points.push(Point::new(x, y, z)),
                _ => return Err(bad_line("a vertex's x, y and z")),
            },
            Some("f" | "F") => {
                corners.clear();
                for word in words {
                    let index = vertex_index(word, mesh.points.len());
                    corners.push(index.ok_or_else(|| bad_line("the numbers of a face's vertices"))?);
                }
                mesh.add_face(&corners);
            }
            None if mesh.points.is_empty() => mesh.units = mesh.units.or_else(|| units_in_comment(comment)),
            _ => {}
        }
    }
    FileData::from_mesh(mesh, &file.place)
}

/// The index from 0 of the vertex that a face's corner, such as `7/2/3`, names before its first slash.
///
/// The file counts from 1, or with a negative number back from the latest of the `vertex_count` vertices so far.
fn vertex_index(corner: &str, vertex_count: usize) -> Option<u32> {
    let number: i64 = corner.split('/').next()?.parse().ok()?;
    u32::try_from(if number < 0 { number + vertex_count as i64 } else { number - 1 }).ok()
}
