//! Layered bodies as components, each sampled off the main thread when it changes.

use std::sync::{Arc, Mutex, PoisonError};

use bevy::prelude::*;
use bevy::render::storage::ShaderBuffer;

use super::layer_buffers;
use super::surface::{CoarseLevel, MeshTolerance};
use crate::analysis::CutSurface;
use crate::mesh::{LayerMesh, Slice};
use crate::model::LayeredBody;
use crate::viewer::job::{Job, Jobs};
use crate::viewer::schedule::ViewerSystems;

pub fn plugin(app: &mut App) {
    if !app.world().contains_resource::<Assets<ShaderBuffer>>() {
        app.init_asset::<ShaderBuffer>();
    }
    app.add_systems(PostUpdate, (finish, start).chain().in_set(ViewerSystems::Tessellate));
}

/// All the interfaces are meshed together, on one grid, which keeps the thinnest layer from crossing the next.
#[derive(Component, Debug, Clone, PartialEq)]
pub struct SplineVolume(pub Arc<LayeredBody>);

/// What a [`SplineVolume`] is drawn from. No change of the view alters it.
#[derive(Component, Debug, Clone)]
pub struct VolumeTessellation {
    pub mesh: Arc<LayerMesh>,
    pub nodes: Handle<ShaderBuffer>,
    /// Grids of rising size, facing outward and inward. A narrow step or a half takes a small one.
    sides: Vec<([usize; 2], [Handle<Mesh>; 2])>,
    pub walls: Handle<Mesh>,
    pub caps: Option<Handle<Mesh>>,
    /// The latest few, since the picture, the cursor and the 2D section ask for the same ones.
    slices: Arc<Mutex<Vec<Sliced>>>,
}

type Sliced = ((CutSurface, f64), Arc<Slice>);

impl VolumeTessellation {
    pub fn side(&self, columns: usize, [from, to]: [f64; 2], faces_inward: bool) -> &Handle<Mesh> {
        let enough =
            self.sides.iter().position(|(cells, _)| cells[0] >= columns && cells[1] as f64 >= to.ceil() - from.floor());
        &self.sides[enough.unwrap_or(self.sides.len() - 1)].1[usize::from(faces_inward)]
    }

    pub fn slice(&self, level: CutSurface, exaggeration: f64) -> Arc<Slice> {
        let mut known = self.slices.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = known.iter().position(|(key, _)| *key == (level, exaggeration)).map(|at| known.remove(at).1);
        let slice = kept.unwrap_or_else(|| Arc::new(self.mesh.slice(|point| level.height(point), exaggeration)));
        known.insert(0, ((level, exaggeration), slice.clone()));
        known.truncate(2);
        slice
    }
}

pub struct Buffers {
    mesh: LayerMesh,
    nodes: ShaderBuffer,
    sides: Vec<([usize; 2], [Mesh; 2])>,
    walls: Mesh,
    caps: Option<Mesh>,
}

pub type Sampling = Job<Buffers>;
/// Makes the mesh of a body's bands, if it has any.
pub type Taping = Job<Option<Mesh>>;

fn start(
    mut commands: Commands,
    volumes: Query<(Entity, Ref<SplineVolume>, Has<CoarseLevel>)>,
    tolerance: Res<MeshTolerance>,
    jobs: Jobs,
) {
    for (entity, volume, is_draft) in
        volumes.iter().filter(|(_, volume, _)| tolerance.is_changed() || volume.is_changed())
    {
        let (body, fraction) = (volume.0.clone(), tolerance.0);
        commands.entity(entity).insert(jobs.start(move || {
            let size = body.volume.outermost().hull().diagonal();
            let mesh = if is_draft { LayerMesh::draft(body) } else { LayerMesh::new(body, fraction * size) };
            let counts = [2, 8, 32].into_iter().filter(|&rows| rows < mesh.last_row()).chain([mesh.last_row()]);
            let half = (0..4).map(|first| mesh.quarter(first + 2) - mesh.quarter(first)).max().unwrap_or(0);
            let sizes = counts.flat_map(|rows| [[half, rows], [mesh.last_column(), rows]]);
            let sides = sizes
                .map(|cells| (cells, [false, true].map(|is_reversed| layer_buffers::side(cells, is_reversed))))
                .collect();
            Buffers {
                nodes: layer_buffers::nodes(&mesh),
                sides,
                walls: layer_buffers::walls(&mesh),
                caps: layer_buffers::caps(&mesh),
                mesh,
            }
        }));
    }
}

fn finish(
    mut commands: Commands,
    running: Query<(Entity, &Sampling)>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut buffers: ResMut<Assets<ShaderBuffer>>,
) {
    for (entity, job) in &running {
        let Some(Buffers { mesh, nodes, sides, walls, caps }) = job.take() else { continue };
        commands.entity(entity).remove::<Sampling>().insert(VolumeTessellation {
            mesh: Arc::new(mesh),
            nodes: buffers.add(nodes),
            sides: sides.into_iter().map(|(cells, pair)| (cells, pair.map(|side| meshes.add(side)))).collect(),
            walls: meshes.add(walls),
            caps: caps.map(|caps| meshes.add(caps)),
            slices: default(),
        });
    }
}
