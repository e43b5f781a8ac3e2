//! The description of a chart, which every drawer takes.

use super::id::ChartId;

/// A point in a chart's data coordinates: x, then y.
pub type ChartPoint = [f64; 2];

/// All that is needed to draw one chart.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Chart {
    /// Which chart this is.
    pub id: ChartId,
    /// One or two sentences that explain the chart in print.
    pub caption: String,
    /// The horizontal axis.
    pub x: ChartAxis,
    /// The vertical axis.
    pub y: ChartAxis,
    /// The shape of the space that suits the chart.
    pub proportions: Proportions,
    /// What is plotted. Later series are drawn over earlier ones.
    pub series: Vec<Series>,
}

/// The shape of the space that suits a chart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Proportions {
    /// Small enough to stand beside another chart.
    Compact,
    /// As wide as the page or the panel.
    Wide,
    /// Wide, and with one scale on both axes, so that a shape is not distorted.
    TrueShape,
}

/// One axis of a chart. Its range follows the data.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ChartAxis {
    /// The quantity in lower case, such as "chord". It is empty where the unit says all.
    pub name: String,
    /// The unit's symbol, such as "mm".
    pub unit: String,
    /// Values that the range includes even where the data do not, such as zero.
    pub included: Vec<f64>,
    /// The distance between ticks, where the drawer's round numbers would not suit.
    pub tick_step: Option<f64>,
}

/// Data that are drawn in one colour and one manner.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Series {
    /// What the data are, such as "input points". It is not drawn.
    pub name: &'static str,
    /// What the colour should convey.
    pub colour: ColourRole,
    /// The data, and how they are drawn.
    pub glyph: Glyph,
}

/// The ways to draw data. Widths and radii are in pixels at the scale where text is 12 or 13 pixels high.
#[derive(Debug, Clone, PartialEq)]
pub enum Glyph {
    /// A polyline.
    Line { points: Vec<ChartPoint>, width: f32, is_dashed: bool },
    /// Separate straight segments, such as the teeth of a curvature comb.
    Segments { segments: Vec<[ChartPoint; 2]>, width: f32 },
    /// A marker at each point.
    Markers { points: Vec<ChartPoint>, marker: Marker, radius: f32 },
    /// The filled area between two polylines whose points have the same x values.
    Band { lower: Vec<ChartPoint>, upper: Vec<ChartPoint> },
    /// A filled bar that stands on y = 0 between two x values.
    Bar { x_range: [f64; 2], height: f64 },
    /// A filled region of any shape, with those of its edges that are to be outlined.
    Region { triangles: Vec<[ChartPoint; 3]>, outline: Vec<[ChartPoint; 2]> },
    /// A dashed line across the whole chart, at this y.
    HorizontalReference(f64),
    /// A dashed line across the whole chart, at this x.
    VerticalReference(f64),
    /// A short text beside the point `at`. The `offset` is in pixels, to the right and up.
    Label { at: ChartPoint, offset: [f64; 2], text: String },
}

/// The shape that marks a point.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Marker {
    /// A filled circle.
    Dot,
    /// A hollow circle.
    Ring,
    /// A filled square whose corners lie at the marker's radius.
    Square,
}

/// What a colour conveys. Each drawer picks the colour itself, so that one chart suits light, dark and print.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ColourRole {
    /// The main result, in the colour of text.
    Ink,
    /// Something that is shown only for context.
    Faint,
    /// Data from the input file.
    Input,
    /// What the user can select or drag.
    Accent,
    /// A target or a limit that the result is compared with.
    Limit,
    /// Something that is wrong.
    Fault,
    /// The errors of a fit.
    Residual,
    /// The teeth of a curvature comb where the curvature is positive.
    PositiveCurvature,
    /// The teeth of a curvature comb where the curvature is negative.
    NegativeCurvature,
    /// The line through the tips of a curvature comb.
    CombEnvelope,
    /// One of `count` things that have an order, from blue to red. The `index` counts from 0.
    Ordered { index: usize, count: usize },
    /// One of a body's `count` layers. The `number` counts from 1, at the inside.
    Layer { number: usize, count: usize },
    /// A scan's deviation from its part.
    Deviation { value: f64, is_in_tolerance: bool },
}

impl Chart {
    /// The smallest and the largest value that each axis must show, x first. It is `None` for an axis with no values.
    pub fn extent(&self) -> [Option<[f64; 2]>; 2] {
        let mut ranges = [[f64::INFINITY, f64::NEG_INFINITY]; 2];
        let mut include = |point: ChartPoint| {
            for ([min, max], value) in ranges.iter_mut().zip(point).filter(|(_, value)| value.is_finite()) {
                (*min, *max) = (min.min(value), max.max(value));
            }
        };
        // A coordinate that is NaN leaves its axis alone.
        self.x.included.iter().for_each(|&x| include([x, f64::NAN]));
        self.y.included.iter().for_each(|&y| include([f64::NAN, y]));
        for series in &self.series {
            match &series.glyph {
                Glyph::Line { points, .. } | Glyph::Markers { points, .. } => {
                    points.iter().copied().for_each(&mut include)
                }
                Glyph::Segments { segments, .. } => segments.iter().flatten().copied().for_each(&mut include),
                Glyph::Band { lower, upper } => lower.iter().chain(upper).copied().for_each(&mut include),
                Glyph::Bar { x_range: [left, right], height } => {
                    [[*left, 0.0], [*right, *height]].into_iter().for_each(&mut include)
                }
                Glyph::Region { triangles, .. } => triangles.iter().flatten().copied().for_each(&mut include),
                Glyph::HorizontalReference(y) => include([f64::NAN, *y]),
                Glyph::VerticalReference(x) => include([*x, f64::NAN]),
                Glyph::Label { at, .. } => include(*at),
            }
        }
        ranges.map(|[min, max]| (min <= max).then_some([min, max]))
    }

    /// The topmost band or region that covers `point`.
    pub fn fill_at(&self, point: ChartPoint) -> Option<&Series> {
        self.series.iter().rfind(|series| match &series.glyph {
            Glyph::Band { lower, upper } => match (interpolate(lower, point[0]), interpolate(upper, point[0])) {
                (Some(bottom), Some(top)) => bottom <= point[1] && point[1] < top,
                _ => false,
            },
            Glyph::Region { triangles, .. } => triangles.iter().any(|triangle| is_in_triangle(point, triangle)),
            _ => false,
        })
    }
}

impl ChartAxis {
    /// An axis whose range and ticks follow the data.
    pub fn new(name: &str, unit: impl ToString) -> Self {
        Self { name: name.to_owned(), unit: unit.to_string(), included: Vec::new(), tick_step: None }
    }

    /// Makes the range include `values`.
    pub fn including(mut self, values: impl IntoIterator<Item = f64>) -> Self {
        self.included.extend(values);
        self
    }

    /// The text beside the axis, such as "chord (mm)".
    pub fn label(&self) -> String {
        if self.name.is_empty() { self.unit.clone() } else { format!("{} ({})", self.name, self.unit) }
    }
}

impl Series {
    /// The width of a line that shows a chart's main result.
    pub const MAIN_WIDTH: f32 = 1.5;

    /// A series with any glyph.
    pub fn new(name: &'static str, colour: ColourRole, glyph: Glyph) -> Self {
        Self { name, colour, glyph }
    }

    /// A solid polyline.
    pub fn line(
        name: &'static str,
        colour: ColourRole,
        width: f32,
        points: impl IntoIterator<Item = ChartPoint>,
    ) -> Self {
        Self::new(name, colour, Glyph::Line { points: points.into_iter().collect(), width, is_dashed: false })
    }

    /// A thin dashed polyline.
    pub fn dashed_line(name: &'static str, colour: ColourRole, points: impl IntoIterator<Item = ChartPoint>) -> Self {
        Self::new(name, colour, Glyph::Line { points: points.into_iter().collect(), width: 1.2, is_dashed: true })
    }

    /// A marker at each point.
    pub fn markers(
        name: &'static str,
        colour: ColourRole,
        marker: Marker,
        radius: f32,
        points: impl IntoIterator<Item = ChartPoint>,
    ) -> Self {
        Self::new(name, colour, Glyph::Markers { points: points.into_iter().collect(), marker, radius })
    }

    /// The y of a line, or the height of a band, at `x`. It is `None` beyond their ends, and for other glyphs.
    pub fn value_at(&self, x: f64) -> Option<f64> {
        match &self.glyph {
            Glyph::Line { points, .. } => interpolate(points, x),
            Glyph::Band { lower, upper } => Some(interpolate(upper, x)? - interpolate(lower, x)?),
            _ => None,
        }
    }
}

/// The y at which a polyline first reaches `x`, by linear interpolation.
fn interpolate(points: &[ChartPoint], x: f64) -> Option<f64> {
    points.windows(2).find_map(|segment| {
        let ([x0, y0], [x1, y1]) = (segment[0], segment[1]);
        let fraction = (x - x0) / (x1 - x0);
        (0.0..=1.0).contains(&fraction).then_some(y0 + fraction * (y1 - y0))
    })
}

/// Whether a point is strictly inside a triangle, whichever way round its corners run.
fn is_in_triangle([x, y]: ChartPoint, &[a, b, c]: &[ChartPoint; 3]) -> bool {
    let sides = [(a, b), (b, c), (c, a)]
        .map(|(from, to)| (to[0] - from[0]) * (y - from[1]) - (to[1] - from[1]) * (x - from[0]));
    sides.iter().all(|side| *side > 0.0) || sides.iter().all(|side| *side < 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chart(glyphs: Vec<Glyph>) -> Chart {
        Chart {
            id: ChartId::Curve,
            caption: String::new(),
            x: ChartAxis::new("x", "mm"),
            y: ChartAxis::new("y", "mm"),
            proportions: Proportions::Wide,
            series: glyphs.into_iter().map(|glyph| Series::new("test", ColourRole::Ink, glyph)).collect(),
        }
    }

    #[test]
    fn the_extent_holds_data_references_and_included_values_but_nothing_infinite() {
        assert_eq!(chart(vec![Glyph::HorizontalReference(2.0)]).extent(), [None, Some([2.0, 2.0])]);
        let line = Glyph::Line { points: vec![[1.0, 5.0], [3.0, f64::INFINITY]], width: 1.0, is_dashed: false };
        let mut chart = chart(vec![line, Glyph::VerticalReference(-4.0)]);
        chart.y.included.push(0.0);
        assert_eq!(chart.extent(), [Some([-4.0, 3.0]), Some([0.0, 5.0])]);
    }

    #[test]
    fn bands_and_regions_are_found_under_a_point() {
        let band = Glyph::Band { lower: vec![[2.0, 1.0], [0.0, 1.0]], upper: vec![[2.0, 3.0], [0.0, 1.0]] };
        let region = Glyph::Region { triangles: vec![[[0.0, 0.0], [0.0, 1.0], [1.0, 0.0]]], outline: Vec::new() };
        let chart = chart(vec![band, region]);
        assert_eq!(chart.fill_at([1.0, 1.9]), Some(&chart.series[0]));
        assert_eq!(chart.fill_at([0.2, 0.2]), Some(&chart.series[1]));
        assert_eq!([[1.0, 2.1], [3.0, 1.5], [0.6, 0.6]].map(|point| chart.fill_at(point)), [None; 3]);
        assert_eq!(chart.series[0].value_at(0.5), Some(0.5));
    }
}
