//! The tape of a wound or laid part in the right panel, and the plies of a laid one.

use bevy_egui::egui::Ui;

use super::layer_rows::{LAYER_NAME, angle_rows, count_row, edit_selected};
use crate::model::{LayeredBody, Units};
use crate::parts::TapeSpec;
use crate::parts::laid::{LaidSpec, PlySpec, Steering};
use crate::scene::View;
use crate::text::rounded;
use crate::viewer::ui::widgets::{FIELD_WIDTH, choice, heading, length, number, optional, row, table, text_row};

const PATHS: [(Steering, &str); 2] = [(Steering::Fixed, "Fixed angle"), (Steering::Geodesic, "Geodesic")];

/// The part's own.
pub fn tape_rows(ui: &mut Ui, tape: &mut TapeSpec, body: &LayeredBody, units: Units) {
    let Some((_, built)) = body.tapes().next() else { return };
    heading(ui, "Tape");
    table(ui, "tape", |ui| {
        for (label, value) in [("Width", &mut tape.width), ("Thickness", &mut tape.thickness)] {
            if let Some(value) = value {
                row(ui, label, |ui| length(ui, value, built.thickness / 10.0, units));
            }
        }
        row(ui, "Density", |ui| {
            optional(ui, &mut tape.density, 1550.0, ["Gives the layers a mass", "not given"])
                .map(|density| ui.add(number(density, 5.0).range(1.0..=1e5).suffix(" kg/m³")))
        });
        match built.friction() {
            Some(usual) => {
                let mut friction = tape.friction.unwrap_or(usual);
                let field = |ui: &mut Ui| {
                    ui.add(number(&mut friction, 0.002).range(0.0..=2.0))
                        .on_hover_text("The greatest slippage at which the tape stays put")
                };
                if row(ui, "Friction", field).changed() {
                    tape.friction = Some(friction);
                }
            }
            None => row(ui, "Steering radius", |ui| {
                let words = ["The least radius to which the tape can be steered", "any radius"];
                optional(ui, &mut tape.steering_radius, rounded(100.0 * built.width, 1), words)
                    .map(|radius| length(ui, radius, built.width, units));
            }),
        }
    });
}

/// What a layer's tape has of its own.
pub fn own_tape_rows(ui: &mut Ui, own: &mut TapeSpec, body: &LayeredBody, selected: usize, units: Units) {
    let Some(built) = &body.layers[selected - 1].tape else { return };
    for (label, value, start) in
        [("Width", &mut own.width, built.width), ("Thickness", &mut own.thickness, built.thickness)]
    {
        row(ui, label, |ui| {
            optional(ui, value, start, ["Gives this layer's tape its own", "the part's"])
                .map(|value| length(ui, value, start, units))
        });
    }
}

pub fn ply_rows(ui: &mut Ui, spec: &mut LaidSpec, body: &LayeredBody, view: &mut View, units: Units) {
    edit_selected(ui, &mut spec.plies, PlySpec::layer_count, body, view, |ui, ply, selected| {
        text_row(ui, ["Name", LAYER_NAME], FIELD_WIDTH, &mut ply.name);
        ply.angle.iter_mut().for_each(|angles| angle_rows(ui, angles));
        row(ui, "Path", |ui| {
            choice(
                ui,
                "Courses keep their angle, or run straight over the surface",
                FIELD_WIDTH,
                &mut ply.path,
                &PATHS,
                "",
            )
        });
        let step = body.tapes().next().map_or(0.01, |(_, tape)| tape.width / 200.0);
        row(ui, "Gap", |ui| {
            ui.add(number(&mut ply.gap, step).suffix(format!(" {units}")))
                .on_hover_text("Between courses where they start; negative for an overlap")
        });
        let count = ply.layer_count();
        count_row(ui, &mut ply.count, count);
        own_tape_rows(ui, &mut ply.tape, body, selected, units);
    });
    tape_rows(ui, &mut spec.tape, body, units);
}
