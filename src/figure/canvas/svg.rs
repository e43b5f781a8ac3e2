//! Marks as SVG.

use super::marks::{Mark, Position, TextAnchor};
use super::palette::Rgb;
use crate::text::as_xml;

/// Inter is the widest of these, so text that fits in it fits in all.
pub const FONTS: &str = "Inter, Helvetica, Arial, sans-serif";

/// To a hundredth of a pixel.
pub fn number(value: f64) -> f64 {
    (100.0 * value).round() / 100.0 + 0.0
}

pub fn points(points: &[Position]) -> String {
    points.iter().map(|&[x, y]| format!("{},{}", number(x), number(y))).collect::<Vec<_>>().join(" ")
}

pub fn elements(marks: &[Mark]) -> String {
    marks.iter().enumerate().map(|(id, mark)| element(id, mark) + "\n").collect()
}

fn element(id: usize, mark: &Mark) -> String {
    match mark {
        Mark::Line { points: own, width, colour } => {
            format!(
                r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="{}"/>"#,
                points(own),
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
            let (align, turn) = (
                if *anchor == TextAnchor::Start { "start" } else { "middle" },
                if *anchor == TextAnchor::Upright { " rotate(-90)" } else { "" },
            );
            // Inter's digits are 0.727 of its size tall.
            let place = format!(
                r#"transform="translate({}){turn}" y="{}" text-anchor="{align}""#,
                points(&[*at]),
                number(0.3635 * size)
            );
            format!(r#"<text {place} font-size="{}" fill="{colour}">{}</text>"#, number(*size), as_xml(text))
        }
    }
}
