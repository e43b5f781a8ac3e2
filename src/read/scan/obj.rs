//! Wavefront OBJ: its vertices and faces.

use super::{Scan, number, units_in};
use crate::error::{Place, Result};
use crate::geometry::Point;
use crate::text::excerpt;

pub(crate) fn read(place: &Place, text: &str) -> Result<Scan> {
    let (mut scan, mut corners) = (Scan::default(), Vec::new());
    for (line, line_number) in text.replace("\\\n", " ").lines().zip(1..) {
        let (code, remark) = line.split_once('#').unwrap_or((line, ""));
        let bad = |expected: &str| {
            place
                .at_line(line_number)
                .error(format!("expected {expected}, found \"{}\"", excerpt(line)), "Correct the line or remove it.")
        };
        let mut words = code.split_whitespace();
        match words.next() {
            Some("v" | "V") => match [(); 3].map(|()| words.next().and_then(number)) {
                [Some(x), Some(y), Some(z)] => scan.points.push(Point::new(x, y, z)),
                _ => return Err(bad("a vertex's x, y and z")),
            },
            Some("f" | "F") => {
                corners.clear();
                for word in words {
                    // Counted from 1, or back from the latest vertex.
                    let written = word.split('/').next().and_then(|index| index.parse::<i64>().ok());
                    let index =
                        written.map(|index| if index < 0 { index + scan.points.len() as i64 } else { index - 1 });
                    corners.push(
                        index
                            .and_then(|index| u32::try_from(index).ok())
                            .ok_or_else(|| bad("the numbers of a face's vertices"))?,
                    );
                }
                scan.add_face(&corners);
            }
            None if scan.points.is_empty() => scan.units = scan.units.or_else(|| units_in(remark)),
            _ => {}
        }
    }
    Ok(scan)
}
