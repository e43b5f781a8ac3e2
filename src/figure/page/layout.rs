//! The paper that a figure is for, and how one view or several share it.

use std::ops::RangeInclusive;

use crate::error::{Error, Result};
use crate::figure::annotation::draw_title;
use crate::figure::canvas::{Canvas, MIN_SIDE, Mark, Painter, TEXT, TITLE_HEIGHT};
use crate::figure::composition::Composition;
use crate::figure::shown_part::ShownPart;
use crate::model::Model;
use crate::scene::{Background, Focus, View};
use crate::text::significant;

const MM_PER_INCH: f64 = 25.4;
/// On paper of a given width, text is no smaller than so many points while it has room.
const LEGIBLE_POINTS: f64 = 7.5;
const SHEET_TITLE: f64 = 21.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Paper {
    pub pixels: [u32; 2],
    pub dpi: f64,
    /// Its size in print is what was asked for, and so its text is kept legible there.
    pub is_printed: bool,
}

impl Default for Paper {
    fn default() -> Self {
        Self { pixels: [1600, 1200], dpi: 300.0, is_printed: false }
    }
}

impl Paper {
    pub const SIDES: RangeInclusive<u32> = 16..=16_384;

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

    pub fn millimetres(&self) -> [f64; 2] {
        self.pixels.map(|side| f64::from(side) / self.dpi * MM_PER_INCH)
    }

    /// For a panel of this size on it.
    pub fn canvas(&self, pixels: [u32; 2]) -> Canvas {
        let usual = Canvas::figure(pixels);
        let legible = if self.is_printed { LEGIBLE_POINTS / 72.0 * self.dpi / TEXT } else { 0.0 };
        Canvas { zoom: usual.zoom.max(legible.min(usual.width.min(usual.height) / MIN_SIDE)), ..usual }
    }
}

/// The columns and rows of panels.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Tiling(pub [u32; 2]);

impl Tiling {
    /// Without `columns`, as suits paper of this width over height, or else any paper.
    pub fn new(count: usize, columns: Option<u32>, aspect: Option<f64>) -> Self {
        let count = count.max(1) as u32;
        let with = |columns: u32| Self([columns.clamp(1, count), count.div_ceil(columns.clamp(1, count))]);
        let panel_width =
            |aspect: f64, Self([columns, rows]): Self| (aspect / f64::from(columns)).min(4.0 / 3.0 / f64::from(rows));
        let best = |aspect: f64| {
            (1..=count)
                .max_by(|&a, &b| panel_width(aspect, with(a)).total_cmp(&panel_width(aspect, with(b))).then(b.cmp(&a)))
        };
        with(columns.or(aspect.and_then(best)).unwrap_or(if count == 3 {
            3
        } else {
            f64::from(count).sqrt().ceil() as u32
        }))
    }

    /// Pixels that suit it.
    pub fn usual_size(self) -> [u32; 2] {
        let unit = if self.0 == [1, 1] { 400 } else { 300.min(Paper::SIDES.end() / (4 * self.0[0].max(self.0[1]))) };
        [4 * unit * self.0[0], 3 * unit * self.0[1]]
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Panel {
    pub view: View,
    /// Its upper left.
    pub corner: [u32; 2],
    pub canvas: Canvas,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Page {
    pub paper: Paper,
    pub background: Background,
    pub panels: Vec<Panel>,
    /// The title over all.
    pub marks: Vec<Mark>,
}

impl Page {
    pub fn single(view: View, paper: Paper) -> Self {
        let (background, canvas) = (view.background, paper.canvas(paper.pixels));
        Self { paper, background, panels: vec![Panel { view, corner: [0; 2], canvas }], marks: Vec::new() }
    }

    /// Row by row, each under its letter and its title or name. All have the first one's ground. There must be one.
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
        share_scale(model, &mut panels);
        let mut pen = Painter::new(Canvas { zoom, ..Canvas::figure(paper.pixels) }, background);
        draw_title(&mut pen, title, SHEET_TITLE);
        Ok(Self { paper, background, panels, marks: pen.marks })
    }
}

/// Fitted views that differ only in their direction are drawn to one scale, as on a drawing.
fn share_scale(model: &Model, panels: &mut [Panel]) {
    let undirected =
        |view: &View| View { from: Default::default(), name: String::new(), title: String::new(), ..view.clone() };
    let first = undirected(&panels[0].view);
    if first.focus.is_none() && panels.iter().all(|panel| undirected(&panel.view) == first) {
        let shown_parts = ShownPart::all(model, &first);
        let fitted: Vec<Focus> = panels
            .iter()
            .map(|own| Composition::new(&shown_parts, model.units, &own.view, own.canvas).camera.focus)
            .collect();
        let height = fitted.iter().map(|focus| focus.height).fold(0.0, f64::max);
        panels.iter_mut().zip(fitted).for_each(|(panel, focus)| panel.view.focus = Some(Focus { height, ..focus }));
    }
}
