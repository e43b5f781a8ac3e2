//! Coarse twins of the parts, which stand in for them while the view moves on a slow driver.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bevy::prelude::*;

use super::stage::SceneDisplay;
use crate::viewer::meshing::{BuiltPart, CoarseLevel, PartIndex};
use crate::viewer::schedule::ViewerSystems;

/// A driver that takes longer for a full frame draws a moving view as a draft.
const SLOW_FRAME: Duration = Duration::from_millis(40);
/// A draft that takes longer makes the next ones smaller, and one that is quicker than [`SLOW_FRAME`] larger again.
const SLOW_DRAFT: Duration = Duration::from_millis(52);
const DRAFT_PIXELS: [f64; 2] = [60_000.0, 140_000.0];

/// How fast the driver draws.
pub struct FrameRate {
    pub is_slow: bool,
    /// Of the frame that is being drawn, and whether it is a draft.
    began: Option<(Instant, bool)>,
    draft_pixels: f64,
}

impl Default for FrameRate {
    fn default() -> Self {
        Self { is_slow: false, began: None, draft_pixels: DRAFT_PIXELS[1] }
    }
}

impl FrameRate {
    pub fn begin_frame(&mut self, is_draft: bool) {
        self.began = Some((Instant::now(), is_draft));
    }

    pub fn end_frame(&mut self) {
        match self.began.take().map(|(began, is_draft)| (began.elapsed(), is_draft)) {
            Some((took, false)) => self.is_slow = took > SLOW_FRAME,
            Some((took, true)) if took > SLOW_DRAFT => self.draft_pixels *= 0.8,
            Some((took, true)) if took < SLOW_FRAME => self.draft_pixels /= 0.8,
            _ => {}
        }
        self.draft_pixels = self.draft_pixels.clamp(DRAFT_PIXELS[0], DRAFT_PIXELS[1]);
    }

    /// A draft's sides, as a share of the full picture's.
    pub fn draft_share(&self, [width, height]: [u32; 2]) -> f64 {
        (self.draft_pixels / (f64::from(width) * f64::from(height))).sqrt().min(0.75)
    }
}

/// Twins are made only once this is there.
#[derive(Resource)]
pub struct WantsCoarseLevels;

/// A part's twin, which is its child.
#[derive(Component)]
struct Twin(Entity);

pub fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, follow.in_set(ViewerSystems::Build).run_if(resource_exists::<WantsCoarseLevels>));
}

/// A twin waits until the parts are done, so that it slows no edit.
fn follow(
    mut commands: Commands,
    parts: Query<(Entity, &BuiltPart, &PartIndex, Option<&Twin>), Without<CoarseLevel>>,
    twins: Query<&BuiltPart, With<CoarseLevel>>,
    display: Res<SceneDisplay>,
) {
    for (entity, built, index, twin) in parts.iter().filter(|_| !display.is_busy()) {
        match twin {
            Some(Twin(twin)) if twins.get(*twin).is_ok_and(|own| Arc::ptr_eq(&own.part, &built.part)) => {}
            Some(Twin(twin)) => _ = commands.entity(*twin).insert(built.clone()),
            None => {
                let twin =
                    commands.spawn((CoarseLevel, built.clone(), *index, Visibility::Hidden, ChildOf(entity))).id();
                commands.entity(entity).insert(Twin(twin));
            }
        }
    }
}
