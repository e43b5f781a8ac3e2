//! The title above a figure.

use crate::figure::canvas::{LABEL_SIZE, MARGIN, Painter, TextAnchor, text_width};
use crate::text::one_line;

const LINE_HEIGHT: f64 = 17.0;

/// Writes a title in type of `size`. A long title gets smaller type, and two lines if it would be smaller than labels.
pub fn draw_title(painter: &mut Painter, title: &str, size: f64) {
    let title = one_line(title);
    let free_width = painter.width - 2.0 * MARGIN;
    let largest_size = |line: &str| free_width / text_width(line, 1.0);
    let splits = title.match_indices(' ').map(|(at, _)| [&title[..at], &title[at + 1..]]);
    let most_even_split = splits.min_by_key(|[first, second]| first.len().abs_diff(second.len()));
    let (lines, size) = match most_even_split.filter(|_| largest_size(&title) < LABEL_SIZE) {
        Some(lines) => (lines.to_vec(), LABEL_SIZE),
        None => (vec![&title[..]], size),
    };
    let size = lines.iter().map(|line| largest_size(line)).fold(size, f64::min);
    for (line, row) in lines.iter().zip(0..).filter(|(line, _)| !line.is_empty()) {
        let width = text_width(line, size);
        let y = MARGIN + 6.0 + LINE_HEIGHT * (f64::from(row) - (lines.len() - 1) as f64 / 2.0);
        painter.backing([(painter.width - width) / 2.0 - 6.0, y - 0.65 * size], [width + 12.0, 1.3 * size]);
        painter.text([painter.width / 2.0, y], line, size, TextAnchor::Middle, painter.palette.foreground);
    }
}
