//! The room on a picture that the model may take, so that nothing overlaps it.

use crate::scene::View;

/// In the units that `Canvas::zoom` scales.
pub(crate) const MARGIN: f64 = 20.0;
pub(crate) const TITLE_HEIGHT: f64 = 30.0;
pub(crate) const LEGEND_WIDTH: f64 = 104.0;
/// The triad stands in a square of this side at the lower left, and the scale bar is no longer.
pub(crate) const CORNER: f64 = 96.0;
/// A canvas is no smaller than this, or its marks would meet.
pub(crate) const MIN_SIDE: f64 = 320.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Canvas {
    pub width: f64,
    pub height: f64,
    /// How much larger than their nominal size text and marks are.
    pub zoom: f64,
}

/// From the upper left.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct FreeArea {
    pub middle: [f64; 2],
    pub size: [f64; 2],
}

impl Canvas {
    /// A figure looks the same at any size of one shape.
    pub fn figure([width, height]: [u32; 2]) -> Self {
        let [width, height] = [width, height].map(f64::from);
        Self {
            width,
            height,
            zoom: (width / 800.0)
                .min(height / 600.0)
                .max((width * height).sqrt() / 1000.0)
                .min(width.min(height) / MIN_SIDE),
        }
    }

    pub fn pixels(&self) -> [u32; 2] {
        [self.width, self.height].map(|side| side.round() as u32)
    }

    /// The two choices: the full height between the corners, or the full width above them. `legend` is the width at the right.
    pub(crate) fn free_areas(&self, view: &View, legend: f64) -> [FreeArea; 2] {
        let top = if view.title.trim().is_empty() { 0.0 } else { TITLE_HEIGHT };

        [[CORNER, top, legend.max(CORNER + 8.0), 0.0], [0.0, top, legend, CORNER - MARGIN / 2.0]].map(|taken| {
            let [left, top, right, bottom] =
                taken.map(|side| (MARGIN + if view.bare { 0.0 } else { side }) * self.zoom);
            let size = [self.width - left - right, self.height - top - bottom].map(|side| side.max(1.0));
            FreeArea { middle: [left + size[0] / 2.0, top + size[1] / 2.0], size }
        })
    }
}
