//! Carries out the actions that the panels have collected, and acts on the answers of the dialogs that those open.

use std::path::{Path, PathBuf};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::{EguiContexts, egui};

use super::actions::{Action, colour_by};
use super::curve_editor::CurveFile;
use super::dialogs::export::{self, ExportAnswer};
use super::dialogs::file_picker::FilePurpose;
use super::dialogs::unsaved_edits::{self, UnsavedAnswer};
use super::state::UiState;
use crate::output;
use crate::scene::Overlay;
use crate::viewer::job::Jobs;
use crate::viewer::render::{Capture, SceneDisplay};
use crate::viewer::session::{Editor, Session};

/// All that an action may change.
#[derive(SystemParam)]
pub struct Dispatcher<'w, 's> {
    state: ResMut<'w, UiState>,
    session: ResMut<'w, Session>,
    display: ResMut<'w, SceneDisplay>,
    commands: Commands<'w, 's>,
}

/// The system that shows any open dialog and carries out this frame's actions. It runs after the panels are drawn.
pub fn dispatch(
    mut contexts: EguiContexts,
    mut dispatcher: Dispatcher,
    mut captures: Query<&mut Capture>,
    jobs: Jobs,
) -> Result {
    let context = contexts.ctx_mut()?;
    let was_writing = dispatcher.state.file_writer.is_busy();
    dispatcher.state.file_writer.poll(&mut dispatcher.commands, &mut captures, &jobs);
    if let Some((purpose, paths)) = dispatcher.state.file_picker.show(context) {
        dispatcher.use_picked(purpose, paths, &jobs);
    }
    dispatcher.show_export_dialog(context);
    let confirmed = dispatcher.confirmed_action(context);

    let actions = std::mem::take(&mut dispatcher.state.actions);
    if confirmed.is_some() || !actions.is_empty() || was_writing != dispatcher.state.file_writer.is_busy() {
        context.request_repaint();
    }
    for action in actions {
        if matches!(action, Action::Open(_) | Action::Quit) && dispatcher.has_unsaved_edits() {
            dispatcher.state.unconfirmed_action = Some(action);
        } else {
            dispatcher.carry_out(action);
        }
    }
    if let Some(action) = confirmed {
        dispatcher.carry_out(action);
    }
    Ok(())
}

impl Dispatcher<'_, '_> {
    fn has_unsaved_edits(&self) -> bool {
        self.session.editor.as_ref().is_some_and(Editor::has_unsaved_edits)
    }

    fn carry_out(&mut self, action: Action) {
        match (action, &mut self.session.editor) {
            (Action::Open(paths), _) => self.session.open(paths),
            (Action::Quit, _) => _ = self.commands.write_message(AppExit::Success),
            (Action::Browse, _) => self.ask_for_file(FilePurpose::Open),
            (Action::Help, _) => self.state.shows_help = true,
            (Action::ToggleDark, _) => {
                let dark = self.state.is_dark.map(|is_dark| !is_dark);
                self.state.preferences.change(|preferences| preferences.dark = dark);
            }
            // The remaining actions need an open document.
            (_, None) => {}
            (Action::ToggleGallery, _) => self.state.shows_gallery = !self.state.shows_gallery,
            (Action::Save, Some(editor)) => match editor.document.own_file().map(PathBuf::from) {
                Some(path) => self.state.file_writer.save_scene(&path, &mut self.session, &self.display),
                None => self.ask_for_file(FilePurpose::SaveScene),
            },
            (Action::SaveAs, _) => self.ask_for_file(FilePurpose::SaveScene),
            (Action::Curve(file, section), _) => self.ask_for_file(FilePurpose::Curve(file, section)),
            (Action::Compare, _) => self.ask_for_file(FilePurpose::CompareScan),
            (Action::Screenshot, _) => self.ask_for_file(FilePurpose::SaveFigure),
            (Action::Export, _) => self.state.shows_export_dialog = true,
            (Action::Undo, Some(editor)) => editor.undo(),
            (Action::Redo, Some(editor)) => editor.redo(),
        }
    }

    fn ask_for_file(&mut self, purpose: FilePurpose) {
        let document = self.session.editor.as_ref().and_then(|editor| editor.paths.first());
        self.state.file_picker.ask(purpose, document.map(PathBuf::as_path));
    }

    /// Does with the picked paths what they were asked for.
    fn use_picked(&mut self, purpose: FilePurpose, paths: Vec<PathBuf>, jobs: &Jobs) {
        let Some(path) = paths.first() else { return };
        let writer = &mut self.state.file_writer;
        match purpose {
            FilePurpose::SaveScene => writer.save_scene(path, &mut self.session, &self.display),
            FilePurpose::SaveFigure => writer.start_figure(path, &self.session, &self.display, &mut self.commands),
            FilePurpose::Export(kind) => writer.start_export(kind, path, &self.session, &self.display, jobs),
            FilePurpose::CompareScan => self.compare_with_scan(path),
            FilePurpose::Curve(file, section) => self.use_curve_file(file, section, path),
            FilePurpose::Open => self.state.actions.push(Action::Open(paths)),
        }
    }

    fn compare_with_scan(&mut self, path: &Path) {
        let Some(editor) = &mut self.session.editor else { return };
        let has_several_parts = self.display.meshed_parts.len() > 1;
        editor.document.scan_with(path).part = has_several_parts.then_some(self.state.selected_part + 1);
        colour_by(&mut self.display.view, Overlay::Deviation);
    }

    /// Loads or saves the selected part's curve, or else its cross-section of index `section`.
    fn use_curve_file(&mut self, file: CurveFile, section: usize, path: &Path) {
        let index = self.state.selected_part;
        let meshed_part = self.display.meshed_parts.iter().find(|meshed_part| meshed_part.shown_part.index == index);
        let source = meshed_part.and_then(|meshed_part| meshed_part.original.source());
        let tables = source.map(|source| source.tables().clone()).unwrap_or_default();
        let (verb, permission) = match file {
            CurveFile::Load => ("Loaded", Ok(())),
            CurveFile::SavePoints | CurveFile::SaveResult => ("Saved", output::check(path, &self.session.inputs)),
        };
        let spec = self.session.editor.as_mut().and_then(|editor| editor.document.scene.parts.get_mut(index));
        if let Some((curve, is_section)) = spec.and_then(|spec| spec.curve_mut(section)) {
            let outcome =
                permission.and_then(|()| file.carry_out(path, curve, &tables, is_section, self.display.units));
            self.state.file_writer.report(verb, path, outcome);
        }
    }

    fn show_export_dialog(&mut self, context: &egui::Context) {
        if !self.state.shows_export_dialog {
            return;
        }
        let parts = self.display.meshed_parts.iter().map(|meshed_part| &*meshed_part.original.part);
        let Some(answer) = export::ask(context, parts) else { return };
        self.state.shows_export_dialog = false;
        if let ExportAnswer::Export(kind) = answer {
            self.ask_for_file(FilePurpose::Export(kind));
        }
        context.request_repaint();
    }

    /// Asks about unsaved edits while an action waits for that. Returns the action once they are saved or discarded.
    fn confirmed_action(&mut self, context: &egui::Context) -> Option<Action> {
        // Saving may itself have opened the file dialog, which is answered first.
        if self.state.unconfirmed_action.is_none() || self.state.file_picker.is_open() || self.state.shows_export_dialog
        {
            return None;
        }
        if self.has_unsaved_edits() {
            match unsaved_edits::ask(context)? {
                UnsavedAnswer::Discard => {}
                UnsavedAnswer::Save => {
                    self.state.actions.push(Action::Save);
                    return None;
                }
                UnsavedAnswer::Cancel => self.state.unconfirmed_action = None,
            }
        }
        self.state.unconfirmed_action.take()
    }
}
