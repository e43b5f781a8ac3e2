//! The entity that draws a body's bands of tape. Its mesh is made, and sampled for a field, off the main thread.

use std::sync::Arc;

use bevy::camera::visibility::NoFrustumCulling;
use bevy::prelude::*;

use super::display::SceneDisplay;
use super::materials::{LayerMaterial, Piece};
use crate::analysis::fields::{Domain, Sampler};
use crate::mesh::LayerMesh;
use crate::viewer::job::{Job, Jobs};
use crate::viewer::meshing::buffers::INTERPOLANT;
use crate::viewer::meshing::{BandGeometry, OverlaySampler};
use crate::viewer::schedule::ViewerSystems;

/// Draws bands once they are meshed, and keeps their values up with the overlay.
pub fn plugin(app: &mut App) {
    app.add_systems(
        PostUpdate,
        (finish_meshing, finish_sampling, start_sampling).chain().in_set(ViewerSystems::Tessellate),
    );
}

/// How the bands of this entity are drawn. It has a child for each sector, and they all share one mesh.
#[derive(Component)]
pub struct Bands {
    /// The part whose overlay they show.
    pub part: Entity,
    pub material: Handle<LayerMaterial>,
    pub sectors: usize,
}

/// The mesh of the bands that are drawn, and the field whose values it carries.
#[derive(Component)]
struct BandMesh {
    geometry: Arc<BandGeometry>,
    mesh: Handle<Mesh>,
    sampler: Option<Sampler>,
}

/// The job that meshes bands. It gives `None` if there are none.
pub type MeshingBands = Job<Option<(BandGeometry, Mesh, Option<Sampler>)>>;
/// The job that samples another field on bands that are meshed.
pub type SamplingBands = Job<(Sampler, Vec<f32>)>;

/// Only a field of a layer's own data differs from band to band. Any other is taken from the interface under them.
fn for_bands(sampler: Option<Sampler>) -> Option<Sampler> {
    sampler.filter(|sampler| sampler.field().domain == Domain::Layer)
}

/// Starts to mesh the bands of the layers with these numbers. Insert the job on an entity that has [`Bands`].
pub fn start_meshing(
    jobs: &Jobs,
    mesh: Arc<LayerMesh>,
    numbers: Vec<usize>,
    is_coarse: bool,
    sampler: Option<Sampler>,
) -> MeshingBands {
    let sampler = for_bands(sampler);
    jobs.start(move || {
        let geometry = BandGeometry::new(mesh, &numbers, is_coarse);
        let mut mesh = geometry.to_mesh()?;
        if let Some(sampler) = &sampler {
            mesh.insert_attribute(INTERPOLANT, geometry.interpolants(sampler));
        }
        Some((geometry, mesh, sampler))
    })
}

/// The bands that were there stay until the new ones are ready.
fn finish_meshing(
    mut commands: Commands,
    running: Query<(Entity, &MeshingBands, &Bands)>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut display: ResMut<SceneDisplay>,
) {
    for (entity, job, bands) in &running {
        let Some(result) = job.take() else { continue };
        commands.entity(entity).remove::<(MeshingBands, SamplingBands, BandMesh)>().despawn_children();
        display.ask_for_redraw();
        let Some((geometry, mesh, sampler)) = result else { continue };
        let mesh = meshes.add(mesh);
        for sector in 0..bands.sectors {
            let drawn = (Mesh3d(mesh.clone()), MeshMaterial3d(bands.material.clone()), Piece::Bands.tag(0, sector));
            commands.spawn((drawn, NoFrustumCulling, ChildOf(entity)));
        }
        commands.entity(entity).insert(BandMesh { geometry: Arc::new(geometry), mesh, sampler });
    }
}

fn start_sampling(
    mut commands: Commands,
    idle: Query<(Entity, &Bands, &BandMesh), Without<SamplingBands>>,
    samplers: Query<&OverlaySampler>,
    jobs: Jobs,
) {
    for (entity, bands, meshed) in &idle {
        let wanted = for_bands(samplers.get(bands.part).ok().and_then(|sampler| sampler.0.clone()));
        let Some(sampler) = wanted.filter(|sampler| meshed.sampler.as_ref() != Some(sampler)) else { continue };
        let geometry = meshed.geometry.clone();
        let job: SamplingBands = jobs.start_at_once(move || (sampler.clone(), geometry.interpolants(&sampler)));
        commands.entity(entity).insert(job);
    }
}

fn finish_sampling(
    mut commands: Commands,
    mut running: Query<(Entity, &SamplingBands, &mut BandMesh)>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut display: ResMut<SceneDisplay>,
) {
    for (entity, job, mut meshed) in &mut running {
        let Some((sampler, interpolants)) = job.take() else { continue };
        if let Some(mut mesh) = meshes.get_mut(&meshed.mesh) {
            mesh.insert_attribute(INTERPOLANT, interpolants);
        }
        meshed.sampler = Some(sampler);
        commands.entity(entity).remove::<SamplingBands>();
        display.ask_for_redraw();
    }
}
