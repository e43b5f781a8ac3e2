//! Spline surfaces as components, each meshed off the main thread when it changes.

use std::sync::Arc;

use bevy::prelude::*;

use super::job::{Job, Jobs};
use super::meshes;
use super::schedule::{self, ViewerSystems};
use crate::figure::Sampled;
use crate::inspect::Prober;
use crate::mesh::Quality;
use crate::model::Face;
use crate::spline::{Point, Surface};

/// Gives every [`SplineSurface`] a `Mesh3d`. The old mesh stays until the new one is ready.
pub struct SplineSurfacePlugin;

impl Plugin for SplineSurfacePlugin {
    fn build(&self, app: &mut App) {
        schedule::order(app);
        app.init_resource::<MeshTolerance>()
            .init_resource::<Anchor>()
            .add_systems(PostUpdate, (start, finish).chain().in_set(ViewerSystems::Tessellate));
    }
}

#[derive(Component, Debug, Clone)]
#[require(Transform, Visibility)]
pub struct SplineSurface {
    pub face: Arc<Face>,
    /// The part that it bounds. That gives it a wall thickness, and the size to which its tolerance is scaled.
    pub part: Option<Arc<Prober>>,
}

impl From<Surface> for SplineSurface {
    fn from(surface: Surface) -> Self {
        Self { face: Arc::new(surface.into()), part: None }
    }
}

/// The greatest distance between a mesh and its surface, as a share of the size.
#[derive(Resource, Debug, Clone, Copy, PartialEq)]
pub struct MeshTolerance(pub f64);

impl Default for MeshTolerance {
    fn default() -> Self {
        Self(Quality::USUAL)
    }
}

/// The point of the model at Bevy's origin. Near the model, it keeps single precision exact enough.
#[derive(Resource, Debug, Clone, Copy, Default, PartialEq)]
pub struct Anchor(pub Point);

/// What a surface's `Mesh3d` was made from.
#[derive(Component, Debug, Clone)]
pub struct Tessellation(pub Arc<Sampled>);

pub(super) type Tessellating = Job<(Sampled, Mesh)>;

fn start(
    mut commands: Commands,
    surfaces: Query<(Entity, Ref<SplineSurface>)>,
    tolerance: Res<MeshTolerance>,
    anchor: Res<Anchor>,
    jobs: Jobs,
) {
    let is_all_stale = tolerance.is_changed() || anchor.is_changed();
    for (entity, surface) in surfaces.iter().filter(|(_, surface)| is_all_stale || surface.is_changed()) {
        let (SplineSurface { face, part }, share, anchor) = (SplineSurface::clone(&surface), tolerance.0, anchor.0);
        let job: Tessellating = jobs.start(move || {
            let size = part.as_ref().map_or_else(|| face.surface.hull().diagonal(), |part| part.size());
            let sampled = Sampled::new(&face, part.as_deref(), share * size);
            let mesh = meshes::surface(&sampled.mesh, &sampled.thickness, anchor);
            (sampled, mesh)
        });
        commands.entity(entity).insert(job);
    }
}

fn finish(mut commands: Commands, running: Query<(Entity, &Tessellating)>, mut meshes: ResMut<Assets<Mesh>>) {
    for (entity, job) in &running {
        if let Some((sampled, mesh)) = job.take() {
            commands
                .entity(entity)
                .remove::<Tessellating>()
                .insert((Tessellation(Arc::new(sampled)), Mesh3d(meshes.add(mesh))));
        }
    }
}
