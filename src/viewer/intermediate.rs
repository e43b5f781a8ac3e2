//! What stands in for a layered part: a surface within it that the view asks for, or in a row a laminate's bare blade.

use std::sync::Arc;

use bevy::prelude::*;

use super::job::{Job, Jobs};
use super::parts::{BuiltPart, StandIn};
use super::schedule::ViewerSystems;
use super::stage::Stage;
use crate::model::Part;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, (start, finish).chain().after(ViewerSystems::Build).before(ViewerSystems::Show));
}

/// What was last asked for.
#[derive(Component, Clone, Copy, PartialEq)]
enum Asked {
    Nothing,
    /// The bits of its w.
    Surface(u64),
    BareBlade,
}

fn start(
    mut commands: Commands,
    parts: Query<(Entity, Ref<BuiltPart>, Option<&Asked>)>,
    stage: Res<Stage>,
    jobs: Jobs,
) {
    for (entity, built, asked) in &parts {
        let wanted = match stage.view.surface {
            Some(w) if built.part.body.is_some() => Asked::Surface(w.to_bits()),
            _ if stage.view.row && built.part.row.is_some() && built.part.laminate().is_some() => Asked::BareBlade,
            _ => Asked::Nothing,
        };
        if asked == Some(&wanted) && !built.is_changed() {
            continue;
        }
        let part = built.part.clone();
        let stand_in = move || match wanted {
            Asked::Surface(bits) => part.surface_at(f64::from_bits(bits)),
            _ => Some(Part { body: None, ..Part::clone(&part) }),
        };
        match wanted {
            Asked::Nothing => commands.entity(entity).remove::<Job<StandIn>>().insert((wanted, StandIn(None))),
            _ => commands
                .entity(entity)
                .insert((wanted, jobs.start(move || StandIn(stand_in().map(Arc::new).map(BuiltPart::new))))),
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
