//! The area along a duct, and the area and A/R round a volute.

use bevy_egui::egui::Ui;
use egui_plot::{GridMark, Line, LineStyle};

use super::layer_charts::round_steps;
use super::span_plots::wide_steps;
use crate::analysis::PassageRow;
use crate::geometry::spacing::look_up;
use crate::model::Units;
use crate::text::significant;
use crate::viewer::ui::theme::theme_colours;
use crate::viewer::ui::widgets;

pub fn show(ui: &mut Ui, rows: &[PassageRow], units: Units) {
    let places: Vec<f64> = rows.iter().map(|row| row.at).collect();
    let of_wrap = |k: usize| rows.iter().filter_map(|row| Some(row.wrap?[k])).collect::<Vec<f64>>();
    let mut quantities = vec![
        ("Area", format!("{units}²"), rows.iter().map(|row| row.area).collect(), of_wrap(1)),
        ("A/R", units.to_string(), of_wrap(0), Vec::new()),
    ];
    quantities.retain(|(_, _, values, _)| !values.is_empty());
    let is_volute = quantities.len() > 1;
    let (along, unit) =
        if is_volute { ("wrap angle", "°".to_owned()) } else { ("along the spine", units.to_string()) };
    ui.columns(quantities.len().max(1), |columns| {
        for (ui, (name, own_unit, values, asked)) in columns.iter_mut().zip(&quantities) {
            ui.horizontal(|ui| {
                ui.label(format!("{name} ({own_unit})"));
                ui.weak(if asked.is_empty() {
                    "measured on the surface"
                } else {
                    "measured on the surface; dashed is the law"
                });
            });
            let plot = widgets::still(widgets::plot(("passage", name)))
                .x_axis_label(format!("{along} ({unit})"))
                .y_grid_spacer(round_steps)
                .include_y(0.0);
            let eighths = |_| (0..=8).map(|k| GridMark { value: 45.0 * f64::from(k), step_size: 90.0 }).collect();
            let plot =
                if is_volute { plot.include_x(0.0).x_grid_spacer(eighths) } else { plot.x_grid_spacer(wide_steps) };
            let shown = plot.show(ui, |plot| {
                let line = |values: &[f64]| {
                    Line::new("", places.iter().zip(values).map(|(at, value)| [*at, *value]).collect::<Vec<_>>())
                        .allow_hover(false)
                };
                plot.line(line(asked).color(theme_colours().warning).style(LineStyle::dashed_dense()));
                plot.line(line(values).color(theme_colours().ink).width(1.5));
                plot.pointer_coordinate().map(|at| at.x.clamp(places[0], places[places.len() - 1]))
            });
            if let Some(at) = shown.inner.filter(|_| shown.response.hovered()) {
                let reading = format!(
                    "{} {own_unit} at {}{}{unit}",
                    significant(look_up(&places, values, at), 4),
                    significant(at, 3),
                    if is_volute { "" } else { " " }
                );
                // The curves rise to the right.
                widgets::plot_reading(ui, shown.response.rect.with_min_y(shown.response.rect.max.y - 28.0), reading);
            }
        }
    });
}
