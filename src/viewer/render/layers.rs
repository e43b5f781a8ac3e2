//! An entity for each layer, whose children draw what can be seen of it. All share a few meshes and one material.

use std::sync::Arc;

use bevy::camera::visibility::NoFrustumCulling;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use nalgebra::Rotation3;

use super::bands::{self, Bands, MeshingBands};
use super::display::{DrawList, DrawListKey, MeshedPart, SceneDisplay};
use super::materials::{CutUniform, DrawPass, LayerMaterial, Piece, set_if_changed};
use crate::analysis::{self, CutSurface};
use crate::figure::{Arrangement, Clipping, CutFace};
use crate::mesh::LayerMesh;
use crate::scene::MandrelLook;
use crate::viewer::job::Jobs;
use crate::viewer::meshing::buffers::to_vec3;
use crate::viewer::meshing::{RenderOrigin, VolumeTessellation, layer_meshes};
use crate::viewer::schedule::ViewerSystems;

/// Keeps the entities and the material of every layered part as the view arranges it.
pub fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, (update_bodies, note_band_jobs).chain().in_set(ViewerSystems::Decorate));
}

/// Marks the entity of a layer, counted from 1, or with 0 that of the mandrel. It is visible if the view shows it.
#[derive(Component, Debug, Clone, Copy, PartialEq, Eq)]
#[require(Transform, Visibility)]
pub struct LayerNumber(pub usize);

/// The entities and materials that draw one layered part.
#[derive(Component)]
struct BodyEntities {
    /// The grid that they were made for.
    mesh: Arc<LayerMesh>,
    root: Entity,
    /// One material for each [`DrawPass`], in its order.
    materials: [Handle<LayerMaterial>; 3],
    /// For the mandrel and each layer: its entity, and what the children of that entity draw.
    layers: Vec<(Entity, Vec<DrawnPiece>)>,
    /// The numbers of the layers that have bands and the number of sectors, with the entity that draws those bands.
    bands: Option<((Vec<usize>, usize), Entity)>,
    /// The surface of the cut and the exaggeration, with the entity that draws its faces.
    cut: Option<((CutSurface, f64), Entity)>,
}

/// What one child of a layer draws.
#[derive(PartialEq)]
struct DrawnPiece {
    piece: Piece,
    sector: usize,
    mesh: Handle<Mesh>,
    pass: DrawPass,
}

/// One layered part, as it is to be drawn in this frame.
struct ShownBody<'a> {
    meshed_part: &'a MeshedPart,
    arrangement: &'a Arrangement,
    volume: &'a VolumeTessellation,
    draw_list: &'a DrawList<'a>,
}

/// The access to the world that updating a body needs.
#[derive(SystemParam)]
struct BodyUpdater<'w, 's> {
    commands: Commands<'w, 's>,
    meshes: ResMut<'w, Assets<Mesh>>,
    materials: ResMut<'w, Assets<LayerMaterial>>,
    origin: Res<'w, RenderOrigin>,
    jobs: Jobs<'w>,
}

fn update_bodies(
    mut display: ResMut<SceneDisplay>,
    mut bodies: Query<&mut BodyEntities>,
    mut updater: BodyUpdater,
    mut last_key: Local<Option<DrawListKey>>,
) {
    let key = Some(display.draw_list_key());
    if key == *last_key && !updater.origin.is_changed() {
        return;
    }
    *last_key = key;
    let draw_list = &display.draw_list();
    for meshed_part in draw_list.meshed_parts {
        let arrangement = draw_list.composition.arrangement(meshed_part.shown_part.index);
        let mut existing = bodies.get_mut(meshed_part.entity).ok();
        if let Some(stale) = existing.take_if(|body| arrangement.is_none_or(|new| !Arc::ptr_eq(&body.mesh, &new.mesh)))
        {
            updater.commands.entity(stale.root).despawn();
            updater.commands.entity(meshed_part.entity).remove::<BodyEntities>();
        }
        let Some((arrangement, volume)) = arrangement.zip(meshed_part.volume.as_ref()) else { continue };
        let shown = ShownBody { meshed_part, arrangement, volume, draw_list };
        match existing {
            Some(mut body) => updater.update(&mut body, &shown),
            None => {
                let mut body = updater.spawn(&shown);
                updater.update(&mut body, &shown);
                updater.commands.entity(meshed_part.entity).insert(body);
            }
        }
    }
}

/// Bands start to be meshed after the display has looked for running jobs, and a capture in this frame must wait for them.
fn note_band_jobs(mut display: ResMut<SceneDisplay>, running: Query<(), With<MeshingBands>>) {
    display.is_busy |= !running.is_empty();
}

impl ShownBody<'_> {
    fn clipping(&self) -> Clipping {
        self.draw_list.composition.clipping(&self.meshed_part.built.part, self.draw_list.view.removing_cut())
    }

    /// What must be drawn of layer `number`. Buried sides are left out.
    fn pieces(&self, number: usize) -> Vec<DrawnPiece> {
        let Some(placement) = self.arrangement.placements[number] else { return Vec::new() };
        let is_ghost = number == 0 && self.draw_list.view.mandrel == MandrelLook::Ghost;
        let has_silhouettes = !is_ghost && !self.draw_list.is_coarse;
        let sectors = self.arrangement.sectors_of(number);
        let columns = sectors.iter().map(|sector| sector.columns[1] - sector.columns[0]).max().unwrap_or(0);
        let side =
            |rows: Option<[f64; 2]>, faces_inward| rows.map(|rows| self.volume.side(columns, rows, faces_inward));
        let of_each_sector = [
            (Piece::Outer, side(placement.outer, false)),
            (Piece::OuterSilhouette, side(placement.outer.filter(|_| has_silhouettes), true)),
            (Piece::Inner, side(placement.inner, true)),
            (Piece::InnerSilhouette, side(placement.inner.filter(|_| has_silhouettes), false)),
            if number == 0 {
                (Piece::Caps, self.volume.caps.as_ref())
            } else {
                (Piece::Walls, Some(&self.volume.walls))
            },
        ];
        let pass = if is_ghost { DrawPass::Ghost } else { DrawPass::Solid };
        let in_sector = |sector: usize| {
            of_each_sector
                .into_iter()
                .filter_map(move |(piece, mesh)| Some(DrawnPiece { piece, sector, mesh: mesh?.clone(), pass }))
        };
        (0..sectors.len()).flat_map(in_sector).collect()
    }
}

impl BodyUpdater<'_, '_> {
    fn solid_material(&self, shown: &ShownBody) -> LayerMaterial {
        let DrawList { view, composition, .. } = shown.draw_list;
        let cut = CutUniform::new(&shown.clipping(), self.origin.0);
        LayerMaterial::new(
            shown.volume,
            shown.meshed_part.volume_values.as_ref(),
            shown.arrangement,
            view,
            composition,
            cut,
        )
    }

    fn spawn_child(&mut self, parent: Entity) -> Entity {
        self.commands.spawn((Transform::IDENTITY, Visibility::Inherited, ChildOf(parent))).id()
    }

    /// Spawns the entities of a body, which as yet draw nothing.
    fn spawn(&mut self, shown: &ShownBody) -> BodyEntities {
        let root = self.spawn_child(shown.meshed_part.entity);
        let solid = self.solid_material(shown);
        let passes = [DrawPass::Solid, DrawPass::Ghost, DrawPass::Bands];
        BodyEntities {
            mesh: shown.arrangement.mesh.clone(),
            root,
            materials: passes.map(|pass| self.materials.add(solid.for_pass(pass))),
            layers: (0..shown.arrangement.placements.len())
                .map(|number| (self.commands.spawn((LayerNumber(number), ChildOf(root))).id(), Vec::new()))
                .collect(),
            bands: None,
            cut: None,
        }
    }

    fn update(&mut self, body: &mut BodyEntities, shown: &ShownBody) {
        self.commands.entity(body.root).insert(Transform::from_translation(to_vec3(body.mesh.origin - self.origin.0)));
        self.update_materials(body, shown);
        self.update_layers(body, shown);
        self.update_cut(body, shown);
        self.update_bands(body, shown);
    }

    /// A material that is not in use is left as it is, since each one that changes is sent to the GPU again.
    fn update_materials(&mut self, body: &BodyEntities, shown: &ShownBody) {
        let solid = self.solid_material(shown);
        let view = &shown.draw_list.view;
        for (pass, is_in_use) in
            [(DrawPass::Ghost, view.mandrel == MandrelLook::Ghost), (DrawPass::Bands, view.shows_tape())]
        {
            if is_in_use {
                set_if_changed(&mut self.materials, &body.materials[pass as usize], solid.for_pass(pass));
            }
        }
        set_if_changed(&mut self.materials, &body.materials[DrawPass::Solid as usize], solid);
    }

    fn update_layers(&mut self, body: &mut BodyEntities, shown: &ShownBody) {
        for (number, (entity, drawn)) in body.layers.iter_mut().enumerate() {
            let wanted = shown.pieces(number);
            if *drawn == wanted && !wanted.is_empty() {
                continue;
            }
            let is_shown = shown.arrangement.placements[number].is_some();
            let visibility = if is_shown { Visibility::Inherited } else { Visibility::Hidden };
            self.commands.entity(*entity).despawn_children().insert(visibility);
            for DrawnPiece { piece, sector, mesh, pass } in &wanted {
                let material = MeshMaterial3d(body.materials[*pass as usize].clone());
                let tag = piece.tag(number, *sector);
                self.commands.spawn((Mesh3d(mesh.clone()), material, tag, NoFrustumCulling, ChildOf(*entity)));
            }
            *drawn = wanted;
        }
    }

    /// All of a layer's tape is in the mesh, so playing its winding changes only the material.
    fn update_bands(&mut self, body: &mut BodyEntities, shown: &ShownBody) {
        let DrawList { view, is_coarse, .. } = shown.draw_list;
        let being_wound = shown.arrangement.winding.map(|(number, _)| number);
        let numbers = shown.arrangement.taped().filter(|&number| !is_coarse || Some(number) == being_wound);
        let key = view.shows_tape().then(|| (numbers.collect::<Vec<_>>(), shown.arrangement.sectors.len()));
        if body.bands.as_ref().map(|(known, _)| known) == key.as_ref() {
            return;
        }
        let existing = body.bands.take().map(|(_, entity)| entity);
        let Some((numbers, sectors)) = key else {
            existing.into_iter().for_each(|entity| self.commands.entity(entity).despawn());
            return;
        };
        let entity = existing.unwrap_or_else(|| self.spawn_child(body.root));
        let sampler = view.sampler(&shown.meshed_part.original.part);
        let job = bands::start_meshing(&self.jobs, body.mesh.clone(), numbers.clone(), *is_coarse, sampler);
        let material = body.materials[DrawPass::Bands as usize].clone();
        self.commands.entity(entity).insert((job, Bands { part: shown.meshed_part.entity, material, sectors }));
        body.bands = Some(((numbers, sectors), entity));
    }

    /// The faces of a cut are traced for every layer, so hiding one changes only the material.
    fn update_cut(&mut self, body: &mut BodyEntities, shown: &ShownBody) {
        let key = shown.clipping().surfaces.first().map(|(surface, _)| (*surface, shown.arrangement.exaggeration));
        if let Some((_, stale)) = body.cut.take_if(|(known, _)| Some(*known) != key) {
            self.commands.entity(stale).despawn();
        }
        let Some((surface, exaggeration)) = key.filter(|_| body.cut.is_none()) else { return };
        let mut mandrel_face = CutFace::default();
        if body.mesh.body.has_mandrel {
            let built = &shown.meshed_part.built;
            mandrel_face.add(
                &analysis::section(&built.part, built.section_mesh(), surface),
                &surface,
                &Rotation3::identity(),
                true,
            );
        }
        let entity = self.spawn_child(body.root);
        let slice = shown.volume.slice(surface, exaggeration);
        if let Some(faces) = layer_meshes::cut_faces(&body.mesh, &slice, &mandrel_face.mesh, &surface) {
            let material = MeshMaterial3d(body.materials[DrawPass::Solid as usize].clone());
            self.commands.entity(entity).insert((
                Mesh3d(self.meshes.add(faces)),
                material,
                Piece::Slice.tag(0, 0),
                NoFrustumCulling,
            ));
        }
        body.cut = Some(((surface, exaggeration), entity));
    }
}
