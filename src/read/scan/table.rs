//! A scan as rows of text. There may be millions, so they are read in parallel and never held as cells.

use std::path::Path;

use rayon::prelude::*;

use super::Scan;
use crate::error::Result;
use crate::geometry::Point;
use crate::model::Finding;
use crate::read::table::{Header, Line, TextTable, has_decimal_commas};

/// The header and the layout are taken from so many lines.
const HEAD: usize = 2000;

enum Layout {
    Named(Header, Option<[usize; 3]>),
    /// The coordinates follow so many other numbers.
    After(usize),
}

impl Layout {
    /// The same as [`Self::point`], several times faster, for a row of nothing but plain numbers.
    fn plain_point(&self, text: &str) -> Option<Point> {
        let (columns, width) = match self {
            Self::Named(header, columns) => ((*columns)?, Some(header.width())),
            Self::After(skipped) => ([*skipped, skipped + 1, skipped + 2], None),
        };
        let (mut point, mut count) = (Point::origin(), 0);
        for word in text.split([',', ';', ' ', '\t']).filter(|word| !word.is_empty()) {
            let value = word.parse::<f64>().ok().filter(|value| value.abs() < 1e30)?;
            (0..3).filter(|&axis| columns[axis] == count).for_each(|axis| point[axis] = value + 0.0);
            count += 1;
        }
        width.map_or(count > columns[2], |width| count == width).then_some(point)
    }

    fn point(&self, line: &Line) -> Option<Point> {
        match self {
            Self::Named(header, Some(columns)) if line.filled().count() == header.width() => {
                let [x, y, z] = columns.map(|column| line.filled().nth(column).and_then(|cell| cell.number));
                Some(Point::new(x?, y?, z?))
            }
            Self::Named(header, _) => header.point(line),
            Self::After(skipped) => {
                let mut cells = line.filled().skip_while(|cell| cell.number.is_none()).skip(*skipped);
                Some(Point::new(cells.next()?.number?, cells.next()?.number?, cells.next()?.number?))
            }
        }
    }
}

pub fn read(path: &Path, text: &str) -> Result<Scan> {
    let lines: Vec<&str> = text.lines().collect();
    let head_text = lines[..lines.len().min(HEAD)].join("\n");
    let (head, decimal_comma) = (TextTable::new(path, &head_text), has_decimal_commas(text));
    let mut scan = Scan::default();
    let layout = match Header::find(&head).filter(Header::names_a_point) {
        Some(header) => {
            scan.units = header.units();
            let columns = header.plain_columns();
            Layout::Named(header, columns)
        }
        None if is_numbered(&head) => {
            scan.findings
                .push(Finding::assumption("took the first column as the points' numbers; add a header if it is not"));
            Layout::After(1)
        }
        None => Layout::After(0),
    };
    let first = match &layout {
        Layout::Named(header, _) => header.line,
        Layout::After(_) => head
            .content()
            .find(|line| line.looks_like_data() || layout.point(line).is_some())
            .map_or(0, |line| line.number - 1),
    };
    let row = |index: usize| {
        if let Some(point) = layout.plain_point(lines[index]).filter(|_| !decimal_comma) {
            return Ok(Some(point));
        }
        let line = Line::new(lines[index], index + 1, decimal_comma);
        let is_unseen = || line.filled().any(|cell| cell.text.parse::<f64>().is_ok_and(|value| !value.is_finite()));
        match layout.point(&line) {
            _ if line.is_comment => Ok(None),
            Some(point) => head.refuse_brackets(&line).map(|()| Some(point)),
            None if is_unseen() => Ok(Some(Point::from([f64::NAN; 3]))),
            // A remark, or the count before a further block.
            None if line.filled().count() <= 1 || (line.numbers().is_empty() && !line.has_numbers()) => Ok(None),
            None => Err(head.bad_row(&line, "three coordinates")),
        }
    };
    let starts: Vec<usize> = (first..lines.len()).step_by(1 << 14).collect();
    let block = |&start: &usize| {
        (start..lines.len().min(start + (1 << 14))).filter_map(|index| row(index).transpose()).collect()
    };
    // Collected in order first, so that the error reported does not depend on timing.
    let blocks: Vec<Result<Vec<Point>>> = starts.par_iter().map(block).collect();
    scan.points = blocks.into_iter().collect::<Result<Vec<_>>>()?.concat();
    Ok(scan)
}

/// Rows of four or more numbers, whose first is whole and rises.
fn is_numbered(head: &TextTable) -> bool {
    let rows: Vec<Vec<f64>> = head.content().filter(|line| line.looks_like_data()).map(Line::numbers).collect();
    let is_wide = rows.iter().all(|row| row.len() > 3 && row[0].fract() == 0.0);
    is_wide && rows.len() > 1 && rows.is_sorted_by(|a, b| b[0] > a[0])
}
