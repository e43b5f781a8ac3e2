//! From bytes to text: encodings and line ends.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251, WINDOWS_1252};

use super::workbook::{self, is_workbook};
use crate::error::{Error, Result};

/// Of a file that is held as cells, which take some 20 times its size.
const LARGEST_TABLE: usize = 64 << 20;
const MAX_TABLE_LINES: usize = 2_000_000;
/// Of a scan or a mesh.
const MAX_LINES: usize = 20_000_000;

/// For anything but a scan or a mesh.
pub fn decode_table(bytes: &[u8]) -> Result<String> {
    let remedy = "Export fewer points. A scan may be larger, and is given with `--scan` or Compare.";
    if bytes.len() > LARGEST_TABLE {
        return Err(Error::new(format!("the table is larger than {} MB", LARGEST_TABLE >> 20), remedy));
    }
    within(decode(bytes)?, MAX_TABLE_LINES, remedy)
}

/// Text pasted from a page has spaces that do not break. Between digits they group thousands, and stay.
pub fn with_plain_spaces(text: String) -> String {
    if !text.contains('\u{a0}') {
        return text;
    }
    let groups = |at: usize| {
        text[..at].ends_with(|c: char| c.is_ascii_digit()) && text[at + 2..].starts_with(|c: char| c.is_ascii_digit())
    };
    text.char_indices().map(|(at, letter)| if letter == '\u{a0}' && !groups(at) { ' ' } else { letter }).collect()
}

fn within(text: String, most: usize, remedy: &str) -> Result<String> {
    match text.len() > most && text.bytes().filter(|&byte| byte == b'\n').count() >= most {
        true => Err(Error::new(format!("the file has more than {} million lines", most / 1_000_000), remedy)),
        false => Ok(text),
    }
}

pub fn decode(bytes: &[u8]) -> Result<String> {
    let text =
        if is_workbook(bytes) { workbook::text(bytes)? } else { guess_encoding(bytes).decode(bytes).0.into_owned() };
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
    let plain = match text.contains('\r') || text.contains('\u{feff}') {
        // A file converted to Windows line ends twice has two returns on each line.
        true => text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").replace('\u{feff}', ""),
        false => text.to_owned(),
    };
    within(plain, MAX_LINES, "Export fewer points.")
}

/// The start of any file as text, enough to tell its format by.
pub fn decode_head(head: &[u8]) -> String {
    guess_encoding(head).decode(head).0.replace('\r', "\n")
}

/// Neither text nor a workbook.
pub fn is_binary(head: &[u8]) -> bool {
    !is_workbook(head) && decode_head(head).trim_end_matches('\0').contains(|letter: char| letter < '\t')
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
