//! The frames and widgets that the panels share. A `hint` argument is always a tooltip.

use bevy_egui::egui::{self, Color32, Stroke, Ui};

use super::theme::theme_colours;
use crate::figure::Rgb;
use crate::model::Units;
use crate::text::significant;

/// The width of a text field or a drop-down list in the right panel.
pub const FIELD_WIDTH: f32 = 126.0;
/// The width of a text field or a drop-down list in the left panel.
pub const NARROW_FIELD_WIDTH: f32 = 106.0;
/// The size of a sample of a part's or a layer's colour.
pub const SWATCH_SIZE: egui::Vec2 = egui::Vec2::splat(12.0);
/// The number of significant digits that a number field shows.
pub const SHOWN_DIGITS: usize = 6;

/// The frame of a bar across the window.
///
/// Bars and side panels have no fill: the window is cleared to their colour, which costs a software driver far less.
pub fn bar() -> egui::Frame {
    egui::Frame::NONE.inner_margin(egui::Margin::symmetric(10, 6))
}

/// The frame of a bar with less space above and below its contents.
pub fn thin_bar() -> egui::Frame {
    bar().inner_margin(egui::Margin::symmetric(10, 3))
}

/// Gives a side panel a fixed width, and the margins that leave room for its scroll bar.
pub fn side_panel(panel: egui::Panel, width: f32) -> egui::Panel {
    let margin = egui::Margin { left: 12, right: 3, top: 4, bottom: 4 };
    panel.resizable(false).exact_size(width).frame(egui::Frame::NONE.inner_margin(margin))
}

/// A dialog that blocks the rest of the window. `id` tells it from the others.
pub fn modal(context: &egui::Context, id: &'static str) -> egui::Modal {
    egui::Modal::new(id.into()).frame(egui::Frame::popup(&context.global_style()).inner_margin(18))
}

/// Converts a figure's colour to egui's type.
pub fn to_color32(Rgb([red, green, blue]): Rgb) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

/// The text with its first letter in upper case.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// Starts a group of controls in a side panel.
pub fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(10.0);
    ui.label(egui::RichText::new(text.to_uppercase()).small().weak().extra_letter_spacing(0.8));
}

/// A grid of labels on the left and values on the right, which is filled with [`row`]s.
pub fn table(ui: &mut Ui, id: &str, add_rows: impl FnOnce(&mut Ui)) {
    egui::Grid::new(id).num_columns(2).min_col_width(76.0).spacing([6.0, 5.0]).show(ui, add_rows);
}

/// One row of a [`table`]. Returns what `add_value` returns.
pub fn row<R>(ui: &mut Ui, label: &str, add_value: impl FnOnce(&mut Ui) -> R) -> R {
    ui.weak(label);
    let result = ui.horizontal(add_value).inner;
    ui.end_row();
    result
}

/// A drop-down list. Returns whether an option was clicked, even the present one.
///
/// `other_label` is shown while the value is none of the `options`. The hint must be unique within its panel.
pub fn dropdown<T: PartialEq + Clone>(
    ui: &mut Ui,
    hint: &str,
    width: f32,
    value: &mut T,
    options: &[(T, &str)],
    other_label: &str,
) -> bool {
    let present = options.iter().find(|(option, _)| option == value).map_or(other_label, |(_, label)| label);
    let mut was_clicked = false;
    let list = egui::ComboBox::from_id_salt(hint).width(width).selected_text(present).show_ui(ui, |ui| {
        for (option, label) in options {
            was_clicked |= ui.selectable_value(value, option.clone(), *label).clicked();
        }
    });
    list.response.on_hover_text(hint);
    was_clicked
}

/// A row of the right panel with a drop-down list. Returns whether an option was clicked.
pub fn dropdown_row<T: PartialEq + Clone>(
    ui: &mut Ui,
    label: &str,
    hint: &str,
    value: &mut T,
    options: &[(T, &str)],
) -> bool {
    row(ui, label, |ui| dropdown(ui, hint, FIELD_WIDTH, value, options, ""))
}

/// A row of the right panel that chooses among an enum's variants, each given with the values that it starts with.
///
/// Choosing the present variant again keeps its values. Variants that are not listed are those made from points.
pub fn variant_row<T: Clone + PartialEq>(
    ui: &mut Ui,
    label: &str,
    hint: &str,
    value: &mut T,
    variants: &mut [(T, &str)],
) {
    for (variant, _) in variants.iter_mut() {
        if std::mem::discriminant(variant) == std::mem::discriminant(value) {
            variant.clone_from(value);
        }
    }
    row(ui, label, |ui| dropdown(ui, hint, FIELD_WIDTH, value, variants, "From points"));
}

/// A row with a field for one line of text.
pub fn text_row(ui: &mut Ui, label: &str, hint: &str, width: f32, value: &mut String) {
    row(ui, label, |ui| ui.add(egui::TextEdit::singleline(value).desired_width(width)).on_hover_text(hint));
}

/// A check box. Returns whether it was changed.
pub fn checkbox(ui: &mut Ui, value: &mut bool, label: &str, hint: &str) -> bool {
    ui.checkbox(value, label).on_hover_text(hint).on_disabled_hover_text(hint).changed()
}

/// A button that may be disabled. Returns whether it was clicked.
pub fn button(ui: &mut Ui, is_enabled: bool, label: &str, hint: &str) -> bool {
    ui.add_enabled(is_enabled, egui::Button::new(label)).on_hover_text(hint).on_disabled_hover_text(hint).clicked()
}

/// A check box that sets an optional value to `initial`, or clears it. While it is clear, `unset_label` stands beside it.
///
/// Returns the value if it is set, so that the caller can add a field for it.
pub fn optional<'a, T>(
    ui: &mut Ui,
    value: &'a mut Option<T>,
    initial: T,
    hint: &str,
    unset_label: &str,
) -> Option<&'a mut T> {
    let mut is_set = value.is_some();
    if checkbox(ui, &mut is_set, "", hint) {
        *value = is_set.then_some(initial);
    }
    if !is_set {
        ui.weak(unset_label);
    }
    value.as_mut()
}

/// A field for a number of any size, which changes by `drag_step` for each point that it is dragged.
pub fn number_field(value: &mut f64, drag_step: f64) -> egui::DragValue<'_> {
    egui::DragValue::new(value)
        .speed(drag_step)
        .max_decimals(12)
        .update_while_editing(false)
        .custom_formatter(|value, _| significant(value, SHOWN_DIGITS))
}

/// A field for a length that is not negative. Dragging changes it by 1 % a point, or by 1 % of `typical` if that is more.
pub fn length_field(ui: &mut Ui, value: &mut f64, typical: f64, units: Units) -> egui::Response {
    ui.add(number_field(value, value.max(typical) / 100.0).range(0.0..=f64::MAX).suffix(format!(" {units}")))
}

/// A field for a position or an offset, which may be negative.
pub fn signed_length_field(ui: &mut Ui, value: &mut f64, drag_step: f64, units: Units) -> egui::Response {
    ui.add(number_field(value, drag_step).suffix(format!(" {units}")))
}

/// An eye that is open or struck through. The caller toggles the visibility when it is clicked.
pub fn visibility_icon(ui: &mut Ui, is_shown: bool) -> egui::Response {
    let (area, response) = ui.allocate_exact_size(egui::vec2(18.0, 18.0), egui::Sense::click());
    let centre = area.center();
    let stroke = Stroke::new(1.2, if is_shown { theme_colours().text } else { ui.visuals().weak_text_color() });
    ui.painter().add(egui::Shape::ellipse_stroke(centre, egui::vec2(7.0, 4.2), stroke));
    if is_shown {
        ui.painter().circle_filled(centre, 2.3, stroke.color);
    } else {
        ui.painter().line_segment([centre + egui::vec2(-6.0, 6.0), centre + egui::vec2(6.0, -6.0)], stroke);
    }
    response.on_hover_text(if is_shown { "Hide" } else { "Show" })
}

/// A small square of one colour.
pub fn swatch(ui: &mut Ui, fill: Rgb) {
    let (area, _) = ui.allocate_exact_size(SWATCH_SIZE, egui::Sense::hover());
    ui.painter().rect_filled(area, 0.0, to_color32(fill));
}
