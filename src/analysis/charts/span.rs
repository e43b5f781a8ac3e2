//! A blade's chord, thickness, twist and section area along its span.

use super::description::{Chart, ChartAxis, ColourRole, Marker, Proportions, Series};
use super::id::ChartId;
use crate::analysis::parameters::SpanRow;
use crate::model::{Part, Units};

/// The charts, in the order of [`SpanRow::quantities`].
const IDS: [ChartId; 4] = [ChartId::ChordSpan, ChartId::ThicknessSpan, ChartId::TwistSpan, ChartId::AreaSpan];
/// With more input sections than this, their dots are drawn smaller so that they stay apart.
const MAX_LARGE_DOTS: usize = 25;

/// The charts of chord, thickness, twist and area, or none if there are no `rows`.
///
/// The first series of each is the measured line, and the second marks the input sections.
pub fn along_span(part: &Part, rows: &[SpanRow], units: Units) -> Vec<Chart> {
    if rows.is_empty() {
        return Vec::new();
    }
    let chart = |(id, (name, unit, values)): (ChartId, (&str, String, Vec<f64>))| {
        let points = || rows.iter().zip(&values).map(|(row, &value)| [row.at, value]);
        let at_input: Vec<_> = points().zip(rows).filter(|(_, row)| row.is_given).map(|(point, _)| point).collect();
        let dot_radius = if at_input.len() > MAX_LARGE_DOTS { 1.6 } else { 2.6 };
        // Sizes are plotted from zero. Twist spans at least 2°, or an untwisted blade would show its rounding errors.
        let included = if id == ChartId::TwistSpan { vec![values[0] - 1.0, values[0] + 1.0] } else { vec![0.0] };
        Chart {
            id,
            caption: format!("{name}. Dots mark the input sections."),
            x: ChartAxis::new(SpanRow::place_name(rows, part), units),
            y: ChartAxis::new(&name.to_lowercase(), unit).including(included),
            proportions: Proportions::Compact,
            series: vec![
                Series::line("measured", ColourRole::Ink, Series::MAIN_WIDTH, points()),
                Series::markers("input sections", ColourRole::Input, Marker::Dot, dot_radius, at_input),
            ],
        }
    };
    IDS.into_iter().zip(SpanRow::quantities(rows, units)).map(chart).collect()
}

/// Whether any quantity changes by more than 0.1 % along the span. If none does, the charts would say nothing.
pub(super) fn varies(rows: &[SpanRow], units: Units) -> bool {
    let changes =
        |values: &[f64]| values.iter().any(|value| (value - values[0]).abs() > 1e-3 * values[0].abs().max(1e-6));
    SpanRow::quantities(rows, units).iter().any(|(_, _, values)| changes(values))
}
