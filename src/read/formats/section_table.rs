//! Tables of section points, TurboGrid's profile files among them: where one section ends and the next begins.

use crate::error::Result;
use crate::geometry::{Bounds, Point};
use crate::model::Axis;
use crate::read::data::{BladeData, Content, FileData, RowData, Section};
use crate::read::scan::units_in;
use crate::read::table::{Gap, Header, PointRow, PointTable, Role, TextTable};

type Rows<'a> = Vec<&'a PointRow<'a>>;

pub fn read(sheet: &TextTable, lent: Option<&Header>) -> Result<FileData> {
    let table = PointTable::read(sheet, lent)?;
    if table.header.has(Role::Interface) {
        let mut groups = by_label(&table.header, Role::Interface, &table.rows.iter().collect());
        let number = |rows: &Rows| table.header.value(rows[0].line, Role::Interface);
        if groups.iter().all(|rows| number(rows).is_some()) {
            groups.sort_by(|a, b| number(a).unwrap_or(0.0).total_cmp(&number(b).unwrap_or(0.0)));
        }
        let content =
            Content::Interfaces(groups.into_iter().map(|rows| sections(sheet, &table.header, rows)).collect());
        return Ok(FileData { units: table.header.units(), content, findings: table.findings.clone() });
    }
    let machine = RowData { axis: table.header.cylinder_axis(), ..RowData::default() };
    let numbered =
        table.header.has(Role::Blade).then(|| by_label(&table.header, Role::Blade, &table.rows.iter().collect()));
    let blades = numbered
        .map_or_else(|| named_blades(sheet, &table.rows), |all| all.into_iter().map(|rows| (None, rows)).collect())
        .into_iter()
        .map(|(name, rows)| BladeData {
            matching: None,
            name,
            sections: sections(sheet, &table.header, rows),
            machine: machine.clone(),
        })
        .collect();
    let remarks =
        sheet.lines.iter().take_while(|line| line.number < table.rows[0].line.number).filter(|line| line.is_comment);
    let units = table
        .header
        .units()
        .or_else(|| remarks.filter(|line| !line.text.starts_with("##")).find_map(|line| units_in(line.text)));
    Ok(FileData { units, content: Content::Blades(blades), findings: table.findings.clone() })
}

/// A `##` line names a blade, if each blade then has `#` lines of its own. Otherwise it is a mere comment.
fn named_blades<'a>(sheet: &TextTable, rows: &'a [PointRow<'a>]) -> Vec<(Option<String>, Rows<'a>)> {
    let titles: Vec<_> = sheet
        .lines
        .iter()
        .filter(|line| line.text.starts_with("##") && line.text.contains(char::is_alphanumeric))
        .collect();
    let title_of = |row: &PointRow| titles.partition_point(|title| title.number < row.line.number).checked_sub(1);
    let blades: Vec<&[PointRow]> = rows.chunk_by(|a, b| title_of(a) == title_of(b)).collect();
    if blades.len() > 1 && !blades.iter().all(|rows| rows[1..].iter().any(|row| row.follows == Gap::Text)) {
        return vec![(None, rows.iter().collect())];
    }
    let name = |rows: &[PointRow]| title_of(&rows[0]).map(|k| titles[k].text.trim_matches(['#', ' ', '\t']).to_owned());
    blades.into_iter().map(|rows| (name(rows), rows.iter().collect())).collect()
}

fn sections(sheet: &TextTable, header: &Header, rows: Rows) -> Vec<Section> {
    let groups = if header.has(Role::Section) {
        by_label(header, Role::Section, &rows)
    } else if let Some(levels) = by_level(&rows) {
        levels
    } else {
        by_gaps(header, &rows).iter().flat_map(|block| by_closing(block).unwrap_or_else(|| by_jumps(block))).collect()
    };
    let section = |rows: Rows| {
        let marked = |marks: &[&str]| -> Vec<Point> {
            let is_marked = |row: &&&PointRow| {
                row.line.cells.last().is_some_and(|cell| marks.iter().any(|mark| cell.text.eq_ignore_ascii_case(mark)))
            };
            rows.iter().filter(is_marked).map(|row| row.point).collect()
        };
        let curves = if header.has(Role::Side) { by_label(header, Role::Side, &rows) } else { by_gaps(header, &rows) };
        Section {
            place: sheet.place.at_line(rows[0].line.number),
            curves: curves.iter().map(|rows| rows.iter().map(|row| row.point).collect()).collect(),
            leading: marked(&["le", "le1", "le2"]).first().copied(),
            cut_off: marked(&["te1", "te2", "le1", "le2"]),
            circles: None,
        }
    };
    groups.into_iter().map(section).collect()
}

fn label(header: &Header, role: Role, row: &PointRow) -> Option<String> {
    header
        .cell(row.line, role)
        .map(|cell| cell.number.map_or_else(|| cell.text.to_lowercase(), |number| number.to_string()))
}

/// An empty cell continues the label above it, as under a spreadsheet's merged cells.
fn by_label<'a>(header: &Header, role: Role, rows: &Rows<'a>) -> Vec<Rows<'a>> {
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

/// Groups by a coordinate or radius that is constant within each section and differs between them.
fn by_level<'a>(rows: &Rows<'a>) -> Option<Vec<Rows<'a>>> {
    let tolerance = 2e-5 * rows.iter().map(|row| row.point).collect::<Bounds>().diagonal();
    let measures: [fn(Axis, Point) -> f64; 2] = [Axis::coordinate, Axis::radius];
    measures
        .into_iter()
        .flat_map(|measure| Axis::ALL.map(|axis| move |row: &PointRow| measure(axis, row.point)))
        .find_map(|level| {
            let mut groups: Vec<Rows> = Vec::new();
            for run in rows.chunk_by(|a, b| (level(a) - level(b)).abs() <= tolerance) {
                if run.len() < 3 || run.iter().any(|row| (level(row) - level(run[0])).abs() > tolerance) {
                    return None;
                }
                // A later run at the same level is the other side, unless the first was a whole loop and this is its copy.
                let is_copy =
                    |group: &Rows| group.len() == run.len() && group.iter().zip(run).all(|(a, b)| a.point == b.point);
                match groups
                    .iter_mut()
                    .find(|group| (level(group[0]) - level(run[0])).abs() <= tolerance && !is_copy(group))
                {
                    Some(group) => group.extend(run),
                    None => groups.push(run.to_vec()),
                }
            }
            Some(groups)
        })
}

/// Parts the rows at blank lines, text and changes of side, but not at a stray one in the middle of a curve.
fn by_gaps<'a>(header: &Header, rows: &Rows<'a>) -> Vec<Rows<'a>> {
    let count = |gap: Gap| rows[1..].iter().filter(|row| row.follows == gap).count();
    let is_double_spaced = 3 * count(Gap::Blank) > rows.len();
    let is_same_side = |a: &PointRow, b: &PointRow| {
        label(header, Role::Side, b).is_none_or(|side| label(header, Role::Side, a).is_none_or(|other| other == side))
    };
    let is_joined = |a: &&PointRow, b: &&PointRow| {
        let is_padding = is_double_spaced && b.follows == Gap::Blank && b.line.number == a.line.number + 2;
        (b.follows == Gap::Nothing || is_padding) && is_same_side(a, b)
    };
    let mut blocks: Vec<Rows> = Vec::new();
    for block in rows.chunk_by(is_joined) {
        match blocks.last_mut() {
            Some(before) if is_same_side(before[before.len() - 1], block[0]) && continues(before, block) => {
                before.extend(block)
            }
            _ => blocks.push(block.to_vec()),
        }
    }
    blocks
}

fn is_open(rows: &[&PointRow]) -> bool {
    let size = rows.iter().map(|row| row.point).collect::<Bounds>().diagonal();
    (rows[0].point - rows[rows.len() - 1].point).norm() >= 0.45 * size
}

fn continues(before: &[&PointRow], after: &[&PointRow]) -> bool {
    let link = |rows: &[&PointRow], i: usize| rows[i + 1].point - rows[i].point;

    let bridge = after[0].point - before[before.len() - 1].point;
    let beside = [before.len().checked_sub(2).map(|i| link(before, i)), (after.len() > 1).then(|| link(after, 0))];
    let mut links = beside.iter().flatten();
    (is_open(before) || is_open(after))
        && links.clone().any(|link| bridge.norm() <= 3.0 * link.norm())
        && links.all(|link| bridge.dot(link) >= 0.5 * bridge.norm() * link.norm())
}

/// Parts loops that follow one another with nothing between, each ending on its first point.
fn by_closing<'a>(rows: &Rows<'a>) -> Option<Vec<Rows<'a>>> {
    let mut loops: Vec<Rows> = Vec::new();
    let mut rest = &rows[..];
    while let Some(end) =
        (4..rest.len()).find(|&i| rest[i].point == rest[0].point && rest[i - 1].point != rest[0].point)
    {
        loops.push(rest[..=end].to_vec());
        rest = &rest[end + 1..];
    }
    // Two sides from one nose also return to their first point, but what follows then never closes.
    (rest.is_empty() && !loops.is_empty()).then_some(loops)
}

/// Parts open loops or sides that follow one another with nothing between, where the points leap away and aside.
fn by_jumps<'a>(rows: &Rows<'a>) -> Vec<Rows<'a>> {
    let link = |i: usize| rows[i].point - rows[i - 1].point;
    let is_jump = |i: &usize| {
        let beside = [link(i - 1), link(i + 1)];
        beside.iter().all(|other| link(*i).norm() > 3.0 * other.norm())
            && beside.iter().any(|other| other.angle(&link(*i)) > 0.8)
    };
    let cuts: Vec<usize> = [0].into_iter().chain((2..rows.len() - 1).filter(is_jump)).chain([rows.len()]).collect();
    let pieces: Vec<Rows> = cuts.windows(2).map(|cut| rows[cut[0]..cut[1]].to_vec()).collect();
    // Two or three open pieces are the sides of one section.
    let is_stack = pieces.len() >= 4 || !pieces.iter().any(|piece| is_open(piece));
    if is_stack && pieces.iter().all(|piece| piece.len() >= 5) { pieces } else { vec![rows.clone()] }
}
