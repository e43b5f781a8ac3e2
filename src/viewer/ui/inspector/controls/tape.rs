//! The tape of a wound or a laid part.

use bevy_egui::egui::Ui;

use super::rows::{COMPOSITE_DENSITY, OptionalRow};
use crate::model::{LayeredBody, Tape, Units};
use crate::parts::TapeSpec;
use crate::text::rounded;
use crate::viewer::ui::widgets::{heading, length_field, number_field, row, table};

/// Edits the tape that every layer uses, unless it overrides it.
pub fn tape_group(ui: &mut Ui, spec: &mut TapeSpec, body: &LayeredBody, units: Units) {
    let Some((_, built)) = body.tapes().next() else { return };
    heading(ui, "Tape");
    table(ui, "tape", |ui| {
        for (label, value) in [("Width", &mut spec.width), ("Thickness", &mut spec.thickness)] {
            if let Some(value) = value {
                row(ui, label, |ui| length_field(ui, value, built.thickness / 10.0, units));
            }
        }
        OptionalRow { label: "Density", hint: "Gives the layers a mass", unset: "no mass" }.density(
            ui,
            &mut spec.density,
            COMPOSITE_DENSITY,
        );
        // Wound tape is limited by friction, and laid tape by how tightly it can be steered.
        if let Some(built_friction) = built.friction() {
            let mut friction = spec.friction.unwrap_or(built_friction);
            let field = row(ui, "Friction", |ui| ui.add(number_field(&mut friction, 0.002).range(0.0..=2.0)));
            if field
                .on_hover_text("The friction coefficient: the largest slippage at which the tape stays put")
                .changed()
            {
                spec.friction = Some(friction);
            }
        } else {
            OptionalRow {
                label: "Steering radius",
                hint: "The smallest radius to which the tape can be steered",
                unset: "no limit",
            }
            .show(ui, &mut spec.steering_radius, rounded(100.0 * built.width, 1), |ui, radius| {
                length_field(ui, radius, built.width, units)
            });
        }
    });
}

/// Edits the width and thickness with which one layer overrides the part's tape. `built` is that layer's tape.
pub fn tape_override_rows(ui: &mut Ui, spec: &mut TapeSpec, built: &Tape, units: Units) {
    for (label, value, initial) in
        [("Width", &mut spec.width, built.width), ("Thickness", &mut spec.thickness, built.thickness)]
    {
        OptionalRow { label, hint: "Overrides the part's tape for this layer", unset: "as the part" }
            .length(ui, value, initial, units);
    }
}
