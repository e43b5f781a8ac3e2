//! Reads a table's rows as points in a plane, as in an airfoil file or the contour of a body of revolution.
//!
//! Such files often have free text with numbers in it above and below the points, so the hard part is to tell where
//! the points begin and end without dropping one in silence.

use std::ops::RangeInclusive;

use super::cells::{Line, TextTable};
use super::header::{Header, Role};
use super::point_table::PointTable;
use crate::error::{Place, Result};
use crate::geometry::{Bounds, Point};
use crate::model::{Axis, Finding, Units};

const X: Role = Role::Coordinate(Axis::X);
const Y: Role = Role::Coordinate(Axis::Y);

/// A number in the line above the points is taken for a coordinate if it is within this fraction of the curve's
/// extent from the first point's.
const NEAR_FIRST_POINT: f64 = 0.05;

/// The points of a plane curve, with what the table says about them.
pub struct PlaneTable {
    /// The file, and the line of the first point.
    pub place: Place,
    /// The first line of the file, if that is free text.
    pub title: Option<String>,
    /// The points in the file's order, all with z = 0.
    pub points: Vec<Point>,
    /// The indices of the points whose rows hold the word "corner".
    pub corners: Vec<usize>,
    /// The units that the header states.
    pub units: Option<Units>,
    /// What was assumed or left out.
    pub findings: Vec<Finding>,
    /// Whether the header names the second coordinate as a radius.
    pub has_radius_column: bool,
}

/// Whether the table, which has this `header` or none, holds points in a plane.
pub fn is_in_plane(table: &TextTable, header: Option<&Header>) -> bool {
    table.median_width() == Some(2) || has_plane_header(table, header)
}

/// Whether the table, which has this `header` or none, has rows of three or more numbers that are not a plane curve.
pub fn is_in_space(table: &TextTable, header: Option<&Header>) -> bool {
    !is_in_plane(table, header) && table.median_width().is_some_and(|width| width > 2)
}

/// Whether `header` is no mere comment, and names the two coordinates of a single plane curve.
pub fn has_plane_header(table: &TextTable, header: Option<&Header>) -> bool {
    header.is_some_and(|header| {
        !header.is_comment(table) && plane_coordinates(header).is_some() && !header.has(Role::Section)
    })
}

/// The two coordinates that `header` names: x and y, or an axis and the radius. Returns `None` if it names three.
fn plane_coordinates(header: &Header) -> Option<[Role; 2]> {
    if header.names_a_point() {
        return None;
    }
    if header.has(X) && header.has(Y) {
        return Some([X, Y]);
    }
    let axial = Axis::ALL.map(Role::Coordinate).into_iter().find(|&role| header.has(role))?;
    header.has(Role::Radius).then_some([axial, Role::Radius])
}

impl PlaneTable {
    /// Reads a table of two coordinates. Fails if it has fewer than two points, or a damaged row among them.
    pub fn read(table: &TextTable) -> Result<Self> {
        let rows = PlaneRows::new(table);
        let Some(data) = rows.data_range() else {
            return Err(table.place.error(
                "the file holds too few points for a plane curve",
                "Give at least 3, with two coordinates on each line.",
            ));
        };
        let ReadRows { points, corners, mut skipped_lines } = rows.read(&data)?;
        let first_line = rows.lines[*data.start()].number;
        let line_above = rows.lines[..*data.start()].last().filter(|line| line.number + 1 == first_line);
        let damaged_line = line_above.filter(|line| rows.is_damaged_first_point(line, &points)).map(|line| line.number);
        skipped_lines.extend(damaged_line);

        let is_title = |line: &&Line| {
            let has_other_use = line.number == rows.header.line || Some(line.number) == damaged_line;
            line.number < first_line && !line.is_all_numbers() && !has_other_use
        };
        let title = table.content().next().filter(is_title);
        Ok(Self {
            place: table.place.at_line(first_line),
            title: title.map(|line| line.text.trim_matches('"').split_whitespace().collect::<Vec<_>>().join(" ")),
            points,
            corners,
            units: rows.header.units(),
            findings: TextTable::skipped_lines(&skipped_lines, "no point there").into_iter().collect(),
            has_radius_column: rows.coordinates[1] == Role::Radius,
        })
    }

    /// Reads a plane curve from three columns, of which the last is constant or the first numbers the points.
    pub fn from_three_columns(table: &TextTable) -> Result<Self> {
        let PointTable { header, rows, mut findings } = PointTable::read(table, None)?;
        let first = rows[0].point;
        let triples = || rows.iter().map(|row| row.point);
        let is_numbered = || triples().zip(0..).all(|(triple, k)| triple.x == first.x.round() + f64::from(k));
        let points = if triples().all(|triple| triple.z == first.z) {
            triples().map(|triple| Point::new(triple.x, triple.y, 0.0)).collect()
        } else if !header.is_in_file() && is_numbered() {
            findings.push(Finding::assumption("took the first column as the points' numbers"));
            triples().map(|triple| Point::new(triple.y, triple.z, 0.0)).collect()
        } else {
            let cause = "the file holds points in space, and this curve lies in a plane";
            return Err(table.place.error(cause, "Give two columns, x and y."));
        };
        Ok(Self {
            place: table.place.at_line(rows[0].line.number),
            title: None,
            points,
            corners: Vec::new(),
            units: header.units(),
            findings,
            has_radius_column: false,
        })
    }
}

/// The lines that may hold the points of a plane curve, and the columns to read them by.
struct PlaneRows<'a> {
    table: &'a TextTable<'a>,
    header: Header,
    /// The columns that give a point's x and y.
    coordinates: [Role; 2],
    /// The lines below the header that are neither blank nor comments.
    lines: Vec<&'a Line<'a>>,
}

/// What [`PlaneRows::read`] finds.
#[derive(Default)]
struct ReadRows {
    points: Vec<Point>,
    corners: Vec<usize>,
    /// The numbers of the lines that hold numbers, but no point of the curve.
    skipped_lines: Vec<usize>,
}

impl<'a> PlaneRows<'a> {
    fn new(table: &'a TextTable<'a>) -> Self {
        // A title can pass for a header, so one is believed only if its columns suit the rows.
        let suits_rows = |header: &Header| match table.median_width() {
            Some(2) => header.width() == 2,
            width => Some(header.width()) >= width,
        };
        let header = Header::find(table)
            .filter(|header| plane_coordinates(header).is_some() && suits_rows(header))
            .unwrap_or_else(|| Header::assumed(&[Some(X), Some(Y)]));
        let lines = table.content().filter(|line| line.number > header.line).collect();
        Self { table, coordinates: plane_coordinates(&header).unwrap_or([X, Y]), header, lines }
    }

    fn point(&self, line: &Line) -> Option<Point> {
        let [x, y] = self.coordinates.map(|role| self.header.value(line, role));
        let fits_header = self.header.width() > 2 || line.numbers().len() == 2;
        fits_header.then_some(Point::new(x?, y?, 0.0))
    }

    /// The indices in `lines` of the first and the last point. Returns `None` if no two points are adjacent.
    ///
    /// A line of free text may hold two numbers by chance, so the data run from the first pair of adjacent points to
    /// the last.
    fn data_range(&self) -> Option<RangeInclusive<usize>> {
        let lines = &self.lines;
        let are_points = |pair: &[&Line]| {
            pair.iter().all(|line| self.point(line).is_some() && (line.is_all_numbers() || line.looks_like_data()))
        };
        let mut first = lines.windows(2).position(are_points)?;
        let mut last = lines.windows(2).rposition(are_points)? + 1;
        // A damaged row next to the first or the last point must not cut that point off.
        if first >= 2 && is_short_row(lines[first - 1]) && self.point(lines[first - 2]).is_some() {
            first -= 2;
        }
        if lines.get(last + 2).is_some_and(|line| self.point(line).is_some()) && is_short_row(lines[last + 1]) {
            last += 2;
        }
        Some(first..=last)
    }

    /// Reads the points in the range `data` of the lines. Fails at a damaged row among them, or right below them.
    fn read(&self, data: &RangeInclusive<usize>) -> Result<ReadRows> {
        let mut found = ReadRows::default();
        let last_line = self.lines[*data.end()].number;
        for (index, line) in self.lines.iter().enumerate() {
            let is_inside = data.contains(&index);
            if let Some(point) = self.point(line).filter(|_| is_inside) {
                // Airfoil files, which have no header, put estimated values in brackets, and those are read as they are.
                if self.header.is_in_file() {
                    self.table.refuse_brackets(line)?;
                }
                if line.words().any(|word| word == "corner" || word == "угол") {
                    found.corners.push(found.points.len());
                }
                found.points.push(point);
                continue;
            }
            // Printed airfoil tables have dots where one side has no value.
            let has_no_value = line.numbers().len() == 1 && line.text.contains("...");
            // MSES puts the four bounds of its flow domain right above the points.
            let is_mses_domain = index + 1 == *data.start() && line.numbers().len() == 4;
            if has_no_value || (!is_inside && line.is_all_numbers() && !is_mses_domain) {
                found.skipped_lines.push(line.number);
            } else if (is_inside && line.count_numbers() > 0) || (line.number == last_line + 1 && is_short_row(line)) {
                return Err(self.table.bad_row(line, "two coordinates"));
            }
        }
        Ok(found)
    }

    /// Whether `line`, which stands right above the `points`, is a first point with one bad cell, as in `NaN 100`.
    ///
    /// A title may hold a number too, but not below a header, and hardly one that the curve would have there.
    fn is_damaged_first_point(&self, line: &Line, points: &[Point]) -> bool {
        let bounds: Bounds = points.iter().copied().collect();
        let is_near_first_point = |axis: usize, value: f64| {
            (value - points[0][axis]).abs() < NEAR_FIRST_POINT * (bounds.max[axis] - bounds.min[axis])
        };
        let cells: Vec<_> = line.filled().collect();
        let outer_numbers = [cells.first(), cells.last()].map(|cell| cell.and_then(|cell| cell.number));
        let is_coordinate = |axis: usize| {
            outer_numbers[axis].is_some_and(|value| self.header.is_in_file() || is_near_first_point(axis, value))
        };
        cells.len() <= 3 && !line.is_all_numbers() && (0..2).any(is_coordinate)
    }
}

/// Whether the line starts with a number and has at most two cells. If it holds no point, it is a damaged one.
fn is_short_row(line: &Line) -> bool {
    line.filled().count() <= 2 && line.starts_with_number()
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    fn read(text: &str) -> Result<PlaneTable> {
        PlaneTable::read(&TextTable::new(Path::new("table"), text))
    }

    #[test]
    fn free_text_with_numbers_is_not_read_as_points() {
        let table = read("NACA 4412\n1 0\n0 0 corner\n1 -1\nDesigned in 1933 for Re 3000000").unwrap();
        assert_eq!((table.points.len(), table.corners, table.title.as_deref()), (3, vec![1], Some("NACA 4412")));
        assert_eq!(table.findings, []);
    }

    #[test]
    fn a_damaged_row_next_to_an_end_is_an_error_and_does_not_cut_the_end_off() {
        for (text, line) in [("0 0\n1 x\n2 2\n3 3\n4 4", 2), ("0 0\n1 1\n2 2\n3 x\n4 4", 4)] {
            assert_eq!(read(text).err().unwrap().place.unwrap().line, Some(line));
        }
    }
}
