//! The settings with which a figure is saved: its title, background, up axis and size.

use bevy_egui::egui::{self, Ui};

use crate::figure::{FigureSize, Paper, RenderRequest};
use crate::model::Axis;
use crate::scene::{Background, View, Viewpoint};
use crate::viewer::ui::actions::look_from;
use crate::viewer::ui::widgets::{NARROW_FIELD_WIDTH, checkbox, dropdown, heading, number_field, row, table, text_row};

const BACKGROUNDS: [(Background, &str); 3] =
    [(Background::White, "White"), (Background::Transparent, "Transparent"), (Background::Dark, "Dark")];
const UP_AXES: [(Option<Axis>, &str); 4] =
    [(None, "Automatic"), (Some(Axis::X), "x"), (Some(Axis::Y), "y"), (Some(Axis::Z), "z")];
const INITIAL_PRINTED_SIZE: FigureSize = FigureSize::Printed { width_mm: 160.0, height_mm: Some(120.0) };

/// Shows the group "Figure". The size goes into `request`, and the rest into the view, which the scene stores.
pub fn show(ui: &mut Ui, view: &mut View, request: &mut RenderRequest) {
    heading(ui, "Figure");
    table(ui, "figure", |ui| {
        text_row(ui, "Title", "A line of text above the figure", NARROW_FIELD_WIDTH, &mut view.title);
        let hint = "The background of saved figures";
        row(ui, "Background", |ui| dropdown(ui, hint, NARROW_FIELD_WIDTH, &mut view.background, &BACKGROUNDS, ""));
        if row(ui, "Up axis", |ui| {
            dropdown(ui, "The axis that points up", NARROW_FIELD_WIDTH, &mut view.up, &UP_AXES, "")
        }) {
            // A free view's angles were taken about the old axis, and would mean another direction about the new one.
            let is_free = matches!(view.from, Viewpoint::Angles { .. });
            look_from(view, if is_free { Viewpoint::default() } else { view.from });
        }
        size_rows(ui, request);
    });
    checkbox(ui, &mut view.bare, "Hide annotations", "Draws the model alone, with no legend, axis triad or text");
    checkbox(ui, &mut view.hidden_lines, "Dash hidden lines", "Applies to line drawings, which Export writes as SVG");
}

fn size_rows(ui: &mut Ui, request: &mut RenderRequest) {
    let was_printed = matches!(request.size, FigureSize::Printed { .. });
    let mut is_printed = was_printed;
    let hint = "Whether the size of a figure is given in pixels or for print";
    let options = [(false, "Pixels"), (true, "Millimetres")];
    row(ui, "Size unit", |ui| dropdown(ui, hint, NARROW_FIELD_WIDTH, &mut is_printed, &options, ""));
    if is_printed != was_printed {
        request.size = if is_printed { INITIAL_PRINTED_SIZE } else { FigureSize::Pixels(Paper::default().pixels) };
    }
    row(ui, "", |ui| match &mut request.size {
        FigureSize::Pixels(sides) => {
            for (side, hint) in sides.iter_mut().zip(["Width in pixels", "Height in pixels"]) {
                ui.add(egui::DragValue::new(side).range(Paper::SIDES).speed(4).update_while_editing(false))
                    .on_hover_text(hint);
            }
        }
        FigureSize::Printed { width_mm, height_mm } => {
            for (side, hint) in [width_mm].into_iter().chain(height_mm).zip(["Width in mm", "Height in mm"]) {
                ui.add(number_field(side, 1.0).range(10.0..=2000.0)).on_hover_text(hint);
            }
        }
        FigureSize::Automatic => {}
    });
    row(ui, "Resolution", |ui| ui.add(number_field(&mut request.dpi, 1.0).range(30.0..=2400.0).suffix(" dpi")));
}
