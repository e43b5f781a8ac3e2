//! A coarse level of detail for each part, which is drawn into a smaller image while the view moves on a slow driver.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bevy::prelude::*;

use super::display::SceneDisplay;
use crate::viewer::meshing::{BuiltPart, CoarseLevel, PartIndex};
use crate::viewer::schedule::ViewerSystems;

/// A driver is slow if a full frame takes longer than this, which is 25 frames a second.
const SLOW_FRAME: Duration = Duration::from_millis(40);
/// A coarse frame that takes longer than this makes the next smaller. One quicker than [`SLOW_FRAME`] makes it larger.
const SLOW_COARSE_FRAME: Duration = Duration::from_millis(52);
/// The factor by which the pixels of a coarse frame shrink or grow from one frame to the next.
const RESIZE_FACTOR: f64 = 0.8;
/// The bounds on the number of pixels in a coarse frame.
const MIN_COARSE_PIXELS: f64 = 60_000.0;
const MAX_COARSE_PIXELS: f64 = 140_000.0;

/// Times frames, to tell whether the driver is slow and how large a coarse frame it can draw in time.
pub struct FrameRate {
    /// Whether the last full frame took too long for the view to move smoothly.
    pub is_slow: bool,
    /// When the frame that is being drawn began, and whether it is coarse.
    running: Option<(Instant, bool)>,
    coarse_pixels: f64,
}

impl Default for FrameRate {
    fn default() -> Self {
        Self { is_slow: false, running: None, coarse_pixels: MAX_COARSE_PIXELS }
    }
}

impl FrameRate {
    /// Starts to time a frame in which the model is drawn.
    pub fn begin_frame(&mut self, is_coarse: bool) {
        self.running = Some((Instant::now(), is_coarse));
    }

    /// Takes the time of the frame that was begun, if one was.
    pub fn end_frame(&mut self) {
        match self.running.take().map(|(began, is_coarse)| (began.elapsed(), is_coarse)) {
            Some((time, false)) => self.is_slow = time > SLOW_FRAME,
            Some((time, true)) if time > SLOW_COARSE_FRAME => self.coarse_pixels *= RESIZE_FACTOR,
            Some((time, true)) if time < SLOW_FRAME => self.coarse_pixels /= RESIZE_FACTOR,
            _ => {}
        }
        self.coarse_pixels = self.coarse_pixels.clamp(MIN_COARSE_PIXELS, MAX_COARSE_PIXELS);
    }

    /// The factor on the sides of a full frame of this size that gives a coarse one.
    pub fn coarse_scale(&self, [width, height]: [u32; 2]) -> f64 {
        (self.coarse_pixels / (f64::from(width) * f64::from(height))).sqrt().min(0.75)
    }
}

/// Coarse levels are made only once this resource exists, so that a fast driver never pays for them.
#[derive(Resource)]
pub struct WantsCoarseLevels;

/// The child that holds a part's coarse level.
#[derive(Component)]
struct CoarseChild(Entity);

/// Keeps a coarse level for every part.
pub fn plugin(app: &mut App) {
    let system = update_coarse_levels.in_set(ViewerSystems::Build).run_if(resource_exists::<WantsCoarseLevels>);
    app.add_systems(PostUpdate, system);
}

/// Coarse levels wait until the parts themselves are meshed, so that they slow no edit.
fn update_coarse_levels(
    mut commands: Commands,
    parts: Query<(Entity, &BuiltPart, &PartIndex, Option<&CoarseChild>), Without<CoarseLevel>>,
    coarse_parts: Query<&BuiltPart, With<CoarseLevel>>,
    display: Res<SceneDisplay>,
) {
    if display.is_busy() {
        return;
    }
    for (entity, built, index, child) in &parts {
        let Some(&CoarseChild(child)) = child else {
            let child = commands.spawn((CoarseLevel, built.clone(), *index, Visibility::Hidden, ChildOf(entity))).id();
            commands.entity(entity).insert(CoarseChild(child));
            continue;
        };
        if !coarse_parts.get(child).is_ok_and(|coarse| Arc::ptr_eq(&coarse.part, &built.part)) {
            commands.entity(child).insert(built.clone());
        }
    }
}
