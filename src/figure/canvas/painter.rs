//! Drawing marks in a figure's nominal units.

use super::layout::Canvas;
use super::marks::{Mark, Position, TextAnchor, rectangle};
use super::palette::{Palette, Rgb};
use crate::scene::Background;

/// The font size of labels.
pub const LABEL_SIZE: f64 = 13.0;
/// The width of thin lines, such as ticks and outlines.
pub const THIN_LINE: f64 = 0.9;

/// Collects marks. It takes all positions and sizes in nominal units, and scales them to the canvas.
pub struct Painter {
    /// The marks so far, in the order of drawing.
    pub marks: Vec<Mark>,
    /// The number of pixels in one nominal unit.
    pub zoom: f64,
    pub palette: Palette,
    /// The width of the canvas in nominal units.
    pub width: f64,
    /// The height of the canvas in nominal units.
    pub height: f64,
    /// Whether [`backing`](Self::backing) draws anything, which it needs to where the model may lie under the marks.
    pub has_backing: bool,
}

impl Painter {
    /// A painter with no marks yet, whose colours suit the background.
    pub fn new(canvas: Canvas, background: Background) -> Self {
        Self {
            marks: Vec::new(),
            zoom: canvas.zoom,
            palette: Palette::on(background),
            width: canvas.width / canvas.zoom,
            height: canvas.height / canvas.zoom,
            has_backing: false,
        }
    }

    /// A position in nominal units, in pixels.
    pub fn scaled(&self, position: Position) -> Position {
        position.map(|value| value * self.zoom)
    }

    /// Draws a polyline.
    pub fn line(&mut self, points: &[Position], width: f64, colour: Rgb) {
        self.marks.push(Mark::Line {
            points: points.iter().map(|&point| self.scaled(point)).collect(),
            width: width * self.zoom,
            colour,
        });
    }

    /// Draws a thin line round a polygon of two corners or more, in the colour of text.
    pub fn outline(&mut self, corners: &[Position]) {
        self.line(&[corners, &corners[..2]].concat(), THIN_LINE, self.palette.foreground);
    }

    /// Fills a convex polygon.
    pub fn patch(&mut self, corners: &[Position], colour: Rgb) {
        self.marks.push(Mark::Patch { corners: corners.iter().map(|&corner| self.scaled(corner)).collect(), colour });
    }

    /// Covers a rectangle with the background, so that the marks drawn on it next can be read over the model.
    pub fn backing(&mut self, top_left: Position, size: [f64; 2]) {
        if self.has_backing {
            // On whole pixels its edge needs no smoothing, which would show as a faint frame.
            let corners =
                rectangle(top_left, size).into_iter().map(|corner| self.scaled(corner).map(f64::round)).collect();
            self.marks.push(Mark::Patch { corners, colour: self.palette.background });
        }
    }

    /// Writes one line of text.
    pub fn text(&mut self, at: Position, text: &str, size: f64, anchor: TextAnchor, colour: Rgb) {
        self.marks.push(Mark::Text {
            at: self.scaled(at),
            text: text.to_owned(),
            size: size * self.zoom,
            anchor,
            colour,
        });
    }
}
