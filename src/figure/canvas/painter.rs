//! Drawing marks in a figure's nominal units.

use super::layout::Canvas;
use super::marks::{Mark, Position, TextAnchor, rectangle};
use super::palette::{Palette, Rgb};
use crate::scene::Background;

pub const TEXT: f64 = 13.0;
pub const RULE: f64 = 0.9;

/// Draws in nominal units, which it scales to the canvas.
pub struct Painter {
    pub marks: Vec<Mark>,
    pub zoom: f64,
    pub palette: Palette,
    pub width: f64,
    pub height: f64,
    pub has_backing: bool,
}

impl Painter {
    pub fn new(canvas: Canvas, background: Background) -> Self {
        let (width, height) = (canvas.width / canvas.zoom, canvas.height / canvas.zoom);
        Self {
            marks: Vec::new(),
            zoom: canvas.zoom,
            palette: Palette::on(background),
            width,
            height,
            has_backing: false,
        }
    }

    pub fn scaled(&self, position: Position) -> Position {
        position.map(|value| value * self.zoom)
    }

    pub fn line(&mut self, points: &[Position], width: f64, colour: Rgb) {
        self.marks.push(Mark::Line {
            points: points.iter().map(|&point| self.scaled(point)).collect(),
            width: width * self.zoom,
            colour,
        });
    }

    pub fn outline(&mut self, corners: &[Position]) {
        self.line(&[corners, &corners[..2]].concat(), RULE, self.palette.foreground);
    }

    pub fn patch(&mut self, corners: &[Position], colour: Rgb) {
        self.marks.push(Mark::Patch { corners: corners.iter().map(|&corner| self.scaled(corner)).collect(), colour });
    }

    pub fn backing(&mut self, top_left: Position, size: [f64; 2]) {
        if self.has_backing {
            // On whole pixels its edge needs no smoothing, which would show as a faint frame.
            let corners =
                rectangle(top_left, size).into_iter().map(|corner| self.scaled(corner).map(f64::round)).collect();
            self.marks.push(Mark::Patch { corners, colour: self.palette.background });
        }
    }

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
