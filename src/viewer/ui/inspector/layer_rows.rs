//! The selected layer's parameters in the right panel.

use bevy_egui::egui::{self, Ui};

use crate::model::{LayeredBody, MAX_LAYERS, Units};
use crate::parts::layered::LayeredSpec;
use crate::parts::layered::{Angles, LayerSpec, Thickness};
use crate::scene::View;
use crate::text::{numbered, rounded};
use crate::viewer::ui::widgets::{FIELD_WIDTH, button, heading, length, number, optional, row, table, text_row};

pub const LAYER_NAME: &str = "What the layer is called in the legend, in tables and in exports";

pub fn layer_rows(ui: &mut Ui, spec: &mut LayeredSpec, body: &LayeredBody, view: &mut View, units: Units) {
    // Between given interfaces, the scene need not list every layer.
    let mut entries = spec.layers.clone();
    let listed: usize = entries.iter().map(LayerSpec::layer_count).sum();
    let selected = body.numbers().find(|&number| view.select.contains(number) && !body.has_mandrel).unwrap_or(0);
    entries.extend(std::iter::repeat_n(LayerSpec::default(), selected.saturating_sub(listed)));
    let before = entries.clone();
    edit_selected(ui, &mut entries, LayerSpec::layer_count, body, view, |ui, layer, _| fields(ui, layer, body, units));
    if entries != before {
        spec.layers = entries;
    }
}

/// Edits the scene's entry for the lowest selected layer, and so every layer that the entry stands for.
/// `fields` gets that layer's number too.
pub fn edit_selected<T: Clone>(
    ui: &mut Ui,
    entries: &mut Vec<T>,
    layer_count: fn(&T) -> usize,
    body: &LayeredBody,
    view: &mut View,
    fields: impl FnOnce(&mut Ui, &mut T, usize),
) {
    let Some(selected) = body.numbers().find(|&number| view.select.contains(number)) else {
        heading(ui, "Layer");
        ui.weak("Click a layer to edit it.");
        return;
    };
    let mut after = 1;
    let Some(index) = entries.iter().position(|entry| {
        after += layer_count(entry);
        selected < after
    }) else {
        return;
    };
    heading(ui, &numbered("Layer", &(after - layer_count(&entries[index])..after).collect::<Vec<_>>()));
    table(ui, "layer", |ui| fields(ui, &mut entries[index], selected));
    if body.has_mandrel || body.has_tape() {
        ui.horizontal(|ui| {
            if ui.button("Add above").on_hover_text("Lays a copy of it on top of it").clicked() {
                entries.insert(index + 1, entries[index].clone());
                view.select = [after].into_iter().collect();
            }
            if button(ui, entries.len() > 1, "Remove", "Removes this layer") {
                entries.remove(index);
                view.select = Default::default();
            }
        });
    }
}

/// `count` is what the entry stands for now.
pub fn count_row(ui: &mut Ui, stated: &mut Option<usize>, mut count: usize) {
    let field = egui::DragValue::new(&mut count).range(1..=MAX_LAYERS).speed(0.1).update_while_editing(false);
    if row(ui, "Count", |ui| ui.add(field).on_hover_text("How many layers alike")).changed() {
        *stated = Some(count);
    }
}

fn degrees(ui: &mut Ui, value: &mut f64) {
    ui.add(number(value, 0.5).suffix("°"));
}

pub fn angle_rows(ui: &mut Ui, angles: &mut Angles) {
    let (label, all) = match angles {
        Angles::One(angle) => ("Angle", std::slice::from_mut(angle)),
        Angles::Each(angles) => ("Angles", &mut angles[..]),
    };
    for (k, some) in all.chunks_mut(2).enumerate().take(8) {
        row(ui, if k == 0 { label } else { "" }, |ui| some.iter_mut().for_each(|angle| degrees(ui, angle)));
    }
}

fn fields(ui: &mut Ui, layer: &mut LayerSpec, body: &LayeredBody, units: Units) {
    let [least, most] = body.stations.range();
    let place =
        |ui: &mut Ui, value: &mut f64| ui.add(number(value, (most - least) / 400.0).suffix(format!(" {units}")));
    let usual = 2e-4 / units.in_metres();
    text_row(ui, ["Name", LAYER_NAME], FIELD_WIDTH, &mut layer.name);
    match &mut layer.thickness {
        Some(Thickness::Constant(thickness)) => _ = row(ui, "Thickness", |ui| length(ui, thickness, usual, units)),
        Some(Thickness::Along(rows)) => {
            for (k, (at, thickness)) in rows.iter_mut().enumerate().take(12) {
                row(ui, if k == 0 { "Thickness" } else { "" }, |ui| {
                    ui.add(number(thickness, usual / 20.0).range(0.0..=f64::MAX)).on_hover_text(units.symbol());
                    ui.weak("at");
                    ui.add(number(at, (most - least) / 400.0)).on_hover_text(format!("{units} along the axis"));
                });
            }
        }
        None => {}
    }
    if body.has_mandrel {
        for (label, value, fraction, words) in [
            ("From", &mut layer.from, 0.25, ["Where along the axis it begins", "the start"]),
            ("To", &mut layer.to, 0.75, ["Where along the axis it ends", "the end"]),
        ] {
            row(ui, label, |ui| {
                optional(ui, value, rounded(least + (most - least) * fraction, 2), words).map(|value| place(ui, value))
            });
        }
        let count = layer.layer_count();
        count_row(ui, &mut layer.count, count);
    }
    match &mut layer.angle {
        Some(angles @ Angles::Each(_)) => angle_rows(ui, angles),
        angle => row(ui, "Angle", |ui| {
            if let Some(Angles::One(angle)) =
                optional(ui, angle, Angles::One(45.0), ["Of the fibres, from the axis", "no fibres"])
            {
                degrees(ui, angle);
                ui.toggle_value(&mut layer.balanced, "±").on_hover_text("As many fibres run at the opposite angle");
            }
        }),
    }
    text_row(ui, ["Material", "Layers of one material share its density"], FIELD_WIDTH, &mut layer.material);
    row(ui, "Density", |ui| {
        optional(ui, &mut layer.density, 1550.0, ["Gives the layer a mass", "by material"])
            .map(|density| ui.add(number(density, 5.0).range(1.0..=1e5).suffix(" kg/m³")))
    });
}
