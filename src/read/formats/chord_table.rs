//! One plane section as `L, HP, HS`: distance along the chord, and the heights of its two sides.

use crate::error::{Error, Result};
use crate::geometry::{Circle, Point};
use crate::model::Finding;
use crate::read::data::{FileData, Section};
use crate::read::table::{Header, Role, TextTable};

const ROLES: [Role; 3] = [Role::AlongChord, Role::PressureHeight, Role::SuctionHeight];

fn header(sheet: &TextTable) -> Option<Header> {
    Header::find(sheet).filter(|header| ROLES.iter().all(|&role| header.has(role)))
}

pub fn matches(sheet: &TextTable) -> bool {
    header(sheet).is_some()
}

pub fn read(sheet: &TextTable) -> Result<FileData> {
    let header =
        header(sheet).ok_or_else(|| sheet.place.error("the table has no header", "Put `L,HP,HS` above it."))?;
    let mut rows = Vec::new();
    for line in sheet.content().filter(|line| line.number > header.line) {
        sheet.refuse_brackets(line)?;
        match ROLES.map(|role| header.value(line, role)) {
            [Some(along), Some(pressure), Some(suction)] => rows.push(([along, pressure, suction], line)),
            _ if line.looks_like_data() || !line.numbers().is_empty() => {
                return Err(sheet.bad_row(line, "L, HP and HS"));
            }
            _ => {}
        }
    }
    let mut findings = Vec::new();
    if !rows.is_sorted_by(|a, b| a.0[0] <= b.0[0]) {
        rows.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
        findings.push(Finding::repair("sorted the rows by L"));
    }
    let [first, inner @ .., last] = &rows[..] else { return Err(too_short(sheet)) };
    if inner.len() < 2 {
        return Err(too_short(sheet));
    }
    let [leading, trailing] = [(first, 1.0), (last, -1.0)].map(|(&([along, radius, same], line), inward)| {
        if radius != same || radius < 0.0 {
            let cause = "the first and last rows must hold the edge radius in both HP and HS";
            return Err(sheet.error(line, cause, "Add that row, or give the section as x, y points."));
        }
        Ok(Circle { centre: Point::new(along + inward * radius, radius, 0.0), radius })
    });
    let circles = [leading?, trailing?];
    let side = |column: usize| inner.iter().map(|(row, _)| Point::new(row[0], row[column], 0.0)).collect();
    let section = Section {
        place: sheet.place.clone(),
        curves: vec![side(2), side(1)],
        leading: Some(circles[0].centre),
        cut_off: Vec::new(),
        circles: Some(circles),
    };
    Ok(FileData { units: header.units(), ..FileData::one_blade(None, vec![section], findings) })
}

fn too_short(sheet: &TextTable) -> Error {
    sheet.place.error(
        "the table has fewer than four rows",
        "Give the two rows of edge radii, and at least two rows between them.",
    )
}
