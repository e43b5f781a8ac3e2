//! A table of points measured on a blade, whose column `set` names the side or boundary that each lies on.

use std::collections::BTreeMap;

use crate::error::{Error, Result};
use crate::read::data::{Content, FileData, MeasuredPoint, PointSetKind, PointSets};
use crate::read::format::{Claim, Confidence, Format, Reader, TextFile};
use crate::read::table::{Line, PointTable, Role, TextTable};
use crate::text::{excerpt, nearest_word};

/// The entry of this format in the list of all formats.
pub const FORMAT: Format =
    Format { name: "a table of point sets", reader: Reader::Text { recognise, read: |file, _| read(&file.table) } };

/// Claims a table whose column `set` names some set of a blade. One that only numbers groups of rows does not count.
fn recognise(file: &TextFile) -> Option<Claim> {
    let header = file.header.as_ref().filter(|header| header.has(Role::Set))?;
    let set = file.table.content().find_map(|line| set_named(header.cell(line, Role::Set)?.text))?;
    Some(Confidence::Keywords.because(format!("its column `set` names the set {set}")))
}

fn read(table: &TextTable) -> Result<FileData> {
    let PointTable { header, rows, findings } = PointTable::read(table, None)?;
    let mut sets = BTreeMap::<PointSetKind, Vec<MeasuredPoint>>::new();
    // The label of the row above, with its set. Most rows repeat it, and so need not look it up.
    let mut previous: Option<(&str, PointSetKind)> = None;
    for row in &rows {
        let label = header.cell(row.line, Role::Set).map_or("", |cell| cell.text);
        let set = match previous {
            // An empty cell continues the set above it, as under a spreadsheet's merged cells.
            Some((previous_label, set)) if label.is_empty() || label == previous_label => set,
            _ => set_named(label).ok_or_else(|| unknown_set(table, row.line, label))?,
        };
        previous = Some((label, set));
        sets.entry(set).or_default().push(MeasuredPoint { point: row.point, line: row.line.number });
    }
    let content = Content::PointSets(PointSets { place: table.place.clone(), sets });
    Ok(FileData { units: header.units(), content, findings })
}

/// The set that `label` names. Letter case, punctuation and the word "side" do not count, and "tip" means the shroud.
fn set_named(label: &str) -> Option<PointSetKind> {
    let letters = |text: &str| text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    let wanted = letters(label).replace("side", "").replace("tip", "shroud");
    PointSetKind::all().find(|set| letters(&set.to_string()) == wanted)
}

fn unknown_set(table: &TextTable, line: &Line, label: &str) -> Error {
    let names: Vec<String> = PointSetKind::all().map(|set| set.to_string()).collect();
    let remedy = match nearest_word(label, names.iter().map(String::as_str)) {
        Some(nearest) => format!("Did you mean `{nearest}`?"),
        None => format!("Name one of {}.", names.join(", ")),
    };
    table.error(line, format!("a blade has no set \"{}\"", excerpt(label)), &remedy)
}
