//! Adds the panels to a Bevy app, with the small systems that keep the window in step with them.

use bevy::prelude::*;
use bevy::window::{PrimaryWindow, RequestRedraw, WindowTheme};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};

use super::state::UiState;
use super::theme::{self, theme_colours};
use super::top_bar::menus::display_name;
use super::{dispatch, layout};
use crate::viewer::render::{SceneDisplay, Viewport};
use crate::viewer::session::Session;

/// Adds the panels' state and systems.
pub fn plugin(app: &mut App) {
    app.insert_resource(UiState::new())
        .add_systems(
            EguiPrimaryContextPass,
            (follow_theme, layout::show_panels, dispatch::dispatch, update_title).chain(),
        )
        .add_systems(Last, redraw_on_progress);
}

/// Styles the panels as the user chose, or else as the desktop is.
fn follow_theme(
    mut contexts: EguiContexts,
    mut state: ResMut<UiState>,
    mut viewport: ResMut<Viewport>,
    mut clear_colour: ResMut<ClearColor>,
    window: Single<&Window, With<PrimaryWindow>>,
) -> Result {
    let is_dark = state.preferences.dark.unwrap_or(window.window_theme == Some(WindowTheme::Dark));
    viewport.is_dark = is_dark;
    if state.is_dark != Some(is_dark) {
        state.is_dark = Some(is_dark);
        theme::apply(contexts.ctx_mut()?, is_dark);
        clear_colour.0 = Srgba::from_u8_array(theme_colours().panel.to_array()).into();
    }
    Ok(())
}

/// Names the window after the open files, with a star while there are unsaved edits.
fn update_title(session: Res<Session>, mut window: Single<&mut Window, With<PrimaryWindow>>) {
    let title = session.editor.as_ref().map_or("Loftwind".into(), |editor| {
        format!("{}{} - Loftwind", display_name(&editor.paths), if editor.has_unsaved_edits() { " *" } else { "" })
    });
    if window.title != title {
        window.title = title;
    }
}

/// Results of loading and meshing come in after the panels are drawn, so one more frame is needed to show them.
fn redraw_on_progress(
    session: Res<Session>,
    display: Res<SceneDisplay>,
    mut redraw: MessageWriter<RequestRedraw>,
    mut last_progress: Local<(bool, bool, u64)>,
) {
    let progress = (session.is_loading(), display.is_busy(), display.parts_version);
    if *last_progress != progress {
        *last_progress = progress;
        redraw.write(RequestRedraw);
    }
}
