//! Turns a file's bytes into text with `\n` line ends, whatever its character encoding.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251, WINDOWS_1252};

use super::workbook::{self, is_workbook};
use crate::error::{Error, Result};

/// The size limit of a table. It is below that of other files, since a table's cells take some 20 times its size.
const MAX_TABLE_BYTES: usize = 64 << 20;
const MAX_TABLE_LINES: usize = 2_000_000;
/// The limit on the lines of any text, which scans and meshes come nearest to.
const MAX_LINES: usize = 20_000_000;

const NO_BREAK_SPACE: char = '\u{a0}';
const BYTE_ORDER_MARK: char = '\u{feff}';
/// Ctrl-Z, with which DOS programs end a text file.
const END_OF_FILE_MARK: char = '\u{1a}';

/// The file as text. A workbook becomes tab-separated text. Fails if the file is empty, binary or too long.
pub fn text(bytes: &[u8]) -> Result<String> {
    let decoded =
        if is_workbook(bytes) { workbook::text(bytes)? } else { guess_encoding(bytes).decode(bytes).0.into_owned() };
    let text = decoded.trim_end_matches(|c: char| c == END_OF_FILE_MARK || c == '\0' || c.is_whitespace());
    if text.is_empty() {
        return Err(Error::new("the file is empty", "Save or export it again."));
    }
    if text.contains('\0') {
        return Err(Error::new(
            "the file is binary, and not a workbook",
            "Export the points as text or as .xlsx, or the mesh as STL or PLY.",
        ));
    }
    let normalised = if text.contains('\r') || text.contains(BYTE_ORDER_MARK) {
        // A file that was converted to Windows line ends twice has two carriage returns on each line.
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").replace(BYTE_ORDER_MARK, "")
    } else {
        text.to_owned()
    };
    limit_lines(normalised, MAX_LINES, "Export fewer points.")
}

/// Works like [`text`], with the tighter limits of a file that will be split into cells.
pub fn table_text(bytes: &[u8]) -> Result<String> {
    let remedy = "Export fewer points. A scan may be larger, and is given with `--scan` or Compare.";
    if bytes.len() > MAX_TABLE_BYTES {
        return Err(Error::new(format!("the table is larger than {} MB", MAX_TABLE_BYTES >> 20), remedy));
    }
    limit_lines(text(bytes)?, MAX_TABLE_LINES, remedy)
}

fn limit_lines(text: String, max_lines: usize, remedy: &str) -> Result<String> {
    if text.len() > max_lines && text.bytes().filter(|&byte| byte == b'\n').count() >= max_lines {
        return Err(Error::new(format!("the file has more than {} million lines", max_lines / 1_000_000), remedy));
    }
    Ok(text)
}

/// Replaces the no-break spaces of text pasted from a web page. Between digits they group thousands, and are kept.
pub fn with_plain_spaces(text: String) -> String {
    if !text.contains(NO_BREAK_SPACE) {
        return text;
    }
    let is_digit = |c: char| c.is_ascii_digit();
    let is_between_digits =
        |at: usize| text[..at].ends_with(is_digit) && text[at + NO_BREAK_SPACE.len_utf8()..].starts_with(is_digit);
    text.char_indices().map(|(at, c)| if c == NO_BREAK_SPACE && !is_between_digits(at) { ' ' } else { c }).collect()
}

/// The first `max_bytes` of any file as text, by which to recognise its format. It never fails, even on binary data.
pub fn start_as_text(bytes: &[u8], max_bytes: usize) -> String {
    let start = &bytes[..bytes.len().min(max_bytes)];
    guess_encoding(start).decode(start).0.replace('\r', "\n")
}

/// Whether the file is neither text nor a workbook, judged by control characters in its first `max_bytes`.
pub fn is_binary(bytes: &[u8], max_bytes: usize) -> bool {
    !is_workbook(bytes) && start_as_text(bytes, max_bytes).trim_end_matches('\0').contains(|c: char| c < '\t')
}

/// Guesses the encoding from the bytes. A byte-order mark, which `Encoding::decode` obeys, overrules the guess.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    // In UTF-16, every other byte of digits and Latin letters is zero.
    let zeros_from = |first: usize| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let (even_zeros, odd_zeros) = (zeros_from(0), zeros_from(1));
    if even_zeros.max(odd_zeros) > bytes.len() / 4 {
        return if odd_zeros > even_zeros { UTF_16LE } else { UTF_16BE };
    }
    if std::str::from_utf8(bytes).is_ok() {
        return UTF_8;
    }
    // Both code pages have their letters from 0xC0 up. Cyrillic words are runs of them, and Western accents stand alone.
    let letters = bytes.iter().filter(|&&byte| byte >= 0xC0).count();
    let letter_pairs = bytes.windows(2).filter(|pair| pair[0] >= 0xC0 && pair[1] >= 0xC0).count();
    if 2 * letter_pairs >= letters.max(1) { WINDOWS_1251 } else { WINDOWS_1252 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_two_windows_code_pages_are_told_apart() {
        for (encoding, title) in [(WINDOWS_1251, "Лопатка 1"), (WINDOWS_1252, "Flügel, côté 1")] {
            assert_eq!(text(&encoding.encode(title).0).unwrap(), title);
        }
    }

    #[test]
    fn a_no_break_space_stays_only_between_digits() {
        assert_eq!(with_plain_spaces("x\u{a0}1\u{a0}000".into()), "x 1\u{a0}000");
    }
}
