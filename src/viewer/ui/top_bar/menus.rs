//! The left half of the top bar: files, new parts, undo, and the window's own settings.

use std::path::PathBuf;

use bevy_egui::egui::{self, Ui};

use crate::read::EXAMPLE_PREFIX;
use crate::scene::examples::STARTERS;
use crate::text::excerpt;
use crate::viewer::session::Editor;
use crate::viewer::ui::actions::Action;

pub struct Menus<'a> {
    pub editor: Option<&'a Editor>,
    /// It is on show, and not the gallery.
    pub has_model: bool,
    pub recent: &'a [Vec<PathBuf>],
    pub actions: &'a mut Vec<Action>,
}

/// What files that were opened together are called.
pub fn name_of(paths: &[PathBuf]) -> String {
    let first = paths.first().and_then(|path| path.file_name()).unwrap_or_default().to_string_lossy();
    let more = if paths.len() > 1 { format!(" and {} more", paths.len() - 1) } else { String::new() };
    format!("{}{more}", first.trim_start_matches(EXAMPLE_PREFIX))
}

/// Each of them as a button.
pub fn recent_files(ui: &mut Ui, recent: &[Vec<PathBuf>], actions: &mut Vec<Action>) {
    for paths in recent {
        let whole = paths.first().map(|path| path.display().to_string()).unwrap_or_default();
        let button = egui::Button::new(excerpt(&name_of(paths))).wrap_mode(egui::TextWrapMode::Extend);
        actions.extend(ui.add(button).on_hover_text(whole).clicked().then(|| Action::Open(paths.clone())));
    }
}

fn flat(label: &str) -> egui::Button<'_> {
    egui::Button::new(label).frame_when_inactive(false)
}

impl Menus<'_> {
    pub fn show(&mut self, ui: &mut Ui) {
        let (editor, has_model, spacing) =
            (self.editor, self.has_model, std::mem::take(&mut ui.spacing_mut().item_spacing.x));
        egui::Popup::menu(&ui.add(flat("File")).on_hover_text("Open, save, and the files that were open last"))
            .show(|ui| self.files(ui));
        egui::Popup::menu(&ui.add(flat("New")).on_hover_text("Starts a part from a few numbers"))
            .show(|ui| self.starters(ui));
        self.button(ui, true, "Open", Action::Browse);
        self.button(ui, has_model, "Save", Action::Save);
        self.button(ui, has_model, "Export", Action::Export);
        self.button(ui, has_model, "Figure", Action::Screenshot);
        self.button(ui, editor.is_some_and(Editor::can_undo), "Undo", Action::Undo);
        self.button(ui, editor.is_some_and(Editor::can_redo), "Redo", Action::Redo);
        self.button(ui, true, "Help", Action::Help);
        if editor.is_some() && !has_model {
            self.button(ui, true, "Back to the model", Action::ToggleGallery);
        }
        ui.spacing_mut().item_spacing.x = spacing;
    }

    fn files(&mut self, ui: &mut Ui) {
        let has_model = self.has_model;
        self.entry(ui, true, "Open…", Action::Browse);
        self.entry(ui, has_model, "Examples", Action::ToggleGallery);
        self.entry(ui, has_model, "Compare with a scan…", Action::Compare);
        self.entry(ui, has_model, "Save as…", Action::SaveAs);
        if !self.recent.is_empty() {
            ui.separator();
            ui.weak("Recent");
            recent_files(ui, self.recent, self.actions);
        }
        ui.separator();
        self.entry(ui, true, if ui.visuals().dark_mode { "Light theme" } else { "Dark theme" }, Action::ToggleDark);
        self.entry(ui, true, "Quit", Action::Quit);
    }

    fn starters(&mut self, ui: &mut Ui) {
        for starter in STARTERS {
            let is_chosen = ui.button(starter.title).on_hover_text(starter.summary).clicked();
            self.actions.extend(is_chosen.then(|| Action::Open(vec![starter.argument()])));
        }
        ui.separator();
        self.entry(ui, true, "From points or a mesh…", Action::Browse);
    }

    fn button(&mut self, ui: &mut Ui, is_enabled: bool, label: &str, action: Action) {
        let keys = action.shortcut().map(|keys| format!(" ({})", ui.ctx().format_shortcut(&keys)));
        let hint = format!("{}{}", action.hint(), keys.unwrap_or_default());
        let response = ui.add_enabled(is_enabled, flat(label)).on_hover_text(&hint).on_disabled_hover_text(&hint);
        self.actions.extend(response.clicked().then_some(action));
    }

    fn entry(&mut self, ui: &mut Ui, is_enabled: bool, label: &str, action: Action) {
        let keys = action.shortcut().map(|keys| ui.ctx().format_shortcut(&keys)).unwrap_or_default();
        let response = ui.add_enabled(is_enabled, egui::Button::new(label).shortcut_text(keys));
        self.actions.extend(response.on_hover_text(action.hint()).clicked().then_some(action));
    }
}
