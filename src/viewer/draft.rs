//! Coarse twins of the parts, which stand in for them while the view moves on a slow driver.

use std::sync::Arc;

use bevy::prelude::*;

use super::parts::{BuiltPart, PartIndex};
use super::schedule::ViewerSystems;
use super::stage::Stage;
use super::surface::Draft;

/// Twins are made only once this is there.
#[derive(Resource)]
pub(super) struct WantsDrafts;

/// A part's twin, which is its child.
#[derive(Component)]
struct Twin(Entity);

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, follow.in_set(ViewerSystems::Build).run_if(resource_exists::<WantsDrafts>));
}

/// A twin waits until the parts are done, so that it slows no edit.
fn follow(
    mut commands: Commands,
    parts: Query<(Entity, &BuiltPart, &PartIndex, Option<&Twin>), Without<Draft>>,
    twins: Query<&BuiltPart, With<Draft>>,
    stage: Res<Stage>,
) {
    for (entity, built, index, twin) in parts.iter().filter(|_| !stage.is_busy()) {
        match twin {
            Some(Twin(twin)) if twins.get(*twin).is_ok_and(|own| Arc::ptr_eq(&own.part, &built.part)) => {}
            Some(Twin(twin)) => _ = commands.entity(*twin).insert(built.clone()),
            None => {
                let twin = commands.spawn((Draft, built.clone(), *index, Visibility::Hidden, ChildOf(entity))).id();
                commands.entity(entity).insert(Twin(twin));
            }
        }
    }
}
