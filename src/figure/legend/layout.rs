//! Drawing the legend at the right of a figure. All lengths are in the figure's nominal units.

use super::colour_scale::ColourScale;
use super::key::Key;
use crate::analysis::fields::superscript;
use crate::figure::canvas::{
    CORNER, Canvas, LABEL_SIZE, LEGEND_WIDTH, MARGIN, Mark, Painter, Rgb, THIN_LINE, TextAnchor, rectangle, text_width,
};
use crate::model::{Axis, Units};
use crate::scene::{Overlay, View};
use crate::text::{round_up, significant};

/// The height of one entry of a key.
const ROW_HEIGHT: f64 = 21.0;
/// The side of the coloured square beside an entry.
const SWATCH: f64 = 14.0;
/// The height that is kept free at the top for the title, and at the bottom for the scale bar with its remark.
const KEPT_CLEAR: f64 = 62.0;

/// What stands at the right of a figure to explain its colours.
pub enum Legend<'a> {
    /// A colour bar for a field, with notes that state the field's parameters.
    ColourBar(&'a ColourScale, Vec<String>),
    /// The colours of the six axis directions in the overlay of normals.
    Normals,
    /// A key with each entry on a line of its own.
    List(&'a Key),
    /// A key with too many entries to list, drawn as a stack of bands of which some are labelled.
    Stack(&'a Key),
}

impl<'a> Legend<'a> {
    /// Chooses the legend for a picture, or none if its colours need no explanation.
    pub fn new(
        view: &View,
        scale: Option<&'a ColourScale>,
        notes: Vec<String>,
        key: Option<&'a Key>,
        canvas: Canvas,
    ) -> Option<Self> {
        let free_height = (canvas.height / canvas.zoom - 2.0 * (CORNER + MARGIN)).max(6.0 * ROW_HEIGHT);
        // A list may take less than half of the figure's width, so that the model stays the larger.
        let fits_as_list = |key: &'a Key| {
            ROW_HEIGHT * key.entries.len() as f64 <= free_height
                && Self::List(key).width() < 0.45 * canvas.width / canvas.zoom
        };
        match (scale, key) {
            (Some(scale), _) => Some(Self::ColourBar(scale, notes)),
            (_, Some(key)) if fits_as_list(key) => Some(Self::List(key)),
            (_, Some(key)) => Some(Self::Stack(key)),
            _ => (view.overlay == Overlay::Normals).then_some(Self::Normals),
        }
    }

    /// The width that the model must leave free for it.
    pub fn width(&self) -> f64 {
        let labels: Vec<&String> = match self {
            Self::List(key) => key.entries.iter().map(|entry| &entry.label).collect(),
            Self::Stack(key) => key.entries.iter().map(|entry| &entry.short_label).collect(),
            _ => Vec::new(),
        };
        let widest_label = labels.into_iter().map(|label| text_width(label, LABEL_SIZE)).fold(0.0, f64::max);
        (widest_label + SWATCH + 28.0).max(LEGEND_WIDTH)
    }

    /// Adds the legend's marks to the painter.
    pub fn draw(&self, painter: &mut Painter, units: Units) {
        match self {
            Self::ColourBar(scale, notes) => draw_colour_bar(painter, scale, notes, units),
            Self::Normals => draw_normals_key(painter),
            Self::List(key) => draw_list(painter, key, self.width()),
            Self::Stack(key) => draw_stack(painter, key, self.width()),
        }
    }
}

/// The height of a colour bar or a stack.
fn bar_height(painter: &Painter) -> f64 {
    (0.55 * painter.height).min(380.0).min(painter.height - 2.0 * (KEPT_CLEAR + 18.0))
}

fn draw_list(painter: &mut Painter, key: &Key, width: f64) {
    let ink = painter.palette.foreground;
    let height = ROW_HEIGHT * key.entries.len() as f64;
    let (left, top) = (painter.width - MARGIN - width + 16.0, (painter.height - height) / 2.0 - 20.0);
    painter.backing([left - 10.0, top - 16.0], [width + 2.0, height + 34.0]);
    painter.text([left, top], key.title, LABEL_SIZE + 1.0, TextAnchor::Start, ink);
    for (entry, row) in key.entries.iter().rev().zip(1..) {
        let y = top + ROW_HEIGHT * f64::from(row) + 3.0;
        let swatch = rectangle([left, y - SWATCH / 2.0], [SWATCH; 2]);
        painter.patch(&swatch, entry.colour);
        painter.outline(&swatch);
        painter.text([left + SWATCH + 8.0, y], &entry.label, LABEL_SIZE, TextAnchor::Start, ink);
    }
}

fn draw_stack(painter: &mut Painter, key: &Key, width: f64) {
    // Thinner bands would shimmer, so an even number of them is merged into one of their mean colour.
    const MIN_BAND_HEIGHT: f64 = 3.0;
    let ink = painter.palette.foreground;
    let height = bar_height(painter);
    let (left, top) = (painter.width - MARGIN - width + 16.0, (painter.height - height) / 2.0 - 4.0);
    painter.backing([left - 10.0, top - 34.0], [width + 2.0, height + 46.0]);
    painter.text([left, top - 18.0], key.title, LABEL_SIZE + 1.0, TextAnchor::Start, ink);

    let count = key.entries.len();
    let band = height / count as f64;
    let merged = if band < MIN_BAND_HEIGHT { 2 * (MIN_BAND_HEIGHT / 2.0 / band).ceil() as usize } else { 1 };
    for (k, entries) in key.entries.chunks(merged).enumerate() {
        let colours = entries.iter().map(|entry| entry.colour).zip(1..);
        let mean = colours.fold(entries[0].colour, |mean, (colour, so_far)| mean.mix(colour, 1.0 / f64::from(so_far)));
        // Each band reaches to the top and is covered by the next, so that no seam shows.
        painter.patch(&rectangle([left, top], [SWATCH, height - band * (k * merged) as f64]), mean);
    }
    painter.outline(&rectangle([left, top], [SWATCH, height]));

    let label_step = round_up((22.0 / band).max(1.0)) as usize;
    let is_clear_of_ends = |k: usize| band * k.min(count - 1 - k) as f64 > 15.0;
    for k in (0..count).filter(|&k| k == 0 || k + 1 == count || ((k + 1) % label_step == 0 && is_clear_of_ends(k))) {
        let y = top + height - band * (k as f64 + 0.5);
        painter.line(&[[left + SWATCH, y], [left + SWATCH + 4.0, y]], THIN_LINE, ink);
        painter.text([left + SWATCH + 8.0, y], &key.entries[k].short_label, LABEL_SIZE, TextAnchor::Start, ink);
    }
}

/// An end of the bar is pointed if values go on beyond the range there.
fn draw_colour_bar(painter: &mut Painter, scale: &ColourScale, notes: &[String], units: Units) {
    const BAR_WIDTH: f64 = 15.0;
    const TIP_HEIGHT: f64 = 13.0;
    const MAX_LABEL_WIDTH: f64 = 52.0;
    let ink = painter.palette.foreground;
    let height = bar_height(painter);
    let (left, top) = (painter.width - MARGIN - LEGEND_WIDTH + 16.0, (painter.height - height) / 2.0 - 10.0);
    let (right, bottom) = (left + BAR_WIDTH, top + height);

    let (labels, exponent) = tick_labels(scale);
    let widest_label = labels.iter().map(|(_, label)| text_width(label, 1.0)).fold(0.0, f64::max);
    let tick_gaps = labels.windows(2).map(|pair| height * (scale.fraction(pair[1].0) - scale.fraction(pair[0].0)));
    let label_size = tick_gaps.fold(LABEL_SIZE.min(MAX_LABEL_WIDTH / widest_label), f64::min);
    let title_x = right + 8.0 + label_size * widest_label + 15.0;
    painter.backing([left - 10.0, top - TIP_HEIGHT - 8.0], [title_x + 24.0 - left, height + 2.0 * TIP_HEIGHT + 16.0]);

    let lower_tip = [left + BAR_WIDTH / 2.0, bottom + TIP_HEIGHT * f64::from(scale.clips[0])];
    let upper_tip = [left + BAR_WIDTH / 2.0, top - TIP_HEIGHT * f64::from(scale.clips[1])];
    let lower_end = [[left, bottom - 1.0], [right, bottom - 1.0], [right, bottom], lower_tip, [left, bottom]];
    painter.patch(&lower_end, scale.ramp.at(0.0));
    painter.patch(&[[left, top], upper_tip, [right, top], [right, top + 1.0], [left, top + 1.0]], scale.ramp.at(1.0));
    painter.marks.push(Mark::Gradient {
        top_left: painter.scaled([left, top]),
        size: painter.scaled([BAR_WIDTH, height]),
        colours: scale.ramp.0.to_vec(),
    });
    painter.outline(&[[left, bottom], [left, top], upper_tip, [right, top], [right, bottom], lower_tip]);

    for (tick, label) in labels {
        let y = bottom - height * scale.fraction(tick);
        painter.line(&[[right, y], [right + 4.0, y]], THIN_LINE, ink);
        painter.text([right + 8.0, y], &label, label_size, TextAnchor::Start, ink);
    }
    if let Some((_, limit)) = scale.limit {
        let y = bottom - height * scale.fraction(limit).clamp(0.0, 1.0);
        painter.line(&[[left - 4.0, y], [right, y]], 2.0, ink);
    }
    let title = bar_title(scale, exponent, notes, units);
    let title_size = (LABEL_SIZE + 1.0).min((painter.height - 2.0 * KEPT_CLEAR) / text_width(&title, 1.0));
    painter.text([title_x, painter.height / 2.0 - 10.0], &title, title_size, TextAnchor::Upright, ink);
}

/// The field's name and unit, with the power of ten that the tick labels leave out, its limit and its parameters.
fn bar_title(scale: &ColourScale, exponent: i32, notes: &[String], units: Units) -> String {
    let factor = if exponent == 0 { String::new() } else { format!("10{} ", superscript(exponent)) };
    let unit = format!("{factor}{}", scale.field.unit(units));
    let name = format!("{}{}", scale.field.name, if scale.is_estimated { ", estimated" } else { "" });
    let mut phrases = vec![if unit.is_empty() { name } else { format!("{name} ({})", unit.trim_end()) }];
    phrases.extend(scale.limit.map(|(name, limit)| format!("against a {name} of {}", significant(limit, 3))));
    phrases.extend_from_slice(notes);
    phrases.join(", ")
}

fn draw_normals_key(painter: &mut Painter) {
    let ink = painter.palette.foreground;
    let (left, top) = (painter.width - MARGIN - LEGEND_WIDTH + 30.0, painter.height / 2.0 - 90.0);
    painter.backing([left - 10.0, top - 16.0], [72.0, 176.0]);
    painter.text([left, top], "Normal", LABEL_SIZE + 1.0, TextAnchor::Start, ink);
    let entries = Axis::ALL.into_iter().flat_map(|axis| {
        [("+", 1.0), ("−", -1.0)].map(|(symbol, sign)| (format!("{symbol}{}", axis.letter()), axis.direction() * sign))
    });
    for ((label, normal), row) in entries.zip(1..) {
        let y = top + 23.0 * f64::from(row) + 2.0;
        let swatch = rectangle([left, y - 7.5], [15.0; 2]);
        painter.patch(&swatch, Rgb::of_normal(normal.into()));
        painter.outline(&swatch);
        painter.text([left + 23.0, y], &label, LABEL_SIZE, TextAnchor::Start, ink);
    }
}

/// Each tick with its label, and the power of ten that is taken out of all the labels. That is a multiple of three.
fn tick_labels(scale: &ColourScale) -> (Vec<(f64, String)>, i32) {
    let ticks = scale.ticks();
    let largest = scale.range.min.abs().max(scale.range.max.abs());
    let exponent = if (0.01..1e5).contains(&largest) { 0 } else { 3 * (largest.log10() / 3.0 + 1e-9).floor() as i32 };
    let step = ticks.windows(2).map(|pair| pair[1] - pair[0]).next().unwrap_or(largest) / 10f64.powi(exponent);
    let decimals = (-(step.log10() + 1e-6).floor()).clamp(0.0, 12.0) as usize;
    let label = |tick: f64| match tick / 10f64.powi(exponent) {
        value if scale.is_logarithmic || value == 0.0 => significant(value, 3),
        value => format!("{value:.decimals$}"),
    };
    (ticks.into_iter().map(|tick| (tick, label(tick).replace('-', "−"))).collect(), exponent)
}
