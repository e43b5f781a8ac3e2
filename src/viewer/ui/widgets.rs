//! The frames and widgets that the panels share. A control with no unit takes a hint, which is its tooltip.

use bevy_egui::egui::{self, Color32, FontId, Stroke, Ui};

use super::theme::theme_colours;
use crate::figure::Rgb;
use crate::model::Units;
use crate::text::significant;

/// Of a field in the right panel.
pub const FIELD_WIDTH: f32 = 130.0;

/// Bars and side panels have no fill: the window is cleared to their colour, which costs a software driver far less.
pub fn bar() -> egui::Frame {
    egui::Frame::NONE.inner_margin(egui::Margin::symmetric(10, 6))
}

pub fn modal(context: &egui::Context, name: &'static str) -> egui::Modal {
    egui::Modal::new(name.into()).frame(egui::Frame::popup(&context.global_style()).inner_margin(18))
}

pub fn side(panel: egui::Panel, width: f32) -> egui::Panel {
    panel.resizable(false).exact_size(width).frame(egui::Frame::NONE.inner_margin(egui::Margin {
        left: 12,
        right: 3,
        top: 4,
        bottom: 4,
    }))
}

pub fn colour(Rgb([red, green, blue]): Rgb) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

pub fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(10.0);
    ui.label(egui::RichText::new(text.to_uppercase()).small().weak().extra_letter_spacing(0.8));
}

/// Labels on the left, and values on the right.
pub fn table(ui: &mut Ui, name: &str, rows: impl FnOnce(&mut Ui)) {
    egui::Grid::new(name).num_columns(2).min_col_width(76.0).spacing([6.0, 5.0]).show(ui, rows);
}

pub fn row<R>(ui: &mut Ui, label: &str, value: impl FnOnce(&mut Ui) -> R) -> R {
    ui.weak(label);
    let result = ui.horizontal(value).inner;
    ui.end_row();
    result
}

/// True if an option was clicked, even the present one. `otherwise` is shown for a value that is none of them.
pub fn choice<T: PartialEq + Clone>(
    ui: &mut Ui,
    hint: &str,
    width: f32,
    value: &mut T,
    options: &[(T, &str)],
    otherwise: &str,
) -> bool {
    let present = options.iter().find(|(option, _)| option == value).map_or(otherwise, |(_, label)| label);
    let list = |ui: &mut Ui| {
        options.iter().filter(|(option, label)| ui.selectable_value(value, option.clone(), *label).clicked()).count()
            > 0
    };
    let shown = egui::ComboBox::from_id_salt(hint).width(width).selected_text(present).show_ui(ui, list);
    shown.response.on_hover_text(hint);
    shown.inner == Some(true)
}

/// True if it was changed.
pub fn tick(ui: &mut Ui, value: &mut bool, label: &str, hint: &str) -> bool {
    ui.checkbox(value, label).on_hover_text(hint).on_disabled_hover_text(hint).changed()
}

/// True if it was clicked.
pub fn button(ui: &mut Ui, is_enabled: bool, label: &str, hint: &str) -> bool {
    ui.add_enabled(is_enabled, egui::Button::new(label)).on_hover_text(hint).on_disabled_hover_text(hint).clicked()
}

pub fn text_row(ui: &mut Ui, [label, hint]: [&str; 2], width: f32, value: &mut String) {
    row(ui, label, |ui| ui.add(egui::TextEdit::singleline(value).desired_width(width)).on_hover_text(hint));
}

/// A field for a number of any size, which dragging changes in steps of about `step`.
pub fn number(value: &mut f64, step: f64) -> egui::DragValue<'_> {
    egui::DragValue::new(value)
        .speed(step)
        .max_decimals(12)
        .update_while_editing(false)
        .custom_formatter(|value, _| significant(value, 6))
}

/// Open if what it stands beside is shown.
pub fn eye(ui: &mut Ui, is_shown: bool) -> egui::Response {
    let (eye, response) = ui.allocate_exact_size(egui::vec2(18.0, 18.0), egui::Sense::click());
    let pen = Stroke::new(1.2, if is_shown { theme_colours().ink } else { ui.visuals().weak_text_color() });
    ui.painter().add(egui::Shape::ellipse_stroke(eye.center(), egui::vec2(7.0, 4.2), pen));
    match is_shown {
        true => ui.painter().circle_filled(eye.center(), 2.3, pen.color),
        false => {
            ui.painter().line_segment([eye.center() + egui::vec2(-6.0, 6.0), eye.center() + egui::vec2(6.0, -6.0)], pen)
        }
    };
    response.on_hover_text(if is_shown { "Hide" } else { "Show" })
}

pub fn swatch(ui: &mut Ui, fill: Rgb) {
    let (area, _) = ui.allocate_exact_size(egui::vec2(12.0, 12.0), egui::Sense::hover());
    ui.painter().rect_filled(area, 0.0, colour(fill));
}

/// A plot with no furniture but its grid and axes.
pub fn plot<'a>(name: impl egui::AsId) -> egui_plot::Plot<'a> {
    egui_plot::Plot::new(name)
        .show_background(false)
        .grid_color(theme_colours().rule)
        .grid_spacing(24.0..=300.0)
        .x_axis_formatter(|mark, _| significant(mark.value, 6))
        .y_axis_formatter(|mark, _| significant(mark.value, 6))
        .show_x(false)
        .show_y(false)
}

/// It cannot be moved or zoomed.
pub fn still(plot: egui_plot::Plot<'_>) -> egui_plot::Plot<'_> {
    plot.allow_drag(false).allow_zoom(false).allow_scroll(false).allow_boxed_zoom(false)
}

/// What lies under the cursor, in a corner of a plot.
pub fn plot_reading(ui: &Ui, area: egui::Rect, text: String) {
    let galley = ui.painter().layout_no_wrap(text, FontId::proportional(13.0), theme_colours().accent);
    let place = egui::Align2::RIGHT_TOP.anchor_size(area.right_top() + egui::vec2(-8.0, 6.0), galley.size());
    ui.painter().rect_filled(place.expand(3.0), 0.0, theme_colours().paper);
    ui.painter().galley(place.min, galley, theme_colours().accent);
}

/// A tick box for a value that is otherwise automatic.
pub fn optional<'a, T>(
    ui: &mut Ui,
    value: &'a mut Option<T>,
    start: T,
    [hint, otherwise]: [&str; 2],
) -> Option<&'a mut T> {
    let mut is_set = value.is_some();
    if ui.checkbox(&mut is_set, "").on_hover_text(hint).changed() {
        *value = is_set.then_some(start);
    }
    if !is_set {
        ui.weak(otherwise);
    }
    value.as_mut()
}

/// A field for a length that is 0 or more. Dragging changes it by a share of itself, or of `usual` near 0.
pub fn length(ui: &mut Ui, value: &mut f64, usual: f64, units: Units) -> egui::Response {
    ui.add(number(value, value.max(usual) / 100.0).range(0.0..=f64::MAX).suffix(format!(" {units}")))
}

/// Chooses among kinds, each with the values that it starts with. The present one keeps its own.
pub fn kind_row<T: Clone + PartialEq>(ui: &mut Ui, [label, hint]: [&str; 2], value: &mut T, kinds: &mut [(T, &str)]) {
    kinds
        .iter_mut()
        .filter(|(kind, _)| std::mem::discriminant(kind) == std::mem::discriminant(value))
        .for_each(|(kind, _)| *kind = value.clone());
    row(ui, label, |ui| choice(ui, hint, FIELD_WIDTH, value, kinds, "From points"));
}

/// Of a tooth of a curvature comb.
pub fn tooth(curvature: f64) -> Color32 {
    if curvature >= 0.0 { Color32::from_rgb(226, 150, 132) } else { Color32::from_rgb(120, 168, 214) }
}

/// For a plot that does not scroll.
pub fn zoom_by_wheel(plot: &mut egui_plot::PlotUi) {
    let wheel = plot.ctx().input(|input| input.smooth_scroll_delta.y);
    if plot.response().hovered() && wheel != 0.0 {
        plot.zoom_bounds_around_hovered(egui::Vec2::splat((wheel / 150.0).exp()));
    }
}
