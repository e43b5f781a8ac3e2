//! Editing the selected layer of a layered, wound or laid part.

use bevy_egui::egui::{self, Ui};

use super::rows::OptionalRow;
use crate::model::{LayeredBody, MAX_LAYERS, Units};
use crate::scene::View;
use crate::text::{numbered, rounded};
use crate::viewer::ui::widgets::{
    FIELD_WIDTH, button, heading, number_field, row, signed_length_field, table, text_row,
};

/// A longer sequence of angles is edited in the scene file.
const MAX_SHOWN_ANGLES: usize = 16;

/// The number, from 1, of the innermost selected layer that `body` has.
pub fn first_selected(body: &LayeredBody, view: &View) -> Option<usize> {
    body.numbers().find(|&number| view.select.contains(number))
}

/// Edits the scene's entry for the innermost selected layer, and offers to copy or to remove it.
///
/// One of the `entries` may stand for several layers, as many as `layer_count` says. `add_rows` adds the entry's rows,
/// and is also given the selected layer's number.
pub fn selected_layer_group<T: Clone>(
    ui: &mut Ui,
    entries: &mut Vec<T>,
    layer_count: fn(&T) -> usize,
    body: &LayeredBody,
    view: &mut View,
    add_rows: impl FnOnce(&mut Ui, &mut T, usize),
) {
    let Some(selected) = first_selected(body, view) else {
        heading(ui, "Layer");
        ui.weak("Click a layer to edit it.");
        return;
    };
    let mut numbers = 1..1;
    let holds_selected = |entry: &T| {
        numbers = numbers.end..numbers.end + layer_count(entry);
        numbers.contains(&selected)
    };
    let Some(index) = entries.iter().position(holds_selected) else { return };
    heading(ui, &numbered("Layer", &numbers.clone().collect::<Vec<_>>()));
    table(ui, "layer", |ui| add_rows(ui, &mut entries[index], selected));
    // Layers between given interfaces are as many as the data make them.
    if body.has_mandrel || body.has_tape() {
        ui.horizontal(|ui| {
            if button(ui, true, "Add above", "Adds a copy of this layer on top of it") {
                entries.insert(index + 1, entries[index].clone());
                view.select = [numbers.end].into_iter().collect();
            }
            if button(ui, entries.len() > 1, "Remove", "Removes this layer") {
                entries.remove(index);
                view.select = Default::default();
            }
        });
    }
}

/// Edits a layer's name.
pub fn layer_name_row(ui: &mut Ui, name: &mut String) {
    text_row(ui, "Name", "The layer's name in the legend, in tables and in exports", FIELD_WIDTH, name);
}

/// Edits how many layers an entry stands for. It shows `present`, and sets `stated` only once that is changed.
pub fn layer_count_row(ui: &mut Ui, present: usize, stated: &mut Option<usize>) {
    let mut count = present;
    let field = egui::DragValue::new(&mut count).range(1..=MAX_LAYERS).speed(0.1).update_while_editing(false);
    if row(ui, "Count", |ui| ui.add(field).on_hover_text("The number of identical layers")).changed() {
        *stated = Some(count);
    }
}

/// Edits where along the axis a layer starts and ends. `unset` says what each end is if it is not given.
pub fn axial_range_rows(
    ui: &mut Ui,
    [from, to]: [&mut Option<f64>; 2],
    unset: [&str; 2],
    body: &LayeredBody,
    units: Units,
) {
    let [start, end] = body.stations.range();
    let length = end - start;
    for (words, value, fraction) in [
        (OptionalRow { label: "From", hint: "Where along the axis the layer starts", unset: unset[0] }, from, 0.25),
        (OptionalRow { label: "To", hint: "Where along the axis the layer ends", unset: unset[1] }, to, 0.75),
    ] {
        words.show(ui, value, rounded(start + length * fraction, 2), |ui, value| {
            signed_length_field(ui, value, length / 400.0, units)
        });
    }
}

/// A field for a fibre angle in degrees.
pub fn angle_field(ui: &mut Ui, angle_deg: &mut f64) {
    ui.add(number_field(angle_deg, 0.5).suffix("°"));
}

/// Edits a sequence of fibre angles, two to a row.
pub fn angle_rows(ui: &mut Ui, label: &str, angles_deg: &mut [f64]) {
    for (index, pair) in angles_deg.chunks_mut(2).take(MAX_SHOWN_ANGLES / 2).enumerate() {
        row(ui, if index == 0 { label } else { "" }, |ui| pair.iter_mut().for_each(|angle| angle_field(ui, angle)));
    }
}
