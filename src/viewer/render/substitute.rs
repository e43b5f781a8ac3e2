//! Building, off the main thread, the [`Substitute`] that a view shows in place of a layered part.
//!
//! A substitute is a part made of plain faces. It is either one surface within the layers, which the user asks for in
//! order to inspect it, or the solid that a laminate fills, which can be copied round a row as layers cannot.

use std::sync::Arc;

use bevy::prelude::*;

use super::display::SceneDisplay;
use crate::figure::Substitute;
use crate::viewer::job::{Job, Jobs};
use crate::viewer::meshing::{BuiltPart, SubstitutePart};
use crate::viewer::schedule::ViewerSystems;

/// Keeps each part's [`SubstitutePart`] as the view asks for it.
pub fn plugin(app: &mut App) {
    app.add_systems(
        PostUpdate,
        (start_builds, finish_builds).chain().after(ViewerSystems::Build).before(ViewerSystems::Show),
    );
}

/// The substitute that was last asked for, so that it is built only once.
#[derive(Component, Clone, Copy, PartialEq)]
struct Requested(Option<Substitute>);

/// Starts to build a substitute for each part that has changed, or for which the view now wants another.
fn start_builds(
    mut commands: Commands,
    parts: Query<(Entity, Ref<BuiltPart>, Option<&Requested>)>,
    display: Res<SceneDisplay>,
    jobs: Jobs,
) {
    for (entity, built, requested) in &parts {
        let wanted = Requested(Substitute::wanted(&built.part, &display.view));
        if requested == Some(&wanted) && !built.is_changed() {
            continue;
        }
        let part = built.part.clone();
        match wanted.0 {
            None => commands.entity(entity).remove::<Job<SubstitutePart>>().insert((wanted, SubstitutePart(None))),
            Some(substitute) => commands.entity(entity).insert((
                wanted,
                jobs.start(move || SubstitutePart(substitute.build(&part).map(Arc::new).map(BuiltPart::new))),
            )),
        };
    }
}

fn finish_builds(mut commands: Commands, running: Query<(Entity, &Job<SubstitutePart>)>) {
    for (entity, job) in &running {
        if let Some(substitute) = job.take() {
            commands.entity(entity).remove::<Job<SubstitutePart>>().insert(substitute);
        }
    }
}
