//! Draws a chart as SVG: grid, ticks and axis labels round its series.

use super::palette::ChartPalette;
use crate::analysis::charts::{Chart, ChartAxis, ChartPoint, ColourRole, Glyph, Marker, Proportions, Series};
use crate::figure::canvas::{Canvas, Painter, Position, Rgb, THIN_LINE, TextAnchor, disc, rectangle, svg, text_width};
use crate::scene::Background;
use crate::text::{round_up, significant};

// All lengths here are in the SVG's own units, which are pixels at a scale of 1.
const TEXT_SIZE: f64 = 12.0;
const GRID_COLOUR: Rgb = Rgb([226, 229, 234]);
/// The space left of and above the plot area. The left holds the y axis's numbers and label.
const LEADING_MARGINS: [f64; 2] = [76.0, 8.0];
/// The space right of and below the plot area.
const TRAILING_MARGINS: [f64; 2] = [18.0, 44.0];
/// The least distance between ticks along x and along y. Numbers side by side need more room than stacked ones.
const MIN_TICK_SPACING: [f64; 2] = [48.0, 26.0];
/// A wider number on the y axis is set in smaller type.
const MAX_NUMBER_WIDTH: f64 = 52.0;
/// The length of a dash, and of the gap after it.
const DASH: [f64; 2] = [5.0, 3.5];
/// The width of the line round a filled area.
const HAIRLINE: f64 = 0.4;

/// The width and height that suit a chart on a page whose text column is 778 units wide.
pub fn preferred_size(chart: &Chart) -> [f64; 2] {
    const PAGE_WIDTH: f64 = 778.0;
    let height_over_width = match chart.proportions {
        Proportions::Compact => return [380.0, 220.0],
        Proportions::Wide => 0.3,
        Proportions::TrueShape => {
            // The margins take about 7 % of the width in height, and leave 88 % of the width for the shape.
            // The limits keep a thin profile legible, and a round shape within half a page.
            let [width, height] = padded_ranges(chart).map(|[min, max]| max - min);
            (0.07 + 0.88 * height / width).clamp(0.22, 0.55)
        }
    };
    [PAGE_WIDTH, (PAGE_WIDTH * height_over_width).round()]
}

/// The chart as an `<svg>` element for a white page, without its caption. Its text is 12 units high.
pub fn to_svg(chart: &Chart, [width, height]: [f64; 2]) -> String {
    let mut painter = Painter::new(Canvas { width, height, zoom: 1.0 }, Background::White);
    let area = PlotArea::new(chart, [width, height]);
    draw_axes(&mut painter, chart, &area);
    chart.series.iter().for_each(|series| draw_series(&mut painter, series, &area));
    painter.outline(&rectangle(LEADING_MARGINS, area.size));
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" font-family=\"{}\" stroke-linejoin=\"round\">\n{}</svg>",
        svg::FONTS,
        svg::elements(&painter.marks)
    )
}

/// The rectangle within the axes, and the range of data that it shows.
struct PlotArea {
    size: [f64; 2],
    /// The smallest and the largest value of x, and of y.
    ranges: [[f64; 2]; 2],
}

impl PlotArea {
    fn new(chart: &Chart, whole_size: [f64; 2]) -> Self {
        let size = [0, 1].map(|axis| whole_size[axis] - LEADING_MARGINS[axis] - TRAILING_MARGINS[axis]);
        let mut area = Self { size, ranges: padded_ranges(chart) };
        if chart.proportions == Proportions::TrueShape {
            let common = area.data_per_unit(0).max(area.data_per_unit(1));
            for ([min, max], length) in area.ranges.iter_mut().zip(size) {
                let middle = (*min + *max) / 2.0;
                (*min, *max) = (middle - common * length / 2.0, middle + common * length / 2.0);
            }
        }
        area
    }

    /// How much the data change along one unit of the page, on axis 0 (x) or 1 (y).
    fn data_per_unit(&self, axis: usize) -> f64 {
        (self.ranges[axis][1] - self.ranges[axis][0]) / self.size[axis]
    }

    fn position(&self, [x, y]: ChartPoint) -> Position {
        let [[left, _], [_, top]] = self.ranges;
        [
            LEADING_MARGINS[0] + (x - left) / self.data_per_unit(0),
            LEADING_MARGINS[1] + (top - y) / self.data_per_unit(1),
        ]
    }

    /// The line across the whole area at this x, from the bottom up.
    fn vertical_line(&self, x: f64) -> [Position; 2] {
        self.ranges[1].map(|y| self.position([x, y]))
    }

    /// The line across the whole area at this y, from left to right.
    fn horizontal_line(&self, y: f64) -> [Position; 2] {
        self.ranges[0].map(|x| self.position([x, y]))
    }
}

/// The chart's extent with a margin of 4 %, and never of zero width. An axis that starts at zero has no margin there.
fn padded_ranges(chart: &Chart) -> [[f64; 2]; 2] {
    chart.extent().map(|range| {
        let [min, max] = range.unwrap_or_default();
        // A constant quantity gets a margin from its own size, so that its ticks can still be told apart.
        let margin = (0.04 * (max - min)).max(1e-4 * max.abs()).max(1e-12);
        let starts_at_zero = min == 0.0 && chart.proportions != Proportions::TrueShape;
        [if starts_at_zero { 0.0 } else { min - margin }, max + margin]
    })
}

/// The values within a range that get a tick, each with its text. Unless the axis sets their step, it is the least
/// round number that is not below `min_step`.
fn ticks(axis: &ChartAxis, [min, max]: [f64; 2], min_step: f64) -> impl Iterator<Item = (f64, String)> {
    const MAX_TICKS: u32 = 40;
    let step = axis.tick_step.unwrap_or_else(|| round_up(min_step));
    // The allowances of 1e-9 keep a tick that lies at an end of the range but for rounding.
    let first = (min / step - 1e-9).ceil();
    let values =
        (0..MAX_TICKS).map(move |k| (first + f64::from(k)) * step).take_while(move |&value| value <= max + 1e-9 * step);
    values.map(|value| (value, significant(value, 8).replace('-', "−")))
}

fn draw_axes(painter: &mut Painter, chart: &Chart, area: &PlotArea) {
    let ink = painter.palette.foreground;
    let [left, top] = LEADING_MARGINS;
    let bottom = top + area.size[1];
    // A true shape gets a square grid.
    let spacing = if chart.proportions == Proportions::TrueShape { [MIN_TICK_SPACING[0]; 2] } else { MIN_TICK_SPACING };

    for (value, text) in ticks(&chart.x, area.ranges[0], spacing[0] * area.data_per_unit(0)) {
        let line = area.vertical_line(value);
        painter.line(&line, THIN_LINE, GRID_COLOUR);
        painter.text([line[0][0], bottom + 12.0], &text, TEXT_SIZE, TextAnchor::Middle, ink);
    }
    painter.text([left + area.size[0] / 2.0, bottom + 32.0], &chart.x.label(), TEXT_SIZE, TextAnchor::Middle, ink);

    let mut widest_number: f64 = 0.0;
    for (value, text) in ticks(&chart.y, area.ranges[1], spacing[1] * area.data_per_unit(1)) {
        let line = area.horizontal_line(value);
        let size = TEXT_SIZE.min(MAX_NUMBER_WIDTH / text_width(&text, 1.0));
        let width = text_width(&text, size);
        widest_number = widest_number.max(width);
        painter.line(&line, THIN_LINE, GRID_COLOUR);
        painter.text([left - 6.0 - width, line[0][1]], &text, size, TextAnchor::Start, ink);
    }
    let label_position = [left - widest_number - 17.0, top + area.size[1] / 2.0];
    painter.text(label_position, &chart.y.label(), TEXT_SIZE, TextAnchor::Upright, ink);
}

fn draw_series(painter: &mut Painter, series: &Series, area: &PlotArea) {
    let colour = ChartPalette::Light.colour(series.colour);
    let ink = ChartPalette::Light.colour(ColourRole::Ink);
    let edge_colour = colour.mix(ink, 0.5);
    let positions =
        |points: &[ChartPoint]| -> Vec<Position> { points.iter().map(|&point| area.position(point)).collect() };
    let mut outlined_patch = |corners: &[ChartPoint]| {
        painter.patch(&positions(corners), colour);
        painter.line(&positions(corners), HAIRLINE, edge_colour);
    };
    match &series.glyph {
        Glyph::Band { lower, upper } => {
            outlined_patch(&upper.iter().chain(lower.iter().rev()).copied().collect::<Vec<_>>())
        }
        &Glyph::Bar { x_range: [left, right], height } => {
            outlined_patch(&[[left, 0.0], [left, height], [right, height], [right, 0.0]])
        }
        Glyph::Region { triangles, outline } => {
            for &[a, b, c] in triangles {
                painter.patch(&positions(&[a, b, c]), colour);
                // Without this line, anti-aliasing would let the page show between neighbouring triangles.
                painter.line(&positions(&[a, b, c, a]), HAIRLINE, colour);
            }
            outline.iter().for_each(|edge| painter.line(&positions(edge), HAIRLINE, edge_colour));
        }
        Glyph::Line { points, width, is_dashed: true } => {
            draw_dashed(painter, &positions(points), (*width).into(), colour)
        }
        Glyph::Line { points, width, is_dashed: false } => {
            // The layers' colours are made for filled areas, and are too pale for a thin line.
            let darkening = if matches!(series.colour, ColourRole::Layer { .. }) { 0.15 } else { 0.0 };
            painter.line(&positions(points), (*width).into(), colour.mix(ink, darkening));
        }
        Glyph::Segments { segments, width } => {
            segments.iter().for_each(|ends| painter.line(&positions(ends), (*width).into(), colour))
        }
        Glyph::Markers { points, marker, radius } => positions(points)
            .into_iter()
            .for_each(|centre| draw_marker(painter, centre, *marker, (*radius).into(), colour)),
        Glyph::HorizontalReference(y) => draw_dashed(painter, &area.horizontal_line(*y), 1.0, colour),
        Glyph::VerticalReference(x) => draw_dashed(painter, &area.vertical_line(*x), 1.0, colour),
        Glyph::Label { at, offset: [right, up], text } => {
            let [x, y] = area.position(*at);
            painter.text([x + right, y - up], text, TEXT_SIZE, TextAnchor::Middle, colour);
        }
    }
}

fn draw_marker(painter: &mut Painter, centre: Position, marker: Marker, radius: f64, colour: Rgb) {
    match marker {
        Marker::Dot => painter.patch(&disc(centre, radius), colour),
        Marker::Ring => {
            let circle = disc(centre, radius);
            painter.line(&[&circle, &circle[..2]].concat(), THIN_LINE, colour);
        }
        Marker::Square => {
            let side = radius * std::f64::consts::SQRT_2;
            painter.patch(&rectangle(centre.map(|value| value - side / 2.0), [side; 2]), colour);
        }
    }
}

fn draw_dashed(painter: &mut Painter, points: &[Position], width: f64, colour: Rgb) {
    dashes(points).iter().for_each(|dash| painter.line(dash, width, colour));
}

/// Cuts a polyline into dashes. One that passes a corner comes as two pieces.
fn dashes(points: &[Position]) -> Vec<[Position; 2]> {
    let period = DASH[0] + DASH[1];
    let mut pieces = Vec::new();
    // Where the current dash starts, measured from the start of the current segment.
    let mut dash_start: f64 = 0.0;
    for segment in points.windows(2) {
        let [from, to] = [segment[0], segment[1]];
        let length = (to[0] - from[0]).hypot(to[1] - from[1]);
        if !length.is_normal() {
            continue;
        }
        let along = |distance: f64| [0, 1].map(|k| from[k] + (to[k] - from[k]) * distance.clamp(0.0, length) / length);
        loop {
            if dash_start + DASH[0] > 0.0 {
                pieces.push([along(dash_start), along(dash_start + DASH[0])]);
            }
            if dash_start + period >= length {
                break;
            }
            dash_start += period;
        }
        dash_start -= length;
    }
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_reach_both_ends() {
        let texts: Vec<String> = ticks(&ChartAxis::new("x", "mm"), [-0.2, 0.6], 0.13).map(|(_, text)| text).collect();
        assert_eq!(texts, ["−0.2", "0", "0.2", "0.4", "0.6"]);
    }

    #[test]
    fn dashes_keep_their_rhythm_across_corners() {
        let length = 10.0 * (DASH[0] + DASH[1]);
        for segments in [1, 7, 200] {
            let points: Vec<Position> =
                (0..=segments).map(|k| [length * f64::from(k) / f64::from(segments), 0.0]).collect();
            let inked: f64 = dashes(&points).iter().map(|[from, to]| to[0] - from[0]).sum();
            assert!((inked - 10.0 * DASH[0]).abs() < 1e-9, "{segments} segments: {inked}");
        }
    }
}
