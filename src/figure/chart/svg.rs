//! Plots for print, as SVG.

use crate::figure::canvas::{Canvas, Painter, Position, RULE, Rgb, TextAnchor, rectangle, svg, text_width};
use crate::scene::Background;
use crate::text::{round_up, significant};

const TEXT: f64 = 12.0;
const GRID: Rgb = Rgb([226, 229, 234]);

#[derive(Debug, Clone, PartialEq)]
pub enum Series {
    Line(Vec<Position>, Rgb),
    Dots(Vec<Position>, Rgb),
    /// Filled, with a fine outline.
    Area(Vec<Position>, Rgb),
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Chart {
    /// With their units.
    pub labels: [String; 2],
    pub series: Vec<Series>,
    /// Further points that the axes reach, such as the origin.
    pub reaching: Vec<Position>,
    /// Both axes have one scale.
    pub is_true_shape: bool,
}

/// Round values from `least` to `most`, no closer than `step`.
fn ticks([least, most]: [f64; 2], step: f64) -> Vec<(f64, String)> {
    let step = round_up(step);
    let values = (0..40)
        .map(|k| ((least / step - 1e-9).ceil() + f64::from(k)) * step)
        .take_while(|&value| value <= most + 1e-9 * step);
    values.map(|value| (value, significant(value, 8).replace('-', "−"))).collect()
}

impl Chart {
    fn ranges(&self) -> [[f64; 2]; 2] {
        let points = self
            .series
            .iter()
            .flat_map(|(Series::Line(points, _) | Series::Dots(points, _) | Series::Area(points, _))| points);
        [0, 1].map(|k| {
            let values = points.clone().chain(&self.reaching).map(|point| point[k]).filter(|value| value.is_finite());
            let [least, most] = values
                .map(|own| [own; 2])
                .reduce(|all, own| [all[0].min(own[0]), all[1].max(own[0])])
                .unwrap_or_default();
            let margin = (0.04 * (most - least)).max(1e-4 * most.abs()).max(1e-12);
            [if least == 0.0 && !self.is_true_shape { 0.0 } else { least - margin }, most + margin]
        })
    }

    /// A true shape is given the room that it fills, within reason.
    pub fn suited_height(&self, width: f64) -> f64 {
        let [wide, high] = self.ranges().map(|[least, most]| most - least);
        (width * if self.is_true_shape { (0.07 + 0.88 * high / wide).clamp(0.22, 0.55) } else { 0.3 }).round()
    }

    /// Its text is 12 of these units high.
    pub fn svg(&self, [width, height]: [f64; 2]) -> String {
        let mut pen = Painter::new(Canvas { width, height, zoom: 1.0 }, Background::White);
        let (mut ranges, ink, corner) = (self.ranges(), pen.palette.foreground, [76.0, 8.0]);
        let size = [width - corner[0] - 18.0, height - corner[1] - 44.0];
        let rate = |ranges: &[[f64; 2]; 2], k: usize| (ranges[k][1] - ranges[k][0]) / size[k];
        if self.is_true_shape {
            let common = rate(&ranges, 0).max(rate(&ranges, 1));
            ranges =
                [0, 1].map(|k| [-0.5, 0.5].map(|side| (ranges[k][0] + ranges[k][1]) / 2.0 + side * common * size[k]));
        }
        let place = |[x, y]: Position| {
            [corner[0] + (x - ranges[0][0]) / rate(&ranges, 0), corner[1] + (ranges[1][1] - y) / rate(&ranges, 1)]
        };
        let (right, bottom) = (corner[0] + size[0], corner[1] + size[1]);
        for (value, label) in ticks(ranges[0], 48.0 * rate(&ranges, 0)) {
            let [x, _] = place([value, 0.0]);
            pen.line(&[[x, corner[1]], [x, bottom]], RULE, GRID);
            pen.text([x, bottom + 12.0], &label, TEXT, TextAnchor::Middle, ink);
        }
        let mut widest: f64 = 0.0;
        for (value, label) in ticks(ranges[1], if self.is_true_shape { 48.0 } else { 26.0 } * rate(&ranges, 1)) {
            let ([_, y], text) = (place([0.0, value]), TEXT.min(52.0 / text_width(&label, 1.0)));
            widest = widest.max(text_width(&label, text));
            pen.line(&[[corner[0], y], [right, y]], RULE, GRID);
            pen.text([corner[0] - 6.0 - text_width(&label, text), y], &label, text, TextAnchor::Start, ink);
        }
        self.series.iter().for_each(|series| draw(&mut pen, series, place));
        pen.outline(&rectangle(corner, size));
        pen.text([corner[0] + size[0] / 2.0, bottom + 32.0], &self.labels[0], TEXT, TextAnchor::Middle, ink);
        pen.text(
            [corner[0] - widest - 17.0, corner[1] + size[1] / 2.0],
            &self.labels[1],
            TEXT,
            TextAnchor::Upright,
            ink,
        );
        format!(
            "<svg viewBox=\"0 0 {width} {height}\" font-family=\"{}\" stroke-linejoin=\"round\">\n{}</svg>",
            svg::FONTS,
            svg::elements(&pen.marks)
        )
    }
}

fn draw(pen: &mut Painter, series: &Series, place: impl Fn(Position) -> Position) {
    let (Series::Line(points, colour) | Series::Dots(points, colour) | Series::Area(points, colour)) = series;
    let points: Vec<Position> = points.iter().map(|&point| place(point)).collect();
    match series {
        Series::Line(..) => pen.line(&points, 1.4, *colour),
        Series::Dots(..) => points.iter().for_each(|&at| {
            pen.patch(&crate::figure::canvas::disc(at, if points.len() > 40 { 1.6 } else { 2.6 }), *colour)
        }),
        Series::Area(..) => {
            pen.patch(&points, *colour);
            pen.line(&points, 0.4, colour.mix(pen.palette.foreground, 0.5));
        }
    }
}
