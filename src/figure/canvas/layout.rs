//! The canvas of a picture, and the area on it that the model may take without anything overlapping it.

use crate::scene::View;

/// The margin round a figure. This and the following lengths are in nominal units, which [`Canvas::zoom`] scales.
pub(crate) const MARGIN: f64 = 20.0;
/// The height that a title takes.
pub(crate) const TITLE_HEIGHT: f64 = 30.0;
/// The width that a legend takes at least.
pub(crate) const LEGEND_WIDTH: f64 = 104.0;
/// The side of the square at the lower left that holds the axes, which is also the longest that a scale bar gets.
pub(crate) const CORNER: f64 = 96.0;
/// The shortest side that a canvas may have in nominal units, below which its marks would collide.
pub(crate) const MIN_SIDE: f64 = 320.0;

/// The rectangle that one picture is drawn on, in pixels.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Canvas {
    pub width: f64,
    pub height: f64,
    /// The number of pixels in one nominal unit, by which text and lines are scaled.
    pub zoom: f64,
}

/// A rectangle in which the model may be drawn, in pixels from the upper left of the canvas.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct FreeArea {
    pub centre: [f64; 2],
    pub size: [f64; 2],
}

impl Canvas {
    /// The canvas for a figure of this size in pixels. Figures of one shape look the same at any size.
    pub fn figure([width, height]: [u32; 2]) -> Self {
        let [width, height] = [width, height].map(f64::from);
        let to_fit = (width / 800.0).min(height / 600.0);
        // On a long and narrow canvas the text goes by the area instead, as far as the shorter side has room for it.
        let by_area = (width * height).sqrt() / 1000.0;
        Self { width, height, zoom: to_fit.max(by_area).min(width.min(height) / MIN_SIDE) }
    }

    /// The width and the height in whole pixels.
    pub fn pixels(&self) -> [u32; 2] {
        [self.width, self.height].map(|side| side.round() as u32)
    }

    /// The two areas that the model can choose from: the full height between the corners, or the full width above them.
    ///
    /// `legend` is the width that the legend takes at the right.
    pub(crate) fn free_areas(&self, view: &View, legend: f64) -> [FreeArea; 2] {
        let top = if view.title.trim().is_empty() { 0.0 } else { TITLE_HEIGHT };

        [[CORNER, top, legend.max(CORNER + 8.0), 0.0], [0.0, top, legend, CORNER - MARGIN / 2.0]].map(|taken| {
            let [left, top, right, bottom] =
                taken.map(|side| (MARGIN + if view.bare { 0.0 } else { side }) * self.zoom);
            let size = [self.width - left - right, self.height - top - bottom].map(|side| side.max(1.0));
            FreeArea { centre: [left + size[0] / 2.0, top + size[1] / 2.0], size }
        })
    }
}
