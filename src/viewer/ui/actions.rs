//! What the user can ask for, and the keys that ask for it.

use std::path::PathBuf;

use bevy_egui::egui::{self, Key, KeyboardShortcut, Modifiers};

use super::curve_editor::CurveFile;
use crate::model::{Model, Part};
use crate::scene::{Overlay, View, Viewpoint};

/// A request from a menu, a button or a key, which is carried out after the panels have been drawn.
#[derive(Debug, Clone, PartialEq)]
pub enum Action {
    /// Asks for files to open.
    Browse,
    /// Asks for a scan to compare with.
    Compare,
    /// Loads or saves the curve of the section with this index.
    Curve(CurveFile, usize),
    /// Opens these files.
    Open(Vec<PathBuf>),
    ToggleGallery,
    Save,
    SaveAs,
    Export,
    Screenshot,
    Undo,
    Redo,
    ToggleDark,
    Help,
    Quit,
}

const WITH_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

/// The shortcuts with Shift come first, since one without it would match whether Shift is held or not.
const SHORTCUTS: [(Action, Modifiers, Key); 10] = [
    (Action::SaveAs, WITH_SHIFT, Key::S),
    (Action::Redo, WITH_SHIFT, Key::Z),
    (Action::Browse, Modifiers::COMMAND, Key::O),
    (Action::Save, Modifiers::COMMAND, Key::S),
    (Action::Export, Modifiers::COMMAND, Key::E),
    (Action::Screenshot, Modifiers::COMMAND, Key::P),
    (Action::Undo, Modifiers::COMMAND, Key::Z),
    (Action::Redo, Modifiers::COMMAND, Key::Y),
    (Action::Help, Modifiers::NONE, Key::F1),
    (Action::Quit, Modifiers::COMMAND, Key::Q),
];

/// The keys that pick the named viewpoints, in their order.
const DIGITS: [Key; 9] =
    [Key::Num1, Key::Num2, Key::Num3, Key::Num4, Key::Num5, Key::Num6, Key::Num7, Key::Num8, Key::Num9];

impl Action {
    /// The tooltip of the action's button or menu entry.
    pub fn hint(&self) -> &'static str {
        match self {
            Self::Browse | Self::Open(_) | Self::Curve(..) => {
                "Opens a scene, a data file, or several sections. The content decides the kind of part"
            }
            Self::Compare => "Aligns measured points or a mesh to the model, and maps their deviation",
            Self::ToggleGallery => "Goes between the examples and the model",
            Self::Save => "Saves the parameters and the view as a scene. Data files are never changed",
            Self::SaveAs => "Saves the scene under another name",
            Self::Export => "CAD solids, meshes, sections, drawings, programs and the report",
            Self::Screenshot => "Saves this view as a PNG, in the size that the left panel sets",
            Self::Undo => "Takes back the last edit",
            Self::Redo => "Makes that edit again",
            Self::ToggleDark => "Changes the window's colours. Figures keep their own background",
            Self::Help => "Lists the mouse buttons and keys",
            Self::Quit => "Closes the window",
        }
    }

    /// The keys that the menu shows beside the action, if it has any.
    pub fn shortcut(&self) -> Option<KeyboardShortcut> {
        SHORTCUTS
            .iter()
            .rfind(|(action, ..)| action == self)
            .map(|(_, modifiers, key)| KeyboardShortcut::new(*modifiers, *key))
    }
}

/// Changes the viewpoint, and fits the view to the model.
pub fn look_from(view: &mut View, from: Viewpoint) {
    (view.from, view.focus) = (from, None);
}

/// Changes the overlay, and drops the range that was given for the old one.
pub fn colour_by(view: &mut View, overlay: Overlay) {
    (view.overlay, view.range) = (overlay, None);
}

/// The overlays that show something on at least one of these parts, in the order of the menu.
pub fn overlays<'a>(parts: impl Iterator<Item = &'a Part> + Clone) -> Vec<Overlay> {
    let is_offered =
        |overlay: &Overlay| overlay.field().is_none() || parts.clone().any(|part| overlay.applies_to(part));
    Overlay::all().iter().copied().filter(is_offered).collect()
}

/// Turns dropped files and keyboard shortcuts into actions, and lets the keys that change the view do so.
pub fn from_input(context: &egui::Context, view: &mut View, model: &Model, actions: &mut Vec<Action>) {
    let is_typing = context.text_edit_focused();
    context.input_mut(|input| {
        let dropped: Vec<PathBuf> = input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect();
        actions.extend((!dropped.is_empty()).then_some(Action::Open(dropped)));
        for (action, modifiers, key) in SHORTCUTS {
            // A text field has its own undo.
            let is_for_text_field = is_typing && matches!(action, Action::Undo | Action::Redo);
            if !is_for_text_field && input.consume_key(modifiers, key) {
                actions.push(action);
            }
        }
        if !is_typing {
            apply_view_keys(input, view, model);
        }
    });
}

fn apply_view_keys(input: &mut egui::InputState, view: &mut View, model: &Model) {
    for (key, (from, _)) in DIGITS.into_iter().zip(Viewpoint::NAMED) {
        if input.consume_key(Modifiers::NONE, key) {
            look_from(view, from);
        }
    }
    if input.consume_key(Modifiers::NONE, Key::F) {
        view.focus = None;
    }
    if !view.select.is_empty() && input.key_pressed(Key::Escape) {
        view.select = Default::default();
    }
    let [peeled, restored] = [Key::PageDown, Key::PageUp].map(|key| input.count_and_consume_key(Modifiers::NONE, key));
    if peeled != restored {
        let layer_count = model.layer_count();
        view.peel = (view.peel.min(layer_count) + peeled).saturating_sub(restored).min(layer_count);
    }
    let overlays = overlays(model.parts.iter().map(|part| &**part));
    for (modifiers, step) in [(Modifiers::SHIFT, overlays.len() - 1), (Modifiers::NONE, 1)] {
        for _ in 0..input.count_and_consume_key(modifiers, Key::O) {
            let present = overlays.iter().position(|&overlay| overlay == view.overlay).unwrap_or(0);
            colour_by(view, overlays[(present + step) % overlays.len()]);
        }
    }
}
