//! One plane blade section as `L, HP, HS`: the distance along the chord, and the heights of pressure and suction side.
//!
//! The first and the last row are not points of the section. They hold the radius of that edge in both HP and HS.

use crate::error::Result;
use crate::geometry::{Circle, Point};
use crate::model::Finding;
use crate::read::data::{FileData, Section};
use crate::read::format::{Claim, Confidence, Format, Reader, TextFile};
use crate::read::table::{Header, Line, Role, TextTable};

/// The entry of this format in the list of all formats.
pub const FORMAT: Format =
    Format { name: "an L/HP/HS section", reader: Reader::Text { recognise, read: |file, _| read(file) } };

const COLUMNS: [Role; 3] = [Role::AlongChord, Role::PressureHeight, Role::SuctionHeight];

struct Row<'a> {
    along_chord: f64,
    pressure_height: f64,
    suction_height: f64,
    line: &'a Line<'a>,
}

fn chord_header<'a>(file: &'a TextFile) -> Option<&'a Header> {
    file.header.as_ref().filter(|header| COLUMNS.iter().all(|&role| header.has(role)))
}

/// Claims a table whose header names all three columns.
pub fn recognise(file: &TextFile) -> Option<Claim> {
    chord_header(file).map(|_| Confidence::Keywords.because("its header names L, HP and HS"))
}

/// Reads the section, with the circles of its two edges. Rows that are out of order are sorted, with a finding.
pub fn read(file: &TextFile) -> Result<FileData> {
    let table = &file.table;
    let header =
        chord_header(file).ok_or_else(|| table.place.error("the table has no header", "Put `L,HP,HS` above it."))?;
    let mut rows = read_rows(table, header)?;
    let mut findings = Vec::new();
    if !rows.is_sorted_by(|a, b| a.along_chord <= b.along_chord) {
        rows.sort_by(|a, b| a.along_chord.total_cmp(&b.along_chord));
        findings.push(Finding::repair("sorted the rows by L"));
    }
    let (first, inner, last) = match &rows[..] {
        [first, inner @ .., last] if inner.len() >= 2 => (first, inner, last),
        _ => {
            let remedy = "Give the two rows of edge radii, and at least two rows between them.";
            return Err(table.place.error("the table has fewer than four rows", remedy));
        }
    };
    let circles = [edge_circle(table, first, 1.0)?, edge_circle(table, last, -1.0)?];
    let side =
        |height: fn(&Row) -> f64| inner.iter().map(|row| Point::new(row.along_chord, height(row), 0.0)).collect();
    let section = Section {
        place: table.place.clone(),
        curves: vec![side(|row| row.suction_height), side(|row| row.pressure_height)],
        leading_edge: Some(circles[0].centre),
        blunt_corners: Vec::new(),
        edge_circles: Some(circles),
    };
    Ok(FileData { units: header.units(), ..FileData::one_blade(None, vec![section], findings) })
}

fn read_rows<'a>(table: &'a TextTable<'a>, header: &Header) -> Result<Vec<Row<'a>>> {
    let mut rows = Vec::new();
    for line in table.content().filter(|line| line.number > header.line) {
        table.refuse_brackets(line)?;
        match COLUMNS.map(|role| header.value(line, role)) {
            [Some(along_chord), Some(pressure_height), Some(suction_height)] => {
                rows.push(Row { along_chord, pressure_height, suction_height, line })
            }
            _ if line.looks_like_data() || line.starts_with_number() => return Err(table.bad_row(line, "L, HP and HS")),
            _ => {}
        }
    }
    Ok(rows)
}

/// The circle of the edge at the end `row`. It rests on the chord line, and lies toward `inward_sign` along it.
fn edge_circle(table: &TextTable, row: &Row, inward_sign: f64) -> Result<Circle> {
    let radius = row.pressure_height;
    if radius != row.suction_height || radius < 0.0 {
        let cause = "the first and last rows must hold the edge radius in both HP and HS";
        return Err(table.error(row.line, cause, "Add that row, or give the section as x, y points."));
    }
    Ok(Circle { centre: Point::new(row.along_chord + inward_sign * radius, radius, 0.0), radius })
}
