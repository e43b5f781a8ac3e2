//! A spreadsheet as tab-separated text.

use std::io::{Cursor, Read};

use calamine::{Data, Reader, Sheets};

use crate::error::{Error, Result};

/// Of all that a workbook holds, once it is unpacked, and of its text.
const LARGEST: u64 = 128 << 20;

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0")
}

fn unreadable(error: impl std::fmt::Display) -> Error {
    Error::new(format!("the workbook cannot be read: {error}"), "Save the sheet as .xlsx or .csv.")
}

fn too_large() -> Error {
    Error::new(
        format!("the workbook unpacks to more than {} MB", LARGEST >> 20),
        "Save the sheet with the points as .csv.",
    )
}

/// The sizes that an archive states may be false, so it is unpacked and counted.
fn check_size(bytes: &[u8]) -> Result<()> {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else { return Ok(()) };
    let mut left = LARGEST;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(unreadable)?;
        let size = std::io::copy(&mut entry.take(left + 1), &mut std::io::sink()).map_err(unreadable)?;
        left = left.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(())
}

/// Every sheet in turn. In the first, a line's number is that of its row.
pub fn text(bytes: &[u8]) -> Result<String> {
    check_size(bytes)?;
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
    let mut text = String::new();
    for name in workbook.sheet_names() {
        let mut cells = filled(&mut workbook, &name)?;
        cells.sort_by_key(|(place, _)| *place);
        let first_column = cells.iter().map(|((_, column), _)| *column).min().unwrap_or(0);
        let mut at = (0, first_column);
        for ((row, column), value) in cells {
            let (lines, tabs) = (row - at.0, column - if row > at.0 { first_column } else { at.1 });
            if text.len() as u64 + u64::from(lines) + u64::from(tabs) > LARGEST {
                return Err(too_large());
            }
            text.extend(std::iter::repeat_n('\n', lines as usize).chain(std::iter::repeat_n('\t', tabs as usize)));
            text.push_str(&value.replace(['\t', '\n', '\r'], " "));
            at = (row, column);
        }
        text.push_str("\n\n");
    }
    Ok(text)
}

/// Each with its row and column. An .xlsx is read cell by cell, so that a stray one far away costs nothing.
fn filled(workbook: &mut Sheets<Cursor<&[u8]>>, name: &str) -> Result<Vec<((u32, u32), String)>> {
    let Sheets::Xlsx(xlsx) = workbook else {
        let range = workbook.worksheet_range(name).map_err(unreadable)?;
        let (top, left) = range.start().unwrap_or_default();
        let cell =
            |(row, column, value): (usize, usize, &Data)| ((top + row as u32, left + column as u32), value.to_string());
        return Ok(range.used_cells().map(cell).collect());
    };
    let mut reader = match xlsx.worksheet_cells_reader(name) {
        Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(Vec::new()),
        other => other.map_err(unreadable)?,
    };
    let (mut cells, mut size) = (Vec::new(), 0);
    while let Some(cell) = reader.next_cell().map_err(unreadable)? {
        let value = Data::from(cell.get_value().clone()).to_string();
        size = Some(size + value.len() as u64).filter(|&size| size <= LARGEST).ok_or_else(too_large)?;
        cells.extend((!value.is_empty()).then(|| (cell.get_position(), value)));
    }
    Ok(cells)
}
