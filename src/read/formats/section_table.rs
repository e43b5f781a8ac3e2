//! A table of points in space that lie on sections: of one or more blades, or of the interfaces of a layered body.
//!
//! This is the most general format, so every other one that claims a file is at least as confident. TurboGrid's
//! profile files are such tables too.

use crate::error::Result;
use crate::model::Units;
use crate::read::data::{BladeData, Content, FileData, RowData, Section};
use crate::read::decode::units_in_comment;
use crate::read::format::{Claim, Confidence, Format, Reader, TextFile};
use crate::read::table::{
    Gap, Header, PointRow, PointTable, Role, Rows, TextTable, group_by_label, group_into_sections, is_in_plane,
};

/// The entry of this format in the list of all formats.
pub const FORMAT: Format = Format {
    name: "a table of sections",
    reader: Reader::Text { recognise, read: |file, _| read(&file.table, file.shared_header.as_ref()) },
};

/// In a TurboGrid profile, a line that begins with this names a blade.
const BLADE_TITLE_MARK: &str = "##";

fn recognise(file: &TextFile) -> Option<Claim> {
    let table = &file.table;
    if is_in_plane(table, file.header.as_ref()) {
        return None;
    }
    // A header that lacks a coordinate is claimed too, so that the error can say what is missing.
    if file.header.as_ref().is_some_and(|header| header.names_a_point() || !header.is_comment(table)) {
        return Some(Confidence::ColumnNames.because("its header names such columns"));
    }
    let width = table.median_width()?;
    if file.shared_header.as_ref().is_some_and(|header| header.width() == width) {
        return Some(Confidence::Guess.because("its rows fit the header of a file that was opened with it"));
    }
    PointTable::can_assume_header(table).then(|| Confidence::Guess.because(format!("its rows hold {width} numbers")))
}

/// Reads the table as interfaces if it has a column `interface`, and otherwise as blades.
///
/// If it has no header, it takes `shared_header`, provided that its rows fit that.
pub fn read(table: &TextTable, shared_header: Option<&Header>) -> Result<FileData> {
    let PointTable { header, rows, findings } = PointTable::read(table, shared_header)?;
    if header.has(Role::Interface) {
        let content = Content::Interfaces(interfaces(table, &header, &rows));
        return Ok(FileData { units: header.units(), content, findings });
    }
    let units = header.units().or_else(|| units_in_comments_above(table, rows[0].line.number));
    Ok(FileData { units, content: Content::Blades(blades(table, &header, &rows)), findings })
}

/// The sections of each interface. Numbered interfaces are sorted, and named ones keep the file's order.
fn interfaces(table: &TextTable, header: &Header, rows: &[PointRow]) -> Vec<Vec<Section>> {
    let mut groups = group_by_label(header, Role::Interface, &rows.iter().collect());
    let number = |rows: &Rows| header.value(rows[0].line, Role::Interface);
    if groups.iter().all(|rows| number(rows).is_some()) {
        groups.sort_by(|a, b| number(a).unwrap_or(0.0).total_cmp(&number(b).unwrap_or(0.0)));
    }
    groups.iter().map(|rows| group_into_sections(table, header, rows)).collect()
}

/// The blades that a column `blade` or TurboGrid's titles set apart, or else one blade of all the rows.
fn blades(table: &TextTable, header: &Header, rows: &[PointRow]) -> Vec<BladeData> {
    let groups = if header.has(Role::Blade) {
        group_by_label(header, Role::Blade, &rows.iter().collect()).into_iter().map(|rows| (None, rows)).collect()
    } else {
        group_by_title(table, rows)
    };
    let blade = |(name, rows): (Option<String>, Rows)| BladeData {
        name,
        sections: group_into_sections(table, header, &rows),
        row: RowData { axis: header.cylinder_axis(), ..RowData::default() },
        matching: None,
    };
    groups.into_iter().map(blade).collect()
}

/// Groups rows into blades by the `##` line above them, which gives each its name.
///
/// Those lines are mere comments unless every blade would then have `#` lines between its sections.
fn group_by_title<'a>(table: &TextTable, rows: &'a [PointRow<'a>]) -> Vec<(Option<String>, Rows<'a>)> {
    let titles: Vec<_> = table
        .lines
        .iter()
        .filter(|line| line.text.starts_with(BLADE_TITLE_MARK) && line.text.contains(char::is_alphanumeric))
        .collect();
    let title_index = |row: &PointRow| titles.partition_point(|title| title.number < row.line.number).checked_sub(1);
    let groups: Vec<&[PointRow]> = rows.chunk_by(|a, b| title_index(a) == title_index(b)).collect();
    let has_several_sections = |rows: &&[PointRow]| rows[1..].iter().any(|row| row.gap_before == Gap::Text);
    if groups.len() > 1 && !groups.iter().all(has_several_sections) {
        return vec![(None, rows.iter().collect())];
    }
    let name = |row: &PointRow| title_index(row).map(|k| titles[k].text.trim_matches(['#', ' ', '\t']).to_owned());
    groups.into_iter().map(|rows| (name(&rows[0]), rows.iter().collect())).collect()
}

/// The units that a comment above the line `first_row` states. A blade's title does not count.
fn units_in_comments_above(table: &TextTable, first_row: usize) -> Option<Units> {
    let comments = table.lines.iter().take_while(|line| line.number < first_row).filter(|line| line.is_comment);
    comments.filter(|line| !line.text.starts_with(BLADE_TITLE_MARK)).find_map(|line| units_in_comment(line.text))
}
