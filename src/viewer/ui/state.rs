//! What the panels remember between frames.

use std::path::PathBuf;

use bevy::prelude::*;

use super::actions::Action;
use super::bottom_panel::BottomPanel;
use super::dialogs::file_picker::FilePicker;
use super::dialogs::gallery::Gallery;
use super::inspector::Inspector;
use super::saving::FileWriter;
use super::top_bar::toolbar::Toolbar;
use super::view::playback::Playback;
use super::view::scene_view::SceneView;
use crate::viewer::session::{Preferences, Session};

/// The state of the window that is no part of the scene or of its view.
#[derive(Resource, Default)]
pub struct UiState {
    /// The settings that are stored between runs.
    pub preferences: Preferences,
    /// Whether the panels are styled dark. It is `None` until they are first styled.
    pub is_dark: Option<bool>,
    /// The index of the part that the inspector and the bottom panel show.
    pub selected_part: usize,
    /// What the user has asked for in this frame.
    pub actions: Vec<Action>,
    /// An action that would lose unsaved edits, and waits for the user to save or to discard them.
    pub unconfirmed_action: Option<Action>,
    /// The text in the field for a new view's name.
    pub typed_view_name: String,
    /// Whether the gallery is shown in place of an open model.
    pub shows_gallery: bool,
    /// Whether the list of keys is open.
    pub shows_help: bool,
    /// Whether the list of exports is open.
    pub shows_export_dialog: bool,
    /// The dialog that asks for a file.
    pub file_picker: FilePicker,
    /// The figures and exports that are being written.
    pub file_writer: FileWriter,
    /// The start page with the examples.
    pub gallery: Gallery,
    /// The right half of the top bar.
    pub toolbar: Toolbar,
    /// The tabs with charts, tables and editors.
    pub bottom_panel: BottomPanel,
    /// The right panel.
    pub inspector: Inspector,
    /// The controls that replay the laying of tape.
    pub playback: Playback,
    /// The 3D view in the middle.
    pub scene_view: SceneView,
    /// The paths that were last added to the recent files.
    last_recent: Vec<PathBuf>,
    /// The session's count of opened documents in the last frame.
    documents_seen: u64,
}

impl UiState {
    /// The state of a new window, with the stored preferences.
    pub fn new() -> Self {
        Self { preferences: Preferences::stored(), ..default() }
    }

    /// Whether a dialog is open, so that keys must not reach the view.
    pub fn has_open_dialog(&self) -> bool {
        self.file_picker.is_open() || self.shows_export_dialog || self.shows_help || self.unconfirmed_action.is_some()
    }

    /// Adds the session's files to the recent ones, and starts afresh when another document has been opened.
    pub fn follow(&mut self, session: &Session) {
        if let Some(editor) = session.editor.as_ref().filter(|editor| editor.paths != self.last_recent) {
            self.last_recent.clone_from(&editor.paths);
            self.preferences.add_recent(&editor.paths);
        }
        if self.documents_seen != session.opened_count {
            self.documents_seen = session.opened_count;
            self.selected_part = 0;
            self.shows_gallery = false;
            self.bottom_panel = BottomPanel::default();
            self.playback = Playback::default();
        }
    }
}
