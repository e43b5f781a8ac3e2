//! Figures with no window and no display.

use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::render::render_resource::PollType;
use bevy::render::renderer::RenderDevice;
use bevy::window::ExitCondition;
use bevy::winit::WinitPlugin;

use super::capture::Capture;
use super::engine::{self, SceneDisplayPlugin};
use super::stage::SceneDisplay;
use crate::error::Error;
use crate::figure::{Page, Panel, Picture, Renderer};
use crate::model::Model;
use crate::scene::View;
use crate::viewer::meshing::{BuiltPart, PartIndex};

/// A shader that the driver refuses is waited for without end.
const PATIENCE: Duration = Duration::from_secs(300);

/// Draws any number of figures of one model, and starts the engine for the first. The same arguments give the same
/// pixels on one machine.
pub struct OffscreenRenderer<'a> {
    model: &'a Model,
    app: Option<App>,
}

impl<'a> OffscreenRenderer<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self { model, app: None }
    }

    pub fn draw(&mut self, sheet: &Page) -> Result<Picture, Error> {
        if let [only] = &sheet.panels[..]
            && only.canvas.pixels() == sheet.paper.pixels
        {
            return self.capture(only);
        }
        let mut whole = Picture::clear(sheet.paper.pixels);
        for panel in &sheet.panels {
            let picture = self.capture(panel)?;
            whole.paste(panel.corner, picture.size[0], &picture.pixels);
        }
        whole.finished(sheet.background, &sheet.marks)
    }

    fn capture(&mut self, panel: &Panel) -> Result<Picture, Error> {
        let app = match &mut self.app {
            Some(app) => app,
            none => none.insert(started(self.model)?),
        };
        app.world_mut().resource_mut::<SceneDisplay>().view = panel.view.clone();
        let entity = app.world_mut().spawn(Capture::new(panel.canvas)).id();
        let (mut since, mut tiles_left) = (Instant::now(), 0);
        while app.should_exit().is_none() && since.elapsed() < PATIENCE {
            app.update();
            let device = app.world().resource::<RenderDevice>().wgpu_device();
            device.poll(PollType::wait_indefinitely()).map_err(|_| engine::driver_failure())?;
            let Some(mut capture) = app.world_mut().get_mut::<Capture>(entity) else { break };
            if std::mem::replace(&mut tiles_left, capture.tiles_left()) != tiles_left {
                since = Instant::now();
            }
            if let Some(result) = capture.take() {
                app.world_mut().despawn(entity);
                return result;
            }
            // Leaves the cores to the threads that are being waited for.
            std::thread::sleep(Duration::from_millis(2));
        }
        Err(engine::driver_failure())
    }
}

impl Renderer for OffscreenRenderer<'_> {
    fn png(&mut self, sheet: &Page) -> Result<Vec<u8>, Error> {
        self.draw(sheet)?.png(sheet.paper.dpi)
    }
}

fn started(model: &Model) -> Result<App, Error> {
    let window = WindowPlugin { primary_window: None, exit_condition: ExitCondition::DontExit, ..default() };
    let mut app = App::new();
    app.add_plugins((engine::plugins(window)?.disable::<WinitPlugin>(), SceneDisplayPlugin))
        .insert_resource(SceneDisplay::new(View::default(), model.units));
    app.finish();
    app.cleanup();
    for (index, part) in model.parts.iter().enumerate() {
        app.world_mut().spawn((BuiltPart::new(part.clone()), PartIndex(index)));
    }
    Ok(app)
}
