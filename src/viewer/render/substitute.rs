//! What stands in for a layered part: a surface within it that the view asks for, or in a row a laminate's bare blade.

use std::sync::Arc;

use bevy::prelude::*;

use super::stage::SceneDisplay;
use crate::figure::Substitute;
use crate::viewer::job::{Job, Jobs};
use crate::viewer::meshing::{BuiltPart, SubstitutePart};
use crate::viewer::schedule::ViewerSystems;

pub fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, (start, finish).chain().after(ViewerSystems::Build).before(ViewerSystems::Show));
}

/// What was last asked for.
#[derive(Component, Clone, Copy, PartialEq)]
struct Asked(Option<Substitute>);

fn start(
    mut commands: Commands,
    parts: Query<(Entity, Ref<BuiltPart>, Option<&Asked>)>,
    display: Res<SceneDisplay>,
    jobs: Jobs,
) {
    for (entity, built, asked) in &parts {
        let wanted = Asked(Substitute::wanted(&built.part, &display.view));
        if asked == Some(&wanted) && !built.is_changed() {
            continue;
        }
        let part = built.part.clone();
        match wanted.0 {
            None => commands.entity(entity).remove::<Job<SubstitutePart>>().insert((wanted, SubstitutePart(None))),
            Some(own) => commands
                .entity(entity)
                .insert((wanted, jobs.start(move || SubstitutePart(own.of(&part).map(Arc::new).map(BuiltPart::new))))),
        };
    }
}

fn finish(mut commands: Commands, running: Query<(Entity, &Job<SubstitutePart>)>) {
    for (entity, job) in &running {
        if let Some(stand_in) = job.take() {
            commands.entity(entity).remove::<Job<SubstitutePart>>().insert(stand_in);
        }
    }
}
