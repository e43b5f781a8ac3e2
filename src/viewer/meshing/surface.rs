//! Spline surfaces as components, each meshed off the main thread when it changes.

use std::sync::Arc;

use bevy::prelude::*;

use super::buffers;
use crate::analysis::Prober;
use crate::figure::{DisplayMesh, Gauge};
use crate::geometry::{Point, Surface};
use crate::mesh::Quality;
use crate::model::Face;
use crate::viewer::job::{Job, Jobs};
use crate::viewer::schedule::{self, ViewerSystems};

/// Gives every [`SplineSurface`] a `Mesh3d`. The old mesh stays until the new one is ready.
pub struct SplineSurfacePlugin;

impl Plugin for SplineSurfacePlugin {
    fn build(&self, app: &mut App) {
        schedule::order(app);
        app.init_resource::<MeshTolerance>()
            .init_resource::<RenderOrigin>()
            .init_resource::<WantedGauge>()
            .add_systems(PostUpdate, (finish, finish_gauging, start).chain().in_set(ViewerSystems::Tessellate));
    }
}

#[derive(Component, Debug, Clone)]
#[require(Transform, Visibility)]
pub struct SplineSurface {
    pub face: Arc<Face>,
    /// The part that it bounds. That gives it a wall thickness, a scan, and the size to which its tolerance is scaled.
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
pub struct RenderOrigin(pub Point);

/// What meshes carry beside curvature.
#[derive(Resource, Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct WantedGauge(pub Option<Gauge>);

/// The facets of a part that is a mesh.
#[derive(Component, Debug, Clone)]
#[require(Transform, Visibility)]
pub struct FacetSurface(pub Arc<Prober>);

/// On a part's coarse twin, and on that twin's surfaces.
#[derive(Component, Debug, Clone, Copy)]
pub struct CoarseLevel;

/// What a surface's `Mesh3d` was made from.
#[derive(Component, Debug, Clone)]
pub struct Tessellation(pub Arc<DisplayMesh>);

pub type Tessellating = Job<(DisplayMesh, Mesh)>;
/// Adds a gauge's values to a mesh that is there.
pub type Gauging = Job<Gauged>;
pub struct Gauged((DisplayMesh, Mesh));

type Shapes<'a> = AnyOf<(Ref<'a, SplineSurface>, Ref<'a, FacetSurface>)>;
type Surfaces<'a> = (Entity, Shapes<'a>, Option<&'a Tessellation>, Has<Tessellating>, Has<Gauging>, Has<CoarseLevel>);

fn start(
    mut commands: Commands,
    surfaces: Query<Surfaces>,
    tolerance: Res<MeshTolerance>,
    anchor: Res<RenderOrigin>,
    wanted: Res<WantedGauge>,
    jobs: Jobs,
) {
    let (is_all_stale, fraction, anchor) = (tolerance.is_changed() || anchor.is_changed(), tolerance.0, anchor.0);
    for (entity, (spline, facets), meshed, is_tessellating, is_gauging, is_draft) in &surfaces {
        let is_changed = spline.as_ref().is_some_and(Ref::is_changed) || facets.as_ref().is_some_and(Ref::is_changed);
        let face = spline.as_ref().map(|own| own.face.clone());
        let part = spline.and_then(|own| own.part.clone()).or(facets.map(|own| own.0.clone()));
        let (gauge, shapes) = (wanted.0, (part.clone(), face.clone()));
        let finished = move |mut sampled: DisplayMesh| {
            if let Some(gauge) = gauge {
                sampled = sampled.gauged(gauge, shapes.0.as_deref(), shapes.1.as_deref());
            }
            let mesh = buffers::surface(&sampled.mesh, &sampled.values, anchor);
            (sampled, mesh)
        };
        if is_all_stale || is_changed {
            let of_facets = |part: &Prober| part.part().mesh().map(crate::mesh::Mesh::from);
            let job: Tessellating = jobs.start(move || match face {
                Some(face) if is_draft => finished(DisplayMesh::draft(&face, part.as_deref())),
                Some(face) => finished(DisplayMesh::new(&face, part.as_deref(), fraction)),
                None => finished(part.as_deref().and_then(of_facets).unwrap_or_default().into()),
            });
            commands.entity(entity).remove::<Gauging>().insert(job);
        } else if let Some(Tessellation(sampled)) =
            meshed.filter(|own| gauge.is_some() && own.0.gauge != gauge).cloned()
            && !(is_tessellating || is_gauging)
        {
            commands.entity(entity).insert(jobs.start(move || Gauged(finished(DisplayMesh::clone(&sampled)))));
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
