//! The dialog that lists what can be exported from the model.

use bevy_egui::egui;

use crate::model::Part;
use crate::viewer::ui::saving::ExportKind;
use crate::viewer::ui::widgets::modal;

/// How the export dialog was closed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ExportAnswer {
    /// The user chose this export.
    Export(ExportKind),
    /// The user chose none.
    Cancel,
}

/// Shows the exports that suit any of the `parts`. Returns `None` while the dialog stays open.
pub fn ask<'a>(context: &egui::Context, parts: impl Iterator<Item = &'a Part> + Clone) -> Option<ExportAnswer> {
    let mut answer = None;
    let dialog = modal(context, "export").show(context, |ui| {
        ui.heading("Export");
        ui.weak("The parts and layers that are shown are written.");
        ui.add_space(4.0);
        egui::Grid::new("exports").spacing([14.0, 5.0]).show(ui, |ui| {
            for kind in ExportKind::ALL.into_iter().filter(|kind| parts.clone().any(|part| kind.suits(part))) {
                let about = kind.about();
                if ui.add_sized([150.0, 24.0], egui::Button::new(about.name)).clicked() {
                    answer = Some(ExportAnswer::Export(kind));
                }
                ui.label(about.contents);
                ui.weak(if about.extensions.is_empty() { "a folder".into() } else { about.extensions.join(", ") });
                ui.end_row();
            }
        });
        ui.add_space(4.0);
        if ui.button("Cancel").clicked() {
            answer = Some(ExportAnswer::Cancel);
        }
    });
    answer.or(dialog.should_close().then_some(ExportAnswer::Cancel))
}
