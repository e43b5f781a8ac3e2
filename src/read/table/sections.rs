//! Groups the rows of a table of points into sections, and each section into its curves.
//!
//! A `section` column decides, if there is one. Otherwise these signs are tried in turn: a coordinate that is constant
//! within each section, blank or comment lines, loops that close, and jumps from one curve to the next.

use super::cells::TextTable;
use super::header::{Header, Role};
use super::point_table::{Gap, PointRow};
use crate::geometry::{Bounds, Point, Vector};
use crate::model::Axis;
use crate::read::data::Section;

/// Some rows of a table, in the file's order.
pub type Rows<'a> = Vec<&'a PointRow<'a>>;

/// A coordinate counts as constant within this fraction of the table's size, which allows for rounded digits.
const LEVEL_TOLERANCE: f64 = 2e-5;
/// A curve is open if its ends are this fraction of its size apart. Those of one side are about its whole size apart.
const MIN_OPEN_GAP: f64 = 0.45;
/// A step is a jump only if it is more than this many times as long as the steps beside it.
const JUMP_RATIO: f64 = 3.0;
/// A jump also turns from a step beside it by more than this, which a long step along a straight flank does not.
const MIN_JUMP_TURN_RAD: f64 = 0.8;
/// A curve goes on across a gap only if it turns there by at most 60 degrees, which has this cosine.
const MIN_CONTINUING_COSINE: f64 = 0.5;
/// A loop, or a piece between two jumps, has at least this many rows.
const MIN_CURVE_ROWS: usize = 5;

/// Groups the `rows` of one blade or one surface into sections. There must be at least one row.
pub fn group_into_sections(table: &TextTable, header: &Header, rows: &Rows) -> Vec<Section> {
    let groups = if header.has(Role::Section) {
        group_by_label(header, Role::Section, rows)
    } else if let Some(groups) = group_by_level(rows) {
        groups
    } else {
        let blocks = split_at_gaps(header, rows);
        blocks.iter().flat_map(|block| split_closed_loops(block).unwrap_or_else(|| split_at_jumps(block))).collect()
    };
    groups.iter().map(|rows| section(table, header, rows)).collect()
}

/// The section of these rows, with the edges that TurboGrid marks by a word at the end of a row.
fn section(table: &TextTable, header: &Header, rows: &Rows) -> Section {
    let points_marked = |marks: &[&str]| -> Vec<Point> {
        let is_marked = |row: &PointRow| {
            row.line.cells.last().is_some_and(|cell| marks.iter().any(|mark| cell.text.eq_ignore_ascii_case(mark)))
        };
        rows.iter().filter(|row| is_marked(row)).map(|row| row.point).collect()
    };
    let curves =
        if header.has(Role::Side) { group_by_label(header, Role::Side, rows) } else { split_at_gaps(header, rows) };
    Section {
        place: table.place.at_line(rows[0].line.number),
        curves: curves.iter().map(|rows| rows.iter().map(|row| row.point).collect()).collect(),
        leading_edge: points_marked(&["le", "le1", "le2"]).first().copied(),
        blunt_corners: points_marked(&["te1", "te2", "le1", "le2"]),
        edge_circles: None,
    }
}

/// The row's label in the column with this role, spelt so that `1` equals `1.0` and letter case does not count.
fn label(header: &Header, role: Role, row: &PointRow) -> Option<String> {
    let cell = header.cell(row.line, role)?;
    Some(cell.number.map_or_else(|| cell.text.to_lowercase(), |number| number.to_string()))
}

/// Groups rows by their label in the column with this role, in the order in which the labels first appear.
///
/// An empty cell continues the label above it, as under a spreadsheet's merged cells.
pub fn group_by_label<'a>(header: &Header, role: Role, rows: &Rows<'a>) -> Vec<Rows<'a>> {
    let mut groups: Vec<(Option<String>, Rows)> = Vec::new();
    let mut current = None;
    for &row in rows {
        current = label(header, role, row).or(current);
        match groups.iter_mut().rev().find(|(known, _)| *known == current) {
            Some((_, group)) => group.push(row),
            None => groups.push((current.clone(), vec![row])),
        }
    }
    groups.into_iter().map(|(_, group)| group).collect()
}

/// Groups rows by a level: a coordinate, or a radius about an axis, that is constant within each section.
///
/// Returns `None` if there is no such level.
fn group_by_level<'a>(rows: &Rows<'a>) -> Option<Vec<Rows<'a>>> {
    let tolerance = LEVEL_TOLERANCE * size(rows);
    let measures: [fn(Axis, Point) -> f64; 2] = [Axis::coordinate, Axis::radius];
    let mut levels =
        measures.into_iter().flat_map(|measure| Axis::ALL.map(|axis| move |row: &PointRow| measure(axis, row.point)));
    levels.find_map(|level| group_by_constant(rows, |a, b| (level(a) - level(b)).abs() <= tolerance))
}

/// Groups rows that are on one level. Returns `None` unless all come in runs of three or more on the same level.
fn group_by_constant<'a>(rows: &Rows<'a>, are_level: impl Fn(&PointRow, &PointRow) -> bool) -> Option<Vec<Rows<'a>>> {
    let mut groups: Vec<Rows> = Vec::new();
    for run in rows.chunk_by(|a, b| are_level(a, b)) {
        if run.len() < 3 || !run.iter().all(|row| are_level(row, run[0])) {
            return None;
        }
        // A later run on the same level is the section's other side, unless it repeats the section point for point.
        let is_repeated = |group: &Rows| group.iter().map(|row| row.point).eq(run.iter().map(|row| row.point));
        match groups.iter_mut().find(|group| are_level(group[0], run[0]) && !is_repeated(group)) {
            Some(group) => group.extend(run),
            None => groups.push(run.to_vec()),
        }
    }
    Some(groups)
}

/// Splits rows at blank lines, text and changes of side, except where a curve plainly goes on across the gap.
fn split_at_gaps<'a>(header: &Header, rows: &Rows<'a>) -> Vec<Rows<'a>> {
    let blank_gaps = rows[1..].iter().filter(|row| row.gap_before == Gap::Blank).count();
    // No curve is as short as three rows, so blank lines that frequent are only the file's line spacing.
    let is_double_spaced = 3 * blank_gaps > rows.len();
    let is_same_side = |a: &PointRow, b: &PointRow| {
        label(header, Role::Side, b).is_none_or(|side| label(header, Role::Side, a).is_none_or(|other| other == side))
    };
    let are_adjacent = |a: &&PointRow, b: &&PointRow| {
        let is_line_spacing = is_double_spaced && b.gap_before == Gap::Blank && b.line.number == a.line.number + 2;
        (b.gap_before == Gap::Nothing || is_line_spacing) && is_same_side(a, b)
    };
    let mut blocks: Vec<Rows> = Vec::new();
    for block in rows.chunk_by(are_adjacent) {
        match blocks.last_mut() {
            Some(before) if is_same_side(before[before.len() - 1], block[0]) && continues(before, block) => {
                before.extend(block)
            }
            _ => blocks.push(block.to_vec()),
        }
    }
    blocks
}

/// Whether the rows `after` a gap go on with the curve `before` it, in about the same direction and step.
fn continues(before: &[&PointRow], after: &[&PointRow]) -> bool {
    let across_gap = after[0].point - before[before.len() - 1].point;
    let last_step = (before.len() > 1).then(|| step_to(before, before.len() - 1));
    let next_step = (after.len() > 1).then(|| step_to(after, 1));
    let neighbours = || last_step.iter().chain(&next_step);
    let is_short = neighbours().any(|step| across_gap.norm() <= JUMP_RATIO * step.norm());
    // The dot product compares the cosine of the turn at the gap with its limit.
    let is_in_line =
        neighbours().all(|step| across_gap.dot(step) >= MIN_CONTINUING_COSINE * across_gap.norm() * step.norm());
    is_short && is_in_line && (is_open(before) || is_open(after))
}

/// Splits rows into loops that each end on their first point. Returns `None` if any rows are left over.
fn split_closed_loops<'a>(rows: &Rows<'a>) -> Option<Vec<Rows<'a>>> {
    let end_of_loop = |rows: &[&PointRow]| {
        (MIN_CURVE_ROWS - 1..rows.len()).find(|&i| rows[i].point == rows[0].point && rows[i - 1].point != rows[0].point)
    };
    let mut loops: Vec<Rows> = Vec::new();
    let mut rest = &rows[..];
    while let Some(end) = end_of_loop(rest) {
        loops.push(rest[..=end].to_vec());
        rest = &rest[end + 1..];
    }
    // Two sides that both start at the leading edge also return to their first point, but what follows never closes.
    (rest.is_empty() && !loops.is_empty()).then_some(loops)
}

/// Splits rows into sections where the points jump far and to one side. If that gives no stack, they stay together.
fn split_at_jumps<'a>(rows: &Rows<'a>) -> Vec<Rows<'a>> {
    let is_jump = |&i: &usize| {
        let step = step_to(rows, i);
        let neighbours = [step_to(rows, i - 1), step_to(rows, i + 1)];
        neighbours.iter().all(|neighbour| step.norm() > JUMP_RATIO * neighbour.norm())
            && neighbours.iter().any(|neighbour| neighbour.angle(&step) > MIN_JUMP_TURN_RAD)
    };
    let cuts: Vec<usize> = [0].into_iter().chain((2..rows.len() - 1).filter(is_jump)).chain([rows.len()]).collect();
    let pieces: Vec<Rows> = cuts.windows(2).map(|cut| rows[cut[0]..cut[1]].to_vec()).collect();
    // Two or three open pieces are the sides of one section, so a stack needs four, or closed ones.
    let is_stack = pieces.len() >= 4 || !pieces.iter().any(|piece| is_open(piece));
    if is_stack && pieces.iter().all(|piece| piece.len() >= MIN_CURVE_ROWS) { pieces } else { vec![rows.clone()] }
}

/// The vector from the point before row `index` to that row's point.
fn step_to(rows: &[&PointRow], index: usize) -> Vector {
    rows[index].point - rows[index - 1].point
}

/// The diagonal of the points' bounding box.
fn size(rows: &[&PointRow]) -> f64 {
    rows.iter().map(|row| row.point).collect::<Bounds>().diagonal()
}

fn is_open(rows: &[&PointRow]) -> bool {
    (rows[0].point - rows[rows.len() - 1].point).norm() >= MIN_OPEN_GAP * size(rows)
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;
    use crate::read::table::PointTable;

    /// The rows of an ellipse of 20 steps at the height `z`, tilted by `slope`. With 21 rows it closes.
    fn ellipse(z: f64, slope: f64, rows: u32) -> String {
        let row = |k: u32| {
            let (sin, cos) = (f64::from(k % 20) * std::f64::consts::TAU / 20.0).sin_cos();
            format!("{} {} {}\n", 10.0 * cos, 4.0 * sin, z + slope * cos)
        };
        (0..rows).map(row).collect()
    }

    fn section_sizes(text: &str) -> Vec<usize> {
        let table = TextTable::new(Path::new("table"), text);
        let points = PointTable::read(&table, None).unwrap();
        let sections = group_into_sections(&table, &points.header, &points.rows.iter().collect());
        sections.iter().map(|section| section.curves.concat().len()).collect()
    }

    #[test]
    fn each_sign_alone_separates_the_sections() {
        // The signs are a constant z, a blank line, a closed loop and a jump.
        for (spacing, slope, rows, separator) in
            [(1.0, 0.0, 20, ""), (8.0, 2.0, 20, "\n"), (1.0, 2.0, 21, ""), (30.0, 2.0, 20, "")]
        {
            let text = [0.0, 1.0, 2.0].map(|k| ellipse(k * spacing, slope, rows)).join(separator);
            assert_eq!(section_sizes(&text), [rows as usize; 3], "{text}");
        }
    }

    #[test]
    fn a_blank_line_in_the_middle_of_a_curve_separates_nothing() {
        let text = ellipse(0.0, 2.0, 21);
        let lines: Vec<&str> = text.lines().collect();
        assert_eq!(section_sizes(&format!("{}\n\n{}", lines[..6].join("\n"), lines[6..].join("\n"))), [21]);
    }
}
