//! Figures with no window and no display.

use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::render::render_resource::PollType;
use bevy::render::renderer::RenderDevice;
use bevy::window::ExitCondition;
use bevy::winit::WinitPlugin;

use super::capture::Capture;
use super::display::SceneDisplay;
use super::engine;
use super::plugin::SceneDisplayPlugin;
use crate::error::Error;
use crate::figure::{Page, Panel, Picture, Renderer};
use crate::model::Model;
use crate::scene::View;
use crate::viewer::meshing::{BuiltPart, PartIndex};

/// A large figure is drawn in rectangular tiles, and this is how long one may take. Without a limit, a shader that the
/// driver refuses would be waited for without end.
const TILE_TIMEOUT: Duration = Duration::from_secs(300);

/// Draws any number of figures of one model. On one machine, the same arguments give the same pixels.
pub struct OffscreenRenderer<'a> {
    model: &'a Model,
    app: Option<App>,
}

impl<'a> OffscreenRenderer<'a> {
    /// A renderer that starts Bevy only when the first figure is asked for.
    pub fn new(model: &'a Model) -> Self {
        Self { model, app: None }
    }

    /// Draws every panel of a page. It fails if there is no graphics driver, or the driver does not finish.
    pub fn draw(&mut self, page: &Page) -> Result<Picture, Error> {
        if let [only] = &page.panels[..]
            && only.canvas.pixels() == page.paper.pixels
        {
            return self.capture(only);
        }
        let mut whole = Picture::transparent(page.paper.pixels);
        for panel in &page.panels {
            let picture = self.capture(panel)?;
            whole.paste(panel.corner, picture.size[0], &picture.pixels);
        }
        whole.finished(page.background, &page.marks)
    }

    /// Draws one panel, by running frames of the app until its capture has a result.
    fn capture(&mut self, panel: &Panel) -> Result<Picture, Error> {
        let app = match &mut self.app {
            Some(app) => app,
            none => none.insert(start_app(self.model)?),
        };
        app.world_mut().resource_mut::<SceneDisplay>().view = panel.view.clone();
        let entity = app.world_mut().spawn(Capture::new(panel.canvas)).id();
        let mut last_progress = Instant::now();
        let mut tiles_left = 0;
        while app.should_exit().is_none() && last_progress.elapsed() < TILE_TIMEOUT {
            app.update();
            let device = app.world().resource::<RenderDevice>().wgpu_device();
            device.poll(PollType::wait_indefinitely()).map_err(|_| engine::driver_failure())?;
            let Some(mut capture) = app.world_mut().get_mut::<Capture>(entity) else { break };
            if capture.tiles_left() != tiles_left {
                tiles_left = capture.tiles_left();
                last_progress = Instant::now();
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
    fn png(&mut self, page: &Page) -> Result<Vec<u8>, Error> {
        self.draw(page)?.png(page.paper.dpi)
    }
}

/// An app with no window that shows the model's parts, and that the caller updates by hand.
fn start_app(model: &Model) -> Result<App, Error> {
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
