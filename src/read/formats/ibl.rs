//! Creo's .ibl: sections of one or more curves.

use crate::error::Result;
use crate::geometry::Point;
use crate::read::data::{FileData, Section};
use crate::read::table::{Line, TextTable};

fn begins(line: &Line, what: &str) -> bool {
    let words: Vec<String> = line.words().collect();
    words.windows(2).any(|pair| pair[0] == "begin" && pair[1].starts_with(what))
}

pub fn matches(sheet: &TextTable) -> bool {
    sheet.content().take(20).any(|line| begins(line, "section"))
}

pub fn read(sheet: &TextTable) -> Result<FileData> {
    let mut sections: Vec<Section> = Vec::new();
    for line in sheet.content() {
        let (starts_section, starts_curve) = (begins(line, "section"), begins(line, "curve"));
        if starts_section {
            sections.push(Section { place: sheet.place.at_line(line.number), ..Section::default() });
        }
        let Some(section) = sections.last_mut() else { continue };
        if starts_section || starts_curve {
            section.curves.push(Vec::new());
        } else if let ([x, y, z] | [_, x, y, z], true, Some(curve)) =
            (&line.numbers()[..], line.is_all_numbers(), section.curves.last_mut())
        {
            curve.push(Point::new(*x, *y, *z));
        } else if line.looks_like_data() || !line.numbers().is_empty() {
            return Err(sheet.bad_row(line, "x, y and z"));
        }
    }
    Ok(FileData::one_blade(None, sections, Vec::new()))
}
