//! From text to lines of cells: separators, quotes, comments and the spelling of numbers.

use std::path::Path;

use rayon::prelude::*;

use crate::error::{Error, Place};
use crate::model::Finding;
use crate::text::{excerpt, numbered};

/// No coordinate comes near this, and its square still fits an `f64`.
const LARGEST_NUMBER: f64 = 1e30;

pub struct TextTable<'a> {
    pub place: Place,
    pub lines: Vec<Line<'a>>,
}

pub struct Line<'a> {
    /// Counted from 1.
    pub number: usize,
    /// Trimmed, with its comment.
    pub text: &'a str,
    pub is_comment: bool,
    /// A comment line's cells are those of its text. Empty cells keep their place, except at the end.
    pub cells: Vec<Cell<'a>>,
}

#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub text: &'a str,
    pub number: Option<f64>,
}

impl<'a> TextTable<'a> {
    pub fn new(path: &Path, text: &'a str) -> Self {
        let decimal_comma = has_decimal_commas(text);
        let raw: Vec<&str> = text.lines().collect();
        let lines = raw
            .par_iter()
            .with_min_len(512)
            .enumerate()
            .map(|(k, text)| Line::new(text, k + 1, decimal_comma))
            .collect();
        Self { place: Place::file(path.display()), lines }
    }

    /// The lines that are neither blank nor comments.
    pub fn content(&self) -> impl Iterator<Item = &Line<'a>> {
        self.lines.iter().filter(|line| !line.is_comment && !line.cells.is_empty())
    }

    pub fn error(&self, line: &Line, cause: impl Into<String>, remedy: &str) -> Error {
        self.place.at_line(line.number).error(cause, remedy)
    }

    /// The error for a row that should hold `expected`, such as "x, y and z".
    pub fn bad_row(&self, line: &Line, expected: &str) -> Error {
        let cause = format!("expected {expected} as numbers, found \"{}\"", excerpt(line.text));
        self.error(line, cause, "Correct the row or remove it.")
    }

    /// A spreadsheet may show a negative number in brackets, and a printed table a doubtful one.
    pub fn refuse_brackets(&self, line: &Line) -> Result<(), Error> {
        match line.filled().find(|cell| cell.number.is_some() && cell.text.starts_with('(') && cell.text.ends_with(')'))
        {
            Some(cell) => Err(self.error(
                line,
                format!("{} may or may not be negative", cell.text),
                "Write it with a minus sign, or without the brackets.",
            )),
            None => Ok(()),
        }
    }

    /// Says which rows holding numbers were passed over, if any were.
    pub fn skipped(&self, lines: &[usize], why: &str) -> Option<Finding> {
        (!lines.is_empty()).then(|| Finding::repair(format!("left out {}: {why}", numbered("line", lines))))
    }
}

impl<'a> Line<'a> {
    pub fn new(raw: &'a str, number: usize, decimal_comma: bool) -> Self {
        let text = raw.trim_matches(|c: char| c.is_whitespace() || c == ',' || c == ';');
        let is_comment = starts_comment(text.trim_start_matches('"'));
        let body = if is_comment { text.trim_start_matches(['"', '#', '!', '%', '/']) } else { without_comment(raw) };
        let mut cells: Vec<Cell> = split(body, decimal_comma).into_iter().map(Cell::new).collect();
        while cells.last().is_some_and(|cell| cell.text.is_empty()) {
            cells.pop();
        }
        Self { number, text, is_comment, cells }
    }

    pub fn filled(&self) -> impl Iterator<Item = &Cell<'a>> {
        self.cells.iter().filter(|cell| !cell.text.is_empty())
    }

    /// The numbers before the first word.
    pub fn numbers(&self) -> Vec<f64> {
        self.filled().map_while(|cell| cell.number).collect()
    }

    pub fn is_all_numbers(&self) -> bool {
        self.filled().all(|cell| cell.number.is_some())
    }

    /// Two or more numbers, and more numbers than words: not a title, a header or a remark.
    pub fn looks_like_data(&self) -> bool {
        let numbers = self.filled().filter(|cell| cell.number.is_some()).count();
        !self.is_comment && numbers >= 2 && 2 * numbers > self.filled().count()
    }

    /// Two or more numbers, whatever stands beside them.
    pub fn has_numbers(&self) -> bool {
        self.filled().filter(|cell| cell.number.is_some()).count() >= 2
    }

    /// The words in lower case, however they were separated.
    pub fn words(&self) -> impl Iterator<Item = String> {
        self.filled().flat_map(|cell| cell.text.split_whitespace()).map(str::to_lowercase)
    }
}

impl<'a> Cell<'a> {
    fn new(text: &'a str) -> Self {
        let text = text.trim().trim_matches('"').trim();
        Self { text, number: parse_number(text) }
    }
}

/// A whole number that can be a count.
pub fn as_count(value: f64) -> Option<usize> {
    (value.fract() == 0.0 && (1.0..1e9).contains(&value)).then_some(value as usize)
}

fn starts_comment(text: &str) -> bool {
    // A spreadsheet's failed formula must be reported, not taken for a remark.
    let is_failed_formula =
        ["#N/A", "#DIV/0", "#VALUE", "#REF!", "#NUM!", "#NAME?"].iter().any(|word| text.starts_with(word));
    (text.starts_with(['#', '!', '%']) || text.starts_with("//")) && !is_failed_formula
}

/// Only a comment that follows a digit is cut off, so that a header may hold "point #".
fn without_comment(line: &str) -> &str {
    if !line.bytes().any(|byte| matches!(byte, b'#' | b'!' | b'/')) {
        return line;
    }
    let Some(first_digit) = line.find(|c: char| c.is_ascii_digit()) else { return line };
    let follows_gap =
        |at: usize| line[..at].ends_with(|c: char| c.is_whitespace() || c.is_ascii_digit() || ",;".contains(c));
    let marks = line.match_indices(['#', '!', '/']).map(|(at, _)| at);
    marks
        .into_iter()
        .find(|&at| {
            at > first_digit && follows_gap(at) && !line[..at].ends_with("#DIV/0") && starts_comment(&line[at..])
        })
        .map_or(line, |at| &line[..at])
}

/// Whether more rows read as `1,5 2,5` than speak against it.
pub fn has_decimal_commas(text: &str) -> bool {
    let vote = |line: &str| {
        let tokens: Vec<&str> = without_comment(line)
            .split([';', '\t', ' '])
            .filter(|token| token.contains(|c: char| c.is_ascii_digit()))
            .collect();
        let is_decimal =
            |token: &&str| !token.ends_with(',') && token.matches(',').count() == 1 && parse_number(token).is_some();
        match tokens.iter().filter(|token| token.contains(',')).collect::<Vec<_>>() {
            with_comma if with_comma.is_empty() => 0,
            with_comma if tokens.len() > 1 && with_comma.iter().copied().all(is_decimal) => 1,
            _ => -1,
        }
    };
    text.contains(',') && text.lines().take(2000).map(vote).sum::<i32>() > 0
}

fn split(line: &str, decimal_comma: bool) -> Vec<&str> {
    if line.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b' ' | b'.' | b'-' | b'+' | b'e' | b'E')) {
        return line.split_ascii_whitespace().collect();
    }
    let hard = [';', '\t', '|', ','].into_iter().filter(|&c| c != ',' || !decimal_comma);
    // A tab that only pads a comma-separated row is not its separator.
    let pads_commas = !decimal_comma && (line.contains(",\t") || line.contains("\t,") || !line.trim().contains('\t'));
    let mut ways = hard
        .filter(|&c| line.contains(c) && !(c == '\t' && pads_commas && line.contains(',')))
        .map(|separator| split_outside_quotes(line, |c| c == separator))
        .filter(|cells| cells.iter().filter(|cell| !cell.trim().is_empty()).count() > 1)
        .map(|cells| cells.into_iter().flat_map(split_if_numbers).collect::<Vec<_>>());
    if let Some(first) = ways.next() {
        // A label may hold another separator, and its row would then pass for a remark.
        let has_numbers = |cells: &Vec<&str>, least| {
            cells.iter().filter_map(|cell| Cell::new(cell).number).take(least).count() == least
        };
        return ways.find(|other| !has_numbers(&first, 1) && has_numbers(other, 3)).unwrap_or(first);
    }
    let line = line.trim_matches(|c: char| c.is_whitespace() || ",;|".contains(c));
    split_outside_quotes(line, char::is_whitespace).into_iter().filter(|cell| !cell.is_empty()).collect()
}

/// Rows aligned by a mix of tabs and spaces hold several numbers between two tabs.
fn split_if_numbers(cell: &str) -> Vec<&str> {
    let words: Vec<&str> = cell.split_ascii_whitespace().collect();
    if words.len() > 1 && words.iter().all(|word| parse_number(word).is_some()) { words } else { vec![cell] }
}

fn split_outside_quotes(line: &str, is_separator: impl Fn(char) -> bool) -> Vec<&str> {
    // A lone one is a mark of inches, or ends a text from the line before.
    let (are_paired, mut quoted) = (line.matches('"').count().is_multiple_of(2), false);
    line.split(|c| {
        quoted ^= c == '"' && are_paired;
        !quoted && is_separator(c)
    })
    .collect()
}

fn parse_number(text: &str) -> Option<f64> {
    let value = text.parse::<f64>().ok().or_else(|| {
        let bare = text.trim_start_matches(['(', '\'']).trim_end_matches(')');
        if !bare.starts_with(|c: char| c.is_numeric() || "+-.,−–－".contains(c)) {
            return None;
        }
        // Of a point and a comma, the later one is the decimal mark and the other groups thousands.
        let grouping = match (bare.rfind('.'), bare.rfind(',')) {
            (Some(point), Some(comma)) => Some(if point > comma { ',' } else { '.' }),
            _ => None,
        };
        if grouping.is_some_and(|mark| {
            bare.split(mark).skip(1).any(|group| group.chars().take_while(char::is_ascii_digit).count() != 3)
        }) {
            return None;
        }
        let plain = bare.chars().filter(|&c| Some(c) != grouping && !"\u{a0}\u{202f}'".contains(c)).map(|c| match c {
            ',' => '.',
            'd' | 'D' => 'e',
            '−' | '–' => '-',
            // The full-width forms of East Asian keyboards.
            '－'..='９' => char::from_u32(u32::from(c) - 0xFEE0).unwrap_or(c),
            other => other,
        });
        plain.collect::<String>().parse().ok()
    })?;
    (value.abs() < LARGEST_NUMBER).then_some(value + 0.0)
}
