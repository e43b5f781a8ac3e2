//! Parts as entities: a description that is rebuilt off the main thread, with a child for each surface.

use std::sync::{Arc, OnceLock};

use bevy::prelude::*;

use super::surface::{CoarseLevel, FacetSurface, RenderOrigin, SplineSurface};
use super::volume::{Sampling, SplineVolume, VolumeTessellation};
use crate::analysis::Prober;
use crate::error::{Error, guarded};
use crate::mesh::{PartMesh, Quality};
use crate::model::{Face, Part};
use crate::parts::BuildContext;
use crate::scene::Source;
use crate::viewer::job::{Job, Jobs};
use crate::viewer::schedule::{self, ViewerSystems};

/// Beyond this many sizes from the anchor, single precision would show.
const ANCHOR_REACH: f64 = 20.0;

/// Builds every [`PartSource`] that changes, and keeps each part's surfaces as its children.
pub struct PartPlugin;

impl Plugin for PartPlugin {
    fn build(&self, app: &mut App) {
        schedule::order(app);
        app.init_resource::<RenderOrigin>().add_systems(
            PostUpdate,
            (
                (finish, start).chain().in_set(ViewerSystems::Build),
                (move_anchor, update_surfaces, update_facets, update_volume).in_set(ViewerSystems::Show),
            ),
        );
    }
}

#[derive(Component, Debug, Clone, PartialEq)]
#[require(PartIndex, PartBuildContext)]
pub struct PartSource(pub Arc<Source>);

/// A part's place among the others, from 0.
#[derive(Component, Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
#[require(Transform, Visibility)]
pub struct PartIndex(pub usize);

/// The last good result. It may also be spawned with no source.
#[derive(Component, Debug, Clone)]
#[require(PartIndex, SubstitutePart)]
pub struct BuiltPart {
    pub part: Arc<Part>,
    pub prober: Arc<Prober>,
    traced: Arc<OnceLock<PartMesh>>,
    source: Option<Arc<Source>>,
}

/// A part's latest build, which keeps its layers of tape for the next.
#[derive(Component, Debug, Clone, Default)]
pub struct PartBuildContext(pub BuildContext);

impl BuiltPart {
    pub fn new(part: Arc<Part>) -> Self {
        Self { prober: Arc::new(Prober::new(part.clone())), part, traced: Arc::default(), source: None }
    }

    /// The mesh on which cuts are traced, made at the first cut.
    pub fn traced(&self) -> &PartMesh {
        self.traced.get_or_init(|| PartMesh::new(&self.part, Quality::for_display(Quality::USUAL * self.part.size())))
    }

    pub fn from_source(source: Arc<Source>, context: &BuildContext) -> Result<Self, Error> {
        Ok(Self { source: Some(source.clone()), ..Self::new(Arc::new(source.build_with(context)?)) })
    }

    pub fn source(&self) -> Option<&Source> {
        self.source.as_deref()
    }
}

/// What is shown in place of a part.
#[derive(Component, Debug, Clone, Default)]
pub struct SubstitutePart(pub Option<BuiltPart>);

/// Why the part's present source could not be built.
#[derive(Component, Debug, Clone)]
pub struct BuildFailure(pub Error);

/// What a part's child surface is.
#[derive(Component, Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Face(usize),
    Hub,
    Shroud,
}

pub type Building = Job<Result<BuiltPart, Error>>;

fn start(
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

fn finish(mut commands: Commands, running: Query<(Entity, &Building)>) {
    for (entity, job) in &running {
        match job.take() {
            Some(Ok(built)) => commands.entity(entity).remove::<(Building, BuildFailure)>().insert(built),
            Some(Err(error)) => commands.entity(entity).remove::<Building>().insert(BuildFailure(error)),
            None => continue,
        };
    }
}

fn move_anchor(changed: Query<(&BuiltPart, &PartIndex), Changed<BuiltPart>>, mut anchor: ResMut<RenderOrigin>) {
    if let Some(hull) = changed.iter().find(|(_, index)| index.0 == 0).map(|(built, _)| built.part.hull())
        && (hull.centre() - anchor.0).norm() > ANCHOR_REACH * hull.diagonal()
    {
        anchor.0 = hull.centre();
    }
}

/// A body that is as it was is not sampled again.
fn update_volume(
    mut commands: Commands,
    changed: Query<(Entity, &BuiltPart, Option<&SplineVolume>), Changed<BuiltPart>>,
) {
    for (entity, built, own) in &changed {
        match built.part.layers().cloned().map(SplineVolume) {
            Some(volume) if own == Some(&volume) => {}
            Some(volume) => _ = commands.entity(entity).insert(volume),
            None => _ = commands.entity(entity).remove::<(SplineVolume, Sampling, VolumeTessellation)>(),
        }
    }
}

/// Wall thickness depends on all the faces of a solid, and deviation on its scan.
fn gauge_alike(own: &Part, other: &Part) -> bool {
    own.faces == other.faces && own.comparison().map(Arc::as_ptr) == other.comparison().map(Arc::as_ptr)
}

fn update_facets(
    mut commands: Commands,
    changed: Query<(Entity, &BuiltPart, Option<&Children>), Changed<BuiltPart>>,
    shown: Query<Entity, With<FacetSurface>>,
    drafts: Query<(), With<CoarseLevel>>,
) {
    for (entity, built, children) in &changed {
        match (
            shown.iter_many(children.into_iter().flatten()).next(),
            built.part.mesh().map(|_| FacetSurface(built.prober.clone())),
        ) {
            (Some(child), Some(surface)) => _ = commands.entity(child).insert(surface),
            (Some(child), None) => commands.entity(child).despawn(),
            (None, Some(surface)) => {
                _ = commands
                    .spawn((Role::Face(0), surface, ChildOf(entity)))
                    .insert_if(CoarseLevel, || drafts.contains(entity))
            }
            (None, None) => {}
        }
    }
}

type Reshown = Or<(Changed<BuiltPart>, Changed<SubstitutePart>)>;

/// A child whose face is as it was is not touched, so it is not meshed again.
fn update_surfaces(
    mut commands: Commands,
    changed: Query<(Entity, &BuiltPart, &SubstitutePart, Option<&Children>), Reshown>,
    mut surfaces: Query<(&Role, &mut SplineSurface)>,
    drafts: Query<(), With<CoarseLevel>>,
) {
    for (entity, built, stand_in, children) in &changed {
        let built = stand_in.0.as_ref().unwrap_or(built);
        let surface = |face: &Arc<Face>, role| {
            (
                role,
                SplineSurface { face: face.clone(), part: matches!(role, Role::Face(_)).then(|| built.prober.clone()) },
            )
        };
        let walls =
            built.part.placement.row.iter().flat_map(|row| [(&row.hub, Role::Hub), (&row.shroud, Role::Shroud)]);
        let faces = built
            .part
            .faces
            .iter()
            .filter(|_| built.part.layers().is_none())
            .enumerate()
            .map(|(index, face)| surface(face, Role::Face(index)));
        let mut wanted: Vec<(Role, SplineSurface)> =
            faces.chain(walls.filter_map(|(wall, role)| Some(surface(wall.as_ref()?, role)))).collect();
        for &child in children.into_iter().flatten() {
            let Ok((role, mut own)) = surfaces.get_mut(child) else { continue };
            match wanted.iter().position(|(wanted, _)| wanted == role).map(|at| wanted.remove(at).1) {
                Some(new)
                    if new.face == own.face
                        && new
                            .part
                            .as_ref()
                            .zip(own.part.as_ref())
                            .is_none_or(|(a, b)| gauge_alike(a.part(), b.part())) => {}
                Some(new) => *own = new,
                None => commands.entity(child).despawn(),
            }
        }
        for (role, surface) in wanted {
            // Walls show only with their row.
            let visibility = if matches!(role, Role::Face(_)) { Visibility::Inherited } else { Visibility::Hidden };
            commands
                .spawn((role, surface, visibility, ChildOf(entity)))
                .insert_if(CoarseLevel, || drafts.contains(entity));
        }
    }
}
