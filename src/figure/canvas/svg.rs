//! Writing marks as SVG elements.

use super::marks::{Mark, Position, TextAnchor};
use super::palette::Rgb;
use crate::text::as_xml;

/// The fonts that an SVG file asks for. Inter is the widest of them, so text that fits in it fits in all.
pub const FONTS: &str = "Inter, Helvetica, Arial, sans-serif";

/// Rounds a coordinate to a hundredth of a pixel, and never gives a negative zero.
pub fn number(value: f64) -> f64 {
    (100.0 * value).round() / 100.0 + 0.0
}

/// The value of a `points` attribute.
pub fn points(points: &[Position]) -> String {
    points.iter().map(|&[x, y]| format!("{},{}", number(x), number(y))).collect::<Vec<_>>().join(" ")
}

/// The marks as SVG elements, one on each line.
pub fn elements(marks: &[Mark]) -> String {
    marks.iter().enumerate().map(|(id, mark)| element(id, mark) + "\n").collect()
}

/// The element for a mark. `id` names its gradient, if it has one.
fn element(id: usize, mark: &Mark) -> String {
    match mark {
        Mark::Line { points: positions, width, colour } => {
            format!(
                r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="{}"/>"#,
                points(positions),
                number(*width)
            )
        }
        Mark::Patch { corners, colour } => format!(r#"<polygon points="{}" fill="{colour}"/>"#, points(corners)),
        Mark::Gradient { top_left: [x, y], size: [width, height], colours } => {
            let stop = |(k, colour): (usize, &Rgb)| {
                format!(r#"<stop offset="{}" stop-color="{colour}"/>"#, k as f64 / (colours.len() - 1) as f64)
            };
            let stops: String = colours.iter().enumerate().map(stop).collect();
            format!(
                r#"<linearGradient id="g{id}" x1="0" y1="1" x2="0" y2="0">{stops}</linearGradient><rect x="{x}" y="{y}" width="{width}" height="{height}" fill="url(#g{id})"/>"#
            )
        }
        Mark::Text { at, text, size, anchor, colour } => {
            let align = if *anchor == TextAnchor::Start { "start" } else { "middle" };
            let turn = if *anchor == TextAnchor::Upright { " rotate(-90)" } else { "" };
            // Inter's digits are 0.727 of its size tall, and the baseline lies half of that below the middle.
            let placement = format!(
                r#"transform="translate({}){turn}" y="{}" text-anchor="{align}""#,
                points(&[*at]),
                number(0.3635 * size)
            );
            format!(r#"<text {placement} font-size="{}" fill="{colour}">{}</text>"#, number(*size), as_xml(text))
        }
    }
}
