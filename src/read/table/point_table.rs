//! Reads a table's rows as points in space, and notes the gaps between the rows.

use std::path::Path;

use super::cells::{Line, TextTable};
use super::header::{Header, Role};
use crate::error::Result;
use crate::geometry::Point;
use crate::model::{Axis, Finding, Units};
use crate::read::decode::as_count;
use crate::read::files::Files;

/// A table's points in the file's order, before they are grouped into sections.
pub struct PointTable<'a> {
    /// The header by which the rows were read, which may have been assumed.
    pub header: Header,
    /// The rows that hold a point. There is at least one.
    pub rows: Vec<PointRow<'a>>,
    /// What was assumed or left out.
    pub findings: Vec<Finding>,
}

/// A point, with the line that holds it.
pub struct PointRow<'a> {
    pub line: &'a Line<'a>,
    pub point: Point,
    /// What stands between this row and the one before.
    pub gap_before: Gap,
}

/// What stands between two rows of points. If there are both blank lines and text, the text counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    Nothing,
    /// One or more blank lines.
    Blank,
    /// A comment, a title or a count.
    Text,
}

/// Reads every point of a table in the file's order, with the units if its header states them.
pub fn read_points(path: &Path, files: &mut Files) -> Result<(Vec<Point>, Option<Units>)> {
    let text = files.text(path)?;
    let table = TextTable::new(path, &text);
    let PointTable { header, rows, .. } = PointTable::read(&table, None)?;
    Ok((rows.iter().map(|row| row.point).collect(), header.units()))
}

impl<'a> PointTable<'a> {
    /// Reads the points of `table`. If it has no header, it takes `shared_header`, provided that its rows fit that.
    ///
    /// Fails if the columns are not known, if there are no points, or if a row of numbers is not a point.
    pub fn read(table: &'a TextTable<'a>, shared_header: Option<&Header>) -> Result<Self> {
        let mut findings = Vec::new();
        let header = choose_header(table, shared_header, &mut findings)?;
        if header.has_mixed_units() {
            findings
                .push(Finding::repair("the columns have different units, and were converted to those of the first"));
        }
        if header.cylinder_axis().is_some() && header.lacks_angle_unit() {
            findings
                .push(Finding::assumption("took theta as degrees; write \"theta [rad]\" in the header for radians"));
        }
        let rows = read_rows(table, &header, &mut findings)?;
        if rows.is_empty() {
            return Err(table.place.error("the table has a header but no points", "Export it again with its rows."));
        }
        Ok(Self { header, rows, findings })
    }

    /// Whether a table with no header has columns whose meaning can be assumed: x, y and z, alone or after a whole
    /// number.
    pub fn can_assume_header(table: &TextTable) -> bool {
        match table.median_width() {
            Some(3) => true,
            Some(4) => first_column(table).iter().all(|value| value.fract() == 0.0),
            _ => false,
        }
    }
}

fn read_rows<'a>(table: &'a TextTable<'a>, header: &Header, findings: &mut Vec<Finding>) -> Result<Vec<PointRow<'a>>> {
    let mut rows = Vec::new();
    let mut count_lines = Vec::new();
    let mut gap = Gap::Nothing;
    for line in &table.lines[header.line..] {
        let numbers = line.numbers();
        // Without a header, a row with a number too many may be one whose decimal comma was taken for a separator.
        let fits_header = header.is_in_file() || numbers.len() == header.width();
        if line.is_comment {
            gap = Gap::Text;
        } else if line.cells.is_empty() {
            gap = gap.max(Gap::Blank);
        } else if let Some(point) = header.point(line).filter(|_| fits_header) {
            table.refuse_brackets(line)?;
            rows.push(PointRow { line, point, gap_before: gap });
            gap = Gap::Nothing;
        } else if line.filled().count() == 1 && numbers.first().copied().and_then(as_count).is_some() {
            count_lines.push(line.number);
            gap = Gap::Text;
        } else if is_damaged_row(line, header, !rows.is_empty()) {
            return Err(table.bad_row(line, "three coordinates"));
        } else {
            gap = Gap::Text;
        }
    }
    findings.extend(TextTable::skipped_lines(&count_lines, "a lone whole number is not a point"));
    Ok(rows)
}

/// Whether a line that holds no point was meant to hold one, as opposed to being a title or a remark.
fn is_damaged_row(line: &Line, header: &Header, follows_points: bool) -> bool {
    let fills_the_columns = header.is_in_file() && line.count_numbers() >= 2 && line.cells.len() == header.width();
    let is_among_the_data = header.is_in_file() || follows_points;
    line.looks_like_data() || fills_the_columns || (line.starts_with_number() && is_among_the_data)
}

/// The header in the table, or else the shared one, or else one that is assumed from the number of columns.
fn choose_header(table: &TextTable, shared_header: Option<&Header>, findings: &mut Vec<Finding>) -> Result<Header> {
    match Header::find(table) {
        Some(header) if header.names_a_point() => return Ok(header),
        Some(header) if !header.is_comment(table) => {
            let remedy = "Name the columns x, y, z, or z, r, theta.";
            return Err(table.place.at_line(header.line).error("the header does not name three coordinates", remedy));
        }
        _ => {}
    }
    if let Some(shared) = shared_header.filter(|shared| table.median_width() == Some(shared.width())) {
        findings.push(Finding::assumption("the file has no header, so it took that of the others"));
        return Ok(shared.for_another_table());
    }
    assume_header(table, findings)
}

fn assume_header(table: &TextTable, findings: &mut Vec<Finding>) -> Result<Header> {
    let (Some(width @ 1..), Some(first_row)) = (table.median_width(), table.data_rows().next()) else {
        return Err(table.place.error("the file holds no rows of coordinates", "Give a table of x, y and z."));
    };
    if !PointTable::can_assume_header(table) {
        let cause = format!("the rows begin with {width} numbers, and no header says which are the coordinates");
        return Err(table.error(first_row, cause, "Put a header such as `section,x,y,z` above them."));
    }
    let [x, y, z] = Axis::ALL.map(|axis| Some(Role::Coordinate(axis)));
    if width == 3 {
        return Ok(Header::assumed(&[x, y, z]));
    }
    // A section's number repeats from row to row, and a point's number does not.
    let labels = first_column(table);
    let labels_repeat = 2 * labels.windows(2).filter(|pair| pair[0] == pair[1]).count() > labels.len();
    let meaning = if labels_repeat { "section" } else { "point" };
    findings.push(Finding::assumption(format!(
        "took the four columns as {meaning} number, x, y, z; add a header if they are not"
    )));
    Ok(Header::assumed(&[labels_repeat.then_some(Role::Section), x, y, z]))
}

/// The number that each data row begins with.
fn first_column(table: &TextTable) -> Vec<f64> {
    table.data_rows().filter_map(|line| line.filled().next()?.number).collect()
}
