//! Starts the writing of files, and reports how each ended.

use std::path::{Path, PathBuf};

use bevy::prelude::*;

use super::export_kind::ExportKind;
use super::snapshot::Snapshot;
use crate::error::{Error, guarded};
use crate::figure::{FigureSize, RenderRequest};
use crate::output;
use crate::scene::Scene;
use crate::viewer::job::{Job, Jobs};
use crate::viewer::render::{Capture, SceneDisplay};
use crate::viewer::session::Session;

/// How the reading or writing of a file ended: with notes for the user, or with an error.
type Outcome = Result<Vec<String>, Error>;

/// The files that are being written, and the outcome of the last.
pub struct FileWriter {
    /// The size in which figures are saved, as the left panel sets it.
    pub figure_request: RenderRequest,
    /// What the status line says of the last file, if that went well.
    pub notice: Option<String>,
    /// Why the last file failed, until the user dismisses it.
    pub failure: Option<Error>,
    captures: Vec<PendingFigure>,
    writing: Vec<(Job<Outcome>, PathBuf)>,
}

/// A figure that the renderer has yet to draw.
struct PendingFigure {
    /// The entity that holds its [`Capture`].
    entity: Entity,
    dpi: f64,
    path: PathBuf,
}

impl Default for FileWriter {
    fn default() -> Self {
        Self {
            figure_request: RenderRequest { size: FigureSize::Pixels([1600, 1200]), ..RenderRequest::default() },
            notice: None,
            failure: None,
            captures: Vec::new(),
            writing: Vec::new(),
        }
    }
}

impl FileWriter {
    /// Whether any file has been asked for and is not yet written.
    pub fn is_busy(&self) -> bool {
        !self.captures.is_empty() || !self.writing.is_empty()
    }

    /// Tells the user how a file ended. `verb` starts the notice, as in "Saved blade.step".
    pub fn report(&mut self, verb: &str, path: &Path, outcome: Outcome) {
        let headline = format!("{verb} {}", path.file_name().unwrap_or_default().display());
        self.notice = outcome.as_ref().ok().map(|notes| [&[headline], &notes[..]].concat().join("; "));
        self.failure = outcome.err();
    }

    /// Saves the open scene with the present view. A scene is small, so this is done at once.
    pub fn save_scene(&mut self, path: &Path, session: &mut Session, display: &SceneDisplay) {
        if let Some(editor) = &mut session.editor {
            self.report("Saved", path, editor.save_as(path, &display.view).map(|()| Vec::new()));
        }
    }

    /// Starts an export of the model as it is on show.
    pub fn start_export(
        &mut self,
        kind: ExportKind,
        path: &Path,
        session: &Session,
        display: &SceneDisplay,
        jobs: &Jobs,
    ) {
        let Some(editor) = &session.editor else { return };
        let snapshot = Snapshot {
            model: session.model(display),
            scene: Scene { view: display.view.clone(), ..editor.document.scene.clone() },
            inputs: session.inputs.clone(),
            is_edited: editor.has_unsaved_edits(),
            figure_request: self.figure_request,
        };
        let target = path.to_owned();
        self.writing.push((jobs.start_at_once(move || guarded(|| snapshot.write(kind, &target))), path.to_owned()));
    }

    /// Asks the window's renderer for a picture of the present view, which [`poll`](Self::poll) then saves.
    pub fn start_figure(&mut self, path: &Path, session: &Session, display: &SceneDisplay, commands: &mut Commands) {
        let page = output::check(path, &session.inputs)
            .and_then(|()| self.figure_request.page(&session.model(display), std::slice::from_ref(&display.view), ""));
        match page {
            Ok(page) => {
                let entity = commands.spawn(Capture::new(page.panels[0].canvas)).id();
                self.captures.push(PendingFigure { entity, dpi: page.paper.dpi, path: path.to_owned() });
            }
            Err(error) => self.report("Saved", path, Err(error)),
        }
    }

    /// Starts to write each figure that has been drawn, and reports each file that has been written.
    pub fn poll(&mut self, commands: &mut Commands, captures: &mut Query<&mut Capture>, jobs: &Jobs) {
        for figure in std::mem::take(&mut self.captures) {
            let Some(picture) = captures.get_mut(figure.entity).ok().and_then(|mut capture| capture.take()) else {
                self.captures.push(figure);
                continue;
            };
            commands.entity(figure.entity).despawn();
            let path = figure.path.clone();
            let job = jobs.start(move || output::write(&figure.path, &picture?.png(figure.dpi)?).map(|()| Vec::new()));
            self.writing.push((job, path));
        }
        for (job, path) in std::mem::take(&mut self.writing) {
            match job.take() {
                Some(outcome) => self.report("Saved", &path, outcome),
                None => self.writing.push((job, path)),
            }
        }
    }
}
