//! Tables of a blade's measured points, whose column `set` says which side or boundary each belongs to.

use std::collections::BTreeMap;
use std::fmt;

use crate::error::{Place, Result};
use crate::geometry::Point;
use crate::read::data::{Content, FileData};
use crate::read::table::{Header, PointTable, Role, TextTable};
use crate::text::{excerpt, nearest_word};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Suction,
    Pressure,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Boundary {
    Inlet,
    Outlet,
    Hub,
    Shroud,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum PointSetKind {
    LeadingEdge,
    Inside(Side),
    Along(Side, Boundary),
}

impl Side {
    pub const ALL: [Self; 2] = [Self::Suction, Self::Pressure];
}

impl Boundary {
    pub const ALL: [Self; 4] = [Self::Inlet, Self::Outlet, Self::Hub, Self::Shroud];
}

impl PointSetKind {
    pub fn all() -> impl Iterator<Item = Self> {
        let of_side =
            |side| Boundary::ALL.map(|boundary| Self::Along(side, boundary)).into_iter().chain([Self::Inside(side)]);
        [Self::LeadingEdge].into_iter().chain(Side::ALL.into_iter().flat_map(of_side))
    }

    /// Case, spaces and punctuation do not count.
    fn named(text: &str) -> Option<Self> {
        let letters = |text: &str| text.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "");
        let wanted = letters(text).replace("side", "").replace("tip", "shroud");
        Self::all().find(|set| letters(&set.to_string()) == wanted)
    }
}

impl fmt::Display for PointSetKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::LeadingEdge => f.write_str("leading_edge"),
            Self::Inside(side) => f.write_str(["suction", "pressure"][side as usize]),
            Self::Along(side, boundary) => {
                write!(f, "{}_{}", Self::Inside(side), ["inlet", "outlet", "hub", "shroud"][boundary as usize])
            }
        }
    }
}

/// A point, with its line of the file.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MeasuredPoint {
    pub point: Point,
    pub line: usize,
}

#[derive(Debug, Clone, PartialEq)]
pub struct PointSets {
    pub place: Place,
    /// Each in the file's order.
    pub sets: BTreeMap<PointSetKind, Vec<MeasuredPoint>>,
}

impl PointSets {
    pub fn of(&self, set: PointSetKind) -> &[MeasuredPoint] {
        self.sets.get(&set).map_or(&[], Vec::as_slice)
    }
}

/// A column `set` that only numbers the rows' groups makes no such table.
pub fn matches(sheet: &TextTable) -> bool {
    let names_a_set = |header: &Header| {
        sheet
            .content()
            .any(|line| header.cell(line, Role::Set).is_some_and(|cell| PointSetKind::named(cell.text).is_some()))
    };
    Header::find(sheet).is_some_and(|header| header.has(Role::Set) && names_a_set(&header))
}

/// An empty cell continues the set above it, as under a spreadsheet's merged cells.
pub fn read(sheet: &TextTable) -> Result<FileData> {
    let table = PointTable::read(sheet, None)?;
    let (mut sets, mut current) = (BTreeMap::<PointSetKind, Vec<MeasuredPoint>>::new(), None);
    for row in &table.rows {
        let written = table.header.cell(row.line, Role::Set).map_or("", |cell| cell.text);
        if current.is_none_or(|(known, _)| !written.is_empty() && known != written) {
            current = PointSetKind::named(written).map(|set| (written, set));
        }
        let Some((_, set)) = current else {
            let names: Vec<String> = PointSetKind::all().map(|set| set.to_string()).collect();
            let remedy = nearest_word(written, names.iter().map(String::as_str))
                .map_or_else(|| format!("Name one of {}.", names.join(", ")), |near| format!("Did you mean `{near}`?"));
            return Err(sheet.error(row.line, format!("a blade has no set \"{}\"", excerpt(written)), &remedy));
        };
        sets.entry(set).or_default().push(MeasuredPoint { point: row.point, line: row.line.number });
    }
    let content = Content::PointSets(PointSets { place: sheet.place.clone(), sets });
    Ok(FileData { units: table.header.units(), content, findings: table.findings.clone() })
}
