//! Marks: the flat lines, shapes and text that the window, a PNG and an SVG can all show.

use super::palette::Rgb;

/// A point on the canvas, in pixels to the right of and below its upper left corner.
pub type Position = [f64; 2];

/// Which point of a text stands at its position. Across the line, it is always the middle.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TextAnchor {
    /// The text starts at the position.
    Start,
    /// The text is centred on the position.
    Middle,
    /// The text is centred on the position, and turned to read from the bottom up.
    Upright,
}

/// One thing that is drawn flat on the canvas. All its lengths are in pixels.
#[derive(Debug, Clone, PartialEq)]
pub enum Mark {
    /// A polyline.
    Line { points: Vec<Position>, width: f64, colour: Rgb },
    /// A filled polygon. It must be convex, since the window draws no other.
    Patch { corners: Vec<Position>, colour: Rgb },
    /// A rectangle whose evenly spaced colours run from its bottom to its top.
    Gradient { top_left: Position, size: [f64; 2], colours: Vec<Rgb> },
    /// One line of text, whose size is that of its font.
    Text { at: Position, text: String, size: f64, anchor: TextAnchor, colour: Rgb },
}

/// The corners of a rectangle, from its upper left corner and its size.
pub(crate) fn rectangle([x, y]: Position, [width, height]: [f64; 2]) -> Vec<Position> {
    vec![[x, y], [x + width, y], [x + width, y + height], [x, y + height]]
}

/// The corners of a regular polygon that looks like a circle.
pub(crate) fn disc([x, y]: Position, radius: f64) -> Vec<Position> {
    let sides = (4.0 * radius).clamp(10.0, 32.0) as u32;
    (0..sides)
        .map(|k| (f64::from(k) * std::f64::consts::TAU / f64::from(sides)).sin_cos())
        .map(|(sin, cos)| [x + radius * cos, y + radius * sin])
        .collect()
}
