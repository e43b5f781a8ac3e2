//! The egui panels round the 3D view.

use bevy::prelude::*;
use bevy::window::{PrimaryWindow, RequestRedraw, WindowCloseRequested, WindowTheme};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass, egui};

use super::actions::{self, Action};
use super::dialogs::{files, gallery, help};
use super::inspector::{self, section_rows};
use super::theme::{self, theme_colours};
use super::top_bar::{menus, toolbar};
use super::tree::{figure, parts};
use super::view::{playback, readout, scene_view};
use super::{bottom_panel, widgets};
use crate::error::Error;
use crate::text::sentence;
use crate::viewer::job::Jobs;
use crate::viewer::meshing::{BuildFailure, Building, PartBuildContext};
use crate::viewer::render::{SceneDisplay, Viewport};
use crate::viewer::session::{Preferences, Session};

pub fn plugin(app: &mut App) {
    app.insert_resource(UiState { preferences: Preferences::stored(), ..default() })
        .add_systems(EguiPrimaryContextPass, (follow_theme, show, files::carry_out, name_window).chain())
        .add_systems(Last, catch_up);
}

/// What the panels remember between frames.
#[derive(Resource, Default)]
pub struct UiState {
    pub preferences: Preferences,
    /// As the panels were last styled.
    pub is_dark: Option<bool>,
    pub shows_help: bool,
    /// What was last put among the recent files.
    pub listed: Vec<std::path::PathBuf>,
    /// The document that the rest belongs to.
    pub opened: u64,
    pub selected: usize,
    pub shows_gallery: bool,
    /// Asked for in this frame.
    pub actions: Vec<Action>,
    /// Waits for an answer about unsaved edits.
    pub leaving: Option<Action>,
    /// As typed for the next named view.
    pub view_name: String,
    pub files: files::Files,
    pub gallery: gallery::Gallery,
    pub toolbar: toolbar::Toolbar,
    pub drawer: bottom_panel::BottomPanel,
    pub inspector: inspector::Inspector,
    pub playback: playback::Playback,
    pub scene_view: scene_view::SceneView,
}

fn follow_theme(
    mut contexts: EguiContexts,
    mut state: ResMut<UiState>,
    (mut viewport, mut ground): (ResMut<Viewport>, ResMut<ClearColor>),
    window: Single<&Window, With<PrimaryWindow>>,
) -> Result {
    viewport.is_dark = state.preferences.dark.unwrap_or(window.window_theme == Some(WindowTheme::Dark));
    if state.is_dark.replace(viewport.is_dark) != state.is_dark {
        theme::apply(contexts.ctx_mut()?, viewport.is_dark);
        ground.0 = Srgba::from_u8_array(theme_colours().panel.to_array()).into();
    }
    Ok(())
}

fn show(
    mut contexts: EguiContexts,
    mut state: ResMut<UiState>,
    (mut session, mut display, mut viewport): (ResMut<Session>, ResMut<SceneDisplay>, ResMut<Viewport>),
    (failures, building): (Query<&BuildFailure>, Query<&PartBuildContext, With<Building>>),
    mut closing: MessageReader<WindowCloseRequested>,
    jobs: Jobs,
) -> Result {
    let (context, state) = (contexts.ctx_mut()?.clone(), &mut *state);
    if let Some(editor) = session.editor.as_ref().filter(|editor| editor.paths != state.listed) {
        state.listed.clone_from(&editor.paths);
        state.preferences.note_opened(&editor.paths);
    }
    if std::mem::replace(&mut state.opened, session.opened) != session.opened {
        (state.selected, state.shows_gallery, state.drawer, state.playback) = Default::default();
    }
    state.actions.extend(closing.read().map(|_| Action::Quit));
    let is_modal = state.files.is_asking() || state.leaving.is_some() || state.shows_help;

    let model = session.model(&display);
    if !is_modal {
        actions::from_input(&context, &mut display.view, &model, &mut state.actions);
    }
    let findings = model.all_findings();
    let has_model = session.editor.is_some() && !state.shows_gallery;
    let meshed_part = display
        .meshed_parts
        .iter()
        .find(|meshed_part| meshed_part.shown_part.index == state.selected)
        .or(display.meshed_parts.first())
        .cloned();

    let mut ui = egui::Ui::new(
        context.clone(),
        "window".into(),
        egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(context.viewport_rect()),
    );
    egui::Panel::top("toolbar").frame(widgets::bar()).show(&mut ui, |ui| {
        ui.horizontal_wrapped(|ui| {
            let (editor, recent) = (session.editor.as_ref(), &state.preferences.recent[..]);
            menus::Menus { editor, has_model, recent, actions: &mut state.actions }.show(ui);
            if has_model {
                ui.separator();
                state.toolbar.show(ui, &mut display);
            }
        })
    });
    egui::Panel::bottom("status").frame(widgets::bar()).show(&mut ui, |ui| {
        let is_busy = session.is_loading() || display.is_busy() || state.files.is_writing();
        let progress = building.iter().find_map(|effort| effort.0.progress()).or(session.progress());
        let comparing = building.iter().find_map(|effort| effort.0.comparing()).or(session.comparing());
        let activity = match (progress.filter(|[done, total]| done < total), comparing) {
            (Some([done, total]), _) => Some(format!("Layer {} of {total}…", done + 1)),
            (None, Some(percentage)) => Some(format!("Comparing the scan, {percentage} %…")),
            (None, None) => is_busy.then(|| "Working…".to_owned()),
        };
        if session.is_loading() || !building.is_empty() {
            ui.ctx().request_repaint_after_secs(0.25);
        }
        readout::status_line(
            ui,
            state.scene_view.hovered.as_ref().filter(|_| has_model),
            &display,
            activity.as_deref().or(state.files.notice.as_deref()),
        );
    });
    if has_model {
        if let Some(editor) = &mut session.editor {
            widgets::side(egui::Panel::left("outliner"), 224.0).show(&mut ui, |ui| {
                egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                    parts::show(ui, &mut display, &mut state.selected);
                    figure::figure(ui, &mut display.view, &mut state.files.order);
                    figure::named_views(ui, &mut display.view, &mut editor.document.scene.views, &mut state.view_name);
                })
            });
            widgets::side(egui::Panel::right("inspector"), 260.0).show(&mut ui, |ui| {
                state.inspector.show(ui, &mut editor.document.scene, meshed_part.as_ref(), &mut display, &jobs)
            });
            if !context.input(|input| input.pointer.any_down()) && !context.text_edit_focused() {
                editor.settle();
            }
        }
        let spec = session
            .editor
            .as_mut()
            .zip(meshed_part.as_ref())
            .and_then(|(editor, meshed_part)| editor.document.scene.parts.get_mut(meshed_part.shown_part.index));
        let asked =
            state.drawer.show(&mut ui, &mut display, meshed_part.as_ref(), spec, &mut state.inspector, &findings);
        state.actions.extend(asked.map(|file| Action::Curve(file, section_rows::chosen_section(&ui))));
        if let Some(body) =
            meshed_part.as_ref().and_then(|meshed_part| meshed_part.built.part.layers()).filter(|body| body.has_tape())
        {
            let units = display.units;
            egui::Panel::bottom("playback")
                .frame(widgets::bar().inner_margin(egui::Margin::symmetric(10, 3)))
                .show(&mut ui, |ui| state.playback.show(ui, body, &mut display.view, units));
        }
    }
    let area = ui.available_rect_before_wrap();
    viewport.wanted = None;
    let centre = if has_model { egui::Frame::NONE } else { egui::Frame::NONE.fill(theme_colours().paper) };
    egui::CentralPanel::default().frame(centre).show(&mut ui, |ui| match has_model {
        true => state.scene_view.show(ui, &mut display, &mut viewport, &mut state.selected),
        false if state.shows_gallery || !session.is_loading() => {
            state.gallery.show(ui, &state.preferences.recent, &mut state.actions)
        }
        false => {}
    });
    if let Some(error) = failures
        .iter()
        .next()
        .map(|failure| &failure.0)
        .filter(|_| session.failure.is_none() && state.files.failure.is_none())
    {
        banner(&context, area, error, false);
    }
    let failure = if state.files.failure.is_some() { &mut state.files.failure } else { &mut session.failure };
    failure.take_if(|error| banner(&context, area, error, true));
    state.shows_help = state.shows_help && !help::show(&context);
    Ok(())
}

/// Results come in after the panels are drawn, so one more frame must show them.
fn catch_up(
    session: Res<Session>,
    display: Res<SceneDisplay>,
    mut redraw: MessageWriter<RequestRedraw>,
    mut seen: Local<(bool, bool, u64)>,
) {
    let now = (session.is_loading(), display.is_busy(), display.parts_version);
    if std::mem::replace(&mut *seen, now) != now {
        redraw.write(RequestRedraw);
    }
}

/// True if it was dismissed.
fn banner(context: &egui::Context, area: egui::Rect, error: &Error, can_dismiss: bool) -> bool {
    let place = egui::Area::new("failure".into())
        .pivot(egui::Align2::CENTER_TOP)
        .fixed_pos(area.center_top() + egui::vec2(0.0, 12.0));
    let frame = egui::Frame::popup(&context.global_style()).fill(theme_colours().failure_ground).inner_margin(12);
    let shown = place.show(context, |ui| {
        frame.show(ui, |ui| {
            ui.set_width((area.width() - 56.0).clamp(120.0, 560.0));
            if let Some(place) = &error.place {
                ui.weak(place.to_string());
            }
            ui.colored_label(theme_colours().failure, sentence(&error.cause));
            ui.label(&error.remedy);
            can_dismiss && ui.button("Dismiss").clicked()
        })
    });
    shown.inner.inner
}

fn name_window(session: Res<Session>, mut window: Single<&mut Window, With<PrimaryWindow>>) {
    let title = session.editor.as_ref().map_or("Loftwind".into(), |editor| {
        format!("{}{} - Loftwind", menus::name_of(&editor.paths), if editor.has_unsaved_edits() { " *" } else { "" })
    });
    if window.title != title {
        window.title = title;
    }
}
