//! Turns a spreadsheet (.xlsx, .ods or .xls) into tab-separated text.

use std::io::{Cursor, Read};

use calamine::{Data, Reader, Sheets};

use crate::error::{Error, Result};

/// The limit on a workbook's unpacked size, and on the text made from it. A small archive can unpack to gigabytes.
const MAX_UNPACKED_BYTES: u64 = 128 << 20;

/// The first bytes of a zip archive, which .xlsx and .ods files are.
const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
/// The first bytes of a Microsoft compound file, which .xls files are.
const COMPOUND_FILE_SIGNATURE: &[u8] = b"\xD0\xCF\x11\xE0";

/// A cell that is not empty: its row and column, counted from 0, and its value as text.
type FilledCell = ((u32, u32), String);

/// Whether the file is a container of the kind that workbooks are stored in.
pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_SIGNATURE) || bytes.starts_with(COMPOUND_FILE_SIGNATURE)
}

/// The text of every sheet in turn, with a blank line after each.
///
/// Empty rows are kept, so a line number in an error is the row number in the first sheet.
pub fn text(bytes: &[u8]) -> Result<String> {
    check_unpacked_size(bytes)?;
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
    let mut text = String::new();
    for name in workbook.sheet_names() {
        append_sheet(&mut text, filled_cells(&mut workbook, &name)?)?;
    }
    Ok(text)
}

/// Appends one sheet's cells, leaving out any empty columns to the left of them all.
fn append_sheet(text: &mut String, mut cells: Vec<FilledCell>) -> Result<()> {
    cells.sort_by_key(|(position, _)| *position);
    let first_column = cells.iter().map(|((_, column), _)| *column).min().unwrap_or(0);
    let (mut previous_row, mut previous_column) = (0, first_column);
    for ((row, column), value) in cells {
        let line_ends = row - previous_row;
        let tabs = column - if line_ends > 0 { first_column } else { previous_column };
        if text.len() as u64 + u64::from(line_ends) + u64::from(tabs) > MAX_UNPACKED_BYTES {
            return Err(too_large());
        }
        text.extend(std::iter::repeat_n('\n', line_ends as usize));
        text.extend(std::iter::repeat_n('\t', tabs as usize));
        text.push_str(&value.replace(['\t', '\n', '\r'], " "));
        (previous_row, previous_column) = (row, column);
    }
    text.push_str("\n\n");
    Ok(())
}

/// The cells of the sheet `name` that are not empty.
///
/// An .xlsx is read cell by cell and not as a rectangle, so that one cell far from the others costs no memory.
fn filled_cells(workbook: &mut Sheets<Cursor<&[u8]>>, name: &str) -> Result<Vec<FilledCell>> {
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
    let mut cells = Vec::new();
    let mut total_bytes = 0;
    while let Some(cell) = reader.next_cell().map_err(unreadable)? {
        let value = Data::from(cell.get_value().clone()).to_string();
        total_bytes += value.len() as u64;
        if total_bytes > MAX_UNPACKED_BYTES {
            return Err(too_large());
        }
        if !value.is_empty() {
            cells.push((cell.get_position(), value));
        }
    }
    Ok(cells)
}

/// Fails if a zip archive unpacks to too much. The sizes that it states may be false, so its bytes are counted.
fn check_unpacked_size(bytes: &[u8]) -> Result<()> {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else { return Ok(()) };
    let mut remaining = MAX_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(unreadable)?;
        let size = std::io::copy(&mut entry.take(remaining + 1), &mut std::io::sink()).map_err(unreadable)?;
        remaining = remaining.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(())
}

fn unreadable(error: impl std::fmt::Display) -> Error {
    Error::new(format!("the workbook cannot be read: {error}"), "Save the sheet as .xlsx or .csv.")
}

fn too_large() -> Error {
    Error::new(
        format!("the workbook unpacks to more than {} MB", MAX_UNPACKED_BYTES >> 20),
        "Save the sheet with the points as .csv.",
    )
}
