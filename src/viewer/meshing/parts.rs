//! Parts as entities: each holds its description, and is built again off the main thread when that changes.

use std::sync::{Arc, OnceLock};

use bevy::prelude::*;

use super::settings::OverlaySampler;
use crate::analysis::Prober;
use crate::error::{Error, guarded};
use crate::mesh::{PartMesh, Quality};
use crate::model::Part;
use crate::parts::BuildContext;
use crate::scene::Source;
use crate::viewer::job::{Job, Jobs};
use crate::viewer::schedule::ViewerSystems;

/// Builds every [`PartSource`] that changes into a [`BuiltPart`].
pub fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, (finish_builds, start_builds).chain().in_set(ViewerSystems::Build));
}

/// A part's description, with the data that it reads. Changing it builds the part again.
#[derive(Component, Debug, Clone, PartialEq)]
#[require(PartIndex, PartBuildContext)]
pub struct PartSource(pub Arc<Source>);

/// A part's index in the model, from 0.
#[derive(Component, Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
#[require(Transform, Visibility)]
pub struct PartIndex(pub usize);

/// The context of a part's latest build. It reports the progress, and keeps finished layers of tape for the next build.
#[derive(Component, Debug, Clone, Default)]
pub struct PartBuildContext(pub BuildContext);

/// The result of the last build that succeeded. A part that is already built can be spawned as one, with no source.
#[derive(Component, Debug, Clone)]
#[require(PartIndex, SubstitutePart, OverlaySampler)]
pub struct BuiltPart {
    pub part: Arc<Part>,
    pub prober: Arc<Prober>,
    section_mesh: Arc<OnceLock<PartMesh>>,
    source: Option<Arc<Source>>,
}

impl BuiltPart {
    /// Wraps a part that was built elsewhere.
    pub fn new(part: Arc<Part>) -> Self {
        Self { prober: Arc::new(Prober::new(part.clone())), part, section_mesh: Arc::default(), source: None }
    }

    /// Builds a part, and remembers the source so that it is not built again from an equal one.
    pub fn from_source(source: Arc<Source>, context: &BuildContext) -> Result<Self, Error> {
        Ok(Self { source: Some(source.clone()), ..Self::new(Arc::new(source.build_with(context)?)) })
    }

    /// The source that the part was built from, if it has one.
    pub fn source(&self) -> Option<&Source> {
        self.source.as_deref()
    }

    /// The mesh on which sections are traced. It is made when the first is asked for.
    pub fn section_mesh(&self) -> &PartMesh {
        self.section_mesh.get_or_init(|| {
            PartMesh::new(&self.part, Quality::for_display(Quality::DEFAULT_TOLERANCE * self.part.size()))
        })
    }
}

/// What the view shows in place of a layered part, if anything, such as one surface within it.
#[derive(Component, Debug, Clone, Default)]
pub struct SubstitutePart(pub Option<BuiltPart>);

/// Why the part's present source could not be built.
#[derive(Component, Debug, Clone)]
pub struct BuildFailure(pub Error);

/// The job that builds a part.
pub type Building = Job<Result<BuiltPart, Error>>;

/// Cancels the running build of each part whose source has changed, and starts another unless the result is there.
fn start_builds(
    mut commands: Commands,
    mut changed: Query<(Entity, &PartSource, &mut PartBuildContext, Option<&BuiltPart>), Changed<PartSource>>,
    jobs: Jobs,
) {
    for (entity, PartSource(source), mut context, built) in &mut changed {
        context.0 = context.0.superseded();
        if built.is_some_and(|built| built.source.as_ref() == Some(source)) {
            commands.entity(entity).remove::<(Building, BuildFailure)>();
        } else {
            let (source, context) = (source.clone(), context.0.clone());
            commands.entity(entity).insert(jobs.start(move || guarded(|| BuiltPart::from_source(source, &context))));
        }
    }
}

fn finish_builds(mut commands: Commands, running: Query<(Entity, &Building)>) {
    for (entity, job) in &running {
        match job.take() {
            Some(Ok(built)) => commands.entity(entity).remove::<(Building, BuildFailure)>().insert(built),
            Some(Err(error)) => commands.entity(entity).remove::<Building>().insert(BuildFailure(error)),
            None => continue,
        };
    }
}
