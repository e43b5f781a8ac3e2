//! From bytes to text, and from its words to values.
//!
//! `encoding` handles character encodings and line ends, `workbook` turns a spreadsheet into text, and `values` reads
//! numbers and units however they are spelt. They use nothing else in `read`.

mod encoding;
mod values;
mod workbook;

pub use encoding::{is_binary, start_as_text, table_text, text, with_plain_spaces};
pub use values::{MAX_NUMBER, as_count, parse_mesh_number, parse_table_number, units_in_comment};
