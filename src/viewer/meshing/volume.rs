//! Layered bodies as components. Each is meshed off the main thread when it changes, and sampled for a field.

use std::sync::{Arc, Mutex, PoisonError};

use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use bevy::render::storage::ShaderBuffer;

use super::settings::{CoarseLevel, MeshTolerance, OverlaySampler};
use super::{layer_buffers, layer_meshes};
use crate::analysis::CutSurface;
use crate::analysis::fields::Sampler;
use crate::mesh::{LayerMesh, Slice};
use crate::model::LayeredBody;
use crate::viewer::job::{Job, Jobs};
use crate::viewer::schedule::ViewerSystems;

/// How many slices a volume remembers. The picture, the cursor and the 2D section ask for the same one or two.
const CACHED_SLICES: usize = 2;

/// Gives every [`SplineVolume`] a [`VolumeTessellation`], and the [`VolumeValues`] that its part asks for.
pub fn plugin(app: &mut App) {
    if !app.world().contains_resource::<Assets<ShaderBuffer>>() {
        app.init_asset::<ShaderBuffer>();
    }
    app.add_systems(
        PostUpdate,
        (finish_meshing, finish_sampling, start_jobs).chain().in_set(ViewerSystems::Tessellate),
    );
}

/// A layered body that is drawn. All its interfaces are meshed on one grid, so that the thinnest layer never crosses.
#[derive(Component, Debug, Clone, PartialEq)]
pub struct SplineVolume(pub Arc<LayeredBody>);

/// The buffers and meshes from which a layered body is drawn. No change of the view alters them.
#[derive(Component, Debug, Clone)]
pub struct VolumeTessellation {
    pub mesh: Arc<LayerMesh>,
    pub nodes: Handle<ShaderBuffer>,
    /// The tables by which edges and fibres are drawn.
    pub tables: Handle<ShaderBuffer>,
    /// Grids of increasing size, so that a narrow step or a half need not draw a whole one.
    sides: Vec<SideGrid<Handle<Mesh>>>,
    pub walls: Handle<Mesh>,
    /// The flat ends of the mandrel, if it has any.
    pub caps: Option<Handle<Mesh>>,
    /// The latest slices, with the newest first.
    slices: Arc<Mutex<Vec<CachedSlice>>>,
}

/// A bare grid for the side of a layer.
#[derive(Debug, Clone)]
struct SideGrid<M> {
    /// The numbers of its columns and rows of cells.
    cells: [usize; 2],
    /// The grid facing outward, and facing inward.
    meshes: [M; 2],
}

/// A slice with the surface and the exaggeration that it was made for.
type CachedSlice = ((CutSurface, f64), Arc<Slice>);

impl VolumeTessellation {
    /// The smallest grid that covers this many columns of cells between two rows.
    pub fn side(&self, columns: usize, [from, to]: [f64; 2], faces_inward: bool) -> &Handle<Mesh> {
        let rows = (to.ceil() - from.floor()) as usize;
        let large_enough = self.sides.iter().position(|side| side.cells[0] >= columns && side.cells[1] >= rows);
        &self.sides[large_enough.unwrap_or(self.sides.len() - 1)].meshes[usize::from(faces_inward)]
    }

    /// The faces that a cut leaves in the layers. Asking again for one of the latest costs nothing.
    pub fn slice(&self, surface: CutSurface, exaggeration: f64) -> Arc<Slice> {
        let key = (surface, exaggeration);
        let mut cache = self.slices.lock().unwrap_or_else(PoisonError::into_inner);
        let cached = cache.iter().position(|(known, _)| *known == key).map(|index| cache.remove(index).1);
        let slice = cached.unwrap_or_else(|| Arc::new(self.mesh.slice(|point| surface.height(point), exaggeration)));
        cache.insert(0, (key, slice.clone()));
        cache.truncate(CACHED_SLICES);
        slice
    }
}

/// The field that was last sampled on a volume's nodes.
#[derive(Component, Debug, Clone)]
pub struct VolumeValues {
    pub sampler: Sampler,
    /// The buffer and the shift to the grids of inner sides, if the field has values to store for these layers.
    pub buffer: Option<(Handle<ShaderBuffer>, i32)>,
}

/// A [`VolumeValues`] whose buffer is not yet an asset.
pub struct NewValues {
    sampler: Sampler,
    buffer: Option<(ShaderBuffer, i32)>,
}

impl NewValues {
    fn new(mesh: &LayerMesh, sampler: Sampler) -> Self {
        Self { buffer: layer_buffers::values(mesh, &sampler), sampler }
    }

    fn add_to(self, buffers: &mut Assets<ShaderBuffer>) -> VolumeValues {
        VolumeValues { sampler: self.sampler, buffer: self.buffer.map(|(buffer, shift)| (buffers.add(buffer), shift)) }
    }
}

/// A [`VolumeTessellation`] whose buffers and meshes are not yet assets, with the values of the overlay's field.
pub struct NewTessellation {
    mesh: LayerMesh,
    nodes: ShaderBuffer,
    tables: ShaderBuffer,
    sides: Vec<SideGrid<Mesh>>,
    walls: Mesh,
    caps: Option<Mesh>,
    values: Option<NewValues>,
}

impl NewTessellation {
    fn new(mesh: LayerMesh, sampler: Option<Sampler>) -> Self {
        let row_counts = [2, 8, 32].into_iter().filter(|&rows| rows < mesh.last_row()).chain([mesh.last_row()]);
        let widest_half = (0..4).map(|first| mesh.quarter(first + 2) - mesh.quarter(first)).max().unwrap_or(0);
        let sizes = row_counts.flat_map(|rows| [[widest_half, rows], [mesh.last_column(), rows]]);
        let side_grid =
            |cells| SideGrid { cells, meshes: [false, true].map(|inward| layer_meshes::side(cells, inward)) };
        Self {
            nodes: layer_buffers::nodes(&mesh),
            tables: layer_buffers::tables(&mesh),
            sides: sizes.map(side_grid).collect(),
            walls: layer_meshes::walls(&mesh),
            caps: layer_meshes::caps(&mesh),
            values: sampler.map(|sampler| NewValues::new(&mesh, sampler)),
            mesh,
        }
    }
}

/// The job that meshes a volume.
pub type MeshingVolume = Job<NewTessellation>;
/// The job that samples another field on a volume that is meshed.
pub type SamplingVolume = Job<NewValues>;

#[derive(QueryData)]
struct VolumeState {
    entity: Entity,
    volume: Ref<'static, SplineVolume>,
    wanted: &'static OverlaySampler,
    tessellation: Option<&'static VolumeTessellation>,
    values: Option<&'static VolumeValues>,
    is_meshing: Has<MeshingVolume>,
    is_sampling: Has<SamplingVolume>,
    is_coarse: Has<CoarseLevel>,
}

/// Meshes each volume that has changed, and samples each other one whose values are not those that its part asks for.
fn start_jobs(mut commands: Commands, volumes: Query<VolumeState>, tolerance: Res<MeshTolerance>, jobs: Jobs) {
    for state in &volumes {
        let wanted = state.wanted.0.clone();
        if tolerance.is_changed() || state.volume.is_changed() {
            let (body, relative_tolerance, is_coarse) = (state.volume.0.clone(), tolerance.0, state.is_coarse);
            let job: MeshingVolume = jobs.start(move || {
                let tolerance = relative_tolerance * body.volume.outermost().hull().diagonal();
                let mesh = if is_coarse { LayerMesh::coarse(body) } else { LayerMesh::new(body, tolerance) };
                NewTessellation::new(mesh, wanted)
            });
            commands.entity(state.entity).remove::<SamplingVolume>().insert(job);
        } else if let (Some(sampler), Some(tessellation)) = (wanted, state.tessellation)
            && state.values.is_none_or(|values| values.sampler != sampler)
            && !(state.is_meshing || state.is_sampling)
        {
            let mesh = tessellation.mesh.clone();
            commands.entity(state.entity).insert(jobs.start_at_once(move || NewValues::new(&mesh, sampler)));
        }
    }
}

fn finish_meshing(
    mut commands: Commands,
    running: Query<(Entity, &MeshingVolume)>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut buffers: ResMut<Assets<ShaderBuffer>>,
) {
    for (entity, job) in &running {
        let Some(new) = job.take() else { continue };
        let add_side =
            |side: SideGrid<Mesh>| SideGrid { cells: side.cells, meshes: side.meshes.map(|mesh| meshes.add(mesh)) };
        let sides = new.sides.into_iter().map(add_side).collect();
        let mut entity = commands.entity(entity);
        entity.remove::<(MeshingVolume, VolumeValues)>().insert(VolumeTessellation {
            mesh: Arc::new(new.mesh),
            nodes: buffers.add(new.nodes),
            tables: buffers.add(new.tables),
            sides,
            walls: meshes.add(new.walls),
            caps: new.caps.map(|caps| meshes.add(caps)),
            slices: default(),
        });
        if let Some(values) = new.values {
            entity.insert(values.add_to(&mut buffers));
        }
    }
}

fn finish_sampling(
    mut commands: Commands,
    running: Query<(Entity, &SamplingVolume)>,
    mut buffers: ResMut<Assets<ShaderBuffer>>,
) {
    for (entity, job) in &running {
        if let Some(values) = job.take() {
            commands.entity(entity).remove::<SamplingVolume>().insert(values.add_to(&mut buffers));
        }
    }
}
