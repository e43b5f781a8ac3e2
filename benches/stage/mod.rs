//! The window's own systems, with no GPU.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use bevy::prelude::*;
use loftwind::error::Result;
use loftwind::viewer::{SceneDisplay, SceneDisplayPlugin, Session, SessionPlugin};

/// Runs frames until nothing is being loaded, built or meshed. Returns the time that took, in milliseconds.
pub fn settle(app: &mut App) -> f64 {
    let start = Instant::now();
    app.update();
    while app.world().resource::<Session>().is_loading() || app.world().resource::<SceneDisplay>().is_busy() {
        std::thread::sleep(Duration::from_micros(500));
        app.update();
    }
    start.elapsed().as_secs_f64() * 1e3
}

/// An app with a file open, and the milliseconds that it took to get from the file to its meshes.
pub fn opened(file: PathBuf) -> Result<(App, f64)> {
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, AssetPlugin::default()))
        .init_asset::<Mesh>()
        .init_asset::<Shader>()
        .init_asset::<Image>();
    app.add_plugins((SceneDisplayPlugin, SessionPlugin));
    app.world_mut().resource_mut::<Session>().open(vec![file]);
    let millis = settle(&mut app);
    let failure = app.world_mut().resource_mut::<Session>().failure.take();
    failure.map_or(Ok((app, millis)), Err)
}
