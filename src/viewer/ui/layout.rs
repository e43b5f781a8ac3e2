//! Arranges the panels round the 3D view. egui gives each its space in the order in which they are shown.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::window::WindowCloseRequested;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Ui};

use super::actions::{self, Action};
use super::bottom_panel::SelectedPart;
use super::dialogs::{error_banner, help};
use super::state::UiState;
use super::theme::theme_colours;
use super::top_bar::menus::Menus;
use super::view::readout;
use super::{tree, widgets};
use crate::model::Finding;
use crate::viewer::job::Jobs;
use crate::viewer::meshing::{BuildFailure, Building, PartBuildContext};
use crate::viewer::render::{SceneDisplay, Viewport};
use crate::viewer::session::{Editor, Session};

const LEFT_PANEL_WIDTH: f32 = 224.0;
const RIGHT_PANEL_WIDTH: f32 = 260.0;
/// While parts are being built, the status line is redrawn this often to show their progress.
const PROGRESS_INTERVAL_SECS: f32 = 0.25;

/// The parts that are being rebuilt after an edit, and those whose rebuild failed.
#[derive(SystemParam)]
pub struct Rebuilds<'w, 's> {
    running: Query<'w, 's, &'static PartBuildContext, With<Building>>,
    failed: Query<'w, 's, &'static BuildFailure>,
}

/// The system that draws every panel, and collects the actions that the user asks for.
pub fn show_panels(
    mut contexts: EguiContexts,
    mut state: ResMut<UiState>,
    (mut session, mut display, mut viewport): (ResMut<Session>, ResMut<SceneDisplay>, ResMut<Viewport>),
    rebuilds: Rebuilds,
    mut close_requests: MessageReader<WindowCloseRequested>,
    jobs: Jobs,
) -> Result {
    let context = contexts.ctx_mut()?.clone();
    let state = &mut *state;
    state.follow(&session);
    state.actions.extend(close_requests.read().map(|_| Action::Quit));
    let model = session.model(&display);
    if !state.has_open_dialog() {
        actions::from_input(&context, &mut display.view, &model, &mut state.actions);
    }

    let whole_window = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(context.viewport_rect());
    let ui = &mut Ui::new(context.clone(), "window".into(), whole_window);
    let has_model = session.editor.is_some() && !state.shows_gallery;
    egui::Panel::top("toolbar").frame(widgets::bar()).show(ui, |ui| {
        ui.horizontal_wrapped(|ui| {
            let recent = &state.preferences.recent;
            Menus { editor: session.editor.as_ref(), has_model, recent, actions: &mut state.actions }.show(ui);
            if has_model {
                ui.separator();
                state.toolbar.show(ui, &mut display);
            }
        })
    });
    egui::Panel::bottom("status").frame(widgets::bar()).show(ui, |ui| {
        if session.is_loading() || !rebuilds.running.is_empty() {
            ui.ctx().request_repaint_after_secs(PROGRESS_INTERVAL_SECS);
        }
        let is_busy = session.is_loading() || display.is_busy() || state.file_writer.is_busy();
        let activity = progress_text(&session, &rebuilds).or_else(|| is_busy.then(|| "Working…".to_owned()));
        let message = activity.as_deref().or(state.file_writer.notice.as_deref());
        readout::status_line(ui, state.scene_view.hovered.as_ref().filter(|_| has_model), &display, message);
    });
    if let Some(editor) = session.editor.as_mut().filter(|_| has_model) {
        show_model_panels(ui, state, editor, &mut display, &model.all_findings(), &jobs);
    }

    let central_area = ui.available_rect_before_wrap();
    // The 3D view asks for its space again in each frame in which it is shown.
    viewport.wanted = None;
    let frame = if has_model { egui::Frame::NONE } else { egui::Frame::NONE.fill(theme_colours().background) };
    egui::CentralPanel::default().frame(frame).show(ui, |ui| {
        if has_model {
            state.scene_view.show(ui, &mut display, &mut viewport, &mut state.selected_part);
        } else if state.shows_gallery || !session.is_loading() {
            state.gallery.show(ui, &state.preferences.recent, &mut state.actions);
        }
    });

    // One error is shown at a time. That of a rebuild cannot be dismissed, since it lasts until the edit is mended.
    let dismissible =
        if state.file_writer.failure.is_some() { &mut state.file_writer.failure } else { &mut session.failure };
    if dismissible.is_some() {
        dismissible.take_if(|error| error_banner::show(&context, central_area, error, true));
    } else if let Some(failure) = rebuilds.failed.iter().next() {
        error_banner::show(&context, central_area, &failure.0, false);
    }
    if state.shows_help && help::show(&context) {
        state.shows_help = false;
    }
    Ok(())
}

/// Shows the panels that need an open model: the left and right ones, the bottom one, and the playback of winding.
fn show_model_panels(
    ui: &mut Ui,
    state: &mut UiState,
    editor: &mut Editor,
    display: &mut SceneDisplay,
    findings: &[Finding],
    jobs: &Jobs,
) {
    let parts = &display.meshed_parts;
    let selected =
        parts.iter().find(|meshed_part| meshed_part.shown_part.index == state.selected_part).or(parts.first()).cloned();

    widgets::side_panel(egui::Panel::left("tree"), LEFT_PANEL_WIDTH).show(ui, |ui| {
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            tree::parts::show(ui, display, &mut state.selected_part);
            tree::display_options::show(ui, display);
            tree::figure::show(ui, &mut display.view, &mut state.file_writer.figure_request);
            tree::named_views::show(
                ui,
                &mut display.view,
                &mut editor.document.scene.views,
                &mut state.typed_view_name,
            );
        })
    });
    widgets::side_panel(egui::Panel::right("inspector"), RIGHT_PANEL_WIDTH).show(ui, |ui| {
        if let Some(selected) = &selected {
            state.inspector.show(ui, &mut editor.document.scene, selected, display, jobs);
        }
    });
    // A whole drag, or all that is typed into one field, is one step of undo.
    if !ui.input(|input| input.pointer.any_down()) && !ui.ctx().text_edit_focused() {
        editor.commit();
    }

    let spec = selected.as_ref().and_then(|selected| editor.document.scene.parts.get_mut(selected.shown_part.index));
    let selection = SelectedPart { meshed_part: selected.as_ref(), spec, inspector: &mut state.inspector };
    state.actions.extend(state.bottom_panel.show(ui, display, selection, findings));

    if let Some(body) =
        selected.as_ref().and_then(|selected| selected.built.part.layers()).filter(|body| body.has_tape())
    {
        egui::Panel::bottom("playback")
            .frame(widgets::thin_bar())
            .show(ui, |ui| state.playback.show(ui, body, &mut display.view, display.units));
    }
}

/// How far a slow build has come, whether it is that of an edit or of a file being opened.
fn progress_text(session: &Session, rebuilds: &Rebuilds) -> Option<String> {
    let layers = rebuilds.running.iter().find_map(|build| build.0.progress()).or(session.layer_progress());
    if let Some([done, total]) = layers.filter(|[done, total]| done < total) {
        return Some(format!("Layer {} of {total}…", done + 1));
    }
    let percentage =
        rebuilds.running.iter().find_map(|build| build.0.comparison_percentage()).or(session.scan_percentage())?;
    Some(format!("Comparing the scan, {percentage} %…"))
}
