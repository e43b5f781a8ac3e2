//! The status line and the layer probe, which say what lies under the cursor.

use bevy_egui::egui::{self, Ui, vec2};

use super::hover::HoverInfo;
use crate::figure::{Composition, layer_caption};
use crate::geometry::Shape;
use crate::model::{LayeredBody, Radial};
use crate::text::{coordinates, counted, decimals_for, significant};
use crate::viewer::render::SceneDisplay;
use crate::viewer::ui::theme::theme_colours;
use crate::viewer::ui::widgets;

const HINT: &str = "Drag to orbit, right-drag to pan, wheel to zoom.  F fits, 1 to 9 pick a view, O steps through the overlays, F1 lists all.";

/// The probe lists at most this many layers, round the one under the cursor.
const MAX_LISTED_LAYERS: usize = 12;
const PROBE_ROW_HEIGHT: f32 = 19.0;

/// Shows the readings under the cursor, or else a hint, on the left, and a `notice` on the right.
pub fn status_line(ui: &mut Ui, hovered: Option<&HoverInfo>, display: &SceneDisplay, notice: Option<&str>) {
    let left = |ui: &mut Ui| match hovered {
        Some(hovered) => {
            for (label, value) in status_entries(hovered, display) {
                ui.weak(label);
                ui.label(value);
                ui.add_space(8.0);
            }
        }
        None if display.meshed_parts.is_empty() => drop(ui.weak("Open a file, or drop it on this window.")),
        None => drop(ui.weak(HINT)),
    };
    egui::Sides::new().height(16.0).shrink_left().truncate().show(ui, left, |ui| ui.label(notice.unwrap_or_default()));
}

/// The label and the value of each entry of the status line.
fn status_entries(hovered: &HoverInfo, display: &SceneDisplay) -> Vec<(&'static str, String)> {
    let units = display.units;
    let Shape { point, normal, .. } = hovered.shape;
    let mut entries = Vec::from_iter(hovered.layer.map(|number| ("Layer", number.to_string())));
    entries.push(("Point", format!("{} {units}", coordinates(point))));
    if let Radial::About(axis) = hovered.radial {
        entries.push(("r", format!("{} {units}", significant(axis.radius(point), 5))));
    }
    // Adding zero turns a negative zero into a plain one.
    let normal = normal.map(|component| (component * 1e3).round() / 1e3 + 0.0);
    entries.push(("Normal", format!("({:.3}, {:.3}, {:.3})", normal.x, normal.y, normal.z)));
    for &(label, field, value) in &hovered.readings {
        entries.push((label, format!("{} {}", significant(value, 3), field.unit(units))));
    }
    let hovered_part = display.meshed_parts.iter().find(|meshed_part| meshed_part.shown_part.index == hovered.part);
    if hovered_part.is_some_and(|meshed_part| meshed_part.built.part.mesh().is_some()) {
        entries.push(("Estimated from the mesh", String::new()));
    }
    entries
}

/// One line of the layer probe.
struct ProbeRow {
    /// The number of the layer, or `None` for the total.
    number: Option<usize>,
    name: String,
    thickness: String,
    colour: egui::Color32,
}

/// Lists the layers under the cursor with their thicknesses, outermost first, in the upper right corner of `area`.
pub fn layer_probe(ui: &Ui, area: egui::Rect, hovered: &HoverInfo, display: &SceneDisplay, composition: &Composition) {
    let Some(arrangement) = composition.arrangement(hovered.part).filter(|_| !hovered.stack.is_empty()) else { return };
    let body = &arrangement.mesh.body;
    let theme = theme_colours();
    let painter = ui.painter_at(area);
    let lay_out = |row: ProbeRow| {
        let galley = |text| painter.layout_no_wrap(text, egui::FontId::proportional(12.5), row.colour);
        (row.number, galley(row.name), galley(row.thickness))
    };
    let rows: Vec<_> = probe_rows(ui, hovered, body, display).into_iter().map(lay_out).collect();
    let width = rows.iter().map(|(_, name, value)| name.size().x + value.size().x).fold(0.0, f32::max) + 52.0;
    let size = vec2(width, PROBE_ROW_HEIGHT * rows.len() as f32 + 12.0);
    let card = egui::Rect::from_min_size(area.right_top() + vec2(-10.0 - width, 10.0), size);
    let rule = egui::Stroke::new(1.0, theme.separator);
    painter.rect(card, 0.0, theme.background, rule, egui::StrokeKind::Inside);
    for (index, (number, name, value)) in rows.into_iter().enumerate() {
        let corner = card.min + vec2(8.0, 8.0 + PROBE_ROW_HEIGHT * index as f32);
        let swatch = egui::Rect::from_min_size(corner + vec2(0.0, 2.0), egui::Vec2::splat(11.0));
        match number {
            Some(number) => {
                painter.rect_filled(swatch, 0.0, widgets::to_color32(composition.layer_colours.of(body, number)))
            }
            None => painter.hline(corner.x..=card.max.x - 8.0, corner.y - 2.0, rule),
        };
        painter.galley(corner + vec2(18.0, 0.0), name, theme.text);
        painter.galley(egui::pos2(card.max.x - 8.0 - value.size().x, corner.y), value, theme.text);
    }
}

/// The layer under the cursor is accented, and hidden layers are faint. The last row is the total of all layers there.
fn probe_rows(ui: &Ui, hovered: &HoverInfo, body: &LayeredBody, display: &SceneDisplay) -> Vec<ProbeRow> {
    let stack = &hovered.stack;
    let under_cursor = stack.iter().position(|(number, _)| Some(*number) == hovered.layer).unwrap_or(0);
    let first = under_cursor.saturating_sub(MAX_LISTED_LAYERS / 2).min(stack.len().saturating_sub(MAX_LISTED_LAYERS));
    let listed = &stack[first..stack.len().min(first + MAX_LISTED_LAYERS)];
    let decimals = decimals_for(listed.iter().map(|(_, thickness)| *thickness), 3);
    let length = |thickness: f64| format!("{thickness:.decimals$} {}", display.units);
    let row = |&(number, thickness): &(usize, f64)| {
        let colour = if hovered.layer == Some(number) {
            theme_colours().accent
        } else if display.view.shows_layer(number, body.layers.len()) {
            theme_colours().text
        } else {
            ui.visuals().weak_text_color()
        };
        ProbeRow {
            number: Some(number),
            name: layer_caption(&body.layers[number - 1], number),
            thickness: length(thickness),
            colour,
        }
    };
    let total = ProbeRow {
        number: None,
        name: format!("{} here", counted(stack.len(), "layer")),
        thickness: length(stack.iter().map(|(_, thickness)| thickness).sum()),
        colour: theme_colours().text,
    };
    listed.iter().rev().map(row).chain([total]).collect()
}
