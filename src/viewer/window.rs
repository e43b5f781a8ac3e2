//! The window: a Bevy app that sleeps until something happens.

use std::path::PathBuf;
use std::time::Duration;

use bevy::camera::visibility::RenderLayers;
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::prelude::*;
use bevy::window::{Monitor, PresentMode, PrimaryWindow, WindowResizeConstraints};
use bevy::winit::{UpdateMode, WinitSettings};
use bevy_egui::{EguiGlobalSettings, EguiPlugin, EguiPostUpdateSet, PrimaryEguiContext};

use super::render::{SceneDisplayPlugin, engine, viewport};
use super::schedule::ViewerSystems;
use super::session::{Session, SessionPlugin};
use super::ui::{self, input};
use crate::error::Error;
use crate::model::Units;

/// Opens the window on `files`, and runs until it is closed. With no files it shows the gallery.
///
/// `units` are those of data files that state none. It fails if there is no display or no graphics driver.
pub fn run_window(files: Vec<PathBuf>, units: Option<Units>) -> Result<(), Error> {
    if window(files, units)?.run().is_error() { Err(engine::driver_failure()) } else { Ok(()) }
}

/// The app that [`run_window`] runs, for a caller that wants to add to it first.
pub fn window(files: Vec<PathBuf>, units: Option<Units>) -> Result<App, Error> {
    let window = Window {
        title: "Loftwind".into(),
        name: Some("loftwind".into()),
        resolution: (1360, 850).into(),
        resize_constraints: WindowResizeConstraints { min_width: 860.0, min_height: 540.0, ..default() },
        present_mode: PresentMode::AutoVsync,
        ..default()
    };
    // A request to close goes through the panels, which first ask about unsaved edits.
    let window_plugin = WindowPlugin { primary_window: Some(window), close_when_requested: false, ..default() };
    let mut app = App::new();
    if !has_display() {
        return Err(no_display());
    }
    let plugins = engine::plugins(window_plugin)?;
    // Bevy panics where the display that is named does not answer, and offers no way to ask first.
    without_panic(|| app.add_plugins(plugins)).ok_or_else(no_display)?;
    let asleep = UpdateMode::reactive_low_power(Duration::from_secs(60));
    app.add_plugins((
        EguiPlugin::default(),
        SceneDisplayPlugin,
        SessionPlugin,
        input::plugin,
        viewport::plugin,
        ui::plugin,
    ))
    .insert_resource(WinitSettings { focused_mode: asleep, unfocused_mode: asleep })
    .configure_sets(PostUpdate, EguiPostUpdateSet::EndPass.before(ViewerSystems::Load))
    .add_systems(PreStartup, add_panel_camera)
    .add_systems(Update, fit_screen.run_if(run_once));
    let mut session = app.world_mut().resource_mut::<Session>();
    session.units = units;
    if !files.is_empty() {
        session.open(files);
    }
    Ok(app)
}

/// Shrinks the window to fit the largest monitor, since not every desktop does that for a new window.
fn fit_screen(mut window: Single<&mut Window, With<PrimaryWindow>>, monitors: Query<&Monitor>) {
    let screen_sizes = monitors.iter().map(|monitor| monitor.physical_size().as_vec2() / monitor.scale_factor as f32);
    if let Some(screen) = screen_sizes.reduce(Vec2::max).filter(|screen| screen.cmplt(window.size()).any()) {
        let size = window.size().min(screen);
        window.resolution.set(size.x, size.y);
        window.set_maximized(true);
    }
}

fn has_display() -> bool {
    let is_set = |name: &&str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    cfg!(any(windows, target_os = "macos")) || ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].iter().any(is_set)
}

fn no_display() -> Error {
    let remedy = "Run it on a desktop (X11 needs libxkbcommon-x11 and libXcursor), or make a figure with `loftwind render FILE -o figure.png`.";
    Error::new("no display can be opened for the window", remedy)
}

/// Runs `work`, and returns `None` if it panics. The panic prints nothing unless the engine's log is on.
fn without_panic<T>(work: impl FnOnce() -> T) -> Option<()> {
    let previous_hook = std::panic::take_hook();
    if std::env::var_os(engine::LOG_VARIABLE).is_none() {
        std::panic::set_hook(Box::new(|_| {}));
    }
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work));
    std::panic::set_hook(previous_hook);
    outcome.ok().map(drop)
}

/// Gives egui a camera of its own, which draws nothing else.
fn add_panel_camera(mut commands: Commands, mut settings: ResMut<EguiGlobalSettings>) {
    settings.auto_create_primary_context = false;
    commands.spawn((PrimaryEguiContext, Camera2d, RenderLayers::none(), Msaa::Off, Tonemapping::None));
}
