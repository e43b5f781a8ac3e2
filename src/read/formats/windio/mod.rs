//! The blade of a wind turbine in the windIO format, versions 1 and 2: YAML, in metres. Only its outer shape is read.
//!
//! `document` mirrors the file's keys. `airfoils` blends the named airfoils along the span, `planform` scales, twists
//! and places them, and `blade` stacks the result into sections.

mod airfoils;
mod blade;
mod document;
mod planform;

use crate::read::format::{Claim, Confidence, Format, Reader, TextFile};

/// The entry of this format in the list of all formats.
pub const FORMAT: Format = Format {
    name: "a windIO turbine",
    reader: Reader::Text { recognise, read: |file, _| blade::read(&file.table.place, file.text) },
};

fn recognise(file: &TextFile) -> Option<Claim> {
    const PADDING: [char; 3] = [' ', '"', '\''];
    let has_key = |key: &str| {
        let mut after_key = file.text.lines().filter_map(|line| line.trim_start_matches(PADDING).strip_prefix(key));
        after_key.any(|rest| rest.trim_start_matches(PADDING).starts_with(':'))
    };
    // JSON is YAML too, and may have all its keys on one line.
    let is_windio = has_key("components") || has_key("windIO_version") || file.text.contains("\"outer_shape");
    is_windio.then(|| Confidence::Keywords.because("it has the key `components`, `windIO_version` or `outer_shape`"))
}
