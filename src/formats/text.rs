//! From bytes to text: encodings, line ends and workbooks.

use std::io::Cursor;

use calamine::Reader;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251, WINDOWS_1252};

use crate::error::{Error, Result};

pub fn decode(bytes: &[u8]) -> Result<String> {
    let text =
        if is_workbook(bytes) { workbook_text(bytes)? } else { guess_encoding(bytes).decode(bytes).0.into_owned() };
    let text = text.trim_end_matches(|c: char| c == '\u{1a}' || c == '\0' || c.is_whitespace());
    if text.is_empty() {
        return Err(Error::new("the file is empty", "Save or export it again."));
    }
    if text.contains('\0') {
        return Err(Error::new(
            "the file is binary, and not a workbook",
            "Export the points as text or as .xlsx, or the mesh as STL or PLY.",
        ));
    }
    if !text.contains('\r') && !text.contains('\u{feff}') {
        return Ok(text.to_owned());
    }
    // A file converted to Windows line ends twice has two returns on each line.
    Ok(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").replace('\u{feff}', ""))
}

/// The start of any file as text, enough to tell its format by.
pub fn decode_head(head: &[u8]) -> String {
    guess_encoding(head).decode(head).0.replace('\r', "\n")
}

/// Neither text nor a workbook.
pub fn is_binary(head: &[u8]) -> bool {
    !is_workbook(head) && decode_head(head).trim_end_matches('\0').contains(|letter: char| letter < '\t')
}

fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0")
}

/// A byte-order mark, which `Encoding::decode` obeys, overrules this.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let zeros_from = |first: usize| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros_from(0), zeros_from(1));
    if even.max(odd) > bytes.len() / 4 {
        return if odd > even { UTF_16LE } else { UTF_16BE };
    }
    if std::str::from_utf8(bytes).is_ok() {
        return UTF_8;
    }
    // Cyrillic words are runs of high bytes; Western accents stand alone.
    let letters = bytes.iter().filter(|&&byte| byte >= 0xC0).count();
    let pairs = bytes.windows(2).filter(|pair| pair[0] >= 0xC0 && pair[1] >= 0xC0).count();
    if 2 * pairs >= letters.max(1) { WINDOWS_1251 } else { WINDOWS_1252 }
}

/// Every sheet in turn. In the first, a line's number is that of its row.
fn workbook_text(bytes: &[u8]) -> Result<String> {
    let unreadable = |error: calamine::Error| {
        Error::new(format!("the workbook cannot be read: {error}"), "Save the sheet as .xlsx or .csv.")
    };
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
    let mut text = String::new();
    for name in workbook.sheet_names() {
        let range = workbook.worksheet_range(&name).map_err(unreadable)?;
        text.push_str(&"\n".repeat(range.start().map_or(0, |(row, _)| row as usize)));
        for row in range.rows() {
            let cells: Vec<String> = row.iter().map(|cell| cell.to_string().replace(['\t', '\n', '\r'], " ")).collect();
            text.push_str(&cells.join("\t"));
            text.push('\n');
        }
        text.push('\n');
    }
    Ok(text)
}
