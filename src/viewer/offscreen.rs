//! A figure with no window and no display.

use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::render::render_resource::PollType;
use bevy::render::renderer::RenderDevice;
use bevy::window::ExitCondition;
use bevy::winit::WinitPlugin;

use super::capture::Capture;
use super::engine::{self, StagePlugin};
use super::parts::{BuiltPart, PartIndex};
use super::stage::Stage;
use crate::error::Error;
use crate::figure::Picture;
use crate::model::Model;
use crate::scene::View;

/// A shader that the driver refuses is waited for without end.
const PATIENCE: Duration = Duration::from_secs(300);

/// The same arguments give the same pixels on one machine.
pub fn render(model: &Model, view: &View, size: [u32; 2]) -> Result<Picture, Error> {
    let window = WindowPlugin { primary_window: None, exit_condition: ExitCondition::DontExit, ..default() };
    let mut app = App::new();
    app.add_plugins((engine::plugins(window)?.disable::<WinitPlugin>(), StagePlugin))
        .insert_resource(Stage::new(view.clone(), model.units));
    app.finish();
    app.cleanup();
    for (index, part) in model.parts.iter().enumerate() {
        app.world_mut().spawn((BuiltPart::new(part.clone()), PartIndex(index)));
    }
    let (capture, start) = (app.world_mut().spawn(Capture::new(size)).id(), Instant::now());
    while app.should_exit().is_none() && start.elapsed() < PATIENCE {
        app.update();
        let device = app.world().resource::<RenderDevice>().wgpu_device();
        device.poll(PollType::wait_indefinitely()).map_err(|_| engine::driver_failure())?;
        if let Some(result) = app.world_mut().get_mut::<Capture>(capture).and_then(|mut capture| capture.take()) {
            return result;
        }
        // Leaves the cores to the threads that are being waited for.
        std::thread::sleep(Duration::from_millis(2));
    }
    Err(engine::driver_failure())
}
