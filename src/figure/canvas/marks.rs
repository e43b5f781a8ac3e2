//! Flat drawing that both the window and a file can show.

use super::palette::Rgb;

/// On the canvas, from its upper left.
pub type Position = [f64; 2];

/// Which part of a text stands at its position. Vertically it is always the middle.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TextAnchor {
    Start,
    Middle,
    /// By its middle, and read from below upward.
    Upright,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Mark {
    Line {
        points: Vec<Position>,
        width: f64,
        colour: Rgb,
    },
    /// The window draws only convex ones.
    Patch {
        corners: Vec<Position>,
        colour: Rgb,
    },
    /// A rectangle whose evenly spaced colours run from its bottom to its top.
    Gradient {
        top_left: Position,
        size: [f64; 2],
        colours: Vec<Rgb>,
    },
    Text {
        at: Position,
        text: String,
        size: f64,
        anchor: TextAnchor,
        colour: Rgb,
    },
}

pub(crate) fn rectangle([x, y]: Position, [width, height]: [f64; 2]) -> Vec<Position> {
    vec![[x, y], [x + width, y], [x + width, y + height], [x, y + height]]
}

pub(crate) fn disc([x, y]: Position, radius: f64) -> Vec<Position> {
    let sides = (4.0 * radius).clamp(10.0, 32.0) as u32;
    (0..sides)
        .map(|k| (f64::from(k) * std::f64::consts::TAU / f64::from(sides)).sin_cos())
        .map(|(sin, cos)| [x + radius * cos, y + radius * sin])
        .collect()
}
