//! The surface within a layered part that the view asks for, which then stands in for the part.

use std::sync::Arc;

use bevy::prelude::*;

use super::job::{Job, Jobs};
use super::parts::{BuiltPart, StandIn};
use super::schedule::ViewerSystems;
use super::stage::Stage;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, (start, finish).chain().after(ViewerSystems::Build).before(ViewerSystems::Show));
}

/// The w that was last asked for.
#[derive(Component, PartialEq)]
struct Asked(Option<u64>);

fn start(
    mut commands: Commands,
    parts: Query<(Entity, Ref<BuiltPart>, Option<&Asked>)>,
    stage: Res<Stage>,
    jobs: Jobs,
) {
    for (entity, built, asked) in &parts {
        let w = stage.view.surface.filter(|_| built.part.body.is_some());
        let wanted = Asked(w.map(f64::to_bits));
        if asked == Some(&wanted) && !built.is_changed() {
            continue;
        }
        let part = built.part.clone();
        match w {
            Some(w) => commands
                .entity(entity)
                .insert((wanted, jobs.start(move || StandIn(part.surface_at(w).map(Arc::new).map(BuiltPart::new))))),
            None => commands.entity(entity).remove::<Job<StandIn>>().insert((wanted, StandIn(None))),
        };
    }
}

fn finish(mut commands: Commands, running: Query<(Entity, &Job<StandIn>)>) {
    for (entity, job) in &running {
        if let Some(stand_in) = job.take() {
            commands.entity(entity).remove::<Job<StandIn>>().insert(stand_in);
        }
    }
}
