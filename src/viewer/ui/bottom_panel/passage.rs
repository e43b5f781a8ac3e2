//! The Area tab: the section area along a duct, or the area and A/R round a volute.

use bevy_egui::egui::{Align2, Ui};

use crate::analysis::PassageRow;
use crate::analysis::charts::{Chart, passage_a_over_r, passage_area};
use crate::model::Units;
use crate::text::significant;
use crate::viewer::ui::chart_view::ChartView;
use crate::viewer::ui::widgets::capitalised;

/// Shows the charts side by side, each with its value under the cursor.
pub fn show(ui: &mut Ui, rows: &[PassageRow], units: Units) {
    let [first, .., last] = rows else { return };
    let charts: Vec<Chart> = [passage_area(rows, units), passage_a_over_r(rows, units)].into_iter().flatten().collect();
    ui.columns(charts.len(), |columns| {
        for (ui, chart) in columns.iter_mut().zip(&charts) {
            let has_law = chart.series.len() > 1;
            ui.horizontal(|ui| {
                ui.label(capitalised(&chart.y.label()));
                ui.weak(if has_law { "measured on the surface; the law is dashed" } else { "measured on the surface" });
            });
            let shown = ChartView::new(chart).fixed().without_y_label().show(ui);
            let Some(x) = shown.cursor().map(|[x, _]| x.clamp(first.at, last.at)) else { continue };
            if let Some(value) = chart.series.last().and_then(|measured| measured.value_at(x)) {
                let space = if chart.x.unit == "°" { "" } else { " " };
                let text = format!(
                    "{} {} at {}{space}{}",
                    significant(value, 4),
                    chart.y.unit,
                    significant(x, 3),
                    chart.x.unit
                );
                // The curves rise to the right, so the free corner is the lower one.
                shown.readout_at(ui, Align2::RIGHT_BOTTOM, text);
            }
        }
    });
}
