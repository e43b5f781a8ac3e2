//! A blade's chord, thickness, twist and area along its span.

use bevy_egui::egui::{self, Ui};
use egui_plot::{Line, Points, VLine};

use super::layer_charts::round_steps;
use crate::analysis::SpanRow;
use crate::geometry::spacing::look_up;
use crate::model::{Part, Units};
use crate::text::significant;
use crate::viewer::ui::theme::theme_colours;
use crate::viewer::ui::widgets;

/// `marked` is the index of a given section. Gives that of the one nearest to a click.
pub fn show(ui: &mut Ui, rows: &[SpanRow], part: &Part, units: Units, marked: Option<usize>) -> Option<usize> {
    let places: Vec<f64> = rows.iter().map(|row| row.at).collect();
    let given: Vec<f64> = rows.iter().filter(|row| row.is_given).map(|row| row.at).collect();
    let (along, quantities) = (SpanRow::place_name(rows, part), SpanRow::quantities(rows, units));
    let (memory, mut hovered, mut clicked) = (egui::Id::new("span cursor"), None, None);
    let cursor: Option<f64> = ui.data(|data| data.get_temp(memory)).flatten();
    ui.columns(quantities.len(), |columns| {
        for (ui, (name, unit, values)) in columns.iter_mut().zip(&quantities) {
            ui.horizontal(|ui| {
                ui.label(format!("{name} ({unit})"));
                cursor.map(|at| ui.colored_label(theme_colours().accent, significant(look_up(&places, values, at), 4)));
            });
            let label =
                cursor.map_or(format!("{along} ({units})"), |at| format!("{along} = {} {units}", significant(at, 4)));
            let plot = widgets::still(widgets::plot(("span", name)))
                .x_axis_label(label)
                .x_grid_spacer(wide_steps)
                .y_grid_spacer(round_steps);
            // Sizes start from nothing, and an untwisted blade does not show its rounding.
            let plot = if *name == "Twist" {
                plot.include_y(values[0] - 1.0).include_y(values[0] + 1.0)
            } else {
                plot.include_y(0.0)
            };
            let shown = plot.show(ui, |plot| {
                let point = |&at: &f64| [at, look_up(&places, values, at)];
                plot.line(
                    Line::new("", places.iter().map(point).collect::<Vec<_>>())
                        .color(theme_colours().ink)
                        .width(1.5)
                        .allow_hover(false),
                );
                plot.points(
                    Points::new("", given.iter().map(point).collect::<Vec<_>>())
                        .color(theme_colours().ink)
                        .radius(if given.len() > 25 { 1.5 } else { 2.5 })
                        .allow_hover(false),
                );
                plot.points(
                    Points::new(
                        "",
                        marked.and_then(|index| given.get(index)).map(point).into_iter().collect::<Vec<_>>(),
                    )
                    .color(theme_colours().accent)
                    .radius(4.5)
                    .allow_hover(false),
                );
                cursor.into_iter().for_each(|at| {
                    plot.vline(VLine::new("", at).color(theme_colours().accent).width(1.0).allow_hover(false))
                });
                plot.pointer_coordinate().map(|at| at.x.clamp(places[0], places[places.len() - 1]))
            });
            hovered = hovered.or(shown.inner.filter(|_| shown.response.hovered()));
            clicked = clicked.or(shown.inner.filter(|_| shown.response.clicked()));
        }
    });
    if hovered != cursor {
        ui.data_mut(|data| data.insert_temp(memory, hovered));
        ui.ctx().request_repaint();
    }
    clicked.and_then(|at| (0..given.len()).min_by(|&a, &b| (given[a] - at).abs().total_cmp(&(given[b] - at).abs())))
}

/// Numbers side by side need more room than numbers over one another.
pub fn wide_steps(input: egui_plot::GridInput) -> Vec<egui_plot::GridMark> {
    round_steps(egui_plot::GridInput { base_step_size: 1.9 * input.base_step_size, ..input })
}
