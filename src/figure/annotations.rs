//! The legend, the triad, the scale bar and the title.

use super::field::{round_down, superscript};
use super::layout::{CORNER, LEGEND_WIDTH, MARGIN};
use super::marks::rectangle;
use super::{Anchor, Camera, Canvas, Field, Mark, Palette, Position, Rgb, Scale};
use crate::model::{Axis, Units};
use crate::scene::{Background, Overlay, View};
use crate::words::significant;

const TEXT: f64 = 13.0;
const RULE: f64 = 0.9;
/// A generous width for one letter, as a share of the text's size.
const LETTER: f64 = 0.62;

pub fn all(view: &View, units: Units, camera: &Camera, scale: Option<&Scale>, canvas: Canvas) -> Vec<Mark> {
    let (width, height) = (canvas.width / canvas.zoom, canvas.height / canvas.zoom);
    // Only a close-up can reach under the annotations.
    let mut pen = Pen {
        marks: Vec::new(),
        zoom: canvas.zoom,
        palette: Palette::on(view.background),
        width,
        height,
        has_backing: view.focus.is_some() && view.background != Background::Transparent,
    };
    match (Field::of(view.overlay), scale) {
        (Some(field), Some(scale)) => pen.legend(&field, scale, units),
        _ if view.overlay == Overlay::Normals => pen.normals_key(),
        _ => {}
    }
    pen.triad(camera);
    pen.scale_bar(camera.length_per_pixel() * canvas.zoom, units);
    pen.title(&view.title.split_whitespace().collect::<Vec<_>>().join(" "));
    pen.marks
}

/// Draws in nominal units, which it scales to the canvas.
struct Pen {
    marks: Vec<Mark>,
    zoom: f64,
    palette: Palette,
    width: f64,
    height: f64,
    has_backing: bool,
}

impl Pen {
    fn scaled(&self, position: Position) -> Position {
        position.map(|value| value * self.zoom)
    }

    fn line(&mut self, points: &[Position], width: f64, colour: Rgb) {
        self.marks.push(Mark::Line {
            points: points.iter().map(|&point| self.scaled(point)).collect(),
            width: width * self.zoom,
            colour,
        });
    }

    fn outline(&mut self, corners: &[Position]) {
        self.line(&[corners, &corners[..2]].concat(), RULE, self.palette.ink);
    }

    fn patch(&mut self, corners: &[Position], colour: Rgb) {
        self.marks.push(Mark::Patch { corners: corners.iter().map(|&corner| self.scaled(corner)).collect(), colour });
    }

    fn backing(&mut self, top_left: Position, size: [f64; 2]) {
        if self.has_backing {
            // On whole pixels its edge needs no smoothing, which would show as a faint frame.
            let corners =
                rectangle(top_left, size).into_iter().map(|corner| self.scaled(corner).map(f64::round)).collect();
            self.marks.push(Mark::Patch { corners, colour: self.palette.ground });
        }
    }

    fn text(&mut self, at: Position, text: &str, size: f64, anchor: Anchor, colour: Rgb) {
        self.marks.push(Mark::Text {
            at: self.scaled(at),
            text: text.to_owned(),
            size: size * self.zoom,
            anchor,
            colour,
        });
    }

    /// Arrow ends show that values go on beyond the range.
    fn legend(&mut self, field: &Field, scale: &Scale, units: Units) {
        const BAR: f64 = 15.0;
        const ARROW: f64 = 13.0;
        let (ink, (labels, exponent)) = (self.palette.ink, tick_labels(scale));
        let length = (0.55 * self.height).clamp(150.0, 380.0);
        let (left, top) = (self.width - MARGIN - LEGEND_WIDTH + 16.0, (self.height - length) / 2.0 - 10.0);
        let (right, bottom) = (left + BAR, top + length);
        let longest = labels.iter().map(|(_, label)| label.chars().count()).max().unwrap_or(1) as f64;
        let label_size = TEXT.min(52.0 / (LETTER * longest));
        let name_at = right + 8.0 + LETTER * label_size * longest + 13.0;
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
            let y = bottom - length * scale.share(tick);
            self.line(&[[right, y], [right + 4.0, y]], RULE, ink);
            self.text([right + 8.0, y], &label, label_size, Anchor::Start, ink);
        }
        let factor = if exponent == 0 { String::new() } else { format!("10{} ", superscript(exponent)) };
        self.text(
            [name_at, top + length / 2.0],
            &format!("{} ({factor}{})", field.name, field.unit(units)),
            TEXT + 1.0,
            Anchor::Upright,
            ink,
        );
    }

    fn normals_key(&mut self) {
        let (left, top, ink) = (self.width - MARGIN - LEGEND_WIDTH + 30.0, self.height / 2.0 - 90.0, self.palette.ink);
        self.backing([left - 10.0, top - 16.0], [72.0, 176.0]);
        self.text([left, top], "Normal", TEXT + 1.0, Anchor::Start, ink);
        let ways =
            Axis::ALL.into_iter().flat_map(|axis| [("+", 1.0), ("−", -1.0)].map(|(sign, way)| (axis, sign, way)));
        for ((axis, sign, way), row) in ways.zip(1..) {
            let y = top + 23.0 * f64::from(row) + 2.0;
            let swatch = rectangle([left, y - 7.5], [15.0; 2]);
            self.patch(&swatch, Rgb::of_normal((axis.direction() * way).into()));
            self.outline(&swatch);
            self.text([left + 23.0, y], &format!("{sign}{}", axis.letter()), TEXT, Anchor::Start, ink);
        }
    }

    fn triad(&mut self, camera: &Camera) {
        const ARM: f64 = 32.0;
        let (frame, origin) = (camera.frame, [MARGIN / 2.0 + CORNER / 2.0, self.height - MARGIN / 2.0 - CORNER / 2.0]);
        self.backing(origin.map(|middle| middle - CORNER / 2.0), [CORNER; 2]);
        let mut axes: Vec<(Axis, Rgb)> = Axis::ALL.into_iter().zip(Palette::AXES).collect();
        axes.sort_by(|a, b| a.0.direction().dot(&frame.toward).total_cmp(&b.0.direction().dot(&frame.toward)));
        let drawn = |axis: Axis| [axis.direction().dot(&frame.right), -axis.direction().dot(&frame.up)];
        for (axis, colour) in axes {
            let colour = colour.mix(self.palette.ink, 0.12);
            let [dx, dy] = drawn(axis);
            let shown = dx.hypot(dy);
            // An axis seen end-on has no arrow, and its letter stands opposite the other two.
            let [dx, dy] = if shown < 0.2 {
                [0, 1].map(|k| -axis.across().map(drawn).iter().map(|way| way[k]).sum::<f64>())
            } else {
                [dx, dy]
            };
            let at = |along: f64, aside: f64| {
                [
                    origin[0] + (dx * along - dy * aside) / dx.hypot(dy),
                    origin[1] + (dy * along + dx * aside) / dx.hypot(dy),
                ]
            };
            let (arm, head) = (ARM * shown, 8.0 * shown.sqrt());
            if shown >= 0.2 {
                self.line(&[origin, at(arm - head + 1.0, 0.0)], 1.6, colour);
                self.patch(&[at(arm, 0.0), at(arm - head, 3.0), at(arm - head, -3.0)], colour);
            }
            // A letter steps aside from a longer arrow that would run through it.
            let letter = at(arm.max(3.0) + 8.5, 0.0);
            let covers = |other: &Axis| {
                let ([x, y], [own_x, own_y]) = (drawn(*other), [letter[0] - origin[0], letter[1] - origin[1]]);
                x.hypot(y) > shown && x * own_x + y * own_y > 0.0 && (x * own_y - y * own_x).abs() < 8.0 * x.hypot(y)
            };
            let aside = axis
                .across()
                .into_iter()
                .find(covers)
                .map(|other| 9f64.copysign(drawn(other)[0] * dy - drawn(other)[1] * dx));
            self.text(aside.map_or(letter, |aside| at(arm + 2.0, aside)), axis.letter(), TEXT, Anchor::Middle, colour);
        }
    }

    /// It holds for lengths in the plane of the picture.
    fn scale_bar(&mut self, length_per_unit: f64, units: Units) {
        let length = round_down(CORNER * length_per_unit);
        let (middle, half, y) =
            (self.width - MARGIN - CORNER / 2.0, length / length_per_unit / 2.0, self.height - MARGIN - 2.0);
        self.backing([middle - CORNER / 2.0 - 8.0, y - 28.0], [CORNER + 16.0, 38.0]);
        self.line(
            &[[middle - half, y - 5.0], [middle - half, y], [middle + half, y], [middle + half, y - 5.0]],
            1.3,
            self.palette.ink,
        );
        self.text(
            [middle, y - 15.0],
            &format!("{} {units}", significant(length, 3)),
            TEXT,
            Anchor::Middle,
            self.palette.ink,
        );
    }

    fn title(&mut self, title: &str) {
        let letters = title.chars().count() as f64;
        if letters > 0.0 {
            let capitals = title.chars().filter(|letter| letter.is_uppercase() || !letter.is_ascii()).count() as f64;
            let width_per_size = 0.56 * letters + 0.25 * capitals;
            let size = 17f64.min((self.width - 2.0 * MARGIN) / width_per_size);
            self.backing(
                [(self.width - width_per_size * size) / 2.0 - 6.0, MARGIN - 8.0],
                [width_per_size * size + 12.0, 28.0],
            );
            self.text([self.width / 2.0, MARGIN + 6.0], title, size, Anchor::Middle, self.palette.ink);
        }
    }
}

/// Each tick with its label, and the power of ten that was taken out of all.
fn tick_labels(scale: &Scale) -> (Vec<(f64, String)>, i32) {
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
