//! The section area along a duct, and the area and A/R round a volute.

use super::description::{Chart, ChartAxis, ColourRole, Proportions, Series};
use super::id::ChartId;
use crate::analysis::parameters::PassageRow;
use crate::model::Units;

/// The measured section area, or `None` if there are no `rows`. A volute's chart also shows its area law.
///
/// The last series is the measured one.
pub fn passage_area(rows: &[PassageRow], units: Units) -> Option<Chart> {
    let is_volute = rows.first()?.wrap.is_some();
    let measured =
        Series::line("measured", ColourRole::Ink, Series::MAIN_WIDTH, rows.iter().map(|row| [row.at, row.area]));
    let duct_chart = Chart {
        id: ChartId::PassageArea,
        caption: "The area of the sections.".into(),
        x: ChartAxis::new("along the spine", units).including([0.0]),
        y: ChartAxis::new("area", format!("{units}²")).including([0.0]),
        proportions: Proportions::Wide,
        series: vec![measured],
    };
    if !is_volute {
        return Some(duct_chart);
    }
    let law = rows.iter().filter_map(|row| row.wrap.map(|[_, law_area]| [row.at, law_area]));
    Some(Chart {
        caption: "The area of the scroll, with its area law dashed.".into(),
        x: wrap_angle_axis(),
        proportions: Proportions::Compact,
        series: [vec![Series::dashed_line("area law", ColourRole::Limit, law)], duct_chart.series].concat(),
        ..duct_chart
    })
}

/// A volute's A/R: each section's area over the radius of its centroid. It is `None` for a duct.
pub fn passage_a_over_r(rows: &[PassageRow], units: Units) -> Option<Chart> {
    rows.first()?.wrap?;
    let points = rows.iter().filter_map(|row| row.wrap.map(|[a_over_r, _]| [row.at, a_over_r]));
    Some(Chart {
        id: ChartId::PassageAOverR,
        caption: "The area over the radius of its centroid.".into(),
        x: wrap_angle_axis(),
        y: ChartAxis::new("A/R", units).including([0.0]),
        proportions: Proportions::Compact,
        series: vec![Series::line("measured", ColourRole::Ink, Series::MAIN_WIDTH, points)],
    })
}

fn wrap_angle_axis() -> ChartAxis {
    ChartAxis { tick_step: Some(45.0), ..ChartAxis::new("wrap angle", "°").including([0.0]) }
}
