//! Creo's .ibl (imported blend) file: the sections of one blade, each of one or more curves.
//!
//! `begin section` and `begin curve` introduce rows of x, y and z, which may have a point number in front. The header
//! says whether the sections are closed, but is often wrong and so is ignored.

use crate::error::Result;
use crate::geometry::Point;
use crate::read::data::{FileData, Section};
use crate::read::format::{Claim, Confidence, Format, Reader, TextFile};
use crate::read::table::{Line, TextTable};

/// The entry of this format in the list of all formats.
pub const FORMAT: Format =
    Format { name: "a Creo IBL file", reader: Reader::Text { recognise, read: |file, _| read(&file.table) } };

/// The first section must begin within this many lines. The header has only three words.
const MAX_HEADER_LINES: usize = 20;

fn recognise(file: &TextFile) -> Option<Claim> {
    let has_section = file.table.content().take(MAX_HEADER_LINES).any(|line| begins(line, "section"));
    has_section.then(|| Confidence::Keywords.because("it has the words `begin section`"))
}

/// Whether the line holds the word `begin`, followed by `block`.
fn begins(line: &Line, block: &str) -> bool {
    let words: Vec<String> = line.words().collect();
    words.windows(2).any(|pair| pair[0] == "begin" && pair[1].starts_with(block))
}

fn read(table: &TextTable) -> Result<FileData> {
    let mut sections: Vec<Section> = Vec::new();
    for line in table.content() {
        let starts_section = begins(line, "section");
        if starts_section {
            sections.push(Section { place: table.place.at_line(line.number), ..Section::default() });
        }
        let Some(section) = sections.last_mut() else { continue };
        if starts_section || begins(line, "curve") {
            section.curves.push(Vec::new());
        } else if let Some((point, curve)) = point(line).zip(section.curves.last_mut()) {
            curve.push(point);
        } else if line.looks_like_data() || line.starts_with_number() {
            return Err(table.bad_row(line, "x, y and z"));
        }
    }
    Ok(FileData::one_blade(None, sections, Vec::new()))
}

fn point(line: &Line) -> Option<Point> {
    match line.numbers()[..] {
        [x, y, z] | [_, x, y, z] if line.is_all_numbers() => Some(Point::new(x, y, z)),
        _ => None,
    }
}
