//! An open document with its edits: undo, redo, and what is not yet saved.

use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::scene::{Document, Scene, View};

/// A document with the history of its edits. Change [`document`](Self::document) directly, and then call
/// [`commit`](Self::commit) to end one step of undo.
#[derive(Debug, Clone)]
pub struct Editor {
    /// The document with all its edits.
    pub document: Document,
    /// The paths that were opened. They are opened again when a file changes.
    pub paths: Vec<PathBuf>,
    /// The scene as it was last read or saved.
    on_disk: Scene,
    /// The scene at the end of the last step of undo.
    committed: Scene,
    undo_stack: Vec<Scene>,
    redo_stack: Vec<Scene>,
}

impl Editor {
    /// An editor with no edits yet, for a document that was read from `paths`.
    pub fn new(document: Document, paths: Vec<PathBuf>) -> Self {
        Self {
            on_disk: document.scene.clone(),
            committed: document.scene.clone(),
            document,
            paths,
            undo_stack: Vec::new(),
            redo_stack: Vec::new(),
        }
    }

    /// Whether the scene differs from its file. Changing the main view is no edit, but saving a named view is.
    pub fn has_unsaved_edits(&self) -> bool {
        let (edited, saved) = (&self.document.scene, &self.on_disk);
        (&edited.parts, edited.units, &edited.scan, &edited.views)
            != (&saved.parts, saved.units, &saved.scan, &saved.views)
    }

    /// Makes all changes since the last call one step of undo.
    pub fn commit(&mut self) {
        if self.document.scene != self.committed {
            self.undo_stack.push(std::mem::replace(&mut self.committed, self.document.scene.clone()));
            self.redo_stack.clear();
        }
    }

    /// Whether there is a step to undo.
    pub fn can_undo(&self) -> bool {
        !self.undo_stack.is_empty()
    }

    /// Whether there is an undone step to make again.
    pub fn can_redo(&self) -> bool {
        !self.redo_stack.is_empty()
    }

    /// Takes back the last step, counting any changes that have not yet been made one.
    pub fn undo(&mut self) {
        self.commit();
        if let Some(earlier) = self.undo_stack.pop() {
            self.redo_stack.push(std::mem::replace(&mut self.committed, earlier));
        }
        self.document.scene = self.committed.clone();
    }

    /// Makes the last undone step again, unless the scene has been edited since.
    pub fn redo(&mut self) {
        self.commit();
        if let Some(later) = self.redo_stack.pop() {
            self.undo_stack.push(std::mem::replace(&mut self.committed, later));
        }
        self.document.scene = self.committed.clone();
    }

    /// Takes in the document as it was just read from disk. Returns the file's main view if that has changed.
    ///
    /// If the file's scene has changed it replaces the edited one, and undo brings the edits back.
    pub fn reread(&mut self, read: Document) -> Option<View> {
        self.commit();
        let before = std::mem::replace(&mut self.on_disk, read.scene.clone());
        self.document = read;
        if self.on_disk == before {
            self.document.scene = self.committed.clone();
        }
        self.commit();
        (self.on_disk.view != before.view).then(|| self.on_disk.view.clone())
    }

    /// Saves the scene with `view` as its main view, and goes on editing it at `path`.
    pub fn save_as(&mut self, path: &Path, view: &View) -> Result<()> {
        let mut document = self.document.clone();
        document.scene.view = view.clone();
        let saved = Self::new(document.saved_as(path)?, vec![path.to_owned()]);
        // Earlier steps name their data files relative to the old path, so they are kept only if that stays.
        let undo_stack =
            if self.document.path.as_deref() == Some(path) { std::mem::take(&mut self.undo_stack) } else { Vec::new() };
        *self = Self { undo_stack, ..saved };
        Ok(())
    }
}
