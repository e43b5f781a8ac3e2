//! Splits a line into cells, whatever its separator, and finds where its comment begins.

use crate::read::decode::parse_table_number;

/// The decimal mark is judged from this many lines at the start of a file.
const DECIMAL_MARK_SAMPLE_LINES: usize = 2000;

/// Whether `text` begins with a comment mark: `#`, `!`, `%` or `//`.
pub fn starts_comment(text: &str) -> bool {
    // A spreadsheet's failed formula must be reported, and not skipped as a comment.
    let is_failed_formula =
        ["#N/A", "#DIV/0", "#VALUE", "#REF!", "#NUM!", "#NAME?"].iter().any(|word| text.starts_with(word));
    (text.starts_with(['#', '!', '%']) || text.starts_with("//")) && !is_failed_formula
}

/// The line without its trailing comment. Only a mark after a digit counts, so that a header may hold "point #".
pub fn without_comment(line: &str) -> &str {
    if !line.bytes().any(|byte| matches!(byte, b'#' | b'!' | b'/')) {
        return line;
    }
    let Some(first_digit) = line.find(|c: char| c.is_ascii_digit()) else { return line };
    let begins_comment = |&at: &usize| {
        let (before, rest) = line.split_at(at);
        let follows_cell = before.ends_with(|c: char| c.is_whitespace() || c.is_ascii_digit() || ",;".contains(c));
        at > first_digit && follows_cell && !before.ends_with("#DIV/0") && starts_comment(rest)
    };
    let mut marks = line.match_indices(['#', '!', '/']).map(|(at, _)| at);
    marks.find(begins_comment).map_or(line, |at| &line[..at])
}

/// Whether the text's commas are decimal marks: more lines read like `1,5 2,5` than have commas of another kind.
pub fn has_decimal_commas(text: &str) -> bool {
    let is_decimal =
        |token: &&str| !token.ends_with(',') && token.matches(',').count() == 1 && parse_table_number(token).is_some();
    let vote = |line: &str| {
        let tokens: Vec<&str> = without_comment(line)
            .split([';', '\t', ' '])
            .filter(|token| token.contains(|c: char| c.is_ascii_digit()))
            .collect();
        let with_comma: Vec<&str> = tokens.iter().copied().filter(|token| token.contains(',')).collect();
        if with_comma.is_empty() {
            0
        } else if tokens.len() > 1 && with_comma.iter().all(is_decimal) {
            1
        } else {
            -1
        }
    };
    text.contains(',') && text.lines().take(DECIMAL_MARK_SAMPLE_LINES).map(vote).sum::<i32>() > 0
}

/// Splits a line at the first of `;`, tab, `|` and `,` that divides it, or else at its spaces.
///
/// A separator between quotes does not count. The cells keep their quotes and padding.
pub fn split_into_cells(line: &str, decimal_comma: bool) -> Vec<&str> {
    let is_plain_numbers =
        line.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b' ' | b'.' | b'-' | b'+' | b'e' | b'E'));
    if is_plain_numbers {
        return line.split_ascii_whitespace().collect();
    }
    split_at_separator(line, decimal_comma).unwrap_or_else(|| {
        let line = line.trim_matches(|c: char| c.is_whitespace() || ",;|".contains(c));
        split_outside_quotes(line, char::is_whitespace).into_iter().filter(|cell| !cell.is_empty()).collect()
    })
}

/// The cell without the spaces and quotes round it.
pub fn unquoted(cell: &str) -> &str {
    cell.trim().trim_matches('"').trim()
}

/// Splits at a separator other than spaces. Returns `None` if none of them gives two cells that are not empty.
fn split_at_separator(line: &str, decimal_comma: bool) -> Option<Vec<&str>> {
    let tabs_only_pad = !decimal_comma
        && line.contains(',')
        && (line.contains(",\t") || line.contains("\t,") || !line.trim().contains('\t'));
    let can_separate = |&separator: &char| match separator {
        ',' => !decimal_comma,
        '\t' => !tabs_only_pad,
        _ => true,
    };
    let mut candidates = [';', '\t', '|', ',']
        .into_iter()
        .filter(|separator| can_separate(separator) && line.contains(*separator))
        .map(|separator| split_outside_quotes(line, |c| c == separator))
        .filter(|cells| cells.iter().filter(|cell| !cell.trim().is_empty()).count() > 1)
        .map(|cells| cells.into_iter().flat_map(split_if_numbers).collect::<Vec<_>>());
    let first = candidates.next()?;
    // A label may hold another separator, as in `a;b,1,2,3`. Split there, its row would pass for a remark.
    let has_numbers = |cells: &[&str], count: usize| {
        cells.iter().filter_map(|cell| parse_table_number(unquoted(cell))).take(count).count() == count
    };
    Some(candidates.find(|other| !has_numbers(&first, 1) && has_numbers(other, 3)).unwrap_or(first))
}

/// Splits a cell that holds several numbers, as rows aligned by a mix of tabs and spaces have between two tabs.
fn split_if_numbers(cell: &str) -> Vec<&str> {
    let words: Vec<&str> = cell.split_ascii_whitespace().collect();
    if words.len() > 1 && words.iter().all(|word| parse_table_number(word).is_some()) { words } else { vec![cell] }
}

fn split_outside_quotes(line: &str, is_separator: impl Fn(char) -> bool) -> Vec<&str> {
    // An unpaired quote means inches, or ends a text from the line before, so it quotes nothing.
    let quotes_are_paired = line.matches('"').count().is_multiple_of(2);
    let mut is_quoted = false;
    line.split(|c| {
        is_quoted ^= c == '"' && quotes_are_paired;
        !is_quoted && is_separator(c)
    })
    .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_separator_gives_the_same_cells() {
        for line in ["1 2 3", "1,2,3", "1; 2; 3", "1|2|3", "1,\t2,\t3", "1\t2  3", "\"1\",\"2\",\"3\""] {
            let cells: Vec<&str> = split_into_cells(line, false).into_iter().map(unquoted).collect();
            assert_eq!(cells, ["1", "2", "3"], "{line}");
        }
    }

    #[test]
    fn commas_are_decimal_marks_only_beside_another_separator() {
        assert!(has_decimal_commas("1,5;2,5\n3;4,5"));
        assert!(!has_decimal_commas("1,5\n2,5") && !has_decimal_commas("1, 5, 2"));
    }

    #[test]
    fn a_comment_is_cut_off_but_a_failed_formula_and_a_header_are_kept() {
        assert_eq!(without_comment("1 2 # tip"), "1 2 ");
        for line in ["1,#DIV/0!,3", "point #,x,y"] {
            assert_eq!(without_comment(line), line);
        }
    }
}
