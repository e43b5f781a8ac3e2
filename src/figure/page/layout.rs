//! The paper that a figure is for, and how one view or several share it.

use std::ops::RangeInclusive;

use crate::error::{Error, Result};
use crate::figure::annotation::draw_title;
use crate::figure::canvas::{Canvas, LABEL_SIZE, MIN_SIDE, Mark, Painter, TITLE_HEIGHT};
use crate::figure::composition::Composition;
use crate::figure::shown_part::ShownPart;
use crate::model::Model;
use crate::scene::{Background, Focus, View};
use crate::text::significant;

const MM_PER_INCH: f64 = 25.4;
/// In print, text is no smaller than this many points, as long as there is room for it.
const MIN_TEXT_POINTS: f64 = 7.5;
const PAGE_TITLE_SIZE: f64 = 21.0;

/// The size and the resolution of a figure.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Paper {
    /// The width and the height.
    pub pixels: [u32; 2],
    pub dpi: f64,
    /// Whether the user gave its size in millimetres, in which case its text is kept legible at that size.
    pub is_printed: bool,
}

impl Default for Paper {
    fn default() -> Self {
        Self { pixels: [1600, 1200], dpi: 300.0, is_printed: false }
    }
}

impl Paper {
    /// The number of pixels that a side may have.
    pub const SIDES: RangeInclusive<u32> = 16..=16_384;

    /// Paper of a size in print. It is an error if a side would have too few pixels or too many.
    pub fn printed(millimetres: [f64; 2], dpi: f64) -> Result<Self> {
        let sides = millimetres.map(|side| (side / MM_PER_INCH * dpi).round());
        let pixels = sides.map(|side| side as u32);
        if pixels.iter().all(|side| Self::SIDES.contains(side)) {
            return Ok(Self { pixels, dpi, is_printed: true });
        }
        let [width, height] = sides.map(|side| significant(side, 9));
        let remedy = format!(
            "Change the size or the resolution, so that each side has {} to {}.",
            Self::SIDES.start(),
            Self::SIDES.end()
        );
        Err(Error::new(format!("at {dpi} dpi that size has {width} × {height} pixels"), remedy))
    }

    /// The width and the height in print.
    pub fn millimetres(&self) -> [f64; 2] {
        self.pixels.map(|side| f64::from(side) / self.dpi * MM_PER_INCH)
    }

    /// The canvas for a panel of this size on the paper.
    pub fn canvas(&self, pixels: [u32; 2]) -> Canvas {
        let on_screen = Canvas::figure(pixels);
        let legible_zoom = if self.is_printed { MIN_TEXT_POINTS / 72.0 * self.dpi / LABEL_SIZE } else { 0.0 };
        Canvas {
            zoom: on_screen.zoom.max(legible_zoom.min(on_screen.width.min(on_screen.height) / MIN_SIDE)),
            ..on_screen
        }
    }
}

/// The numbers of columns and of rows in which the panels of a page stand.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Tiling(pub [u32; 2]);

impl Tiling {
    /// A tiling for `count` panels. Unless `columns` is given, it is the one that makes them largest on paper of this
    /// `aspect`, which is width over height, or without that a nearly square one.
    pub fn new(count: usize, columns: Option<u32>, aspect: Option<f64>) -> Self {
        let count = count.max(1) as u32;
        let with_columns = |columns: u32| Self([columns.clamp(1, count), count.div_ceil(columns.clamp(1, count))]);
        let panel_width =
            |aspect: f64, Self([columns, rows]): Self| (aspect / f64::from(columns)).min(4.0 / 3.0 / f64::from(rows));
        let best = |aspect: f64| {
            (1..=count).max_by(|&a, &b| {
                panel_width(aspect, with_columns(a)).total_cmp(&panel_width(aspect, with_columns(b))).then(b.cmp(&a))
            })
        };
        let nearly_square = if count == 3 { 3 } else { f64::from(count).sqrt().ceil() as u32 };
        with_columns(columns.or(aspect.and_then(best)).unwrap_or(nearly_square))
    }

    /// The size in pixels of a page on which each panel has the proportions 4:3.
    pub fn default_size(self) -> [u32; 2] {
        let unit = if self.0 == [1, 1] { 400 } else { 300.min(Paper::SIDES.end() / (4 * self.0[0].max(self.0[1]))) };
        [4 * unit * self.0[0], 3 * unit * self.0[1]]
    }
}

/// One view on a page.
#[derive(Debug, Clone, PartialEq)]
pub struct Panel {
    pub view: View,
    /// The position of its upper left corner on the page, in pixels.
    pub corner: [u32; 2],
    pub canvas: Canvas,
}

/// A whole figure: one view or several, laid out on paper.
#[derive(Debug, Clone, PartialEq)]
pub struct Page {
    pub paper: Paper,
    pub background: Background,
    pub panels: Vec<Panel>,
    /// The title above all the panels.
    pub marks: Vec<Mark>,
}

impl Page {
    /// A page that one view fills.
    pub fn single(view: View, paper: Paper) -> Self {
        let background = view.background;
        let canvas = paper.canvas(paper.pixels);
        Self { paper, background, panels: vec![Panel { view, corner: [0; 2], canvas }], marks: Vec::new() }
    }

    /// Lays out one view or more row by row, each under a letter and its caption, and all on the first one's
    /// background.
    ///
    /// It is an error if the paper is too small for so many.
    pub fn of_several(
        model: &Model,
        views: &[View],
        title: &str,
        paper: Paper,
        Tiling(counts): Tiling,
    ) -> Result<Self> {
        let zoom = paper.canvas([0, 1].map(|k| (paper.pixels[k] / counts[k]).max(1))).zoom;
        let top = if title.trim().is_empty() { 0 } else { (1.4 * TITLE_HEIGHT * zoom) as u32 };
        let size = [paper.pixels[0] / counts[0], (paper.pixels[1] - top) / counts[1]];
        if size.iter().any(|side| side < Paper::SIDES.start()) {
            return Err(Error::new(
                format!("{} views have no room on a figure of this size", views.len()),
                "Give a larger size, or fewer views.",
            ));
        }
        let background = views[0].background;
        let panel = |(view, k): (&View, u32)| {
            let letter = char::from_u32(u32::from('a') + k)
                .filter(char::is_ascii_lowercase)
                .map_or((k + 1).to_string(), String::from);
            let view = View { title: format!("({letter}) {}", view.caption()), background, ..view.clone() };
            Panel { view, corner: [k % counts[0] * size[0], top + k / counts[0] * size[1]], canvas: paper.canvas(size) }
        };
        let mut panels: Vec<Panel> = views.iter().zip(0..).map(panel).collect();
        use_one_scale(model, &mut panels);
        let mut painter = Painter::new(Canvas { zoom, ..Canvas::figure(paper.pixels) }, background);
        draw_title(&mut painter, title, PAGE_TITLE_SIZE);
        Ok(Self { paper, background, panels, marks: painter.marks })
    }
}

/// Fitted views that differ only in their direction are drawn to one scale, as on an engineering drawing.
fn use_one_scale(model: &Model, panels: &mut [Panel]) {
    let without_direction =
        |view: &View| View { from: Default::default(), name: String::new(), title: String::new(), ..view.clone() };
    let first = without_direction(&panels[0].view);
    if first.focus.is_none() && panels.iter().all(|panel| without_direction(&panel.view) == first) {
        let shown_parts = ShownPart::all(model, &first);
        let fitted: Vec<Focus> = panels
            .iter()
            .map(|panel| Composition::new(&shown_parts, model.units, &panel.view, panel.canvas).camera.focus)
            .collect();
        let height = fitted.iter().map(|focus| focus.height).fold(0.0, f64::max);
        panels.iter_mut().zip(fitted).for_each(|(panel, focus)| panel.view.focus = Some(Focus { height, ..focus }));
    }
}
