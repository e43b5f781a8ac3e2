//! The egui panels round the 3D view.

use bevy::prelude::*;
use bevy::window::{PrimaryWindow, RequestRedraw, WindowCloseRequested, WindowTheme};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass, egui};

use super::actions::{self, Action};
use super::dialogs::{files, gallery, help};
use super::inspector::{self, section_rows};
use super::theme::{self, inks};
use super::top_bar::{menus, toolbar};
use super::tree::{figure, parts};
use super::view::{playback, readout, scene_view};
use super::{bottom_panel, widgets};
use crate::error::Error;
use crate::text::sentence;
use crate::viewer::job::Jobs;
use crate::viewer::meshing::{BuildFailure, Building, PartEffort};
use crate::viewer::render::{Stage, Viewport};
use crate::viewer::session::{Preferences, Session};

pub fn plugin(app: &mut App) {
    app.insert_resource(Desk { preferences: Preferences::stored(), ..default() })
        .add_systems(EguiPrimaryContextPass, (follow_theme, show, files::carry_out, name_window).chain())
        .add_systems(Last, catch_up);
}

/// What the panels remember between frames.
#[derive(Resource, Default)]
pub struct Desk {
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
    pub drawer: bottom_panel::Drawer,
    pub inspector: inspector::Inspector,
    pub playback: playback::Playback,
    pub scene_view: scene_view::SceneView,
}

fn follow_theme(
    mut contexts: EguiContexts,
    mut desk: ResMut<Desk>,
    (mut viewport, mut ground): (ResMut<Viewport>, ResMut<ClearColor>),
    window: Single<&Window, With<PrimaryWindow>>,
) -> Result {
    viewport.is_dark = desk.preferences.dark.unwrap_or(window.window_theme == Some(WindowTheme::Dark));
    if desk.is_dark.replace(viewport.is_dark) != desk.is_dark {
        theme::apply(contexts.ctx_mut()?, viewport.is_dark);
        ground.0 = Srgba::from_u8_array(inks().panel.to_array()).into();
    }
    Ok(())
}

fn show(
    mut contexts: EguiContexts,
    mut desk: ResMut<Desk>,
    (mut session, mut stage, mut viewport): (ResMut<Session>, ResMut<Stage>, ResMut<Viewport>),
    (failures, building): (Query<&BuildFailure>, Query<&PartEffort, With<Building>>),
    mut closing: MessageReader<WindowCloseRequested>,
    jobs: Jobs,
) -> Result {
    let (context, desk) = (contexts.ctx_mut()?.clone(), &mut *desk);
    if let Some(editor) = session.editor.as_ref().filter(|editor| editor.paths != desk.listed) {
        desk.listed.clone_from(&editor.paths);
        desk.preferences.note_opened(&editor.paths);
    }
    if std::mem::replace(&mut desk.opened, session.opened) != session.opened {
        (desk.selected, desk.shows_gallery, desk.drawer, desk.playback) = Default::default();
    }
    desk.actions.extend(closing.read().map(|_| Action::Quit));
    let is_modal = desk.files.is_asking() || desk.leaving.is_some() || desk.shows_help;

    let model = session.model(&stage);
    if !is_modal {
        actions::from_input(&context, &mut stage.view, &model, &mut desk.actions);
    }
    let findings = model.all_findings();
    let has_model = session.editor.is_some() && !desk.shows_gallery;
    let actor =
        stage.actors.iter().find(|actor| actor.subject.index == desk.selected).or(stage.actors.first()).cloned();

    let mut ui = egui::Ui::new(
        context.clone(),
        "window".into(),
        egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(context.viewport_rect()),
    );
    egui::Panel::top("toolbar").frame(widgets::bar()).show(&mut ui, |ui| {
        ui.horizontal_wrapped(|ui| {
            let (editor, recent) = (session.editor.as_ref(), &desk.preferences.recent[..]);
            menus::Menus { editor, has_model, recent, actions: &mut desk.actions }.show(ui);
            if has_model {
                ui.separator();
                desk.toolbar.show(ui, &mut stage);
            }
        })
    });
    egui::Panel::bottom("status").frame(widgets::bar()).show(&mut ui, |ui| {
        let is_busy = session.is_loading() || stage.is_busy() || desk.files.is_writing();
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
            desk.scene_view.hovered.as_ref().filter(|_| has_model),
            &stage,
            activity.as_deref().or(desk.files.notice.as_deref()),
        );
    });
    if has_model {
        if let Some(editor) = &mut session.editor {
            widgets::side(egui::Panel::left("outliner"), 224.0).show(&mut ui, |ui| {
                egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                    parts::show(ui, &mut stage, &mut desk.selected);
                    figure::figure(ui, &mut stage.view, &mut desk.files.order);
                    figure::named_views(ui, &mut stage.view, &mut editor.document.scene.views, &mut desk.view_name);
                })
            });
            widgets::side(egui::Panel::right("inspector"), 244.0).show(&mut ui, |ui| {
                desk.inspector.show(ui, &mut editor.document.scene, actor.as_ref(), &mut stage, &jobs)
            });
            if !context.input(|input| input.pointer.any_down()) && !context.text_edit_focused() {
                editor.settle();
            }
        }
        let spec = session
            .editor
            .as_mut()
            .zip(actor.as_ref())
            .and_then(|(editor, actor)| editor.document.scene.parts.get_mut(actor.subject.index));
        let asked = desk.drawer.show(&mut ui, &mut stage, actor.as_ref(), spec, &mut desk.inspector, &findings);
        desk.actions.extend(asked.map(|file| Action::Curve(file, section_rows::chosen_section(&ui))));
        if let Some(body) =
            actor.as_ref().and_then(|actor| actor.built.part.body.as_ref()).filter(|body| body.has_tape())
        {
            let units = stage.units;
            egui::Panel::bottom("playback")
                .frame(widgets::bar().inner_margin(egui::Margin::symmetric(10, 3)))
                .show(&mut ui, |ui| desk.playback.show(ui, body, &mut stage.view, units));
        }
    }
    let area = ui.available_rect_before_wrap();
    viewport.wanted = None;
    let centre = if has_model { egui::Frame::NONE } else { egui::Frame::NONE.fill(inks().paper) };
    egui::CentralPanel::default().frame(centre).show(&mut ui, |ui| match has_model {
        true => desk.scene_view.show(ui, &mut stage, &mut viewport, &mut desk.selected),
        false if desk.shows_gallery || !session.is_loading() => {
            desk.gallery.show(ui, &desk.preferences.recent, &mut desk.actions)
        }
        false => {}
    });
    if let Some(error) = failures
        .iter()
        .next()
        .map(|failure| &failure.0)
        .filter(|_| session.failure.is_none() && desk.files.failure.is_none())
    {
        banner(&context, area, error, false);
    }
    let failure = if desk.files.failure.is_some() { &mut desk.files.failure } else { &mut session.failure };
    failure.take_if(|error| banner(&context, area, error, true));
    desk.shows_help = desk.shows_help && !help::show(&context);
    Ok(())
}

/// Results come in after the panels are drawn, so one more frame must show them.
fn catch_up(
    session: Res<Session>,
    stage: Res<Stage>,
    mut redraw: MessageWriter<RequestRedraw>,
    mut seen: Local<(bool, bool, u64)>,
) {
    let now = (session.is_loading(), stage.is_busy(), stage.cast_version);
    if std::mem::replace(&mut *seen, now) != now {
        redraw.write(RequestRedraw);
    }
}

/// True if it was dismissed.
fn banner(context: &egui::Context, area: egui::Rect, error: &Error, can_dismiss: bool) -> bool {
    let place = egui::Area::new("failure".into())
        .pivot(egui::Align2::CENTER_TOP)
        .fixed_pos(area.center_top() + egui::vec2(0.0, 12.0));
    let frame = egui::Frame::popup(&context.global_style()).fill(inks().failure_ground).inner_margin(12);
    let shown = place.show(context, |ui| {
        frame.show(ui, |ui| {
            ui.set_width((area.width() - 56.0).clamp(120.0, 560.0));
            if let Some(place) = &error.place {
                ui.weak(place.to_string());
            }
            ui.colored_label(inks().failure, sentence(&error.cause));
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
