//! The status line and the layer probe, which say what lies under the cursor.

use bevy_egui::egui::{self, Ui};

use super::hover::HoverInfo;
use crate::figure::{Composition, Field, Sample, caption};
use crate::geometry::Shape;
use crate::model::Radial;
use crate::scene::Overlay;
use crate::text::{coordinates, counted, decimals_for, significant};
use crate::viewer::render::SceneDisplay;
use crate::viewer::ui::theme::theme_colours;
use crate::viewer::ui::widgets;

const HINT: &str = "Drag to turn, right-drag to move, wheel to zoom.  F fits, 1 to 9 pick a view, O steps through the overlays, F1 lists all.";

/// The probe lists at most this many layers, round the one under the cursor.
const LISTED: usize = 12;

impl HoverInfo {
    fn readings(&self, display: &SceneDisplay) -> Vec<(&'static str, String)> {
        let (units, Shape { point, normal, .. }) = (display.units, self.shape);
        let mut readings: Vec<_> = self.layer.map(|number| ("Layer", number.to_string())).into_iter().collect();
        readings.push(("Point", format!("{} {units}", coordinates(point))));
        if let Radial::About(axis) = self.radial {
            readings.push(("r", format!("{} {units}", significant(axis.radius(point), 5))));
        }
        let normal = normal.map(|component| (component * 1e3).round() / 1e3 + 0.0);
        readings.push(("Normal", format!("({:.3}, {:.3}, {:.3})", normal.x, normal.y, normal.z)));
        let always = [("k₁", Overlay::K1), ("k₂", Overlay::K2), ("Wall", Overlay::Thickness)];
        let shown = Field::of(display.view.overlay)
            .filter(|_| always.iter().all(|(_, overlay)| *overlay != display.view.overlay));
        let fields = always
            .into_iter()
            .filter_map(|(label, overlay)| Some((label, Field::of(overlay)?, self.thickness)))
            .chain(shown.map(|field| (field.name, field, self.gauged)));
        // A ruled surface's curvature is zero but for rounding.
        let [k1, k2] = [self.shape.k1, self.shape.k2]
            .map(|k| if k.abs() < 1e-7 * (self.shape.k1 - self.shape.k2) { 0.0 } else { k });
        let shape = Shape { k1, k2, ..self.shape };
        for (label, field, gauged) in fields.filter(|_| !self.is_flat) {
            readings.extend(
                field
                    .value(&Sample { shape, gauged, sample: self.sample, plies: self.plies })
                    .map(|value| (label, format!("{} {}", significant(value, 3), field.unit(units)))),
            );
        }
        let is_mesh = display
            .meshed_parts
            .iter()
            .any(|meshed_part| meshed_part.shown_part.index == self.part && meshed_part.built.part.mesh().is_some());
        readings.extend(is_mesh.then(|| ("Estimated from the mesh", String::new())));
        readings
    }
}

pub fn status_line(ui: &mut Ui, spot: Option<&HoverInfo>, display: &SceneDisplay, notice: Option<&str>) {
    let left = |ui: &mut Ui| match spot {
        Some(spot) => spot.readings(display).into_iter().for_each(|(label, value)| {
            ui.weak(label);
            ui.label(value);
            ui.add_space(8.0);
        }),
        None if display.meshed_parts.is_empty() => drop(ui.weak("Open a file, or drop it on this window.")),
        None => drop(ui.weak(HINT)),
    };
    egui::Sides::new().height(16.0).shrink_left().truncate().show(ui, left, |ui| ui.label(notice.unwrap_or_default()));
}

/// The layers under the cursor, outermost first, in a corner of the view.
pub fn layer_probe(ui: &Ui, area: egui::Rect, spot: &HoverInfo, display: &SceneDisplay, composition: &Composition) {
    let Some(body) = composition.arrangement(spot.part).map(|body| &body.mesh.body).filter(|_| !spot.stack.is_empty())
    else {
        return;
    };
    let at = spot.stack.iter().position(|(number, _)| Some(*number) == spot.layer).unwrap_or(0);
    let first = at.saturating_sub(LISTED / 2).min(spot.stack.len().saturating_sub(LISTED));
    let listed = &spot.stack[first..spot.stack.len().min(first + LISTED)];
    let decimals = decimals_for(listed.iter().map(|(_, thickness)| *thickness), 3);
    let length = |thickness: f64| format!("{thickness:.decimals$} {}", display.units);
    let (painter, font) = (ui.painter_at(area), egui::FontId::proportional(12.5));
    let row = |&(number, thickness): &(usize, f64)| {
        let ink = match () {
            _ if spot.layer == Some(number) => theme_colours().accent,
            _ if display.view.shows_layer(number, body.layers.len()) => theme_colours().ink,
            _ => ui.visuals().weak_text_color(),
        };
        (Some(number), [caption(&body.layers[number - 1], number), length(thickness)], ink)
    };
    let total = [
        format!("{} here", counted(spot.stack.len(), "layer")),
        length(spot.stack.iter().map(|(_, thickness)| thickness).sum()),
    ];
    let rows: Vec<_> = listed
        .iter()
        .rev()
        .map(row)
        .chain([(None, total, theme_colours().ink)])
        .map(|(number, texts, ink)| (number, texts.map(|text| painter.layout_no_wrap(text, font.clone(), ink))))
        .collect();
    let width = rows.iter().map(|(_, [name, value])| name.size().x + value.size().x).fold(0.0, f32::max) + 52.0;
    let card = egui::Rect::from_min_size(
        area.right_top() + egui::vec2(-10.0 - width, 10.0),
        egui::vec2(width, 19.0 * rows.len() as f32 + 12.0),
    );
    painter.rect(
        card,
        0.0,
        theme_colours().paper,
        egui::Stroke::new(1.0, theme_colours().rule),
        egui::StrokeKind::Inside,
    );
    for (k, (number, [name, value])) in rows.into_iter().enumerate() {
        let top = card.min + egui::vec2(8.0, 8.0 + 19.0 * k as f32);
        match number {
            Some(number) => painter.rect_filled(
                egui::Rect::from_min_size(top + egui::vec2(0.0, 2.0), egui::Vec2::splat(11.0)),
                0.0,
                widgets::colour(composition.layer_colours.of(body, number)),
            ),
            None => painter.hline(top.x..=card.max.x - 8.0, top.y - 2.0, egui::Stroke::new(1.0, theme_colours().rule)),
        };
        painter.galley(top + egui::vec2(18.0, 0.0), name, theme_colours().ink);
        painter.galley(egui::pos2(card.max.x - 8.0 - value.size().x, top.y), value, theme_colours().ink);
    }
}
