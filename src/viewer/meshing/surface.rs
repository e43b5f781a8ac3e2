//! Faces and triangle meshes as components. Each is meshed off the main thread when it changes, and sampled for a field.

use std::sync::Arc;

use bevy::ecs::query::QueryData;
use bevy::prelude::*;

use super::buffers::{self, INTERPOLANT, packed_interpolant};
use super::settings::{CoarseLevel, MeshTolerance, OverlaySampler, RenderOrigin};
use crate::analysis::Prober;
use crate::analysis::fields::Sampler;
use crate::figure::{DisplayMesh, VertexValues};
use crate::geometry::{Point, Surface};
use crate::model::Face;
use crate::viewer::job::{Job, Jobs};
use crate::viewer::schedule::{self, ViewerSystems};

/// Gives every [`SplineSurface`] a `Mesh3d`, and a new one whenever the surface or the [`MeshTolerance`] changes.
///
/// Meshing runs off the main thread, and the old mesh stays until the new one is ready.
pub struct SplineSurfacePlugin;

impl Plugin for SplineSurfacePlugin {
    fn build(&self, app: &mut App) {
        schedule::order(app);
        let systems = (finish_meshing, finish_sampling, start_jobs).chain().in_set(ViewerSystems::Tessellate);
        app.init_resource::<MeshTolerance>().init_resource::<RenderOrigin>().add_systems(PostUpdate, systems);
    }
}

/// A spline face that is drawn. Spawn `SplineSurface::from(surface)` to show a surface on its own.
#[derive(Component, Debug, Clone)]
#[require(Transform, Visibility)]
pub struct SplineSurface {
    /// The face that is meshed.
    pub face: Arc<Face>,
    /// The part that the face bounds, if any. The tolerance is scaled to its size, and fields are sampled on it.
    pub part: Option<Arc<Prober>>,
}

impl From<Surface> for SplineSurface {
    fn from(surface: Surface) -> Self {
        Self { face: Arc::new(surface.into()), part: None }
    }
}

/// The surface of a part that is a triangle mesh.
#[derive(Component, Debug, Clone)]
#[require(Transform, Visibility)]
pub struct TriangleSurface(pub Arc<Prober>);

/// The mesh in double precision from which a surface's `Mesh3d` was made.
#[derive(Component, Debug, Clone)]
#[require(SurfaceValues)]
pub struct Tessellation(pub Arc<DisplayMesh>);

/// The field whose values a surface's `Mesh3d` carries, if any.
#[derive(Component, Debug, Clone, Default)]
pub struct SurfaceValues(pub Option<Arc<VertexValues>>);

/// The job that meshes a surface. It samples the overlay's field too, so that an edit never shows without its colours.
pub type Tessellating = Job<(DisplayMesh, Mesh, Option<VertexValues>)>;
/// The job that samples another field on a mesh that is there.
pub type SamplingSurface = Job<VertexValues>;

/// What a surface's mesh is made from: a face with or without its part, or a part that is a triangle mesh.
struct Source {
    face: Option<Arc<Face>>,
    part: Option<Arc<Prober>>,
}

impl Source {
    fn mesh(&self, relative_tolerance: f64, is_coarse: bool) -> DisplayMesh {
        let part = self.part.as_deref();
        match &self.face {
            Some(face) if is_coarse => DisplayMesh::coarse(face, part),
            Some(face) => DisplayMesh::new(face, part, relative_tolerance),
            None => {
                part.and_then(|prober| prober.part().mesh()).map(crate::mesh::Mesh::from).unwrap_or_default().into()
            }
        }
    }

    /// Makes the GPU's copy of a mesh, with the sampler's values if there is a part to sample.
    fn with_gpu_mesh(
        &self,
        display: DisplayMesh,
        sampler: Option<Sampler>,
        origin: Point,
    ) -> (DisplayMesh, Mesh, Option<VertexValues>) {
        let mut mesh = buffers::surface(&display.mesh, origin);
        let values = sampler
            .zip(self.part.as_deref())
            .map(|(sampler, prober)| VertexValues::new(sampler, &display.mesh, prober, self.face.as_deref()));
        if let Some(values) = &values {
            set_interpolants(&mut mesh, values);
        }
        (display, mesh, values)
    }
}

fn set_interpolants(mesh: &mut Mesh, values: &VertexValues) {
    mesh.insert_attribute(INTERPOLANT, values.interpolants.iter().copied().map(packed_interpolant).collect::<Vec<_>>());
}

#[derive(QueryData)]
struct SurfaceState {
    entity: Entity,
    spline: Option<Ref<'static, SplineSurface>>,
    triangles: Option<Ref<'static, TriangleSurface>>,
    parent: Option<&'static ChildOf>,
    meshed: Option<(&'static Tessellation, &'static SurfaceValues)>,
    is_meshing: Has<Tessellating>,
    is_sampling: Has<SamplingSurface>,
    is_coarse: Has<CoarseLevel>,
}

type IsSurface = Or<(With<SplineSurface>, With<TriangleSurface>)>;

/// Meshes each surface that has changed, and samples each other one whose values are not those that its part asks for.
fn start_jobs(
    mut commands: Commands,
    surfaces: Query<SurfaceState, IsSurface>,
    samplers: Query<&OverlaySampler>,
    tolerance: Res<MeshTolerance>,
    origin: Res<RenderOrigin>,
    jobs: Jobs,
) {
    let are_all_stale = tolerance.is_changed() || origin.is_changed();
    for surface in &surfaces {
        let (spline, triangles) = (surface.spline.as_ref(), surface.triangles.as_ref());
        let source = Source {
            face: spline.map(|spline| spline.face.clone()),
            part: spline.and_then(|spline| spline.part.clone()).or(triangles.map(|triangles| triangles.0.clone())),
        };
        let wanted = surface.parent.and_then(|parent| samplers.get(parent.parent()).ok()?.0.clone());
        let wanted = wanted.filter(|sampler| sampler.field().domain.covers_faces());
        if are_all_stale || spline.is_some_and(Ref::is_changed) || triangles.is_some_and(Ref::is_changed) {
            let (tolerance, origin, is_coarse) = (tolerance.0, origin.0, surface.is_coarse);
            let job: Tessellating =
                jobs.start(move || source.with_gpu_mesh(source.mesh(tolerance, is_coarse), wanted, origin));
            commands.entity(surface.entity).remove::<SamplingSurface>().insert(job);
        } else if let (Some(sampler), Some(prober), Some((tessellation, values))) =
            (wanted, source.part, surface.meshed)
            && values.0.as_ref().is_none_or(|values| values.sampler != sampler)
            && !(surface.is_meshing || surface.is_sampling)
        {
            let is_slow = sampler.field().domain.is_slow_on_faces();
            let display = tessellation.0.clone();
            let work = move || VertexValues::new(sampler, &display.mesh, &prober, source.face.as_deref());
            commands.entity(surface.entity).insert(if is_slow { jobs.start(work) } else { jobs.start_at_once(work) });
        }
    }
}

fn finish_meshing(mut commands: Commands, running: Query<(Entity, &Tessellating)>, mut meshes: ResMut<Assets<Mesh>>) {
    for (entity, job) in &running {
        let Some((display, mesh, values)) = job.take() else { continue };
        let meshed = (Tessellation(Arc::new(display)), SurfaceValues(values.map(Arc::new)), Mesh3d(meshes.add(mesh)));
        commands.entity(entity).remove::<Tessellating>().insert(meshed);
    }
}

fn finish_sampling(
    mut commands: Commands,
    running: Query<(Entity, &SamplingSurface, &Mesh3d)>,
    mut meshes: ResMut<Assets<Mesh>>,
) {
    for (entity, job, handle) in &running {
        let Some(values) = job.take() else { continue };
        if let Some(mut mesh) = meshes.get_mut(handle) {
            set_interpolants(&mut mesh, &values);
        }
        commands.entity(entity).remove::<SamplingSurface>().insert(SurfaceValues(Some(Arc::new(values))));
    }
}
