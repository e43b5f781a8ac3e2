//! The group that fills a blade with plies.

use bevy_egui::egui::{self, Ui};

use super::layers::angle_rows;
use super::rows::OptionalRow;
use crate::parts::laminate::LaminateSpec;
use crate::text::rounded;
use crate::viewer::ui::inspector::part_panel::PanelContext;
use crate::viewer::ui::widgets::{button, checkbox, heading, length_field, row, table};

/// A new laminate gets a ply thickness that fills the thickest section with about this many plies.
const INITIAL_PLY_COUNT: f64 = 24.0;

/// Turns a blade's laminate on or off, and edits it.
pub fn laminate_group(ui: &mut Ui, laminate: &mut Option<LaminateSpec>, context: &PanelContext) {
    let measured_thickness = context.span_rows.iter().map(|row| row.thickness).reduce(f64::max);
    // Until the blade has been measured, it is taken to be thin.
    let max_thickness = measured_thickness.unwrap_or_else(|| 0.02 * context.part.size());
    heading(ui, "Laminate");
    let mut is_laminated = laminate.is_some();
    if checkbox(
        ui,
        &mut is_laminated,
        "Filled with plies",
        "Fills the blade with plies, from both sides to the mid-surface",
    ) {
        *laminate = is_laminated.then(|| LaminateSpec {
            ply_thickness: rounded(max_thickness / INITIAL_PLY_COUNT, 1),
            angles: vec![0.0, 45.0, 0.0, -45.0],
            plies: None,
            material: Default::default(),
            density: None,
            core_material: Default::default(),
            core_density: None,
        });
    }
    let Some(spec) = laminate else { return };
    table(ui, "laminate", |ui| {
        row(ui, "Ply thickness", |ui| length_field(ui, &mut spec.ply_thickness, max_thickness / 200.0, context.units));
        angle_rows(ui, "Angles", &mut spec.angles);
        row(ui, "", |ui| {
            if button(ui, true, "+", "Adds an angle to the stacking sequence") {
                spec.angles.push(90.0);
            }
            if button(ui, !spec.angles.is_empty(), "−", "Removes the last angle") {
                spec.angles.pop();
            }
        });
        OptionalRow {
            label: "Plies per side",
            hint: "Limits the plies on each side, and fills the rest with a core",
            unset: "until full",
        }
        .show(ui, &mut spec.plies, 4, |ui, plies| {
            ui.add(egui::DragValue::new(plies).range(1..=499).speed(0.1).suffix(" plies"))
        });
        OptionalRow { label: "Density", hint: "Gives the plies a mass", unset: "no mass" }.density(
            ui,
            &mut spec.density,
            1580.0,
        );
        OptionalRow { label: "Core density", hint: "Gives the core a density of its own", unset: "as the plies" }
            .density(ui, &mut spec.core_density, 100.0);
    });
}
