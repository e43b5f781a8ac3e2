//! Carrying out actions: the dialogs that ask for a file, and writing it.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy_egui::{EguiContexts, egui};
use egui_file_dialog::{DialogState, FileDialog};

use super::outputs::{self, Output, Snapshot};
use crate::error::{Error, guarded};
use crate::figure::{RenderRequest, Size};
use crate::output;
use crate::read::EXAMPLE_PREFIX;
use crate::scene::{Overlay, Scene};
use crate::viewer::job::{Job, Jobs};
use crate::viewer::render::{Capture, SceneDisplay};
use crate::viewer::session::Session;
use crate::viewer::ui::actions::{Action, colour_by};
use crate::viewer::ui::curve_editor::CurveFile;
use crate::viewer::ui::layout::UiState;

/// What a dialog asks for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Open,
    Scan,
    /// With the index of the section that is edited.
    Curve(CurveFile, usize),
    Scene,
    Figure,
    Export(Output),
}

type Written = Result<Vec<String>, Error>;

pub struct Files {
    pub order: RenderRequest,
    /// What was last written.
    pub notice: Option<String>,
    pub failure: Option<Error>,
    dialog: Option<(FileDialog, Purpose)>,
    /// The list of what can be exported is open.
    is_choosing: bool,
    folder: Option<PathBuf>,
    /// Each with its resolution.
    captures: Vec<(Entity, f64, PathBuf)>,
    /// Each gives its notes.
    writing: Vec<(Job<Written>, PathBuf)>,
}

impl Default for Files {
    fn default() -> Self {
        Self {
            order: RenderRequest { size: Size::Pixels([1600, 1200]), ..RenderRequest::default() },
            is_choosing: false,
            notice: None,
            failure: None,
            dialog: None,
            folder: None,
            captures: Vec::new(),
            writing: Vec::new(),
        }
    }
}

impl Files {
    pub fn is_asking(&self) -> bool {
        self.dialog.is_some() || self.is_choosing
    }

    pub fn is_writing(&self) -> bool {
        !self.captures.is_empty() || !self.writing.is_empty()
    }

    fn ask(&mut self, purpose: Purpose, session: &Session) {
        let open = session.editor.as_ref().and_then(|editor| editor.paths.first());
        let beside = open.and_then(|path| Some(path.canonicalize().ok()?.parent()?.to_owned()));
        let folder = self.folder.clone().or(beside).or_else(|| std::env::current_dir().ok()).unwrap_or_default();
        let mut dialog = FileDialog::new()
            .initial_directory(folder)
            .anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0])
            .default_size([720.0, 420.0]);
        // Its search box is black whatever the theme.
        dialog.config_mut().show_search = false;
        let (title, extensions): (_, &[&str]) = match purpose {
            Purpose::Open => ("Open a scene, a data file, or several sections", &[]),
            Purpose::Scan => ("Compare with a scan: points, STL, PLY or OBJ", &[]),
            Purpose::Curve(CurveFile::Load, _) => ("Load a table of x, y", &[]),
            Purpose::Curve(CurveFile::SavePoints, _) => ("Save the given points", &["csv"]),
            Purpose::Curve(CurveFile::SaveResult, _) => ("Save the dense curve", &["csv", "dxf"]),
            Purpose::Scene => ("Save the scene", &["ron"]),
            Purpose::Figure => ("Save the figure", &["png"]),
            Purpose::Export(output) => (output.about().0, output.about().2),
        };
        dialog = extensions.iter().fold(dialog.title(title), |dialog, own| dialog.add_save_extension(own, own));
        match extensions.first() {
            None if purpose == Purpose::Open => dialog.pick_multiple(),
            None if purpose == Purpose::Scan => dialog.pick_file(),
            None => dialog.pick_directory(),
            Some(extension) => {
                let stem = open.and_then(|path| path.file_stem()).unwrap_or_default().to_string_lossy();
                let name = format!("{}.{extension}", stem.trim_start_matches(EXAMPLE_PREFIX));
                dialog = dialog.default_file_name(&name).default_save_extension(extension);
                dialog.save_file();
            }
        }
        self.dialog = Some((dialog, purpose));
    }

    /// What the dialog was for and what was chosen, once it has been.
    fn answer(&mut self, context: &egui::Context) -> Option<(Purpose, Vec<PathBuf>)> {
        let (dialog, purpose) = self.dialog.as_mut()?;
        dialog.update(context);
        let (purpose, picked) =
            (*purpose, dialog.take_picked_multiple().or_else(|| dialog.take_picked().map(|path| vec![path])));
        if !matches!(dialog.state(), DialogState::Open) {
            self.dialog = None;
            context.request_repaint();
        }
        self.folder = Some(picked.as_ref()?.first()?.parent()?.to_owned());
        Some((purpose, picked?))
    }

    fn report(&mut self, done: &str, path: &Path, outcome: Written) {
        let saved = format!("{done} {}", path.file_name().unwrap_or_default().display());
        self.notice = outcome.as_ref().ok().map(|notes| [&[saved], &notes[..]].concat().join("; "));
        self.failure = outcome.err();
    }

    fn save(&mut self, path: &Path, session: &mut Session, display: &SceneDisplay) {
        if let Some(editor) = &mut session.editor {
            self.report("Saved", path, editor.save_as(path, &display.view).map(|()| Vec::new()));
        }
    }

    fn export(&mut self, output: Output, path: PathBuf, session: &Session, display: &SceneDisplay, jobs: &Jobs) {
        let Some(editor) = &session.editor else { return };
        let scene = Scene { view: display.view.clone(), ..editor.document.scene.clone() };
        let snapshot = Snapshot {
            model: session.model(display),
            scene,
            inputs: session.inputs.clone(),
            is_edited: editor.has_unsaved_edits(),
            order: self.order,
        };
        let target = path.clone();
        self.writing.push((jobs.start_at_once(move || guarded(|| snapshot.write(output, &target))), path));
    }

    fn capture(&mut self, path: PathBuf, session: &Session, display: &SceneDisplay, commands: &mut Commands) {
        let sheet = output::check(&path, &session.inputs)
            .and_then(|()| self.order.page(&session.model(display), std::slice::from_ref(&display.view), ""));
        match sheet {
            Ok(sheet) => {
                self.captures.push((commands.spawn(Capture::new(sheet.panels[0].canvas)).id(), sheet.paper.dpi, path))
            }
            Err(error) => self.report("Saved", &path, Err(error)),
        }
    }

    fn collect(&mut self, commands: &mut Commands, captures: &mut Query<&mut Capture>, jobs: &Jobs) {
        for (entity, dpi, path) in std::mem::take(&mut self.captures) {
            let Some(picture) = captures.get_mut(entity).ok().and_then(|mut capture| capture.take()) else {
                self.captures.push((entity, dpi, path));
                continue;
            };
            commands.entity(entity).despawn();
            let target = path.clone();
            self.writing
                .push((jobs.start(move || output::write(&target, &picture?.png(dpi)?).map(|()| Vec::new())), path));
        }
        for (job, path) in std::mem::take(&mut self.writing) {
            match job.take() {
                Some(outcome) => self.report("Saved", &path, outcome),
                None => self.writing.push((job, path)),
            }
        }
    }
}

pub fn carry_out(
    mut contexts: EguiContexts,
    mut commands: Commands,
    (mut state, mut session, mut display): (ResMut<UiState>, ResMut<Session>, ResMut<SceneDisplay>),
    mut captures: Query<&mut Capture>,
    jobs: Jobs,
) -> Result {
    let (context, state) = (contexts.ctx_mut()?, &mut *state);
    let was_writing = state.files.is_writing();
    state.files.collect(&mut commands, &mut captures, &jobs);
    match state.files.answer(context) {
        Some((Purpose::Open, paths)) => state.actions.push(Action::Open(paths)),
        Some((Purpose::Curve(file, section), paths)) => {
            let meshed_part =
                display.meshed_parts.iter().find(|meshed_part| meshed_part.shown_part.index == state.selected);
            let tables = meshed_part
                .and_then(|meshed_part| Some(meshed_part.whole.source()?.tables()))
                .cloned()
                .unwrap_or_default();
            let is_free = if file == CurveFile::Load { Ok(()) } else { output::check(&paths[0], &session.inputs) };
            let spec = session.editor.as_mut().and_then(|editor| editor.document.scene.parts.get_mut(state.selected));
            if let Some((curve_spec, is_section)) = spec.and_then(|spec| spec.curve_mut(section)) {
                let outcome =
                    is_free.and_then(|()| file.carry_out(&paths[0], curve_spec, &tables, is_section, display.units));
                state.files.report(if file == CurveFile::Load { "Loaded" } else { "Saved" }, &paths[0], outcome);
            }
        }
        Some((Purpose::Scan, paths)) => {
            if let Some(editor) = &mut session.editor {
                editor.document.scan_with(&paths[0]).part =
                    Some(state.selected + 1).filter(|_| display.meshed_parts.len() > 1);
                colour_by(&mut display.view, Overlay::Deviation);
            }
        }
        Some((Purpose::Scene, paths)) => state.files.save(&paths[0], &mut session, &display),
        Some((Purpose::Export(output), paths)) => {
            state.files.export(output, paths[0].clone(), &session, &display, &jobs)
        }
        Some((Purpose::Figure, paths)) => state.files.capture(paths[0].clone(), &session, &display, &mut commands),
        None => {}
    }
    if state.files.is_choosing
        && let Some(chosen) =
            outputs::choose(context, display.meshed_parts.iter().map(|meshed_part| &*meshed_part.whole.part))
    {
        state.files.is_choosing = false;
        chosen.into_iter().for_each(|output| state.files.ask(Purpose::Export(output), &session));
        context.request_repaint();
    }
    let has_edits = session.editor.as_ref().is_some_and(|editor| editor.has_unsaved_edits());
    let may_leave =
        state.leaving.is_some() && !state.files.is_asking() && (!has_edits || ask_about_edits(context, state));
    if may_leave {
        state.actions.extend(state.leaving.take());
    }
    if !state.actions.is_empty() || was_writing != state.files.is_writing() {
        context.request_repaint();
    }
    for action in std::mem::take(&mut state.actions) {
        let own_file = session.editor.as_ref().and_then(|editor| editor.document.own_file()).map(PathBuf::from);
        match (action, own_file) {
            (action @ (Action::Open(_) | Action::Quit), _) if has_edits && !may_leave => state.leaving = Some(action),
            (Action::Open(paths), _) => session.open(paths),
            (Action::Quit, _) => drop(commands.write_message(AppExit::Success)),
            (Action::Browse, _) => state.files.ask(Purpose::Open, &session),
            (Action::Help, _) => state.shows_help = true,
            (Action::ToggleDark, _) => {
                let dark = state.is_dark.map(|is_dark| !is_dark);
                state.preferences.change(|own| own.dark = dark);
            }
            _ if session.editor.is_none() => {}
            (Action::ToggleGallery, _) => state.shows_gallery ^= true,
            (Action::Save, Some(path)) => state.files.save(&path, &mut session, &display),
            (Action::Save | Action::SaveAs, _) => state.files.ask(Purpose::Scene, &session),
            (Action::Curve(file, section), _) => state.files.ask(Purpose::Curve(file, section), &session),
            (Action::Compare, _) => state.files.ask(Purpose::Scan, &session),
            (Action::Export, _) => state.files.is_choosing = true,
            (Action::Screenshot, _) => state.files.ask(Purpose::Figure, &session),
            (Action::Undo, _) => session.editor.iter_mut().for_each(|editor| editor.undo()),
            (Action::Redo, _) => session.editor.iter_mut().for_each(|editor| editor.redo()),
        }
    }
    Ok(())
}

/// True if the edits are to be thrown away.
fn ask_about_edits(context: &egui::Context, state: &mut UiState) -> bool {
    let question = crate::viewer::ui::widgets::modal(context, "unsaved").show(context, |ui| {
        ui.label("The scene has edits that are not saved.");
        ui.horizontal(|ui| ["Save", "Discard", "Cancel"].map(|answer| ui.button(answer).clicked())).inner
    });
    let [saves, discards, cancels] = question.inner;
    state.actions.extend(saves.then_some(Action::Save));
    state.leaving.take_if(|_| cancels || question.should_close());
    discards
}
