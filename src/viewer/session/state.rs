//! The resource that holds the open document, and the state of its loading.

use std::path::PathBuf;
use std::time::{Instant, SystemTime};

use bevy::prelude::*;

use super::editor::Editor;
use super::watch::FileWatch;
use crate::error::Error;
use crate::model::{Finding, Model, Units};
use crate::parts::BuildContext;
use crate::read::Files;
use crate::scene::{Document, Scene, Sources};
use crate::viewer::job::Job;
use crate::viewer::meshing::{BuiltPart, PartBuildContext};
use crate::viewer::render::SceneDisplay;

/// What the window has open. Call [`open`](Self::open), or change the editor's scene, and the part entities follow.
#[derive(Resource, Default)]
pub struct Session {
    /// The open document with its edits, once one has been opened.
    pub editor: Option<Editor>,
    /// The units of data files that state none.
    pub units: Option<Units>,
    /// Why the files could not be read the last time.
    pub failure: Option<Error>,
    /// The findings that concern no single part.
    pub findings: Vec<Finding>,
    /// Every file that the model on show was made from.
    pub inputs: Vec<PathBuf>,
    /// How many documents have been opened. A change tells the panels to start afresh.
    pub opened_count: u64,
    /// The files that are to be opened next.
    pub(super) to_open: Option<Vec<PathBuf>>,
    /// The job that is reading files.
    pub(super) running: Option<Job<LoadResult>>,
    /// The scene whose parts were last sent to be built. An edit makes the editor's differ from it.
    pub(super) submitted_scene: Option<Scene>,
    /// When the last edit was sent to be built.
    pub(super) submitted_at: Option<Instant>,
    /// Whether an edit is waiting for the one before it to be shown.
    pub(super) has_waiting_edit: bool,
    pub(super) watch: Option<FileWatch>,
    /// Reports how far the document that is being opened has been built.
    pub(super) opening: BuildContext,
}

/// What a job that read files hands back.
pub(super) struct LoadResult {
    pub update: Result<SessionUpdate, Error>,
    /// The files that it read or looked for, which are watched even if it failed.
    pub files: Files,
    /// When it began. A file that was written after that may have been read too early.
    pub began: SystemTime,
}

/// The three things that a job may have been started for.
pub(super) enum SessionUpdate {
    /// Another document. Its parts are already built, so that a faulty one never replaces what is open.
    Opened { editor: Box<Editor>, sources: Sources, built: Vec<(BuiltPart, PartBuildContext)> },
    /// The open document, read again because a file changed on disk.
    Reread(Box<Document>),
    /// The sources of the open document's parts after an edit.
    Edited(Sources),
}

impl Session {
    /// Asks for these files to be opened as one document. The present one stays until they are built.
    pub fn open(&mut self, paths: Vec<PathBuf>) {
        self.to_open = Some(paths);
    }

    /// The model as it is on show, which may lag behind the editor's scene.
    pub fn model(&self, display: &SceneDisplay) -> Model {
        Model {
            units: display.units,
            parts: display.meshed_parts.iter().map(|meshed_part| meshed_part.original.part.clone()).collect(),
            findings: self.findings.clone(),
        }
    }

    /// Whether files are being read, or are about to be.
    pub fn is_loading(&self) -> bool {
        self.to_open.is_some() || self.running.is_some() || self.has_waiting_edit
    }

    /// The percentage of a scan that has been compared, while a document is being opened.
    pub fn scan_percentage(&self) -> Option<usize> {
        self.opening.comparison_percentage().filter(|_| self.running.is_some())
    }

    /// The number of layers of tape that are done and their total, while a document is being opened.
    pub fn layer_progress(&self) -> Option<[usize; 2]> {
        self.opening.progress().filter(|[done, total]| self.running.is_some() && done < total)
    }
}
