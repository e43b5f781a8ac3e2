//! What stands at the right of a figure, and says what its colours mean.

use super::colour_scale::{ColourScale, Field, superscript};
use super::key::Key;
use crate::figure::canvas::{
    CORNER, Canvas, LEGEND_WIDTH, MARGIN, Mark, Painter, RULE, Rgb, TEXT, TextAnchor, rectangle, text_width,
};
use crate::model::{Axis, Units};
use crate::scene::{Overlay, View};
use crate::text::{round_up, significant};

/// The height of a key's row, and the side of its swatch.
const ROW: f64 = 21.0;
const SWATCH: f64 = 14.0;
/// At the top for the title, and at the bottom for the scale bar with its remark.
const KEPT_CLEAR: f64 = 62.0;

pub enum Legend<'a> {
    Field(Field, &'a ColourScale),
    Normals,
    List(&'a Key),
    /// A key with too many entries to list.
    Stack(&'a Key),
}

impl<'a> Legend<'a> {
    pub fn new(view: &View, scale: Option<&'a ColourScale>, key: Option<&'a Key>, canvas: Canvas) -> Option<Self> {
        let room = canvas.height / canvas.zoom - 2.0 * (CORNER + MARGIN);
        let is_narrow = |key| Self::List(key).width() < 0.45 * canvas.width / canvas.zoom;
        match (Field::of(view.overlay).zip(scale), key) {
            (Some((field, scale)), _) => Some(Self::Field(field, scale)),
            (_, Some(key)) if ROW * key.entries.len() as f64 <= room.max(6.0 * ROW) && is_narrow(key) => {
                Some(Self::List(key))
            }
            (_, Some(key)) => Some(Self::Stack(key)),
            _ => (view.overlay == Overlay::Normals).then_some(Self::Normals),
        }
    }

    pub fn width(&self) -> f64 {
        let longest = match self {
            Self::List(key) => key.entries.iter().map(|entry| text_width(&entry.label, TEXT)).fold(0.0, f64::max),
            Self::Stack(key) => key.entries.iter().map(|entry| text_width(&entry.short, TEXT)).fold(0.0, f64::max),
            _ => 0.0,
        };
        (longest + SWATCH + 28.0).max(LEGEND_WIDTH)
    }

    pub fn draw(&self, pen: &mut Painter, units: Units) {
        match self {
            Self::Field(field, scale) => pen.legend(field, scale, units),
            Self::Normals => pen.normals_key(),
            Self::List(key) => pen.list(key, self.width()),
            Self::Stack(key) => pen.stack(key, self.width()),
        }
    }
}

impl Painter {
    fn bar_length(&self) -> f64 {
        (0.55 * self.height).min(380.0).min(self.height - 2.0 * (KEPT_CLEAR + 18.0))
    }

    fn list(&mut self, key: &Key, width: f64) {
        let (length, ink) = (ROW * key.entries.len() as f64, self.palette.foreground);
        let (left, top) = (self.width - MARGIN - width + 16.0, (self.height - length) / 2.0 - 20.0);
        self.backing([left - 10.0, top - 16.0], [width + 2.0, length + 34.0]);
        self.text([left, top], key.title, TEXT + 1.0, TextAnchor::Start, ink);
        for (entry, row) in key.entries.iter().rev().zip(1..) {
            let y = top + ROW * f64::from(row) + 3.0;
            let swatch = rectangle([left, y - SWATCH / 2.0], [SWATCH; 2]);
            self.patch(&swatch, entry.colour);
            self.outline(&swatch);
            self.text([left + SWATCH + 8.0, y], &entry.label, TEXT, TextAnchor::Start, ink);
        }
    }

    fn stack(&mut self, key: &Key, width: f64) {
        let (length, count, ink) = (self.bar_length(), key.entries.len(), self.palette.foreground);
        let (left, top) = (self.width - MARGIN - width + 16.0, (self.height - length) / 2.0 - 4.0);
        self.backing([left - 10.0, top - 34.0], [width + 2.0, length + 46.0]);
        self.text([left, top - 18.0], key.title, TEXT + 1.0, TextAnchor::Start, ink);
        let band = length / count as f64;
        // Bands thinner than this would shimmer, and are drawn in their mean colour.
        let joined = if band < 3.0 { 2 * (1.5 / band).ceil() as usize } else { 1 };
        for (k, entries) in key.entries.chunks(joined).enumerate() {
            let colour = entries
                .iter()
                .zip(1..)
                .fold(entries[0].colour, |mean, (entry, seen)| mean.mix(entry.colour, 1.0 / f64::from(seen)));
            // Each reaches to the top and is covered by the next, so that no seam shows.
            self.patch(&rectangle([left, top], [SWATCH, length - band * (k * joined) as f64]), colour);
        }
        self.outline(&rectangle([left, top], [SWATCH, length]));
        let every = round_up((22.0 / band).max(1.0)) as usize;
        let is_clear = |k: usize| band * k.min(count - 1 - k) as f64 > 15.0;
        for k in (0..count).filter(|&k| k == 0 || k + 1 == count || ((k + 1) % every == 0 && is_clear(k))) {
            let y = top + length - band * (k as f64 + 0.5);
            self.line(&[[left + SWATCH, y], [left + SWATCH + 4.0, y]], RULE, ink);
            self.text([left + SWATCH + 8.0, y], &key.entries[k].short, TEXT, TextAnchor::Start, ink);
        }
    }

    /// Arrow ends show that values go on beyond the range.
    fn legend(&mut self, field: &Field, scale: &ColourScale, units: Units) {
        const BAR: f64 = 15.0;
        const ARROW: f64 = 13.0;
        let (ink, (labels, exponent)) = (self.palette.foreground, tick_labels(scale));
        let length = self.bar_length();
        let (left, top) = (self.width - MARGIN - LEGEND_WIDTH + 16.0, (self.height - length) / 2.0 - 10.0);
        let (right, bottom) = (left + BAR, top + length);
        let longest = labels.iter().map(|(_, label)| text_width(label, 1.0)).fold(0.0, f64::max);
        let closest = labels
            .windows(2)
            .map(|pair| length * (scale.fraction(pair[1].0) - scale.fraction(pair[0].0)))
            .fold(f64::MAX, f64::min);
        let label_size = TEXT.min(52.0 / longest).min(closest);
        let name_at = right + 8.0 + label_size * longest + 15.0;
        self.backing([left - 10.0, top - ARROW - 8.0], [name_at + 24.0 - left, length + 2.0 * ARROW + 16.0]);
        let tips = [(bottom, ARROW, 0), (top, -ARROW, 1)]
            .map(|(y, reach, end)| [left + BAR / 2.0, y + reach * f64::from(scale.clips[end])]);
        self.patch(
            &[[left, bottom - 1.0], [right, bottom - 1.0], [right, bottom], tips[0], [left, bottom]],
            scale.ramp.at(0.0),
        );
        self.patch(&[[left, top], tips[1], [right, top], [right, top + 1.0], [left, top + 1.0]], scale.ramp.at(1.0));
        self.marks.push(Mark::Gradient {
            top_left: self.scaled([left, top]),
            size: self.scaled([BAR, length]),
            colours: scale.ramp.0.to_vec(),
        });
        self.outline(&[[left, bottom], [left, top], tips[1], [right, top], [right, bottom], tips[0]]);
        for (tick, label) in labels {
            let y = bottom - length * scale.fraction(tick);
            self.line(&[[right, y], [right + 4.0, y]], RULE, ink);
            self.text([right + 8.0, y], &label, label_size, TextAnchor::Start, ink);
        }
        let factor = if exponent == 0 { String::new() } else { format!("10{} ", superscript(exponent)) };
        let unit = format!("{factor}{}", field.unit(units));
        let title = format!("{}{}", field.name, if scale.is_estimated { ", estimated" } else { "" });
        let mut name = if unit.is_empty() { title } else { format!("{title} ({})", unit.trim_end()) };
        if let Some(friction) = scale.friction {
            name += &format!(", against a friction of {}", significant(friction, 3));
            let y = bottom - length * scale.fraction(friction).clamp(0.0, 1.0);
            self.line(&[[left - 4.0, y], [right, y]], 2.0, ink);
        }
        let size = (TEXT + 1.0).min((self.height - 2.0 * KEPT_CLEAR) / text_width(&name, 1.0));
        self.text([name_at, self.height / 2.0 - 10.0], &name, size, TextAnchor::Upright, ink);
    }

    fn normals_key(&mut self) {
        let (left, top, ink) =
            (self.width - MARGIN - LEGEND_WIDTH + 30.0, self.height / 2.0 - 90.0, self.palette.foreground);
        self.backing([left - 10.0, top - 16.0], [72.0, 176.0]);
        self.text([left, top], "Normal", TEXT + 1.0, TextAnchor::Start, ink);
        let ways =
            Axis::ALL.into_iter().flat_map(|axis| [("+", 1.0), ("−", -1.0)].map(|(sign, way)| (axis, sign, way)));
        for ((axis, sign, way), row) in ways.zip(1..) {
            let y = top + 23.0 * f64::from(row) + 2.0;
            let swatch = rectangle([left, y - 7.5], [15.0; 2]);
            self.patch(&swatch, Rgb::of_normal((axis.direction() * way).into()));
            self.outline(&swatch);
            self.text([left + 23.0, y], &format!("{sign}{}", axis.letter()), TEXT, TextAnchor::Start, ink);
        }
    }
}

/// Each tick with its label, and the power of ten that was taken out of all.
fn tick_labels(scale: &ColourScale) -> (Vec<(f64, String)>, i32) {
    let (ticks, largest) = (scale.ticks(), scale.range.min.abs().max(scale.range.max.abs()));
    let exponent = if (0.01..1e5).contains(&largest) { 0 } else { 3 * (largest.log10() / 3.0 + 1e-9).floor() as i32 };
    let step = ticks.windows(2).map(|pair| pair[1] - pair[0]).next().unwrap_or(largest) / 10f64.powi(exponent);
    let decimals = (-(step.log10() + 1e-6).floor()).clamp(0.0, 12.0) as usize;
    let label = |tick: f64| match tick / 10f64.powi(exponent) {
        value if scale.is_logarithmic || value == 0.0 => significant(value, 3),
        value => format!("{value:.decimals$}"),
    };
    (ticks.into_iter().map(|tick| (tick, label(tick).replace('-', "−"))).collect(), exponent)
}
