//! Reads numbers, counts and units in the many spellings that files have.

use crate::model::Units;

/// A number of this size or more is refused. No coordinate comes near it, and its square still fits an `f64`.
pub const MAX_NUMBER: f64 = 1e30;

/// The distance in Unicode from an ASCII character to its full-width form, which East Asian keyboards type.
const FULL_WIDTH_OFFSET: u32 = 0xFEE0;

/// The number in a table's cell, such as `1.5`, `1,5`, `1.234,5`, `(1.5)` or Fortran's `1.5D-3`.
///
/// The result is always finite, and never a negative zero.
pub fn parse_table_number(text: &str) -> Option<f64> {
    let value = text.parse::<f64>().ok().or_else(|| in_plain_spelling(text)?.parse().ok())?;
    // Adding zero turns -0 into 0.
    (value.abs() < MAX_NUMBER).then_some(value + 0.0)
}

/// Respells a number so that Rust can parse it. Returns `None` for what is plainly not a number.
fn in_plain_spelling(text: &str) -> Option<String> {
    let bare = text.trim_start_matches(['(', '\'']).trim_end_matches(')');
    if !bare.starts_with(|c: char| c.is_numeric() || "+-.,−–－".contains(c)) {
        return None;
    }
    // If there are both a point and a comma, the later one is the decimal mark and the other groups thousands.
    let thousands_mark = match (bare.rfind('.'), bare.rfind(',')) {
        (Some(point), Some(comma)) => Some(if point > comma { ',' } else { '.' }),
        _ => None,
    };
    let has_three_digits = |group: &str| group.chars().take_while(char::is_ascii_digit).count() == 3;
    if thousands_mark.is_some_and(|mark| !bare.split(mark).skip(1).all(has_three_digits)) {
        return None;
    }
    let groups_digits = |c: char| Some(c) == thousands_mark || "\u{a0}\u{202f}'".contains(c);
    let plain = |c: char| match c {
        ',' => '.',
        'd' | 'D' => 'e',
        '−' | '–' => '-',
        '－'..='９' => char::from_u32(u32::from(c) - FULL_WIDTH_OFFSET).unwrap_or(c),
        other => other,
    };
    Some(bare.chars().filter(|&c| !groups_digits(c)).map(plain).collect())
}

/// A number in a mesh file. It may be NaN, or have the decimal comma of the computer that wrote it.
pub fn parse_mesh_number(word: &str) -> Option<f64> {
    word.parse().ok().or_else(|| word.replace(',', ".").parse().ok())
}

/// The value as a count, if it is a whole number from 1 to below a billion.
pub fn as_count(value: f64) -> Option<usize> {
    (value.fract() == 0.0 && (1.0..1e9).contains(&value)).then_some(value as usize)
}

/// The units that a comment states, as in `units: mm`.
pub fn units_in_comment(comment: &str) -> Option<Units> {
    let lower_case = comment.to_lowercase();
    let (_, after_keyword) = lower_case.split_once("unit")?;
    // Single letters are skipped because the first may be the "s" of "units".
    let mut words = after_keyword.split(|c: char| !c.is_alphabetic()).filter(|word| word.len() > 1 || *word == "m");
    words.next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_gives_the_same_number() {
        for text in ["-1234.5", "-1234,5", "-1,234.5", "-1.234,5", "−1'234.5", "-1.2345D+3", "－１２３４．５"]
        {
            assert_eq!(parse_table_number(text), Some(-1234.5), "{text}");
        }
    }

    #[test]
    fn words_lists_and_infinities_are_not_numbers() {
        for text in ["", "d3", "1,2.5", "1.5mm", "nan", "inf", "1e300"] {
            assert_eq!(parse_table_number(text), None, "{text}");
        }
    }

    #[test]
    fn a_comment_states_units_only_right_after_the_keyword() {
        assert_eq!(units_in_comment("# Units = M"), Some(Units::Metre));
        assert_eq!(units_in_comment("unit normals in mm"), None);
    }
}
