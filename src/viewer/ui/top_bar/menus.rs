//! The left half of the top bar: files, new parts, undo, and the window's own settings.

use std::path::PathBuf;

use bevy_egui::egui::{self, Ui};

use crate::read::EXAMPLE_PREFIX;
use crate::scene::examples::STARTERS;
use crate::text::excerpt;
use crate::viewer::session::Editor;
use crate::viewer::ui::actions::Action;

/// The menus and buttons for one frame. They only ask for actions, which are carried out after the panels are drawn.
pub struct Menus<'a> {
    /// The open document, if there is one.
    pub editor: Option<&'a Editor>,
    /// Whether a model is on show, rather than the gallery.
    pub has_model: bool,
    /// The recently opened files. Each entry holds those that were opened together.
    pub recent: &'a [Vec<PathBuf>],
    /// Collects what the user asks for.
    pub actions: &'a mut Vec<Action>,
}

/// A short name for files that were opened together, such as "hub.csv and 2 more".
pub fn display_name(paths: &[PathBuf]) -> String {
    let first = paths.first().and_then(|path| path.file_name()).unwrap_or_default().to_string_lossy();
    let more = if paths.len() > 1 { format!(" and {} more", paths.len() - 1) } else { String::new() };
    format!("{}{more}", first.trim_start_matches(EXAMPLE_PREFIX))
}

/// Shows a button for each entry of the recent files, which asks to open it.
pub fn recent_files(ui: &mut Ui, recent: &[Vec<PathBuf>], actions: &mut Vec<Action>) {
    for paths in recent {
        let full_path = paths.first().map(|path| path.display().to_string()).unwrap_or_default();
        let button = egui::Button::new(excerpt(&display_name(paths))).wrap_mode(egui::TextWrapMode::Extend);
        actions.extend(ui.add(button).on_hover_text(full_path).clicked().then(|| Action::Open(paths.clone())));
    }
}

/// A button that has a frame only under the cursor, as in a menu bar.
fn flat_button(label: &str) -> egui::Button<'_> {
    egui::Button::new(label).frame_when_inactive(false)
}

impl Menus<'_> {
    /// Shows the menus and buttons side by side, with no space between them.
    pub fn show(&mut self, ui: &mut Ui) {
        let (editor, has_model) = (self.editor, self.has_model);
        let spacing = std::mem::take(&mut ui.spacing_mut().item_spacing.x);
        egui::Popup::menu(&ui.add(flat_button("File")).on_hover_text("Open, save, and recent files"))
            .show(|ui| self.file_menu(ui));
        egui::Popup::menu(&ui.add(flat_button("New")).on_hover_text("Starts a part from a few numbers"))
            .show(|ui| self.new_menu(ui));
        self.bar_button(ui, true, "Open", Action::Browse);
        self.bar_button(ui, has_model, "Save", Action::Save);
        self.bar_button(ui, has_model, "Export", Action::Export);
        self.bar_button(ui, has_model, "Figure", Action::Screenshot);
        self.bar_button(ui, editor.is_some_and(Editor::can_undo), "Undo", Action::Undo);
        self.bar_button(ui, editor.is_some_and(Editor::can_redo), "Redo", Action::Redo);
        self.bar_button(ui, true, "Help", Action::Help);
        if editor.is_some() && !has_model {
            self.bar_button(ui, true, "Back to the model", Action::ToggleGallery);
        }
        ui.spacing_mut().item_spacing.x = spacing;
    }

    fn file_menu(&mut self, ui: &mut Ui) {
        let has_model = self.has_model;
        self.menu_item(ui, true, "Open…", Action::Browse);
        self.menu_item(ui, has_model, "Examples", Action::ToggleGallery);
        self.menu_item(ui, has_model, "Compare with a scan…", Action::Compare);
        self.menu_item(ui, has_model, "Save as…", Action::SaveAs);
        if !self.recent.is_empty() {
            ui.separator();
            ui.weak("Recent");
            recent_files(ui, self.recent, self.actions);
        }
        ui.separator();
        self.menu_item(ui, true, if ui.visuals().dark_mode { "Light theme" } else { "Dark theme" }, Action::ToggleDark);
        self.menu_item(ui, true, "Quit", Action::Quit);
    }

    fn new_menu(&mut self, ui: &mut Ui) {
        for starter in STARTERS {
            let is_chosen = ui.button(starter.title).on_hover_text(starter.summary).clicked();
            self.actions.extend(is_chosen.then(|| Action::Open(vec![starter.argument()])));
        }
        ui.separator();
        self.menu_item(ui, true, "From points or a mesh…", Action::Browse);
    }

    fn bar_button(&mut self, ui: &mut Ui, is_enabled: bool, label: &str, action: Action) {
        let keys = action.shortcut().map(|keys| format!(" ({})", ui.ctx().format_shortcut(&keys)));
        let hint = format!("{}{}", action.hint(), keys.unwrap_or_default());
        let response =
            ui.add_enabled(is_enabled, flat_button(label)).on_hover_text(&hint).on_disabled_hover_text(&hint);
        self.actions.extend(response.clicked().then_some(action));
    }

    fn menu_item(&mut self, ui: &mut Ui, is_enabled: bool, label: &str, action: Action) {
        let keys = action.shortcut().map(|keys| ui.ctx().format_shortcut(&keys)).unwrap_or_default();
        let response = ui.add_enabled(is_enabled, egui::Button::new(label).shortcut_text(keys));
        self.actions.extend(response.on_hover_text(action.hint()).clicked().then_some(action));
    }
}
