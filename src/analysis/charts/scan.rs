//! The histogram of a scan's deviations from its part.

use super::description::{Chart, ChartAxis, ColourRole, Glyph, Proportions, Series};
use super::id::ChartId;
use crate::model::{DeviationSummary, Histogram, Units};
use crate::text::significant;

/// The tolerance is marked only within this many half-widths of the histogram. Further out it would squeeze the bars.
const MAX_MARKED_TOLERANCE: f64 = 3.0;

/// One bar for each bin, as a percentage of the scan's points, with the tolerance marked on both sides.
pub fn scan_histogram(summary: &DeviationSummary, units: Units) -> Chart {
    let Histogram { edges, counts } = &summary.histogram;
    let total = counts.iter().sum::<usize>().max(1) as f64;
    let bar = |(bin, &count): (&[f64], &usize)| {
        let value = (bin[0] + bin[1]) / 2.0;
        let colour = ColourRole::Deviation { value, is_in_tolerance: value.abs() <= summary.tolerance };
        Series::new("points", colour, Glyph::Bar { x_range: [bin[0], bin[1]], height: 100.0 * count as f64 / total })
    };
    let mut series: Vec<Series> = edges.windows(2).zip(counts).map(bar).collect();
    if edges.first().is_some_and(|lowest| summary.tolerance < -MAX_MARKED_TOLERANCE * lowest) {
        let limits = [-summary.tolerance, summary.tolerance];
        series.extend(limits.map(|limit| Series::new("tolerance", ColourRole::Ink, Glyph::VerticalReference(limit))));
    }
    Chart {
        id: ChartId::ScanHistogram,
        caption: format!(
            "The scan's deviations, positive outside the material. Orange is beyond ±{} {units}, and the end bars count all that lies further out.",
            significant(summary.tolerance, 3)
        ),
        x: ChartAxis::new("deviation, positive outside the material", units),
        y: ChartAxis::new("points", "%"),
        proportions: Proportions::Wide,
        series,
    }
}
