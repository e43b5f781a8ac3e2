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
            .init_resource::<WantsThickness>()
            .add_systems(PostUpdate, (finish, finish_gauging, start).chain().in_set(ViewerSystems::Tessellate));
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

/// Whether meshes carry wall thickness. It takes longer to find than a mesh does, so it waits to be asked for.
#[derive(Resource, Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct WantsThickness(pub bool);

/// What a surface's `Mesh3d` was made from.
#[derive(Component, Debug, Clone)]
pub struct Tessellation(pub Arc<Sampled>);

pub(super) type Tessellating = Job<(Sampled, Mesh)>;
/// Adds wall thickness to a mesh that is there.
pub(super) type Gauging = Job<Gauged>;
pub(super) struct Gauged((Sampled, Mesh));

type Surfaces<'a> = (Entity, Ref<'a, SplineSurface>, Option<&'a Tessellation>, Has<Tessellating>, Has<Gauging>);

fn with_mesh(sampled: Sampled, anchor: Point) -> (Sampled, Mesh) {
    let mesh = meshes::surface(&sampled.mesh, &sampled.thickness, anchor);
    (sampled, mesh)
}

fn start(
    mut commands: Commands,
    surfaces: Query<Surfaces>,
    tolerance: Res<MeshTolerance>,
    anchor: Res<Anchor>,
    wants_thickness: Res<WantsThickness>,
    jobs: Jobs,
) {
    let (is_all_stale, share, anchor) = (tolerance.is_changed() || anchor.is_changed(), tolerance.0, anchor.0);
    for (entity, surface, meshed, is_tessellating, is_gauging) in &surfaces {
        let solid = surface.part.clone().filter(|_| wants_thickness.0);
        if is_all_stale || surface.is_changed() {
            let SplineSurface { face, part } = SplineSurface::clone(&surface);
            let job: Tessellating = jobs.start(move || {
                let size = part.map_or_else(|| face.surface.hull().diagonal(), |part| part.size());
                with_mesh(solid.as_deref().into_iter().fold(Sampled::new(&face, share * size), Sampled::gauged), anchor)
            });
            commands.entity(entity).remove::<Gauging>().insert(job);
        } else if let Some((solid, Tessellation(sampled))) = solid.zip(meshed.cloned())
            && sampled.thickness.len() < sampled.mesh.vertices.len()
            && !(is_tessellating || is_gauging)
        {
            commands
                .entity(entity)
                .insert(jobs.start(move || Gauged(with_mesh(Sampled::clone(&sampled).gauged(&solid), anchor))));
        }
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

fn finish_gauging(
    mut commands: Commands,
    running: Query<(Entity, &Gauging, &Mesh3d)>,
    mut meshes: ResMut<Assets<Mesh>>,
) {
    for (entity, job, handle) in &running {
        let Some(Gauged((sampled, mesh))) = job.take() else { continue };
        if let Some(mut own) = meshes.get_mut(handle) {
            *own = mesh;
        }
        commands.entity(entity).remove::<Gauging>().insert(Tessellation(Arc::new(sampled)));
    }
}
