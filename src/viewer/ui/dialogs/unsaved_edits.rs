//! The question that is asked before unsaved edits would be lost.

use bevy_egui::egui;

use crate::viewer::ui::widgets::modal;

/// What the user wants done with unsaved edits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum UnsavedAnswer {
    /// Save them, and then go on.
    Save,
    /// Go on without them.
    Discard,
    /// Stay with the document.
    Cancel,
}

/// Shows the question. Returns `None` until the user answers it or closes it.
pub fn ask(context: &egui::Context) -> Option<UnsavedAnswer> {
    let mut answer = None;
    let dialog = modal(context, "unsaved edits").show(context, |ui| {
        ui.label("The scene has edits that are not saved.");
        ui.horizontal(|ui| {
            for (label, meaning) in
                [("Save", UnsavedAnswer::Save), ("Discard", UnsavedAnswer::Discard), ("Cancel", UnsavedAnswer::Cancel)]
            {
                if ui.button(label).clicked() {
                    answer = Some(meaning);
                }
            }
        });
    });
    answer.or(dialog.should_close().then_some(UnsavedAnswer::Cancel))
}
