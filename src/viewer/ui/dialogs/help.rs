//! The list of what the mouse and the keys do.

use bevy_egui::egui::{self, Ui};

use crate::viewer::ui::actions::Action;
use crate::viewer::ui::widgets::{heading, modal};

/// The mouse gestures and keys of the 3D view, each with what it does.
const VIEW_CONTROLS: [(&str, &str); 11] = [
    ("Left drag", "Orbit"),
    ("Right, middle or Shift drag", "Pan"),
    ("Wheel", "Zoom to the cursor"),
    ("F, double click", "Fit"),
    ("1, 2, 3", "Isometric, dimetric, trimetric"),
    ("4 to 9", "Front, back, left, right, top, bottom"),
    ("O, Shift+O", "Next and previous overlay"),
    ("Click", "Select a part or a layer"),
    ("Shift click, Ctrl click, Esc", "Select a range, several, or no layers"),
    ("Page Down, Page Up", "Peel a layer off, put it back"),
    ("Drag or click a number", "Change it, or type it"),
];

/// The actions that are listed with their keyboard shortcuts.
const SHORTCUT_ACTIONS: [(Action, &str); 9] = [
    (Action::Browse, "Open"),
    (Action::Save, "Save the scene"),
    (Action::SaveAs, "Save as"),
    (Action::Export, "Export"),
    (Action::Screenshot, "Save a figure"),
    (Action::Undo, "Undo"),
    (Action::Redo, "Redo"),
    (Action::Help, "This list"),
    (Action::Quit, "Quit"),
];

/// Shows the dialog. Returns whether the user closed it.
pub fn show(context: &egui::Context) -> bool {
    let keys = |action: &Action| action.shortcut().map(|keys| context.format_shortcut(&keys)).unwrap_or_default();
    let shown = modal(context, "help").show(context, |ui| {
        ui.heading("Mouse and keys");
        ui.horizontal_top(|ui| {
            column(ui, "View", VIEW_CONTROLS.iter().map(|(keys, effect)| (keys.to_string(), *effect)));
            ui.add_space(24.0);
            let scale = ("Ctrl +, Ctrl −".to_owned(), "Scale the interface up, down");
            column(
                ui,
                "Files and window",
                SHORTCUT_ACTIONS.iter().map(|(action, effect)| (keys(action), *effect)).chain([scale]),
            );
        });
        ui.add_space(8.0);
        let footer = ui.horizontal(|ui| {
            let close = ui.button("Close");
            ui.weak(format!("Loftwind {}. Hover over a control to see what it does.", env!("CARGO_PKG_VERSION")));
            close
        });
        footer.inner.clicked()
    });
    shown.inner || shown.should_close()
}

/// A table of keys and their effects, under a heading.
fn column<'a>(ui: &mut Ui, title: &str, rows: impl Iterator<Item = (String, &'a str)>) {
    ui.vertical(|ui| {
        heading(ui, title);
        egui::Grid::new(title).spacing([16.0, 2.0]).show(ui, |ui| {
            for (keys, effect) in rows {
                ui.weak(keys);
                ui.label(effect);
                ui.end_row();
            }
        })
    });
}
