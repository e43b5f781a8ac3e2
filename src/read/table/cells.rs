//! A text as lines of cells, each with its number if it holds one.

use std::path::Path;
use std::sync::OnceLock;

use rayon::prelude::*;

use super::split::{has_decimal_commas, split_into_cells, starts_comment, unquoted, without_comment};
use crate::error::{Error, Place};
use crate::model::Finding;
use crate::read::decode::parse_table_number;
use crate::text::{excerpt, numbered};

/// A thread splits at least this many lines, so that a small file does not pay for parallelism.
const MIN_LINES_PER_THREAD: usize = 512;

/// A whole text, split into lines and cells. The lines need not have equally many cells.
pub struct TextTable<'a> {
    /// The file that the text comes from.
    pub place: Place,
    /// Every line, with the blank ones and the comments, so that line n is at index n - 1.
    pub lines: Vec<Line<'a>>,
    median_width: OnceLock<Option<usize>>,
}

/// One line of a text, split into cells.
pub struct Line<'a> {
    /// The line's number, counted from 1.
    pub number: usize,
    /// The line with any comment, but without spaces and separators at its ends.
    pub text: &'a str,
    /// Whether the whole line is a comment. It has cells all the same, since a header may be written as a comment.
    pub is_comment: bool,
    /// The cells before any trailing comment. Empty cells keep their position, except at the end.
    pub cells: Vec<Cell<'a>>,
}

/// One cell of a line.
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    /// The cell without surrounding spaces and quotes.
    pub text: &'a str,
    /// The cell's value, if it is a finite number.
    pub number: Option<f64>,
}

impl<'a> TextTable<'a> {
    /// Splits `text`, the content of the file at `path`. The separator is found for each line by itself.
    pub fn new(path: &Path, text: &'a str) -> Self {
        let decimal_comma = has_decimal_commas(text);
        let raw_lines: Vec<&str> = text.lines().collect();
        let lines = raw_lines
            .par_iter()
            .with_min_len(MIN_LINES_PER_THREAD)
            .enumerate()
            .map(|(index, text)| Line::new(text, index + 1, decimal_comma))
            .collect();
        Self { place: Place::file(path.display()), lines, median_width: OnceLock::new() }
    }

    /// The lines that are neither blank nor comments.
    pub fn content(&self) -> impl Iterator<Item = &Line<'a>> {
        self.lines.iter().filter(|line| !line.is_comment && !line.cells.is_empty())
    }

    /// The lines that [look like data](Line::looks_like_data).
    pub fn data_rows(&self) -> impl Iterator<Item = &Line<'a>> {
        self.lines.iter().filter(|line| line.looks_like_data())
    }

    /// The median count of the numbers that the data rows begin with, or `None` if there are no such rows.
    pub fn median_width(&self) -> Option<usize> {
        *self.median_width.get_or_init(|| {
            let mut widths: Vec<usize> = self.data_rows().map(|line| line.leading_numbers().count()).collect();
            widths.sort_unstable();
            widths.get(widths.len() / 2).copied()
        })
    }

    /// An error that names this file and `line`.
    pub fn error(&self, line: &Line, cause: impl Into<String>, remedy: &str) -> Error {
        self.place.at_line(line.number).error(cause, remedy)
    }

    /// The error for a row that should hold `expected`, such as "x, y and z".
    pub fn bad_row(&self, line: &Line, expected: &str) -> Error {
        let cause = format!("expected {expected} as numbers, found \"{}\"", excerpt(line.text));
        self.error(line, cause, "Correct the row or remove it.")
    }

    /// Fails if `line` has a number in brackets. A spreadsheet marks a negative number so, and a printed table an
    /// estimated one, so its sign is unknown.
    pub fn refuse_brackets(&self, line: &Line) -> Result<(), Error> {
        let is_bracketed =
            |cell: &&Cell| cell.number.is_some() && cell.text.starts_with('(') && cell.text.ends_with(')');
        let Some(cell) = line.filled().find(is_bracketed) else { return Ok(()) };
        let cause = format!("{} may or may not be negative", cell.text);
        Err(self.error(line, cause, "Write it with a minus sign, or without the brackets."))
    }

    /// The finding that the lines with these numbers were left out for `reason`, or `None` if there are none.
    pub fn skipped_lines(line_numbers: &[usize], reason: &str) -> Option<Finding> {
        let finding = || Finding::repair(format!("left out {}: {reason}", numbered("line", line_numbers)));
        (!line_numbers.is_empty()).then(finding)
    }
}

impl<'a> Line<'a> {
    /// Splits `raw`, the line with this `number`. With `decimal_comma`, a comma is never a separator.
    pub fn new(raw: &'a str, number: usize, decimal_comma: bool) -> Self {
        let text = raw.trim_matches(|c: char| c.is_whitespace() || c == ',' || c == ';');
        let is_comment = starts_comment(text.trim_start_matches('"'));
        let body = if is_comment { text.trim_start_matches(['"', '#', '!', '%', '/']) } else { without_comment(raw) };
        let cell = |text| Cell { text, number: parse_table_number(text) };
        let mut cells: Vec<Cell> = split_into_cells(body, decimal_comma).into_iter().map(unquoted).map(cell).collect();
        while cells.last().is_some_and(|cell| cell.text.is_empty()) {
            cells.pop();
        }
        Self { number, text, is_comment, cells }
    }

    /// The cells that are not empty.
    pub fn filled(&self) -> impl Iterator<Item = &Cell<'a>> {
        self.cells.iter().filter(|cell| !cell.text.is_empty())
    }

    /// The numbers that the line begins with, up to its first word.
    pub fn numbers(&self) -> Vec<f64> {
        self.leading_numbers().collect()
    }

    fn leading_numbers(&self) -> impl Iterator<Item = f64> {
        self.filled().map_while(|cell| cell.number)
    }

    /// Whether the first cell that is not empty is a number.
    pub fn starts_with_number(&self) -> bool {
        self.leading_numbers().next().is_some()
    }

    /// How many cells are numbers, wherever they stand.
    pub fn count_numbers(&self) -> usize {
        self.cells.iter().filter(|cell| cell.number.is_some()).count()
    }

    /// Whether the line holds no words. This is true of a blank line too.
    pub fn is_all_numbers(&self) -> bool {
        self.filled().all(|cell| cell.number.is_some())
    }

    /// Whether the line has two or more numbers, and more numbers than words. A title, a header or a remark does not.
    pub fn looks_like_data(&self) -> bool {
        let numbers = self.count_numbers();
        !self.is_comment && numbers >= 2 && 2 * numbers > self.filled().count()
    }

    /// The line's words in lower case, however they were separated.
    pub fn words(&self) -> impl Iterator<Item = String> {
        self.filled().flat_map(|cell| cell.text.split_whitespace()).map(str::to_lowercase)
    }
}
