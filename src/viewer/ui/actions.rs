//! What the user can ask for, and the keys that ask for it.

use std::path::PathBuf;

use bevy_egui::egui::{self, Key, KeyboardShortcut, Modifiers};
use clap::ValueEnum;

use super::curve_editor::CurveFile;
use crate::model::{Model, Part};
use crate::scene::{Overlay, View, Viewpoint};

#[derive(Debug, Clone, PartialEq)]
pub enum Action {
    Browse,
    /// Asks for a scan to compare with.
    Compare,
    /// With the index of the section that is edited.
    Curve(CurveFile, usize),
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

/// Those with Shift come first, since a shortcut without it matches either way.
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

const DIGITS: [Key; 9] =
    [Key::Num1, Key::Num2, Key::Num3, Key::Num4, Key::Num5, Key::Num6, Key::Num7, Key::Num8, Key::Num9];

impl Action {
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
            Self::ToggleDark => "Changes the window's colours. Figures keep their own ground",
            Self::Help => "Lists the mouse buttons and keys",
            Self::Quit => "Closes the window",
        }
    }

    pub fn shortcut(&self) -> Option<KeyboardShortcut> {
        SHORTCUTS
            .iter()
            .rfind(|(action, ..)| action == self)
            .map(|(_, modifiers, key)| KeyboardShortcut::new(*modifiers, *key))
    }
}

pub fn look_from(view: &mut View, from: Viewpoint) {
    (view.from, view.focus) = (from, None);
}

/// A range belongs to its overlay.
pub fn colour_by(view: &mut View, overlay: Overlay) {
    (view.overlay, view.range) = (overlay, None);
}

/// Those that mean something on these parts.
pub fn overlays<'a>(parts: impl Iterator<Item = &'a Part> + Clone) -> Vec<Overlay> {
    let layers = || parts.clone().flat_map(|part| part.layers()).flat_map(|body| &body.layers);
    let has_tape =
        |is_wound: bool| layers().flat_map(|layer| &layer.tape).any(|tape| tape.friction().is_some() == is_wound);
    let is_offered = |overlay: &Overlay| match overlay {
        Overlay::Material | Overlay::Angle => layers().next().is_some(),
        Overlay::Slippage | Overlay::Bridging => has_tape(true),
        Overlay::Gaps => has_tape(true) || has_tape(false),
        Overlay::Plies => parts.clone().any(|part| part.laminate().is_some()),
        Overlay::Steering => has_tape(false),
        Overlay::Deviation => parts.clone().any(|part| part.comparison().is_some()),
        Overlay::Fairness => parts.clone().any(|part| part.layers().is_none() && part.mesh().is_none()),
        _ => true,
    };
    Overlay::value_variants().iter().copied().filter(is_offered).collect()
}

/// Dropped files and keys.
pub fn from_input(context: &egui::Context, view: &mut View, model: &Model, actions: &mut Vec<Action>) {
    let layer_count = model.layer_count();
    let is_typing = context.text_edit_focused();
    context.input_mut(|input| {
        let dropped: Vec<PathBuf> = input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect();
        actions.extend((!dropped.is_empty()).then_some(Action::Open(dropped)));
        // A text field has its own undo.
        let is_free = |action: &Action| !is_typing || !matches!(action, Action::Undo | Action::Redo);
        actions.extend(
            SHORTCUTS
                .into_iter()
                .filter(|(action, modifiers, key)| is_free(action) && input.consume_key(*modifiers, *key))
                .map(|(action, ..)| action),
        );
        if is_typing {
            return;
        }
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
        let [off, on] = [Key::PageDown, Key::PageUp].map(|key| input.count_and_consume_key(Modifiers::NONE, key));
        if off != on {
            view.peel = (view.peel.min(layer_count) + off).saturating_sub(on).min(layer_count);
        }
        let overlays = overlays(model.parts.iter().map(|part| &**part));
        for (modifiers, step) in [(Modifiers::SHIFT, overlays.len() - 1), (Modifiers::NONE, 1)] {
            for _ in 0..input.count_and_consume_key(modifiers, Key::O) {
                let present = overlays.iter().position(|&own| own == view.overlay).unwrap_or(0);
                colour_by(view, overlays[(present + step) % overlays.len()]);
            }
        }
    });
}
