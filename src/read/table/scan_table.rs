//! Reads a scan from rows of text. There may be millions, so they are parsed in parallel and never kept as cells.

use std::path::Path;

use rayon::prelude::*;

use super::cells::{Line, TextTable};
use super::header::Header;
use super::split::has_decimal_commas;
use crate::error::Result;
use crate::geometry::Point;
use crate::model::Finding;
use crate::read::data::Scan;
use crate::read::decode::MAX_NUMBER;

/// The header and the columns are judged from this many lines at the start.
const SAMPLE_LINES: usize = 2000;
/// One parallel task parses this many lines.
const BLOCK_LINES: usize = 1 << 14;

/// Reads the points in `text`, the content of the file at `path`. A row of NaN gives a point of NaN.
///
/// The coordinates are the columns that a header names, or else the first three numbers after any label or point
/// number. Fails at the first row that holds numbers but no point.
pub fn read_scan_table(path: &Path, text: &str) -> Result<Scan> {
    let lines: Vec<&str> = text.lines().collect();
    let sample_text = lines[..lines.len().min(SAMPLE_LINES)].join("\n");
    let sample = TextTable::new(path, &sample_text);
    let decimal_comma = has_decimal_commas(text);
    let mut scan = Scan::default();
    let columns = Columns::find(&sample, &mut scan);

    let point_in_line = |index: usize| match columns.quick_point(lines[index]).filter(|_| !decimal_comma) {
        Some(point) => Ok(Some(point)),
        None => columns.read_line(&Line::new(lines[index], index + 1, decimal_comma), &sample),
    };
    let read_block = |&start: &usize| {
        (start..lines.len().min(start + BLOCK_LINES)).filter_map(|index| point_in_line(index).transpose()).collect()
    };
    let block_starts: Vec<usize> = (columns.first_data_index(&sample)..lines.len()).step_by(BLOCK_LINES).collect();
    // The results are collected in order first, so that the error reported does not depend on timing.
    let blocks: Vec<Result<Vec<Point>>> = block_starts.par_iter().map(read_block).collect();
    scan.points = blocks.into_iter().collect::<Result<Vec<_>>>()?.concat();
    Ok(scan)
}

/// Which cells of a row are the coordinates.
enum Columns {
    /// A header names them. `xyz` holds their indices if they are Cartesian and need no converting.
    Named { header: Header, xyz: Option<[usize; 3]> },
    /// They are the three numbers that follow any words and `skipped` other numbers.
    Unnamed { skipped: usize },
}

impl Columns {
    /// Judges the columns from the first lines, and records in `scan` their units and what was assumed.
    fn find(sample: &TextTable, scan: &mut Scan) -> Self {
        if let Some(header) = Header::find(sample).filter(Header::names_a_point) {
            scan.units = header.units();
            return Self::Named { xyz: header.cartesian_columns(), header };
        }
        let is_numbered = starts_with_point_numbers(sample);
        if is_numbered {
            let text = "took the first column as the points' numbers; add a header if it is not";
            scan.findings.push(Finding::assumption(text));
        }
        Self::Unnamed { skipped: usize::from(is_numbered) }
    }

    /// The index of the first line below the header or the title.
    fn first_data_index(&self, sample: &TextTable) -> usize {
        if let Self::Named { header, .. } = self {
            return header.line;
        }
        let first_row = sample.content().find(|line| line.looks_like_data() || self.point(line).is_some());
        first_row.map_or(0, |line| line.number - 1)
    }

    /// The point in `line`, or `None` if the line is a remark. An error names the file of `sample`.
    fn read_line(&self, line: &Line, sample: &TextTable) -> Result<Option<Point>> {
        let holds_nan = || line.filled().any(|cell| cell.text.parse::<f64>().is_ok_and(|value| !value.is_finite()));
        // A line of one cell is a remark, or the count before a further block of points.
        let is_remark = || line.filled().count() <= 1 || (!line.starts_with_number() && line.count_numbers() < 2);
        match self.point(line) {
            _ if line.is_comment => Ok(None),
            Some(point) => sample.refuse_brackets(line).map(|()| Some(point)),
            None if holds_nan() => Ok(Some(Point::from([f64::NAN; 3]))),
            None if is_remark() => Ok(None),
            None => Err(sample.bad_row(line, "three coordinates")),
        }
    }

    fn point(&self, line: &Line) -> Option<Point> {
        match self {
            Self::Named { header, xyz: Some(xyz) } if line.filled().count() == header.width() => {
                let [x, y, z] = xyz.map(|column| line.filled().nth(column).and_then(|cell| cell.number));
                Some(Point::new(x?, y?, z?))
            }
            Self::Named { header, .. } => header.point(line),
            Self::Unnamed { skipped } => {
                let mut cells = line.filled().skip_while(|cell| cell.number.is_none()).skip(*skipped);
                Some(Point::new(cells.next()?.number?, cells.next()?.number?, cells.next()?.number?))
            }
        }
    }

    /// Gives the result of [`Self::point`] several times faster for a row of plain numbers, and `None` for any other.
    fn quick_point(&self, text: &str) -> Option<Point> {
        let (xyz, width) = match self {
            Self::Named { header, xyz } => ((*xyz)?, Some(header.width())),
            Self::Unnamed { skipped } => ([*skipped, skipped + 1, skipped + 2], None),
        };
        let mut point = Point::origin();
        let mut count = 0;
        for word in text.split([',', ';', ' ', '\t']).filter(|word| !word.is_empty()) {
            let value = word.parse::<f64>().ok().filter(|value| value.abs() < MAX_NUMBER)?;
            // Adding zero turns -0 into 0.
            (0..3).filter(|&axis| xyz[axis] == count).for_each(|axis| point[axis] = value + 0.0);
            count += 1;
        }
        width.map_or(count > xyz[2], |width| count == width).then_some(point)
    }
}

/// Whether the rows have four or more numbers, of which the first is whole and increases from row to row.
fn starts_with_point_numbers(sample: &TextTable) -> bool {
    let rows: Vec<Vec<f64>> = sample.data_rows().map(Line::numbers).collect();
    let all_have_a_label = rows.iter().all(|row| row.len() > 3 && row[0].fract() == 0.0);
    all_have_a_label && rows.len() > 1 && rows.is_sorted_by(|a, b| b[0] > a[0])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_path_agrees_with_the_general_one() {
        for text in ["1.5 -2 3e2 255\n0.5 0 0 0", "id,z,y,x\n7,3e2,-2,1.5", "1\t1.5\t-2\t3e2\n2\t0\t0\t0"] {
            let sample = TextTable::new(Path::new("scan"), text);
            let columns = Columns::find(&sample, &mut Scan::default());
            let line = &sample.lines[columns.first_data_index(&sample)];
            let expected = Some(Point::new(1.5, -2.0, 300.0));
            assert_eq!([columns.quick_point(line.text), columns.point(line)], [expected; 2], "{text}");
        }
    }
}
