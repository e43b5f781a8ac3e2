//! The report's plots.

use super::html::Figure;
use crate::analysis::{PassageRow, SectionChoice, SpanRow, laid_flat, mean_angle_deg, mean_thickness};
use crate::figure::svg::{Chart, Series};
use crate::figure::{Palette, Position, Rgb};
use crate::geometry::Point;
use crate::mesh::{LayerMesh, Quality};
use crate::model::{Comparison, Part, Units};
use crate::text::significant;

const INK: Rgb = Palette::EDGE;
/// More sections than this would run together.
const MAX_SECTIONS: usize = 13;

pub struct Plot {
    chart: Chart,
    caption: String,
    is_wide: bool,
}

impl Plot {
    fn new(caption: impl Into<String>, labels: [String; 2], series: Vec<Series>) -> Self {
        Self { chart: Chart { labels, series, ..Chart::default() }, caption: caption.into(), is_wide: false }
    }

    fn reaching(mut self, points: impl IntoIterator<Item = Position>) -> Self {
        self.chart.reaching.extend(points);
        self
    }

    fn wide(self) -> Self {
        Self { is_wide: true, ..self }
    }

    fn in_true_shape(mut self) -> Self {
        self.chart.is_true_shape = true;
        self.wide()
    }

    pub fn into_figure(self) -> Figure {
        let size = if self.is_wide { [778.0, self.chart.suited_height(778.0)] } else { [380.0, 220.0] };
        Figure { markup: self.chart.svg(size), caption: self.caption, is_wide: self.is_wide }
    }
}

fn lengths(names: [&str; 2], units: Units) -> [String; 2] {
    names.map(|name| format!("{name} ({units})"))
}

/// None for a blade of one section throughout.
pub fn of_span(part: &Part, rows: &[SpanRow], units: Units) -> Vec<Plot> {
    let along = format!("{} ({units})", SpanRow::place_name(rows, part));
    let plot = |(name, unit, values): (&str, String, Vec<f64>)| {
        let points = || rows.iter().zip(&values).map(|(row, &value)| (row.is_given, [row.at, value]));
        let series = vec![
            Series::Line(points().map(|(_, point)| point).collect(), INK),
            Series::Dots(points().filter(|(is_given, _)| *is_given).map(|(_, point)| point).collect(), Palette::GIVEN),
        ];
        // Sizes start from nothing, and an untwisted blade does not show its rounding.
        let reach = if unit == "°" { [values[0] - 1.0, values[0] + 1.0] } else { [0.0; 2] };
        Plot::new(
            format!("{name}. Dots mark the given sections."),
            [along.clone(), format!("{} ({unit})", name.to_lowercase())],
            series,
        )
        .reaching(reach.map(|value| [rows[0].at, value]))
    };
    let quantities = SpanRow::quantities(rows, units);
    let varies = quantities
        .iter()
        .any(|(_, _, values)| values.iter().any(|own| (own - values[0]).abs() > 1e-3 * values[0].abs().max(1e-6)));
    quantities.into_iter().filter(|_| varies).map(plot).collect()
}

pub fn of_sections(part: &Part, units: Units) -> Option<Plot> {
    if let Some(curve) = part.details.curve() {
        let points = curve.points.iter().chain(curve.points.first().filter(|_| curve.is_closed)).map(|&own| own.into());
        return Some(
            Plot::new("The curve.", lengths(["x", "y"], units), vec![Series::Line(points.collect(), INK)])
                .in_true_shape(),
        );
    }
    part.blade().filter(|_| part.details.profile().is_none())?;
    let (sections, which) = match part.sections.as_ref()?.given.len() {
        1..=MAX_SECTIONS => (SectionChoice::Given, "The given"),
        _ => (SectionChoice::Count(7), "Evenly spaced"),
    };
    let curves = laid_flat(part, sections, &sections.trace(part, Quality::USUAL * part.size()));
    let line = |(k, curve): (usize, &Vec<_>)| {
        Series::Line(
            curve.iter().map(|&own| Position::from(own)).collect(),
            Palette::ordered(k, curves.len()).mix(INK, 0.25),
        )
    };
    let caption = format!("{which} sections laid flat, from the root (blue) to the tip (red).");
    Some(
        Plot::new(caption, [(); 2].map(|()| units.to_string()), curves.iter().enumerate().map(line).collect())
            .in_true_shape(),
    )
}

pub fn of_profile(part: &Part, units: Units) -> Vec<Plot> {
    let Some(profile) = part.details.profile() else { return Vec::new() };
    let (flat, nose) = (|point: Point| [point.x, point.y], profile.tips()[0]);
    let mut shape: Vec<Series> =
        [0, 1].map(|side| Series::Line(profile.half(side, 200, 0.05).into_iter().map(flat).collect(), INK)).into();
    shape.push(Series::Dots(profile.residuals.iter().map(|own| flat(own.point())).collect(), Palette::POINTS));
    let residuals = [(0, Palette::POINTS), (1, Palette::GIVEN)].map(|(side, colour)| {
        let own = profile.residuals.iter().filter(|own| own.side == side);
        Series::Dots(own.map(|own| [(own.foot - nose).dot(&profile.method), own.distance]).collect(), colour)
    });
    let caption = "How far each point lies outside the profile: upper side in orange, lower in blue.";
    vec![
        Plot::new("The fitted profile and the given points.", lengths(["x", "y"], units), shape).in_true_shape(),
        Plot::new(caption, lengths(["along the chord", "distance"], units), residuals.into())
            .reaching([-1.0, 1.0].map(|side| [0.0, side * profile.max()]))
            .wide(),
    ]
}

pub fn of_passage(rows: &[PassageRow], units: Units) -> Vec<Plot> {
    let line = |of: fn(&PassageRow) -> Option<f64>, colour| {
        Series::Line(rows.iter().filter_map(|row| Some([row.at, of(row)?])).collect(), colour)
    };
    let (area, label) = (line(|row| Some(row.area), INK), format!("area ({units}²)"));
    if rows.iter().all(|row| row.wrap.is_none()) {
        return vec![
            Plot::new("The area of the sections.", [format!("along the spine ({units})"), label], vec![area])
                .reaching([[0.0; 2]])
                .wide(),
        ];
    }
    let plot = |caption: &str, label, series| {
        Plot::new(caption, ["wrap angle (°)".into(), label], series).reaching([[0.0; 2]])
    };
    vec![
        plot(
            "The area of the scroll, and in orange its law.",
            label,
            vec![line(|row| Some(row.wrap?[1]), Palette::POINTS), area],
        ),
        plot(
            "The area over the radius of its centroid.",
            format!("A/R ({units})"),
            vec![line(|row| Some(row.wrap?[0]), INK)],
        ),
    ]
}

pub fn of_layers(part: &Part, units: Units) -> Vec<Plot> {
    let Some(body) = part.outer_layers() else { return Vec::new() };
    let mesh = LayerMesh::new(body.clone(), Quality::USUAL * part.size());
    let mut top: Vec<Position> = mesh.vs.iter().map(|&v| [body.stations.at(v), 0.0]).collect();
    let (mut areas, mut angles) = (Vec::new(), Vec::new());
    for number in body.numbers() {
        let (below, colour, cover) =
            (top.clone(), Palette::layer(number - 1, body.layers.len()), &mesh.coverage[number - 1].rows);
        top.iter_mut().enumerate().for_each(|(row, point)| point[1] += mean_thickness(&mesh, number, row));
        areas.push(Series::Area(top.iter().chain(below.iter().rev()).copied().collect(), colour));
        let rows = (0..top.len()).filter(|&row| cover[row].0);
        angles.push(Series::Line(
            rows.filter_map(|row| Some([top[row][0], mean_angle_deg(&mesh, number, row)?])).collect(),
            colour.mix(INK, 0.15),
        ));
    }
    let thickness = Plot::new(
        "The layers from the inside out, in their own colours: the mean round the body.",
        lengths(["along the axis", "thickness"], units),
        areas,
    );
    let angle = Plot::new(
        "The angle between each layer's tape and the meridian.",
        [format!("along the axis ({units})"), "angle (°)".into()],
        angles,
    );
    [thickness]
        .into_iter()
        .chain(body.machine.as_ref().map(|_| angle.reaching([[top[0][0], 0.0], [top[top.len() - 1][0], 0.0]])))
        .map(Plot::wide)
        .collect()
}

pub fn of_scan(comparison: &Comparison, units: Units) -> Plot {
    let (histogram, tolerance) = (&comparison.summary.histogram, comparison.summary.tolerance);
    let bar = |(ends, &count): (&[f64], &usize)| {
        let is_within = ((ends[0] + ends[1]) / 2.0).abs() <= tolerance;
        Series::Area(
            vec![[ends[0], 0.0], [ends[1], 0.0], [ends[1], count as f64], [ends[0], count as f64]],
            if is_within { Palette::part(0) } else { Palette::CUT },
        )
    };
    let caption = format!(
        "The scan's deviations, positive outside the material. Orange is beyond ±{} {units}, and the end bars count all that lies further out.",
        significant(tolerance, 3)
    );
    Plot::new(
        caption,
        [format!("deviation ({units})"), "points".into()],
        histogram.edges.windows(2).zip(&histogram.counts).map(bar).collect(),
    )
    .wide()
}
