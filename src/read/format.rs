//! What a file format declares: its name, how sure it is that a file is in that format, and its reader.

use std::path::Path;

use super::data::FileData;
use super::decode;
use super::files::Files;
use super::table::{Header, TextTable};
use crate::error::{Place, Result};

/// A file format. Each is the constant `FORMAT` of one file in `formats`, and is listed in `FORMATS`.
#[derive(Debug, Clone, Copy)]
pub struct Format {
    /// What messages call a file in this format, with the article: "a Plot3D grid". No two formats share a name.
    pub name: &'static str,
    pub(super) reader: Reader,
}

/// A format's two functions. `recognise` is called for every file, so it must be quick, and `read` is called only if
/// no other format is more confident.
#[derive(Debug, Clone, Copy)]
pub enum Reader {
    /// For a format whose files may be binary or very large, as meshes are. These formats are asked first, so that
    /// such a file is never split into cells, which take some 20 times its size.
    Bytes { recognise: fn(&RawFile) -> Option<Claim>, read: fn(&RawFile) -> Result<FileData> },
    /// For a format of text, or of a workbook's cells. `read` opens any further files through the [`Files`].
    Text { recognise: fn(&TextFile) -> Option<Claim>, read: fn(&TextFile, &mut Files) -> Result<FileData> },
}

/// How sure a format is of a file, named for the evidence, from the weakest to the strongest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Confidence {
    /// The rows have a suitable number of columns, and nothing says what those mean.
    Guess,
    /// The file begins as the format does, but nothing further confirms it.
    Resemblance,
    /// A header names columns that many kinds of table have, such as x, y and z.
    ColumnNames,
    /// The file passes a check that others would hardly pass by chance: its counts add up, or another file names it.
    Consistency,
    /// The file holds keywords or column names that belong to the format.
    Keywords,
    /// The file states its format. This counts even where a scene expects a plain table.
    Signature,
}

impl Confidence {
    /// A claim with this confidence. `reason` completes the sentence "The file was taken for this format because".
    pub fn because(self, reason: impl Into<String>) -> Claim {
        Claim { confidence: self, reason: reason.into() }
    }

    /// Whether the evidence is so weak that a failure to read the file may well mean that it is something else.
    pub fn is_doubtful(self) -> bool {
        self <= Self::Resemblance
    }
}

/// A format's statement that a file is in that format.
#[derive(Debug, Clone)]
pub struct Claim {
    pub confidence: Confidence,
    /// The evidence, as a clause: "its rows hold two numbers".
    pub reason: String,
}

/// A file as bytes.
pub struct RawFile<'a> {
    pub place: Place,
    pub bytes: &'a [u8],
    /// The first bytes as text in lower case, in which to look for keywords.
    pub start: String,
}

impl<'a> RawFile<'a> {
    /// How many bytes [`start`](Self::start) covers. It leaves room for long comments above the first keyword.
    pub const START_BYTES: usize = 1 << 14;

    /// The file at `place`, which holds `bytes`.
    pub fn new(place: Place, bytes: &'a [u8]) -> Self {
        let start = decode::start_as_text(bytes, Self::START_BYTES).to_lowercase();
        Self { place, bytes, start }
    }

    /// How many lines near the start of the file begin with `keyword`, which is in lower case.
    pub fn count_lines_starting(&self, keyword: &str) -> usize {
        self.start.lines().filter(|line| line.split_whitespace().next() == Some(keyword)).count()
    }
}

/// A file as decoded text, split into cells once for all the formats.
pub struct TextFile<'a> {
    pub path: &'a Path,
    /// The whole text, with `\n` line ends.
    pub text: &'a str,
    pub table: TextTable<'a>,
    /// The table's header, if it has one.
    pub header: Option<Header>,
    /// The header of another file that was opened with this one. A table with no header may borrow it.
    pub shared_header: Option<Header>,
}

impl<'a> TextFile<'a> {
    /// Splits `text`, the content of the file at `path`, into cells and finds its header.
    pub fn new(path: &'a Path, text: &'a str) -> Self {
        let table = TextTable::new(path, text);
        Self { path, text, header: Header::find(&table), table, shared_header: None }
    }
}
