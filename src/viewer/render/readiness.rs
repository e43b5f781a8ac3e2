//! Knowing that a frame showed everything. Bevy silently leaves out what has no pipeline or buffer yet.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use bevy::pbr::PreparedMaterial;
use bevy::prelude::*;
use bevy::render::erased_render_asset::ErasedRenderAssets;
use bevy::render::mesh::RenderMesh;
use bevy::render::render_asset::RenderAssets;
use bevy::render::render_resource::PipelineCache;
use bevy::render::{Extract, Render, RenderApp, RenderSystems};

use super::materials::LayerMaterial;

/// Tells when a change has reached the picture. Take a ticket after the change, and ask whether it is met.
#[derive(Resource, Debug, Clone, Default)]
pub struct Readiness {
    /// The number of the latest ticket.
    issued: u64,
    /// The number of the latest ticket after which a complete frame was drawn. The render world writes it.
    met: Arc<AtomicU64>,
}

/// Stands for the state of the world at the moment when it was taken.
#[derive(Debug, Clone, Copy)]
pub struct Ticket(u64);

impl Readiness {
    /// A ticket for all changes so far.
    pub fn ticket(&mut self) -> Ticket {
        self.issued += 1;
        Ticket(self.issued)
    }

    /// Whether a frame has been drawn since the ticket was taken, with nothing left out.
    pub fn is_met(&self, ticket: Ticket) -> bool {
        self.met.load(Ordering::Acquire) >= ticket.0
    }
}

/// What the main world expects a complete frame to hold.
#[derive(Resource, Default)]
struct Expected {
    readiness: Readiness,
    meshes: Vec<AssetId<Mesh>>,
    /// Only layer materials are listed, since only they wait for buffers of their own.
    materials: Vec<AssetId<LayerMaterial>>,
}

/// Adds the [`Readiness`] resource, and the systems in the render world that meet its tickets.
pub fn plugin(app: &mut App) {
    app.init_resource::<Readiness>();
    if let Some(render_app) = app.get_sub_app_mut(RenderApp) {
        render_app
            .init_resource::<Expected>()
            .add_systems(ExtractSchedule, note_expected)
            .add_systems(Render, confirm.in_set(RenderSystems::Cleanup));
    }
}

fn note_expected(
    mut expected: ResMut<Expected>,
    readiness: Extract<Res<Readiness>>,
    drawn: Extract<Query<&Mesh3d>>,
    layers: Extract<Query<&MeshMaterial3d<LayerMaterial>>>,
) {
    *expected = Expected {
        readiness: readiness.clone(),
        meshes: drawn.iter().map(|mesh| mesh.id()).collect(),
        materials: layers.iter().map(|material| material.id()).collect(),
    };
}

/// Meets the tickets so far if every mesh and material is on the GPU, and the pipelines are those of the last frame.
fn confirm(
    expected: Res<Expected>,
    pipelines: Res<PipelineCache>,
    meshes: Res<RenderAssets<RenderMesh>>,
    materials: Res<ErasedRenderAssets<PreparedMaterial>>,
    mut previous_count: Local<Option<usize>>,
) {
    // A frame that asked for a new pipeline, or finished one, may have drawn without it.
    let has_materials = expected.materials.iter().all(|&material| materials.get(material).is_some());
    let count =
        (has_materials && pipelines.waiting_pipelines().next().is_none()).then(|| pipelines.pipelines().count());
    let is_settled = count.is_some() && count == *previous_count;
    *previous_count = count;
    if is_settled && expected.meshes.iter().all(|&mesh| meshes.get(mesh).is_some()) {
        expected.readiness.met.store(expected.readiness.issued, Ordering::Release);
    }
}
