//! Numbers and lists as people read them, and making users' text safe to show.

use crate::geometry::Point;

/// Rounds `value` to `digits` significant digits. The result is never a negative zero.
pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{:.*e}", digits.saturating_sub(1), value).parse().unwrap_or(value) + 0.0
}

/// Writes `value` to `digits` significant digits, with no trailing zeros. Very large and very small values get an
/// exponent.
pub fn significant(value: f64, digits: usize) -> String {
    let rounded = rounded(value, digits);
    if rounded == 0.0 || (1e-5..1e9).contains(&rounded.abs()) { format!("{rounded}") } else { format!("{rounded:e}") }
}

/// 1, 2, 5 and 10 times the power of ten at or below `near`.
fn round_numbers(near: f64) -> impl DoubleEndedIterator<Item = f64> {
    let decade = 10f64.powf(near.log10().floor());
    [1.0, 2.0, 5.0, 10.0].into_iter().map(move |digit| digit * decade)
}

/// The smallest number of the form 1, 2 or 5 times a power of ten that is not below `value`.
pub fn round_up(value: f64) -> f64 {
    round_numbers(value).find(|round| *round >= value * (1.0 - 1e-9)).unwrap_or(value)
}

/// The largest number of the form 1, 2 or 5 times a power of ten that is not above `value`.
pub fn round_down(value: f64) -> f64 {
    round_numbers(value).rfind(|round| *round <= value * (1.0 + 1e-9)).unwrap_or(value)
}

/// The number of decimals that gives the smallest value in a column `digits` significant digits.
///
/// Values below a ten-thousandth of the largest do not count.
pub fn decimals_for(values: impl Iterator<Item = f64> + Clone, digits: usize) -> usize {
    let largest = values.clone().fold(0.0, f64::max);
    let smallest = values.filter(|value| *value > 1e-4 * largest).fold(largest, f64::min);
    if smallest > 0.0 {
        (digits as f64 - 1.0 - rounded(smallest, digits).log10().floor()).clamp(0.0, 15.0) as usize
    } else {
        0
    }
}

/// Writes a point as "(x, y, z)" to five digits. A coordinate that is only rounding noise is written as 0.
pub fn coordinates(point: Point) -> String {
    let noise = 1e-9 * point.coords.amax();
    let [x, y, z] = [point.x, point.y, point.z].map(|c| significant(if c.abs() < noise { 0.0 } else { c }, 5));
    format!("({x}, {y}, {z})")
}

/// Writes a count with its noun: "1 point", "2 points".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Writes numbers with their noun, sorted and in runs: "section 3", "sections 1-4, 7". A long list is cut short.
pub fn numbered(noun: &str, numbers: &[usize]) -> String {
    let mut numbers = numbers.to_vec();
    numbers.sort_unstable();
    numbers.dedup();
    let runs: Vec<String> = numbers
        .chunk_by(|a, b| a + 1 == *b)
        .map(|run| match run {
            [first, .., last] => format!("{first}-{last}"),
            _ => run[0].to_string(),
        })
        .collect();
    let shown = if runs.len() > 12 { format!("{} and more", runs[..12].join(", ")) } else { runs.join(", ") };
    format!("{noun}{} {shown}", if numbers.len() == 1 { "" } else { "s" })
}

/// The candidate that `word` is most likely a misspelling of.
pub fn nearest_word<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let similarity = |candidate: &str| strsim::jaro_winkler(&word.to_lowercase(), &candidate.to_lowercase());
    // The Jaro-Winkler similarity is 1 for equal words. The threshold allows a slip of a letter or two.
    candidates.into_iter().filter(|c| similarity(c) > 0.8).max_by(|a, b| similarity(a).total_cmp(&similarity(b)))
}

/// The start of some text from a file, safe to quote in a message.
pub fn excerpt(text: &str) -> String {
    let mut shown: String = text.trim().chars().take(48).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.trim().chars().count() > 48 {
        shown.push('…');
    }
    shown
}

/// Gives a message a capital letter and a full stop. A file or field name at its start keeps its case.
pub fn sentence(text: &str) -> String {
    let is_name = text.split_whitespace().next().is_some_and(|word| word.contains(['.', '_', '`']));
    let mut letters = text.chars();
    let first: String = letters
        .next()
        .map(|first| if is_name { first.into() } else { first.to_uppercase().collect() })
        .unwrap_or_default();
    format!("{first}{}.", letters.as_str())
}

/// Replaces every run of spaces, line breaks and control codes by one space.
pub fn one_line(text: &str) -> String {
    let is_gap =
        |letter: char| letter.is_whitespace() || letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    text.split(is_gap).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// Escapes text, as one line, so that it stays text within an element or an attribute of XML or HTML.
pub fn as_xml(text: &str) -> String {
    one_line(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Parses a comma-separated list of numbers, as flags take them. Returns `None` if any is not a finite number.
pub fn numbers(text: &str) -> Option<Vec<f64>> {
    text.split(',').map(|word| word.trim().parse().ok().filter(|value: &f64| value.abs() < 1e30)).collect()
}

/// Lets serde store a type as the text of its `Display` and `FromStr`.
macro_rules! as_text {
    ($type:ty) => {
        impl TryFrom<String> for $type {
            type Error = String;

            fn try_from(text: String) -> Result<Self, String> {
                text.parse()
            }
        }

        impl From<$type> for String {
            fn from(value: $type) -> Self {
                value.to_string()
            }
        }
    };
}
pub(crate) use as_text;

/// Whether a value is its type's default. Serde uses this to leave a field out of a written scene.
pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
