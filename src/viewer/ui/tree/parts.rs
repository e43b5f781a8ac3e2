//! The list of parts, each with its layers under it.

use bevy_egui::egui::{self, Ui};

use super::layer_controls;
use super::layers::LayerList;
use crate::figure::{LayerColours, Palette, ShownPart};
use crate::model::{LayeredBody, Part};
use crate::scene::View;
use crate::viewer::render::SceneDisplay;
use crate::viewer::ui::widgets::{self, heading};

/// Shows the parts, and the controls for layers if any has them. `selected` is the index of the selected part.
pub fn show(ui: &mut Ui, display: &mut SceneDisplay, selected: &mut usize) {
    let shown_parts: Vec<ShownPart> = display.shown().map(|meshed_part| meshed_part.shown_part.clone()).collect();
    let colours = LayerColours::new(&shown_parts, &display.view);
    let bodies: Vec<&LayeredBody> =
        display.meshed_parts.iter().filter_map(|meshed_part| Some(&**meshed_part.original.part.layers()?)).collect();
    let max_layer_count = bodies.iter().map(|body| body.layers.len()).max().unwrap_or(0);

    heading(ui, "Parts");
    for meshed_part in &display.meshed_parts {
        let (index, part) = (meshed_part.shown_part.index, &meshed_part.original.part);
        let mut was_clicked = part_row(ui, part, index, *selected == index, &mut display.view);
        if let Some(body) = part.layers() {
            was_clicked |=
                LayerList { part_index: index, body, colours: &colours, max_layer_count }.show(ui, &mut display.view);
        }
        if was_clicked {
            *selected = index;
        }
    }
    if max_layer_count > 0 {
        layer_controls::show(ui, &mut display.view, &bodies, max_layer_count);
    }
}

/// Returns whether the part's name was clicked.
fn part_row(ui: &mut Ui, part: &Part, index: usize, is_selected: bool, view: &mut View) -> bool {
    // A view counts parts from 1, as the user does.
    let number = index + 1;
    let is_shown = !view.hide.contains(&number);
    let row = ui.horizontal(|ui| {
        if widgets::visibility_icon(ui, is_shown).clicked() {
            view.hide.retain(|&hidden| hidden != number);
            view.hide.extend(is_shown.then_some(number));
        }
        if part.layers().is_none() {
            widgets::swatch(ui, Palette::part(index));
        }
        ui.add(egui::Button::selectable(is_selected, &part.name).truncate())
            .on_hover_text("Shows this part's parameters on the right")
    });
    row.inner.clicked()
}
