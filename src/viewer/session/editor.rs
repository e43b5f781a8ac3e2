//! An open document with its edits: undo, redo, and what is not yet saved.

use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::scene::{Document, Scene, View};

#[derive(Debug, Clone)]
pub struct Editor {
    /// As edited.
    pub document: Document,
    /// What was opened, and is opened again when a file changes.
    pub paths: Vec<PathBuf>,
    on_disk: Scene,
    /// The scene at the end of the last whole edit.
    settled: Scene,
    undo: Vec<Scene>,
    redo: Vec<Scene>,
}

impl Editor {
    pub fn new(document: Document, paths: Vec<PathBuf>) -> Self {
        Self {
            on_disk: document.scene.clone(),
            settled: document.scene.clone(),
            document,
            paths,
            undo: Vec::new(),
            redo: Vec::new(),
        }
    }

    /// Looking at a model another way is no edit, but naming a view is.
    pub fn has_unsaved_edits(&self) -> bool {
        let (own, saved) = (&self.document.scene, &self.on_disk);
        (&own.parts, own.units, &own.scan, &own.views) != (&saved.parts, saved.units, &saved.scan, &saved.views)
    }

    /// Makes all changes since the last call one step of undo.
    pub fn settle(&mut self) {
        if self.document.scene != self.settled {
            self.undo.push(std::mem::replace(&mut self.settled, self.document.scene.clone()));
            self.redo.clear();
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    pub fn undo(&mut self) {
        self.settle();
        self.redo.extend(self.undo.pop().map(|earlier| std::mem::replace(&mut self.settled, earlier)));
        self.document.scene = self.settled.clone();
    }

    pub fn redo(&mut self) {
        self.settle();
        self.undo.extend(self.redo.pop().map(|later| std::mem::replace(&mut self.settled, later)));
        self.document.scene = self.settled.clone();
    }

    /// Takes in the file as it now is. If its scene has changed it wins, and undo brings back what was edited here.
    /// Gives the file's view if that has changed.
    pub fn reread(&mut self, read: Document) -> Option<View> {
        self.settle();
        let before = std::mem::replace(&mut self.on_disk, read.scene.clone());
        self.document = read;
        if self.on_disk == before {
            self.document.scene = self.settled.clone();
        }
        self.settle();
        (self.on_disk.view != before.view).then(|| self.on_disk.view.clone())
    }

    /// The scene is stored with the view.
    pub fn save_as(&mut self, path: &Path, view: &View) -> Result<()> {
        let mut document = self.document.clone();
        document.scene.view = view.clone();
        let saved = Self::new(document.saved_as(path)?, vec![path.to_owned()]);
        // Earlier steps name their files from the old folder.
        let undo =
            if self.document.path.as_deref() == Some(path) { std::mem::take(&mut self.undo) } else { Vec::new() };
        *self = Self { undo, ..saved };
        Ok(())
    }
}
