//! Tables of points in space, row by row.

use std::path::Path;

use super::cells::{Line, TextTable, as_count};
use super::columns::{Header, Role};
use crate::error::Result;
use crate::geometry::Point;
use crate::model::{Axis, Finding, Units};
use crate::read::files::Files;

/// A table's rows, before they are grouped.
pub struct PointTable<'a> {
    pub header: Header,
    pub rows: Vec<PointRow<'a>>,
    pub findings: Vec<Finding>,
}

pub struct PointRow<'a> {
    pub line: &'a Line<'a>,
    pub point: Point,
    pub follows: Gap,
}

/// The strongest thing that stands between a row and the one before.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    Nothing,
    Blank,
    Text,
}

/// Every point of a table in the order given, and the units if its header states them.
pub fn read_points(path: &Path, files: &mut Files) -> Result<(Vec<Point>, Option<Units>)> {
    let text = files.text(path)?;
    let sheet = TextTable::new(path, &text);
    let table = PointTable::read(&sheet, None)?;
    Ok((table.rows.iter().map(|row| row.point).collect(), table.header.units()))
}

impl<'a> PointTable<'a> {
    /// `lent` is used if the table has no header of its own, and rows that fit it.
    pub fn read(sheet: &'a TextTable<'a>, lent: Option<&Header>) -> Result<Self> {
        let mut findings = Vec::new();
        let header = match Header::find(sheet) {
            Some(header) if header.names_a_point() => header,
            Some(header) if !sheet.lines[header.line - 1].is_comment => {
                let remedy = "Name the columns x, y, z, or z, r, theta.";
                return Err(sheet
                    .place
                    .at_line(header.line)
                    .error("the header does not name three coordinates", remedy));
            }
            _ => match lent.filter(|lent| usual_width(sheet) == Some(lent.width())) {
                Some(lent) => {
                    findings.push(Finding::assumption("the file has no header, so it took that of the others"));
                    lent.lent()
                }
                None => assume_header(sheet, &mut findings)?,
            },
        };
        if header.has_mixed_units() {
            findings
                .push(Finding::repair("the columns have different units, and were converted to those of the first"));
        }
        if header.cylinder_axis().is_some() && !header.states_angle_unit() {
            findings
                .push(Finding::assumption("took theta as degrees; write \"theta [rad]\" in the header for radians"));
        }
        let (mut rows, mut counts, mut follows) = (Vec::new(), Vec::new(), Gap::Nothing);
        for line in &sheet.lines[header.line..] {
            let numbers = line.numbers();
            let is_count = line.filled().count() == 1 && numbers.first().is_some_and(|&n| as_count(n).is_some());
            // Without a header, a row with a number too many may be a split decimal.
            let fits = header.line > 0 || numbers.len() == header.width();
            if line.is_comment {
                follows = Gap::Text;
            } else if line.cells.is_empty() {
                follows = follows.max(Gap::Blank);
            } else if let Some(point) = header.point(line).filter(|_| fits) {
                sheet.refuse_brackets(line)?;
                rows.push(PointRow { line, point, follows: std::mem::replace(&mut follows, Gap::Nothing) });
            } else if is_count {
                counts.push(line.number);
                follows = Gap::Text;
            } else if line.looks_like_data()
                || (header.line > 0 && line.has_numbers() && line.cells.len() == header.width())
                || (!numbers.is_empty() && (header.line > 0 || !rows.is_empty()))
            {
                return Err(sheet.bad_row(line, "three coordinates"));
            } else {
                follows = Gap::Text;
            }
        }
        if rows.is_empty() {
            return Err(sheet.place.error("the table has a header but no points", "Export it again with its rows."));
        }
        findings.extend(sheet.skipped(&counts, "a lone whole number is not a point"));
        Ok(Self { header, rows, findings })
    }
}

fn assume_header(sheet: &TextTable, findings: &mut Vec<Finding>) -> Result<Header> {
    let rows: Vec<&Line> = sheet.lines.iter().filter(|line| line.looks_like_data()).collect();
    let Some(usual) = usual_width(sheet).filter(|width| *width > 0) else {
        let remedy = "Open a scene, a table of x, y, z, or a TurboGrid, geomTurbo, IBL, Plot3D, airfoil or .wind file.";
        return Err(sheet.place.error("the file holds no rows of coordinates", remedy));
    };
    let [x, y, z] = Axis::ALL.map(|axis| Some(Role::Coordinate(axis)));
    let firsts: Vec<f64> = rows.iter().filter_map(|line| line.numbers().first().copied()).collect();
    if usual == 3 {
        return Ok(Header::assumed(&[x, y, z]));
    }
    if usual == 4 && firsts.iter().all(|first| first.fract() == 0.0) {
        let repeats = 2 * firsts.windows(2).filter(|pair| pair[0] == pair[1]).count() > firsts.len();
        let meaning = if repeats { "section" } else { "point" };
        findings.push(Finding::assumption(format!(
            "took the four columns as {meaning} number, x, y, z; add a header if they are not"
        )));
        return Ok(Header::assumed(&[repeats.then_some(Role::Section), x, y, z]));
    }
    let cause = format!("the rows begin with {usual} numbers, and no header says which are the coordinates");
    Err(sheet.error(rows[0], cause, "Put a header such as `section,x,y,z` above them."))
}

/// How many numbers most data rows begin with.
pub fn usual_width(sheet: &TextTable) -> Option<usize> {
    let mut widths: Vec<usize> =
        sheet.lines.iter().filter(|line| line.looks_like_data()).map(|line| line.numbers().len()).collect();
    widths.sort_unstable();
    widths.get(widths.len() / 2).copied()
}
