//! The tab "Along the span": a blade's chord, thickness, twist and area side by side, with one cursor through all.

use bevy_egui::egui::{self, Ui};

use crate::analysis::SpanRow;
use crate::analysis::charts::{Chart, ColourRole, Glyph, Marker, Series, along_span};
use crate::model::{Part, Units};
use crate::text::significant;
use crate::viewer::ui::chart_view::{ChartView, ShownChart};
use crate::viewer::ui::theme::theme_colours;
use crate::viewer::ui::widgets::capitalised;

/// Shows the charts, with the input section of index `highlighted` marked.
///
/// If a chart is clicked, returns the index of the nearest input section.
pub fn show(ui: &mut Ui, part: &Part, rows: &[SpanRow], units: Units, highlighted: Option<usize>) -> Option<usize> {
    let [root, .., tip] = rows else { return None };
    let input_positions: Vec<f64> = rows.iter().filter(|row| row.is_given).map(|row| row.at).collect();
    let highlighted_position = highlighted.and_then(|index| input_positions.get(index).copied());

    // The first chart is drawn before it is known whether the last is hovered, so the cursor is that of the last frame.
    let cursor_id = egui::Id::new("span cursor");
    let cursor: Option<f64> = ui.data(|data| data.get_temp(cursor_id)).flatten();
    let charts = along_span(part, rows, units);
    let shown: Vec<ShownChart> = ui.columns(charts.len(), |columns| {
        columns.iter_mut().zip(charts).map(|(ui, chart)| show_one(ui, chart, cursor, highlighted_position)).collect()
    });

    let hovered = shown.iter().find_map(ShownChart::cursor).map(|[x, _]| x.clamp(root.at, tip.at));
    if hovered != cursor {
        ui.data_mut(|data| data.insert_temp(cursor_id, hovered));
        ui.ctx().request_repaint();
    }
    let clicked = hovered.filter(|_| shown.iter().any(|chart| chart.response.clicked()))?;
    let distance = |&index: &usize| (input_positions[index] - clicked).abs();
    (0..input_positions.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// Shows one chart under its heading. `cursor` and `highlighted` are positions along the span.
fn show_one(ui: &mut Ui, mut chart: Chart, cursor: Option<f64>, highlighted: Option<f64>) -> ShownChart {
    let point_at = |x: f64| Some([x, chart.series.first()?.value_at(x)?]);
    let (cursor_point, highlighted_point) = (cursor.and_then(point_at), highlighted.and_then(point_at));
    ui.horizontal(|ui| {
        ui.label(capitalised(&chart.y.label()));
        if let Some([_, value]) = cursor_point {
            ui.colored_label(theme_colours().accent, significant(value, 4));
        }
    });
    chart.series.push(Series::markers("selected station", ColourRole::Accent, Marker::Dot, 4.5, highlighted_point));
    chart.series.extend(cursor.map(|x| Series::new("cursor", ColourRole::Accent, Glyph::VerticalReference(x))));
    let x_label =
        cursor.map_or(chart.x.label(), |x| format!("{} = {} {}", chart.x.name, significant(x, 4), chart.x.unit));
    ChartView::new(&chart).fixed().without_y_label().configure(|plot| plot.x_axis_label(x_label)).show(ui)
}
